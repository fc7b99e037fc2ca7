/* Names a function that a local method could not evaluate where it had to start. */
#include "expr/evaluate.h"
#include "solve/explain/diagnosis.h"

void describe_undefined_start(Diagnosis *diagnosis) {
    const Model *model = diagnosis->members->model;
    double *x = ALLOCATE(diagnosis->arena, double, model->variables.count);
    double *values = ALLOCATE(diagnosis->arena, double, model->graph->nodes.count);
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *variable = &diagnosis->model->variables.items[j];
        x[j] = clamp_real(isnan(variable->start) ? 0.0 : variable->start, variable->lower, variable->upper);
    }
    evaluate_graph(model->graph, x, values);
    for (int i = 0; i < model->constraints.count; i++) {
        if (isfinite(values[model->constraints.items[i].body]))
            continue;
        Finding finding = finding_of_member(diagnosis, FINDING_NOTE, member_of_row(diagnosis, i), NAN);
        finding.quote = NULL;
        finding.remark = phrase(diagnosis,
                                "At the start, a function in %s is undefined. Give another start, or bounds "
                                "that keep to its domain.",
                                finding.name);
        add_finding(diagnosis, finding);
        return;
    }
}
