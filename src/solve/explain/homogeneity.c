/* A bilinear matrix inequality that is homogeneous in a matrix P, as A'P + PA + 2tP ⪯ 0 is, holds for every multiple
 * of P, and so leaves P without bounds. P is a linear matrix inequality's own variables. The test evaluates the model
 * at a random point, and again with P doubled. */
#include "solve/explain/diagnosis.h"

#include "base/random.h"
#include "expr/evaluate.h"
#include "model/quadratic_program.h"

static const double SAME_VALUE = 1e-9;

typedef struct Scaling {
    Diagnosis *diagnosis;
    Expander *expander;
    bool *is_scaled; /* of each variable */
    int count;
    double *once, *twice; /* the nodes' values */
} Scaling;

static Degree degree_of(const Scaling *scaling, const ConicConstraint *cone) {
    Degree most = DEGREE_CONSTANT;
    for (int e = 0; e < cone->count; e++)
        most = (Degree)max_int((int)most, (int)expander_degree(scaling->expander, cone->entries[e].body));
    return most;
}

/* Takes the variables of P ⪰ C, which has at most one in each entry, if the root left some of them without an end. */
static bool take_variables(Scaling *scaling, const ConicConstraint *cone) {
    const Model *model = scaling->diagnosis->model;
    bool is_unbounded = false;
    CLEAR(scaling->is_scaled, model->variables.count);
    scaling->count = 0;
    for (int e = 0; e < cone->count; e++) {
        const EntryList *terms = &expand_quadratic(scaling->expander, cone->entries[e].body, 1)->linear;
        if (terms->count == 0)
            continue;
        if (terms->count > 1 || graph_node(model->graph, terms->items[0].index)->op != OP_VARIABLE)
            return false;
        int j = graph_variable_index(model->graph, terms->items[0].index);
        Interval range = scaling->diagnosis->recorder->root_box[j];
        is_unbounded |= isinf(range.upper - range.lower);
        scaling->count += !scaling->is_scaled[j];
        scaling->is_scaled[j] = true;
    }
    return is_unbounded;
}

static void evaluate_both(Scaling *scaling, double *x) {
    const Model *model = scaling->diagnosis->model;
    Random random = {0};
    for (int j = 0; j < model->variables.count; j++)
        x[j] = random_real(&random, 0.5, 1.0);
    evaluate_graph(model->graph, x, scaling->once);
    for (int j = 0; j < model->variables.count; j++)
        x[j] *= scaling->is_scaled[j] ? 2.0 : 1.0;
    evaluate_graph(model->graph, x, scaling->twice);
}

static bool grows_by(const Scaling *scaling, Expr expr, double factor) {
    return fabs(scaling->twice[expr] - factor * scaling->once[expr]) <= SAME_VALUE * fabs(scaling->twice[expr]);
}

/* Whether the objective, or a row with a side on either hand, already fixes the scale. */
static bool is_normalised(const Scaling *scaling) {
    const Model *model = scaling->diagnosis->model;
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *row = &model->constraints.items[i];
        double limit = scaling->twice[row->body] > scaling->once[row->body] ? row->upper : row->lower;
        if (!grows_by(scaling, row->body, 1.0) && isfinite(limit) &&
            !(limit == 0.0 && grows_by(scaling, row->body, 2.0)))
            return true;
    }
    return !grows_by(scaling, model->objective, 1.0);
}

static bool is_homogeneous(const Scaling *scaling, const ConicConstraint *cone) {
    for (int e = 0; e < cone->count; e++)
        if (!grows_by(scaling, cone->entries[e].body, 2.0))
            return false;
    return !cone->is_cut && degree_of(scaling, cone) > DEGREE_LINEAR;
}

/* A script's P(1,1) is of P. */
static const char *matrix_name(Diagnosis *diagnosis, const bool *is_scaled) {
    int j = 0;
    while (!is_scaled[j])
        j++;
    const char *name = diagnosis->model->variables.items[j].name;
    int length = name ? (int)strcspn(name, "([") : 0;
    return length > 0 && name[length] ? phrase(diagnosis, "%.*s", length, name) : "P";
}

static void describe_inequalities(const Scaling *scaling, int source) {
    Diagnosis *diagnosis = scaling->diagnosis;
    const int *owners = diagnosis->members->cone_owners;
    for (int k = 0; k < diagnosis->model->cones.count; k++) {
        if (owners[k] < 0 || !is_homogeneous(scaling, &diagnosis->model->cones.items[k]))
            continue;
        const char *name = matrix_name(diagnosis, scaling->is_scaled);
        Finding finding = finding_of_member(diagnosis, FINDING_HOMOGENEOUS, owners[k], scaling->count);
        finding.remark =
            phrase(diagnosis,
                   "holds for every multiple of %s, which has no bounds. Add trace(%s) == 1, and weaken "
                   "%s to %s >= 0, or to a small margin.",
                   name, name, finding_of_member(diagnosis, FINDING_HOMOGENEOUS, owners[source], NAN).name, name);
        add_finding(diagnosis, finding);
    }
}

void describe_homogeneity(Diagnosis *diagnosis) {
    const Model *model = diagnosis->model;
    if (model_census(diagnosis->arena, model).matrix_degree <= DEGREE_LINEAR)
        return;
    Arena *arena = arena_create(diagnosis->arena);
    Scaling scaling = {diagnosis, expander_create(arena, model->graph), ALLOCATE(arena, bool, model->variables.count),
                       .once = ALLOCATE(arena, double, model->graph->nodes.count),
                       .twice = ALLOCATE(arena, double, model->graph->nodes.count)};
    double *x = ALLOCATE(arena, double, model->variables.count);
    for (int k = 0; k < model->cones.count; k++) {
        const ConicConstraint *cone = &model->cones.items[k];
        if (cone->kind != CONE_SEMIDEFINITE || diagnosis->members->cone_owners[k] < 0 || cone->is_cut ||
            degree_of(&scaling, cone) != DEGREE_LINEAR || !take_variables(&scaling, cone))
            continue;
        evaluate_both(&scaling, x);
        if (!is_normalised(&scaling))
            describe_inequalities(&scaling, k);
    }
    diagnosis->explanation->headings[FINDING_HOMOGENEOUS] = "These matrix inequalities want a normalisation";
    arena_destroy(arena);
}
