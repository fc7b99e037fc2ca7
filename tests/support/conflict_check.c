#include "support/conflict_check.h"

#include "solve/dispatch.h"

static const double SECONDS_PER_SOLVE = 60.0;

static bool is(const char *word, const char *other) {
    return strcmp(word, other) == 0;
}

int count_findings(const leadline_explanation *explanation, const char *kind) {
    int count = 0;
    for (int k = 0; leadline_explanation_finding(explanation, k); k++)
        count += is(leadline_finding_kind(leadline_explanation_finding(explanation, k)), kind);
    return count;
}

static void add_member(Model *part, const Model *whole, const leadline_finding *member) {
    const char *subject = leadline_finding_subject(member), *side = leadline_finding_side(member);
    int index = leadline_finding_index(member);
    if (is(subject, "constraint"))
        LIST_PUSH(part->arena, part->constraints, whole->constraints.items[index]);
    else if (is(subject, "cone"))
        LIST_PUSH(part->arena, part->cones, whole->cones.items[index]);
    else if (is(subject, "ordered_set"))
        LIST_PUSH(part->arena, part->ordered_sets, whole->ordered_sets.items[index]);
    else if (is(subject, "objective"))
        model_add_constraint(part, whole->objective, -INFINITY, INFINITY, NULL);
    else if (is(side, "lower"))
        part->variables.items[index].lower = whole->variables.items[index].lower;
    else if (is(side, "upper"))
        part->variables.items[index].upper = whole->variables.items[index].upper;
    else if (is(side, "binary"))
        part->variables.items[index] = (Variable){0.0, 1.0, NAN, .is_integer = true};
    else
        part->variables.items[index].is_integer = true;
}

/* Of the conflict less one finding, or with −1 of all of it. */
static leadline_status solve_part(Arena *parent, const Model *whole, const leadline_explanation *explanation,
                                  int left_out) {
    Arena *arena = arena_create(parent);
    Model part = {.arena = arena, .graph = graph_copy(arena, whole->graph)};
    part.objective = graph_constant(part.graph, 0.0);
    part.variables.items = ALLOCATE(arena, Variable, whole->variables.count);
    part.variables.count = part.variables.capacity = whole->variables.count;
    for (int j = 0; j < whole->variables.count; j++)
        part.variables.items[j] = (Variable){-INFINITY, INFINITY, .start = NAN};
    for (int k = 0; k < count_findings(explanation, "conflict"); k++)
        if (k != left_out)
            add_member(&part, whole, leadline_explanation_finding(explanation, k));
    Options options = DEFAULT_OPTIONS;
    options.threads = 1;
    context_begin_solve(arena_context(arena), SECONDS_PER_SOLVE, NULL);
    Job *job = job_create(arena, &part, &options);
    dispatch(job);
    context_end_solve(arena_context(arena));
    leadline_status status = job->result.has_point ? LEADLINE_OPTIMAL : job->result.status;
    arena_destroy(arena);
    return status;
}

const char *conflict_fault(Arena *arena, const Model *model, const leadline_explanation *explanation) {
    int count = count_findings(explanation, "conflict");
    if (solve_part(arena, model, explanation, -1) != LEADLINE_INFEASIBLE)
        return "the conflict is not proved infeasible alone";
    for (int k = 0; k < count; k++) {
        const leadline_finding *member = leadline_explanation_finding(explanation, k);
        if (leadline_finding_value(member) == 0.0 && leadline_explanation_conflict_is_minimal(explanation))
            return "the conflict is called minimal, but a member is not called needed";
        if (leadline_finding_value(member) != 0.0 && solve_part(arena, model, explanation, k) != LEADLINE_OPTIMAL)
            return "no point is found for the conflict less one member";
    }
    return NULL;
}

static void loosen_cone(Model *model, ConicConstraint *cone, double amount) {
    int diagonal = cone->kind == CONE_SEMIDEFINITE ? cone->size : 1, count = diagonal;
    ConeEntry *entries = ALLOCATE(model->arena, ConeEntry, cone->count + diagonal);
    for (int i = 0; i < diagonal; i++)
        entries[i] = (ConeEntry){i, i, graph_constant(model->graph, amount)};
    for (int e = 0; e < cone->count; e++) {
        ConeEntry entry = cone->entries[e];
        if (entry.row == entry.column)
            entries[entry.row].body = graph_sum(model->graph, amount, &(Operand){entry.body, 1.0}, 1);
        else
            entries[count++] = entry;
    }
    cone->entries = entries;
    cone->count = count;
}

static void loosen(Model *model, const leadline_finding *finding) {
    int index = leadline_finding_index(finding);
    bool is_lower = is(leadline_finding_side(finding), "lower");
    double amount = leadline_finding_value(finding), step = is_lower ? -amount : amount;
    if (is(leadline_finding_subject(finding), "cone"))
        loosen_cone(model, &model->cones.items[index], amount);
    else if (is(leadline_finding_subject(finding), "variable"))
        *(is_lower ? &model->variables.items[index].lower : &model->variables.items[index].upper) += step;
    else
        *(is_lower ? &model->constraints.items[index].lower : &model->constraints.items[index].upper) += step;
}

const char *relaxation_fault(Arena *arena, const Model *model, const leadline_explanation *explanation) {
    if (!leadline_explanation_point(explanation))
        return "there is no relaxation";
    Model *loose = model_copy(arena, model);
    for (int k = 0; leadline_explanation_finding(explanation, k); k++)
        if (is(leadline_finding_kind(leadline_explanation_finding(explanation, k)), "relaxation"))
            loosen(loose, leadline_explanation_finding(explanation, k));
    double *x = DUPLICATE(arena, double, leadline_explanation_point(explanation), model->variables.count);
    return checker_judge(checker_create(arena, loose), x).feasible ? NULL : "the relaxed model refuses the point";
}
