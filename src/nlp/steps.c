/* What the phases of SQP share: limits, the QP solve, corrections, the radius, proofs and the log. */
#include "nlp/state.h"

static const double MOST_RADIUS = 1e30;
/* After an accepted step the radius is at least this, so that one bad spot does not cripple the next iteration. */
static const double LEAST_FRESH_RADIUS = 1e-6;
static const double DAMPING_DECAY = 0.25;
/* The QP of one iteration may take this many pivots, and more for each variable and row. */
enum { PIVOT_ALLOWANCE = 500, PIVOTS_PER_ITEM = 20 };
static const double NOTABLE_DUAL_CHANGE = 0.1;

bool sqp_begin_iteration(Sqp *sqp) {
    int64_t size = (int64_t)sqp->problem->variable_count + sqp->problem->row_count;
    if (context_spend(sqp->context, 100 + 4 * size))
        return sqp_end(sqp, SQP_STOPPED);
    if (sqp->result.iterations >= sqp->request.iteration_limit || sqp->context->work >= sqp->last_work)
        return sqp_end(sqp, SQP_ITERATION_LIMIT);
    sqp->result.iterations++;
    sqp->context->statistics.nlp_iterations++;
    return true;
}

static QpStatus solve_once(Sqp *sqp, Subproblem *subproblem, const double *values, double radius, Step *step) {
    QpSettings *settings = qp_settings(subproblem_qp(subproblem));
    int64_t size = (int64_t)sqp->problem->variable_count + sqp->problem->row_count;
    settings->convex = sqp->request.convex || subproblem_is_plainly_convex(subproblem);
    settings->iteration_limit = PIVOT_ALLOWANCE + PIVOTS_PER_ITEM * size;
    settings->last_work = sqp->last_work;
    subproblem_damp(subproblem, sqp->damping);
    return subproblem_solve(subproblem, &sqp->current, values, radius, min_real(sqp->unit, radius), step);
}

QpStatus sqp_solve_qp(Sqp *sqp, Subproblem *subproblem, double radius) {
    QpStatus status = solve_once(sqp, subproblem, sqp->current.values, radius, &sqp->step);
    if (status == QP_OPTIMAL || status == QP_INFEASIBLE || status == QP_STOPPED || sqp->context->work >= sqp->last_work)
        return status;
    sqp->context->statistics.qp_failures++;
    subproblem_start_cold(subproblem);
    return solve_once(sqp, subproblem, sqp->current.values, radius, &sqp->step);
}

/* The objective cut's multiplier only scales the Lagrangian. */
void sqp_normalise_duals(Sqp *sqp) {
    int m = sqp->problem->row_count;
    double *duals = sqp->step.duals, objective_weight = 1.0 - duals[m];
    for (int i = 0; objective_weight != 1.0 && i < m; i++)
        duals[i] /= objective_weight;
    duals[m] = 0.0;
}

bool sqp_curvature_changes(const Sqp *sqp, const double *used) {
    const double *duals = sqp->step.duals;
    for (int i = 0; sqp->has_hessian && !sqp->request.convex && i <= sqp->problem->row_count; i++)
        if (!sqp->problem->is_linear[i] && fabs(duals[i] - used[i]) > NOTABLE_DUAL_CHANGE * fabs(duals[i]))
            return true;
    return false;
}

/* The rows are shifted by what their linearisations missed at the trial point. */
bool sqp_correct(Sqp *sqp, Subproblem *subproblem, const Step *step) {
    const Pattern jacobian = sqp->problem->jacobian;
    const Iterate *current = &sqp->current;
    double *shifted = sqp->row_scratch;
    for (int i = 0; i <= sqp->problem->row_count; i++) {
        shifted[i] = sqp->frame.is_hard[i] ? current->values[i] : sqp->trial.values[i];
        for (int p = jacobian.start[i]; !sqp->frame.is_hard[i] && p < jacobian.start[i + 1]; p++)
            shifted[i] -= current->jacobian[p] * (step->x[jacobian.index[p]] - current->x[jacobian.index[p]]);
    }
    sqp->context->statistics.second_order_corrections++;
    return solve_once(sqp, subproblem, shifted, sqp->radius, &sqp->correction) == QP_OPTIMAL &&
           sqp_evaluate(sqp, sqp->correction.x, &sqp->trial);
}

void sqp_enlarge_radius(Sqp *sqp) {
    sqp->damping *= DAMPING_DECAY;
    sqp->radius =
        clamp_real(sqp->step.reaches_radius ? 2.0 * sqp->radius : sqp->radius, LEAST_FRESH_RADIUS, MOST_RADIUS);
}

/* Halves it at first, and cuts deeper when that keeps failing. A box alone would still send every flat direction to a
 * corner, so the curvature is raised as well, by what would have halved the step (Levenberg and Marquardt). */
void sqp_shrink_radius(Sqp *sqp, int rejections, double predicted) {

    if (sqp->has_hessian && predicted > 0.0 && sqp->step.squared_norm > 0.0)
        sqp->damping = max_real(2.0 * sqp->damping, predicted / sqp->step.squared_norm);
    sqp->radius = min_real(sqp->radius, sqp->step.length) * (rejections <= 2 ? 0.5 : 0.25);
}

/* Stand-in slopes are no tangent at the iterate, but they are at its neighbour. */
static const Iterate *tangent_point(const Sqp *sqp) {
    return sqp->current.needs_neighbour ? &sqp->neighbour : &sqp->current;
}

void sqp_raise_bound(Sqp *sqp, const double *duals) {
    if (!sqp->request.convex)
        return;
    double bound = proved_bound(&sqp->frame, tangent_point(sqp), duals, sqp->residual);
    sqp->result.bound = max_real(sqp->result.bound, bound);
}

static bool combines_linear_rows(const Sqp *sqp, const double *duals) {
    for (int i = 0; i <= sqp->problem->row_count; i++)
        if (duals[i] != 0.0 && !sqp->frame.is_hard[i])
            return false;
    return true;
}

bool sqp_survives_proof(Sqp *sqp, const double *duals) {
    bool is_linear = combines_linear_rows(sqp, duals), uses_cut = duals[sqp->problem->row_count] != 0.0;
    if (!(is_linear || sqp->request.convex) ||
        least_infeasibility(&sqp->frame, tangent_point(sqp), duals, sqp->residual) <= 0.0)
        return true;
    if (sqp->request.convex)
        sqp->result.bound = uses_cut ? max_real(sqp->result.bound, sqp->request.cutoff) : INFINITY;
    if (uses_cut)
        return sqp_end(sqp, SQP_CUT_OFF);
    return sqp_end(sqp, is_linear ? SQP_LINEAR_INFEASIBLE : SQP_LOCALLY_INFEASIBLE);
}

static bool monitor_interrupts(const Sqp *sqp) {
    const Frame *frame = &sqp->frame;
    SqpProgress progress = {sqp->current.x, sqp_objective(sqp, &sqp->current), 0.0, sqp->step.length};
    for (int i = 0; i < sqp->problem->row_count; i++) {
        double value = sqp->current.values[i], dual = sqp->duals[i];
        progress.violation = max_real(progress.violation, frame->row_weight[i] * frame_violation(frame, i, value));
        if (dual != 0.0 && !frame->is_hard[i])
            progress.estimate -= dual * (value - (dual > 0.0 ? frame->ranges[i].lower : frame->ranges[i].upper));
    }
    return sqp->request.monitor.interrupts(sqp->request.monitor.data, &progress);
}

bool sqp_passes_checkpoint(Sqp *sqp) {
    const SqpRequest *request = &sqp->request;
    double objective = sqp_objective(sqp, &sqp->current);
    if (objective <= sqp->options->sqp_floor && sqp->current.violation <= TOLERABLE_VIOLATION)
        return sqp_end(sqp, SQP_UNBOUNDED);
    if (request->has_objective_cut && sqp->result.bound >= request->cutoff)
        return sqp_end(sqp, SQP_CUT_OFF);
    if (request->monitor.interrupts && !sqp->step.reaches_radius && monitor_interrupts(sqp))
        return sqp_end(sqp, SQP_INTERRUPTED);
    return true;
}

void sqp_show_observer(Sqp *sqp, const Iterate *iterate) {
    SqpObserver observer = sqp->request.observer;
    if (observer.see && observer.see(observer.data, iterate->x, sqp->problem->sign * sqp_objective(sqp, iterate)))
        context_stop(sqp->context, LEADLINE_INTERRUPTED);
}

void sqp_log_iteration(Sqp *sqp, const char *event) {
    if (!sqp->request.logs || !context_logs(sqp->context, LEADLINE_LOG_INFO))
        return;
    const SqpResult *result = &sqp->result;
    if (sqp->logged_lines++ % LINES_BETWEEN_HEADINGS == 0)
        context_log(sqp->context, LEADLINE_LOG_INFO, "%9s %17s %10s %9s %9s %9s %6s  %s", "iteration", "objective",
                    "violation", "KKT", "step", "radius", "filter", "event");
    context_log(sqp->context, LEADLINE_LOG_INFO, "%9lld %17.10g %10.2e %9.2e %9.2e %9.2e %6d  %s",
                (long long)result->iterations, sqp->problem->sign * sqp_objective(sqp, &sqp->current) + 0.0,
                sqp->current.violation, kkt_error(&sqp->frame, &sqp->current, sqp->duals, sqp->residual),
                result->iterations > 0 ? sqp->step.length : 0.0, sqp->radius, sqp->filter.pairs.count, event);
}
