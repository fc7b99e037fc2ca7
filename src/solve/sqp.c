/* --solver sqp: a local solve of the model as it was written, from its own start. If the model, or its presolved form,
 * is shown convex, a second solve from that answer proves a bound. */
#include "solve/methods.h"

#include "model/convexity.h"
#include "model/unbounded.h"
#include "nlp/derivative_check.h"
#include "nlp/verdict.h"
#include "presolve/presolve.h"

typedef struct LocalSolve {
    Job *job;
    Arena *arena;
    NlpProblem *problem;
    Sqp *sqp;
    const SqpResult *found;
} LocalSolve;

static void solve_from(LocalSolve *solve, const double *start, const double *duals) {
    Job *job = solve->job;
    SqpRequest request = {
        .start = start, .duals = duals, .logs = true, .may_restart = true, .convex = job->options->assume_convex};
    const SqpResult *found = solve->found = sqp_solve(solve->sqp, &request);
    job->context->statistics.iterations += found->iterations;
    if (job_offer_point(job, found->x) == POINT_IMPROVES && found->outcome == SQP_CONVERGED)
        sqp_copy_multipliers(found, solve->problem, &job->result);
}

static double *starting_duals(Arena *arena, const Model *model) {
    double *duals = ALLOCATE(arena, double, model->constraints.count);
    for (int i = 0; i < model->constraints.count; i++)
        duals[i] = model_sign(model) * model->constraints.items[i].dual_start;
    return duals;
}

static const SqpResult *solve_convex(LocalSolve *solve, const NlpProblem *problem, Interval *sides, const double *start,
                                     const double *duals) {
    NlpProblem *relaxed = DUPLICATE(solve->arena, NlpProblem, problem, 1);
    relaxed->ranges = sides;
    Options *options = DUPLICATE(solve->arena, Options, solve->job->options, 1);
    options->gradients = GRADIENTS_EXACT; /* differences prove nothing */
    Sqp *sqp = sqp_create(solve->arena, relaxed, options);
    return sqp_solve(sqp, &(SqpRequest){.start = start, .duals = duals, .convex = true});
}

/* Whether the convex solve found something that the first one missed. */
static bool is_better(const LocalSolve *solve, const SqpResult *convex) {
    const Job *job = solve->job;
    double objective = solve->problem->sign * job->result.objective;
    return convex->outcome == SQP_CONVERGED &&
           (!job->result.has_point || objective - convex->objective > 0.5 * job_allowed_gap(job, objective));
}

static double prove_on_presolved(LocalSolve *solve) {
    Presolved *presolved = presolve(solve->arena, solve->job);
    const Model *model = presolved->model;
    if (!model || presolved->unbounded_if_feasible || model_is_discrete(model))
        return -INFINITY;
    Interval *sides = ALLOCATE(solve->arena, Interval, model->constraints.count);
    if (!model_is_convex(solve->arena, model, sides))
        return -INFINITY;
    double *start = ALLOCATE(solve->arena, double, model->variables.count);
    for (int j = 0; j < model->variables.count; j++)
        start[j] = solve->found->x[presolved->original_variable[j]];
    const SqpResult *convex = solve_convex(solve, nlp_from_model(solve->arena, model), sides, start, NULL);
    if (is_better(solve, convex)) {
        double *x = ALLOCATE(solve->arena, double, solve->problem->variable_count);
        presolve_restore(presolved, convex->x, x);
        solve_from(solve, x, NULL);
    }
    return convex->bound;
}

/* Returns a bound on the minimised objective, as sqp_conclude takes it. */
static double prove(LocalSolve *solve) {
    const Model *model = solve->job->model;
    if (solve->job->options->assume_convex)
        return sqp_trusted_bound(solve->found, solve->job->options);
    if (solve->found->outcome != SQP_CONVERGED && !sqp_found_infeasible(solve->found))
        return -INFINITY;
    Interval *sides = ALLOCATE(solve->arena, Interval, model->constraints.count);
    if (!model_is_convex(solve->arena, model, sides))
        return prove_on_presolved(solve);
    const SqpResult *convex = solve_convex(solve, solve->problem, sides, solve->found->x, solve->found->duals);
    if (is_better(solve, convex))
        solve_from(solve, convex->x, convex->duals);
    return convex->bound;
}

/* SQP has run far in some direction. A ray along it turns the suspicion into a proof. */
static void prove_ray(LocalSolve *solve, const double *start) {
    Job *job = solve->job;
    double *direction = DUPLICATE(solve->arena, double, job->result.x, solve->problem->variable_count);
    for (int j = 0; j < solve->problem->variable_count; j++)
        direction[j] -= isnan(start[j]) ? 0.0 : start[j];
    if (prove_unbounded(solve->arena, job->model, job->result.x, direction)) {
        job->result.status = LEADLINE_UNBOUNDED;
        job->result.reason = NULL;
        job->result.bound = NAN;
    }
}

void solve_sqp(Job *job) {
    const Model *model = job->model;
    if (model_is_discrete(model))
        context_raise(job->context, LEADLINE_ERROR_UNSUPPORTED,
                      "sqp takes no integer variables or ordered sets; use the solver minlp, or auto");
    if (model->cones.count > 0) {
        solve_sequential(job);
        return;
    }
    Arena *arena = arena_create(job->arena);
    LocalSolve solve = {.job = job, .arena = arena, .problem = nlp_from_model(arena, model)};
    solve.sqp = sqp_create(arena, solve.problem, job->options);
    const double *start = nlp_model_start(arena, model);
    if (job->options->check_derivatives)
        check_derivatives(arena, solve.problem, start);

    Phase outer = context_enter_phase(job->context, PHASE_UPPER_SOLVER);
    solve_from(&solve, start, starting_duals(arena, model));
    context_enter_phase(job->context, PHASE_LOWER_SOLVER);
    double bound = prove(&solve);
    context_enter_phase(job->context, outer);
    sqp_conclude(solve.found, solve.problem, bound, job->options, job->context, &job->result);
    if (solve.found->outcome == SQP_UNBOUNDED && job->result.has_point)
        prove_ray(&solve, start);
    arena_destroy(arena);
}

bool is_large_for_ipopt(const Job *job) {
    const Model *model = job->model;
    if (model->variables.count <= LARGEST_DENSE_NULL_SPACE || model->cones.count > 0 || model_is_discrete(model) ||
        job->options->uppersolver == UPPER_NONE)
        return false;
    Arena *arena = arena_create(job->arena);
    const NlpProblem *problem = nlp_from_model(arena, model);
    bool is_handed_over = sqp_prefers_ipopt(sqp_create(arena, problem, job->options), problem->box);
    arena_destroy(arena);
    return is_handed_over;
}
