#include "solve/restatement.h"

#include "expr/evaluate.h"

enum { DROPPED = -1 };

typedef struct Restatement {
    Model *model;
    /* For each of the user's constraints, its new row. For each cone, its new row or else its new cone. */
    int *rows, *cone_rows, *cones;
} Restatement;

static bool becomes_row(const ConicConstraint *cone, Abilities abilities) {
    return cone->kind == CONE_SECOND_ORDER && !abilities.takes_second_order_cones;
}

static bool is_dropped(const ConicConstraint *cone, Abilities abilities) {
    bool is_foreign = cone->kind == CONE_SEMIDEFINITE && !abilities.takes_matrix_inequalities;
    return cone->is_cut && (!abilities.takes_cuts || is_foreign);
}

static bool needs_restating(const Model *model, Abilities abilities) {
    for (int k = 0; k < model->cones.count; k++)
        if (becomes_row(&model->cones.items[k], abilities) || is_dropped(&model->cones.items[k], abilities))
            return true;
    return !abilities.takes_cuts && model_has_cuts(model);
}

static Restatement restate(Arena *arena, const Model *original, Abilities abilities) {
    Model *model = ALLOCATE(arena, Model, 1);
    *model = (Model){.arena = arena,
                     .graph = graph_copy(arena, original->graph),
                     .variables = original->variables,
                     .ordered_sets = original->ordered_sets,
                     .objective = original->objective,
                     .maximize = original->maximize};
    Restatement restatement = {model, ALLOCATE(arena, int, original->constraints.count),
                               ALLOCATE(arena, int, original->cones.count),
                               ALLOCATE(arena, int, original->cones.count)};
    for (int i = 0; i < original->constraints.count; i++) {
        bool stays = abilities.takes_cuts || !original->constraints.items[i].is_cut;
        restatement.rows[i] = stays ? model->constraints.count : DROPPED;
        if (stays)
            LIST_PUSH(arena, model->constraints, original->constraints.items[i]);
    }
    for (int k = 0; k < original->cones.count; k++) {
        const ConicConstraint *cone = &original->cones.items[k];
        restatement.cone_rows[k] = restatement.cones[k] = DROPPED;
        if (is_dropped(cone, abilities))
            continue;
        if (becomes_row(cone, abilities)) {
            restatement.cone_rows[k] = model_add_norm_row(model, cone);
        } else {
            restatement.cones[k] = model->cones.count;
            LIST_PUSH(arena, model->cones, *cone);
        }
    }
    return restatement;
}

/* The row's multiplier times the gradient of g[0] − ‖g[1 ..]‖. */
static void fill_cone_dual(const ConicConstraint *cone, const double *node_values, double multiplier, double *dual) {
    cone_dense_value(cone, node_values, dual);
    double norm = 0.0;
    for (int i = 1; i < cone->size; i++)
        norm = hypot(norm, dual[i]);
    dual[0] = multiplier;
    for (int i = 1; i < cone->size; i++)
        dual[i] = norm > 0.0 ? -multiplier * dual[i] / norm : 0.0;
}

static void restore_duals(Job *job, const Restatement *restatement, const double *duals, double **cone_duals) {
    const Model *model = job->model;
    Result *result = &job->result;
    double *node_values = ALLOCATE(restatement->model->arena, double, model->graph->nodes.count);
    evaluate_graph(model->graph, result->x, node_values);
    for (int i = 0; i < model->constraints.count; i++)
        result->duals[i] = restatement->rows[i] == DROPPED ? 0.0 : duals[restatement->rows[i]];
    for (int k = 0; k < model->cones.count; k++) {
        result->cone_duals[k] = restatement->cones[k] == DROPPED ? NULL : cone_duals[restatement->cones[k]];
        if (restatement->cone_rows[k] != DROPPED)
            fill_cone_dual(&model->cones.items[k], node_values, model_sign(model) * duals[restatement->cone_rows[k]],
                           job_cone_dual(job, k));
    }
}

void solve_restated(Job *job, void (*method)(Job *job), Abilities abilities) {
    const Model *original = job->model;
    if (!needs_restating(original, abilities)) {
        method(job);
        return;
    }
    Arena *arena = arena_create(job->arena);
    Restatement restatement = restate(arena, original, abilities);
    Result *result = &job->result;
    double *own_duals = result->duals, **own_cone_duals = result->cone_duals;
    double *duals = result->duals = ALLOCATE(arena, double, restatement.model->constraints.count);
    double **cone_duals = result->cone_duals = ALLOCATE(arena, double *, restatement.model->cones.count);
    result->has_duals = false;
    job->model = restatement.model;
    method(job);
    job->model = original;
    result->duals = own_duals;
    result->cone_duals = own_cone_duals;
    if (result->has_duals)
        restore_duals(job, &restatement, duals, cone_duals);
    arena_destroy(arena);
}
