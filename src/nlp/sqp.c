/* The SQP solver's life: its memory, the set-up of each solve, its result and its snapshots. */
#include "nlp/state.h"

/* A snapshot is this, then the point, the duals and the active set. */
typedef struct SnapshotHead {
    int64_t layout;
    double radius;
} SnapshotHead;

static Iterate allocate_iterate(Arena *arena, const NlpProblem *problem) {
    return (Iterate){.x = ALLOCATE(arena, double, problem->variable_count),
                     .values = ALLOCATE(arena, double, problem->row_count + 1),
                     .jacobian = ALLOCATE(arena, double, nlp_jacobian_count(problem)),
                     .is_singular = ALLOCATE(arena, bool, problem->row_count + 1)};
}

static Step allocate_step(Arena *arena, const NlpProblem *problem) {
    return (Step){.x = ALLOCATE(arena, double, problem->variable_count),
                  .duals = ALLOCATE(arena, double, problem->row_count + 1),
                  .linearised = ALLOCATE(arena, double, problem->row_count + 1)};
}

static void find_curved_variables(Sqp *sqp) {
    const NlpProblem *problem = sqp->problem;
    bool *is_curved = sqp->frame.is_curved;
    for (int j = 0; sqp->has_hessian && j < problem->variable_count; j++)
        for (int p = problem->hessian.start[j]; p < problem->hessian.start[j + 1]; p++)
            is_curved[j] = is_curved[problem->hessian.index[p]] = true;
    for (int i = 0; !sqp->has_hessian && i <= problem->row_count; i++)
        for (int p = problem->jacobian.start[i]; !problem->is_linear[i] && p < problem->jacobian.start[i + 1]; p++)
            is_curved[problem->jacobian.index[p]] = true;
}

Sqp *sqp_create(Arena *arena, const NlpProblem *problem, const Options *options) {
    int n = problem->variable_count, functions = problem->row_count + 1;
    Sqp *sqp = ALLOCATE(arena, Sqp, 1);
    *sqp = (Sqp){.arena = arena, .context = arena_context(arena), .problem = problem, .options = options};
    sqp->frame = (Frame){.problem = problem,
                         .box = ALLOCATE(arena, Interval, n),
                         .ranges = ALLOCATE(arena, Interval, functions),
                         .is_hard = ALLOCATE(arena, bool, functions),
                         .variable_scale = ALLOCATE(arena, double, n),
                         .row_weight = ALLOCATE(arena, double, functions),

                         .is_curved = ALLOCATE(arena, bool, n),
                         .noise = ALLOCATE(arena, double, functions)};
    for (int i = 0; i < functions; i++)
        sqp->frame.is_hard[i] = problem->is_linear[i] && !options->all_nonlinear;
    sqp_choose_slopes(sqp);
    sqp->has_hessian = problem->curvature && options->hessian == HESSIAN_EXACT;
    sqp->hessian = ALLOCATE(arena, double, sqp->has_hessian ? problem->hessian.start[n] : 0);

    find_curved_variables(sqp);

    sqp->current = allocate_iterate(arena, problem);
    sqp->trial = allocate_iterate(arena, problem);
    sqp->neighbour = allocate_iterate(arena, problem);
    sqp->trial_neighbour = allocate_iterate(arena, problem);
    sqp->step = allocate_step(arena, problem);
    sqp->correction = allocate_step(arena, problem);
    sqp->duals = ALLOCATE(arena, double, functions);
    sqp->restoration_duals = ALLOCATE(arena, double, functions);
    sqp->row_scratch = ALLOCATE(arena, double, functions);
    sqp->origin = ALLOCATE(arena, double, n);
    sqp->kept_x = ALLOCATE(arena, double, n);
    sqp->kept_duals = ALLOCATE(arena, double, functions);
    sqp->variable_scratch = ALLOCATE(arena, double, n);
    sqp->residual = (Residual){ALLOCATE(arena, double, n), ALLOCATE(arena, double, n)};
    sqp->result.duals = sqp->duals;
    sqp->result.reduced_costs = ALLOCATE(arena, double, n);
    return sqp;
}

static void set_frame(Sqp *sqp) {
    const NlpProblem *problem = sqp->problem;
    const SqpRequest *request = &sqp->request;
    Frame *frame = &sqp->frame;
    COPY(frame->box, request->box ? request->box : problem->box, problem->variable_count);
    COPY(frame->ranges, problem->ranges, problem->row_count);
    frame->ranges[problem->row_count] = (Interval){-INFINITY, request->cutoff};
    CLEAR(frame->noise, problem->row_count + 1);

    bool keeps_rows = frame->has_objective_cut == request->has_objective_cut;
    frame->has_objective_cut = request->has_objective_cut;
    if (!keeps_rows) {
        subproblem_destroy(sqp->elastic);
        sqp->elastic = NULL;
    }
    if (sqp->main && keeps_rows && subproblem_fits(sqp->main, !request->warm))
        return;
    subproblem_destroy(sqp->main);
    sqp->main = NULL;
    sqp->layout++;
    sqp->main = subproblem_create(sqp->arena, frame, sqp->options, SUBPROBLEM_MAIN, sqp->has_hessian);
}

/* An estimate of the wrong sign would turn a convex row's curvature around. */
void sqp_set_start(Sqp *sqp, const double *x, const double *duals) {
    for (int j = 0; j < sqp->problem->variable_count; j++)
        sqp->current.x[j] = x && isfinite(x[j]) ? x[j] : 0.0;
    for (int i = 0; i < sqp->problem->row_count; i++) {
        double dual = duals && isfinite(duals[i]) ? duals[i] : 0.0;
        sqp->duals[i] = isfinite(dual > 0.0 ? sqp->frame.ranges[i].lower : sqp->frame.ranges[i].upper) ? dual : 0.0;
    }
}

static void load_snapshot(Sqp *sqp) {
    const SnapshotHead *head = sqp->request.snapshot;
    const double *x = (const double *)(head + 1), *duals = x + sqp->problem->variable_count;
    sqp_set_start(sqp, x, duals);
    sqp->radius = max_real(head->radius, sqp->radius);
    if (head->layout == sqp->layout)
        qp_load_active_set(subproblem_qp(sqp->main), (const unsigned char *)(duals + sqp->problem->row_count));
}

const void *sqp_save(Sqp *sqp, size_t *size) {
    int n = sqp->problem->variable_count, m = sqp->problem->row_count;
    const Qp *qp = subproblem_qp(sqp->main);
    *size = sizeof(SnapshotHead) + ((size_t)n + (size_t)m) * sizeof(double) + qp_active_set_size(qp);
    LIST_RESERVE(sqp->arena, sqp->snapshot, (int64_t)(*size / sizeof(double)) + 1);
    SnapshotHead head = {sqp->layout, sqp->radius};
    memcpy(sqp->snapshot.items, &head, sizeof head);
    double *x = sqp->snapshot.items + sizeof head / sizeof(double);
    COPY(x, sqp->current.x, n);
    COPY(x + n, sqp->duals, m);
    qp_save_active_set(qp, (unsigned char *)(x + n + m));
    return sqp->snapshot.items;
}

void sqp_adopt_snapshot(void *snapshot) {
    ((SnapshotHead *)snapshot)->layout = -1;
}

static void begin_solve(Sqp *sqp, const SqpRequest *given) {
    SqpRequest *request = &sqp->request;
    *request = *given;
    request->warm = request->warm || request->snapshot;
    if (request->iteration_limit <= 0)
        request->iteration_limit = sqp->options->sqp_iteration_limit;
    if (!request->has_objective_cut)
        request->cutoff = INFINITY;
    if (request->work_limit <= 0 || __builtin_add_overflow(sqp->context->work, request->work_limit, &sqp->last_work))
        sqp->last_work = INT64_MAX;
    sqp->context->statistics.nlp_solves++;
    sqp->result.iterations = sqp->logged_lines = 0;
    sqp->result.bound = -INFINITY;
    sqp->has_scales = sqp->has_scales && request->warm;
    sqp->radius = sqp->options->sqp_radius;
    sqp->random.state = (uint64_t)sqp->options->seed;

    set_frame(sqp);
    if (request->snapshot)
        load_snapshot(sqp);
    else
        sqp_set_start(sqp, request->start, request->duals);
    COPY(sqp->origin, sqp->current.x, request->may_restart ? sqp->problem->variable_count : 0);
    if (!request->warm) {
        subproblem_start_cold(sqp->main);
        subproblem_forget(sqp->main);
    }
}

void sqp_run(Sqp *sqp) {
    sqp->has_values = sqp->has_entered = sqp->is_interior = false;
    sqp->slopes.second_order = sqp->options->gradients == GRADIENTS_CENTRAL;
    sqp->unit = 1.0;

    sqp->damping = sqp->result.step_length = 0.0;
    filter_reset(&sqp->filter, INFINITY);
    if (sqp_try_ipopt(sqp) && sqp_start(sqp))
        sqp_descend(sqp);
}

static void fill_result(Sqp *sqp) {
    const NlpProblem *problem = sqp->problem;
    const Iterate *current = &sqp->current;
    SqpResult *result = &sqp->result;
    result->x = current->x;
    result->objective = result->kkt_residual = NAN;
    result->violation = INFINITY;
    result->values = result->jacobian = NULL;
    CLEAR(result->reduced_costs, problem->variable_count);
    if (!sqp->has_values)
        return;
    result->objective = sqp_objective(sqp, current);
    result->values = current->values;
    result->jacobian = current->jacobian;
    result->violation = 0.0;
    for (int i = 0; i < problem->row_count; i++)
        result->violation = max_real(result->violation, range_excess(problem->ranges[i], current->values[i]));
    result->kkt_residual = kkt_error(&sqp->frame, current, sqp->duals, sqp->residual);
    for (int j = 0; j < problem->variable_count; j++) {
        double room = min_real(current->x[j] - sqp->frame.box[j].lower, sqp->frame.box[j].upper - current->x[j]);
        if (room == 0.0 || (sqp->is_interior && room < fabs(sqp->residual.gradient[j])))
            result->reduced_costs[j] = sqp->residual.gradient[j];
    }
}

const SqpResult *sqp_solve(Sqp *sqp, const SqpRequest *request) {
    begin_solve(sqp, request);
    sqp_run(sqp);
    if (sqp->request.may_restart)
        sqp_restart_while_suspect(sqp);
    fill_result(sqp);
    return &sqp->result;
}

const char *sqp_outcome_text(SqpOutcome outcome) {
    static const char *const TEXTS[] = {
        [SQP_CONVERGED] = "the KKT conditions hold",
        [SQP_UNBOUNDED] = "the objective passed sqp_floor at a feasible point, so it is probably unbounded",
        [SQP_LINEAR_INFEASIBLE] = "the bounds and the linear constraints are infeasible",
        [SQP_LOCALLY_INFEASIBLE] = "no step lowers the constraints' violation to zero",
        [SQP_QP_INFEASIBLE] = "the point is feasible, but its QP is not",
        [SQP_SMALL_RADIUS] = "the trust region shrank to nothing; a function may be nonsmooth, or a derivative wrong",
        [SQP_ITERATION_LIMIT] = "SQP reached its iteration limit",
        [SQP_EVALUATION_ERROR] = "the functions could not be evaluated at any point tried",
        [SQP_QP_FAILURE] = "the QP solver failed",
        [SQP_STOPPED] = "SQP was stopped",
        [SQP_CUT_OFF] = "no point beats the cutoff",
        [SQP_INTERRUPTED] = "SQP was interrupted"};
    return TEXTS[outcome];
}
