/* Ipopt in the place of SQP's phases. It sees the functions through the same iterates, and its word counts for nothing:
 * convergence, bounds and infeasibility are judged from its point and multipliers, as SQP's are. */
#include "backends/ipopt.h"
#include "nlp/state.h"

/* Ipopt's tolerance as a share of SQP's, and for a bound, which loses the barrier parameter for each inequality. */
static const double TOLERANCE_SHARE = 1e-2, PROVING_TOLERANCE_SHARE = 1e-4;
/* What an iteration is taken to cost for each variable, row and entry of a derivative. */
enum { WORK_PER_ITEM = 200 };
/* An interior point is worthless half way, so a limit on work only holds from this iteration on. */
enum { LEAST_ITERATIONS = 40 };
/* An undefined start is moved inward by this relative distance, which grows by the same factor at each attempt. */
static const double FIRST_MOVE = 0.01, MOVE_GROWTH = 4.0;
enum { MOVE_ATTEMPTS = 8 };

typedef struct Interior {
    Sqp *sqp;
    bool has_values, has_slopes; /* at the trial iterate */
    int64_t iteration_work;
} Interior;

static bool move_to(Interior *interior, const double *x, bool needs_slopes) {
    Sqp *sqp = interior->sqp;
    if (!interior->has_values || memcmp(x, sqp->trial.x, (size_t)sqp->problem->variable_count * sizeof *x) != 0) {
        interior->has_slopes = false;
        interior->has_values = sqp_evaluate(sqp, x, &sqp->trial);
    }
    if (interior->has_values && needs_slopes && !interior->has_slopes)
        interior->has_slopes = sqp_differentiate(sqp, &sqp->trial);
    return needs_slopes ? interior->has_slopes : interior->has_values;
}

static bool answer(void *data, const IpoptRequest *request) {
    Interior *interior = data;
    Sqp *sqp = interior->sqp;
    const Pattern jacobian = sqp->problem->jacobian;
    int m = sqp->problem->row_count;
    if (!move_to(interior, request->x, request->query != IPOPT_OBJECTIVE && request->query != IPOPT_ROWS))
        return false;
    switch (request->query) {
    case IPOPT_OBJECTIVE:
        *request->answer = sqp->trial.values[m];
        break;
    case IPOPT_ROWS:
        COPY(request->answer, sqp->trial.values, m);
        break;
    case IPOPT_GRADIENT:
        CLEAR(request->answer, sqp->problem->variable_count);
        for (int p = jacobian.start[m]; p < jacobian.start[m + 1]; p++)
            request->answer[jacobian.index[p]] += sqp->trial.jacobian[p];
        break;
    case IPOPT_JACOBIAN:
        COPY(request->answer, sqp->trial.jacobian, jacobian.start[m]);
        break;
    case IPOPT_HESSIAN:
        COPY(sqp->row_scratch, request->row_weights, m);
        sqp->row_scratch[m] = request->objective_weight;
        sqp_compute_hessian(sqp, &sqp->trial, sqp->row_scratch, request->answer);
    }
    return true;
}

static void log_progress(Sqp *sqp, const IpoptProgress *progress) {
    if (!sqp->request.logs)
        return;
    if (sqp->logged_lines++ % LINES_BETWEEN_HEADINGS == 0)
        context_log(sqp->context, LEADLINE_LOG_INFO, "%9s %17s %10s %9s %9s %9s  %s", "Ipopt", "objective", "violation",
                    "dual", "step", "barrier", "event");
    context_log(sqp->context, LEADLINE_LOG_INFO, "%9lld %17.10g %10.2e %9.2e %9.2e %9.2e  %s",
                (long long)sqp->result.iterations, sqp->problem->sign * sqp_objective(sqp, &sqp->trial) + 0.0,
                progress->violation, progress->dual_error, progress->step_length, progress->barrier,
                progress->is_restoring ? "restoration" : "");
}

static bool is_out_of_effort(const Sqp *sqp) {
    int64_t iterations = sqp->result.iterations;
    return iterations >= sqp->request.iteration_limit ||
           (iterations >= LEAST_ITERATIONS && sqp->context->work >= sqp->last_work);
}

static bool passes_floor(const Sqp *sqp, const Iterate *iterate) {
    return sqp_objective(sqp, iterate) <= sqp->options->sqp_floor && iterate->violation <= TOLERABLE_VIOLATION;
}

static bool goes_on(void *data, const IpoptProgress *progress) {
    Interior *interior = data;
    Sqp *sqp = interior->sqp;
    if (progress->iteration > 0) {
        sqp->result.iterations++;
        sqp->context->statistics.nlp_iterations++;
        sqp->result.step_length = progress->step_length;
        if (interior->has_values && !progress->is_restoring)
            sqp_show_observer(sqp, &sqp->trial);
    }
    log_progress(sqp, progress);
    return !context_spend(sqp->context, interior->iteration_work) && !is_out_of_effort(sqp) &&
           !(interior->has_values && passes_floor(sqp, &sqp->trial));
}

/* Ipopt would count a row that no variable can move against the degrees of freedom. */
static Interval range_for_ipopt(const Sqp *sqp, int row) {
    const Pattern jacobian = sqp->problem->jacobian;
    for (int p = jacobian.start[row]; p < jacobian.start[row + 1]; p++)
        if (!frame_fixes(&sqp->frame, jacobian.index[p]))
            return sqp->frame.ranges[row];
    return INTERVAL_ALL;
}

static void set_bounds(Arena *arena, const Sqp *sqp, IpoptTask *task) {
    int n = task->variable_count, m = task->row_count;
    task->lower = ALLOCATE(arena, double, (int64_t)n + m);
    task->upper = ALLOCATE(arena, double, (int64_t)n + m);
    task->row_lower = task->lower + n;
    task->row_upper = task->upper + n;
    for (int k = 0; k < n + m; k++) {
        Interval range = k < n ? sqp->frame.box[k] : range_for_ipopt(sqp, k - n);
        task->lower[k] = range.lower;
        task->upper[k] = range.upper;
    }
}

/* From the current point to the next current point and duals, which need not be defined. */
static IpoptClaim run_ipopt(Sqp *sqp) {
    const NlpProblem *problem = sqp->problem;
    bool has_hessian = sqp->ipopt_use == IPOPT_WITH_HESSIAN;
    int n = problem->variable_count, m = problem->row_count,
        curvature_count = has_hessian ? problem->hessian.start[n] : 0;
    Arena *arena = arena_create(sqp->arena);
    Interior interior = {sqp, .iteration_work =
                                  WORK_PER_ITEM * ((int64_t)n + m + nlp_jacobian_count(problem) + curvature_count)};
    IpoptTask task = {
        .variable_count = n,
        .row_count = m,
        .jacobian = {problem->jacobian.start, problem->jacobian.index},
        .hessian = has_hessian ? (IpoptPattern){problem->hessian.start, problem->hessian.index} : (IpoptPattern){0},
        .tolerance = sqp->options->sqp_tolerance * (sqp->request.convex ? PROVING_TOLERANCE_SHARE : TOLERANCE_SHARE),
        .feasibility_tolerance = sqp->options->sqp_feasibility,
        .data = &interior,
        .answer = answer,
        .goes_on = goes_on,
        .x = DUPLICATE(arena, double, sqp->current.x, n),
        .duals = ALLOCATE(arena, double, m)};
    set_bounds(arena, sqp, &task);
    sqp->slopes.second_order = true; /* there is no later chance to sharpen differences */
    IpoptClaim claim = ipopt_solve(sqp->context, &task);
    for (int i = 0; i < m; i++)
        task.duals[i] = isinf(task.row_lower[i]) && isinf(task.row_upper[i]) ? 0.0 : task.duals[i];
    sqp_set_start(sqp, task.x, task.duals);
    arena_destroy(arena);
    return claim;
}

static bool settle_at(Sqp *sqp, const double *x) {
    sqp_move_into_box(sqp, x, sqp->current.x);
    if (sqp_is_defined_at(sqp, sqp->current.x))
        sqp_measure_current(sqp);
    return sqp->has_values;
}

/* Ipopt gives up at an undefined start. */
static bool find_defined_start(Sqp *sqp, const double *start) {
    for (int attempt = 0; !sqp->has_values && attempt < MOVE_ATTEMPTS; attempt++) {
        sqp_displace(sqp, start, FIRST_MOVE * pow(MOVE_GROWTH, attempt), true, sqp->current.x);
        settle_at(sqp, sqp->current.x);
    }
    return sqp->has_values;
}

/* Also raises the bound. */
static bool meets_conditions(Sqp *sqp, double tolerance) {
    sqp_raise_bound(sqp, sqp->duals);
    return sqp->current.violation <= TOLERABLE_VIOLATION &&
           kkt_error(&sqp->frame, &sqp->current, sqp->duals, sqp->residual) <= tolerance;
}

static bool has_tight_bound(const Sqp *sqp) {
    return sqp_bound_is_tight(sqp->options, sqp_objective(sqp, &sqp->current), sqp->result.bound);
}

/* Returns true if SQP should go on. It does so for a proof, too, where it can afford to. */
static bool judge(Sqp *sqp, IpoptClaim claim) {
    bool seeks_proof = sqp->request.convex && !sqp_has_large_null_space(sqp, sqp->frame.box);
    if (meets_conditions(sqp, claim == IPOPT_STOPPED ? sqp->options->sqp_tolerance : ACCEPTABLE_ERROR))
        return (seeks_proof && !has_tight_bound(sqp) && claim != IPOPT_STOPPED) || sqp_end(sqp, SQP_CONVERGED);
    if (passes_floor(sqp, &sqp->current))
        return sqp_end(sqp, SQP_UNBOUNDED);
    if (sqp->context->stopped || is_out_of_effort(sqp))
        return sqp_end(sqp, SQP_ITERATION_LIMIT);
    if (claim != IPOPT_INFEASIBLE || sqp->current.violation <= TOLERABLE_VIOLATION)
        return true;
    return sqp_survives_proof(sqp, sqp->duals) && (seeks_proof || sqp_end(sqp, SQP_LOCALLY_INFEASIBLE));
}

static bool has_free_variable(const Sqp *sqp) {
    for (int j = 0; j < sqp->problem->variable_count; j++)
        if (!frame_fixes(&sqp->frame, j))
            return true;
    return false;
}

bool sqp_try_ipopt(Sqp *sqp) {
    const SqpRequest *request = &sqp->request;
    if (request->snapshot || request->has_objective_cut || !sqp_prefers_ipopt(sqp, sqp->frame.box) ||
        sqp_has_crossed_bounds(sqp) || !has_free_variable(sqp))
        return true;
    double *start = sqp->correction.x;
    sqp_move_into_box(sqp, sqp->current.x, start);
    sqp->is_interior = true;
    if (settle_at(sqp, start) && request->convex && meets_conditions(sqp, ACCEPTABLE_ERROR) && has_tight_bound(sqp))
        return sqp_end(sqp, SQP_CONVERGED);
    if (find_defined_start(sqp, start)) {
        IpoptClaim claim = run_ipopt(sqp);
        if (settle_at(sqp, sqp->current.x) && !judge(sqp, claim))
            return false;
        if (request->logs)
            context_log(sqp->context, LEADLINE_LOG_INFO, "Ipopt left the matter open, so SQP takes over.");
    }
    if (!sqp->has_values || sqp->current.violation > TOLERABLE_VIOLATION || !meets_conditions(sqp, ACCEPTABLE_ERROR))
        sqp_set_start(sqp, start, NULL);
    sqp->has_values = sqp->is_interior = false;
    sqp->logged_lines = 0;
    return true;
}
