#include "solve/duals.h"

#include "solve/dispatch.h"

/* Points that differ by less than this, relatively, are one local solution found to two accuracies. It is the root of
 * the feasibility tolerance, which is how far a point can slide along a curved constraint that it violates so little.
 */
static const double SAME_SOLUTION_TOLERANCE = 1e-3;
/* From a solution SQP needs a few steps. At a kink, where there are no multipliers, it would creep on for minutes. */
enum { MOST_RECOVERY_ITERATIONS = 100 };

Model *model_with_choices_fixed(Arena *arena, const Model *original, const double *x) {
    Model *model = DUPLICATE(arena, Model, original, 1);
    Variable *variables = DUPLICATE(arena, Variable, original->variables.items, original->variables.count);
    model->variables.items = variables;
    model->ordered_sets.count = 0;
    for (int j = 0; j < model->variables.count; j++) {
        variables[j].start = x[j];
        if (variables[j].is_integer)
            variables[j].lower = variables[j].upper = x[j];
        variables[j].is_integer = false;
    }
    for (int k = 0; k < original->ordered_sets.count; k++) {
        const OrderedSet *set = &original->ordered_sets.items[k];
        for (int i = 0; i < set->count; i++) {
            int j = set->members[i].index;
            if (fabs(x[j]) <= FEASIBILITY_TOLERANCE)
                variables[j].lower = variables[j].upper = x[j];
        }
    }
    return model;
}

/* The caller hears only of points of its own model, and sees no second log. */
static void solve_unheard(Job *job, Solver solver) {
    Context *context = job->context;
    leadline_callbacks callbacks = context->callbacks;
    int64_t incumbents = context->statistics.incumbents;
    context->callbacks.log = NULL;
    context->callbacks.incumbent = NULL;
    solve_by_method(job, solver);
    context->callbacks = callbacks;
    context->statistics.incumbents = incumbents;
}

/* A linear or conic program's multipliers serve every one of its optimal points. */
static bool shares_multipliers(const Job *job, const Result *local, bool is_linear) {
    const Result *result = &job->result;
    for (int j = 0; !is_linear && j < job->model->variables.count; j++)
        if (fabs(local->x[j] - result->x[j]) > SAME_SOLUTION_TOLERANCE * max_real(1.0, fabs(result->x[j])))
            return false;
    return fabs(local->objective - result->objective) <=
           SAME_SOLUTION_TOLERANCE * max_real(1.0, fabs(result->objective));
}

static void adopt_multipliers(Job *job, const Result *local, bool is_linear) {
    Result *result = &job->result;
    job_offer_point(job, local->x);
    /* Within the feasibility tolerance a point can pass the bound, which holds for exact points. */
    if (model_sign(job->model) * (result->bound - result->objective) > 0.0)
        result->bound = result->objective;
    if (!shares_multipliers(job, local, is_linear))
        return;
    COPY(result->duals, local->duals, job->model->constraints.count);
    COPY(result->reduced_costs, local->reduced_costs, job->model->variables.count);
    for (int k = 0; k < job->model->cones.count; k++) {
        result->cone_duals[k] = NULL;
        if (local->cone_duals[k])
            COPY(job_cone_dual(job, k), local->cone_duals[k], cone_dense_count(&job->model->cones.items[k]));
    }
    result->has_duals = true;
}

void recover_duals(Job *job, Solver solver) {
    const Result *result = &job->result;
    if (!result->has_point || result->has_duals || result->status == LEADLINE_UNBOUNDED || job->context->stopped)
        return;
    Arena *arena = arena_create(job->arena);
    Options *nearby = DUPLICATE(arena, Options, job->options, 1);
    if (nearby->sqp_iteration_limit > MOST_RECOVERY_ITERATIONS)
        nearby->sqp_iteration_limit = MOST_RECOVERY_ITERATIONS;
    nearby->sqp_restarts = 0;
    nearby->conic_starts = 1;
    Job *local = job_create(arena, model_with_choices_fixed(arena, job->model, result->x), nearby);
    solve_unheard(local, solver);
    bool converged = local->result.status == LEADLINE_OPTIMAL || local->result.status == LEADLINE_LOCAL_OPTIMAL;
    if (converged && local->result.has_point && local->result.has_duals)
        adopt_multipliers(job, &local->result, solver != SOLVER_SQP);
    arena_destroy(arena);
}
