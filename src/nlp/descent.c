/* The main phase of filter SQP, with the switching condition of Fletcher, Leyffer and Toint: a step that promises to
 * lower the objective must do so, and any other step puts the point that it leaves into the filter. */
#include "nlp/state.h"

/* The shares of the predicted fall in the objective that a step must achieve to be taken, and to count as good. */
static const double LEAST_AGREEMENT = 0.1, GOOD_AGREEMENT = 0.25;
/* Corrections go on while each leaves no more than this share of the infeasibility. */
static const double CORRECTION_RATE = 0.25;
/* Falls of the objective, relative to 1 + |f|: one that is surely lost in round-off; one that is not worth pursuing, if
 * it is all that the model offers; and one that round-off has probably swallowed if the step then fails. */
static const double LOST_FALL = 4 * DBL_EPSILON, IDLE_FALL = 1e-13, DOUBTFUL_FALL = 1e-10;
enum { MOST_IDLE_STEPS = 3, MOST_CREEPING_STEPS = 30 };
static const double CREEPING_STEP = 1e-4;
/* A convex solve goes on after converging, at most so often, until its bound is within this share of the gap. */
enum { MOST_POLISHING_STEPS = 6 };
static const double SHARE_OF_GAP = 0.1;
/* Damping is dropped once it makes up less than this share of the model. */
static const double NEGLIGIBLE_DAMPING = 1e-3;
/* Forward differences are too coarse for steps below this. */
static const double FINE_STEP = 1e-5;
/* The QP is magnified once violations are so small that its own tolerance would hide them. */
static const double UNIT_OVER_INFEASIBILITY = 1e4, LEAST_UNIT = 1e-6;
enum { MOST_QP_FAILURES = 5 };

typedef struct Descent {
    Sqp *sqp;
    bool is_loaded;         /* the QP holds the current iterate and duals */
    bool has_own_duals;     /* they come from a QP of this phase */
    bool has_forgotten;     /* the quasi-Newton matrix was reset, and nothing has been gained since */
    bool has_undamped;      /* a stationary point has been looked at again without damping */
    bool undefined;         /* the last rejected point could not be evaluated */
    double least_objective; /* where the creeping began */
    int rejections, idle_steps, creeping_steps, polishing_steps, qp_failures;
} Descent;

static bool is_feasible(const Sqp *sqp) {
    return sqp->current.violation <= sqp->options->sqp_feasibility;
}

static double objective_size(const Sqp *sqp) {
    return 1.0 + fabs(sqp_objective(sqp, &sqp->current));
}

static void adopt_duals(Descent *descent) {
    Sqp *sqp = descent->sqp;
    COPY(sqp->duals, sqp->step.duals, sqp->problem->row_count + 1);
    descent->has_own_duals = true;
    descent->is_loaded = false;
}

bool sqp_bound_is_tight(const Options *options, double objective, double bound) {
    return objective - bound <= SHARE_OF_GAP * max_real(options->abs_gap, options->gap * fabs(objective));
}

/* Whether the current iterate, with the step's multipliers, is the answer. */
static bool has_converged(Descent *descent) {
    Sqp *sqp = descent->sqp;
    if (!is_feasible(sqp) ||
        kkt_error(&sqp->frame, &sqp->current, sqp->step.duals, sqp->residual) > sqp->options->sqp_tolerance)
        return false;
    return !sqp->request.convex ||
           sqp_bound_is_tight(sqp->options, sqp_objective(sqp, &sqp->current), sqp->result.bound) ||
           ++descent->polishing_steps > MOST_POLISHING_STEPS;
}

/* Round-off, or a poor model, has stopped progress. Tries better derivatives before it gives a verdict: curvature
 * learnt far away can make every step tiny. */
static bool handle_stall(Descent *descent, bool model_is_minimal) {
    Sqp *sqp = descent->sqp;
    descent->idle_steps = descent->creeping_steps = descent->rejections = 0;
    adopt_duals(descent);
    bool is_acceptable = kkt_error(&sqp->frame, &sqp->current, sqp->duals, sqp->residual) <= ACCEPTABLE_ERROR;
    if (sqp_sharpen_differences(sqp)) {
        sqp->radius = max_real(sqp->radius, FINE_STEP);
        return true;
    }
    if (!sqp->has_hessian && !descent->has_forgotten) {
        subproblem_forget(sqp->main);
        descent->has_forgotten = true;
        sqp->radius = max_real(sqp->radius, FINE_STEP);
        return true;
    }
    if (sqp->current.violation <= TOLERABLE_VIOLATION && (is_acceptable || model_is_minimal))
        return sqp_end(sqp, SQP_CONVERGED);
    return sqp_end(sqp, descent->undefined ? SQP_EVALUATION_ERROR : SQP_SMALL_RADIUS);
}

static bool promises_descent(const Sqp *sqp) {
    return -sqp->step.model >= sqp->current.infeasibility * sqp->current.infeasibility;
}

static bool falls_by_share(const Sqp *sqp, double share) {
    double fall = sqp_objective(sqp, &sqp->current) - sqp_objective(sqp, &sqp->trial);
    return fall + 4.0 * sqp->frame.noise[sqp->problem->row_count] >= share * -sqp->step.model;
}

static bool trial_is_acceptable(const Sqp *sqp) {
    FilterPair trial = sqp_pair(sqp, &sqp->trial);
    return filter_accepts(&sqp->filter, trial) && filter_improves_on(trial, sqp_pair(sqp, &sqp->current)) &&
           (!promises_descent(sqp) || falls_by_share(sqp, LEAST_AGREEMENT));
}

/* Leaves in sqp->trial the step's end or a correction of it, and returns the log's word for it; or NULL. */
static const char *find_acceptable_trial(Descent *descent) {
    Sqp *sqp = descent->sqp;
    descent->undefined = !sqp_evaluate(sqp, sqp->step.x, &sqp->trial);
    if (descent->undefined)
        return NULL;
    if (trial_is_acceptable(sqp))
        return "";
    double previous = INFINITY;
    for (int k = 0; k < sqp->options->sqp_corrections; k++) {
        if (sqp->trial.violation <= sqp->options->sqp_feasibility ||
            sqp->trial.infeasibility > CORRECTION_RATE * previous)
            break;
        previous = sqp->trial.infeasibility;
        if (!sqp_correct(sqp, sqp->main, k == 0 ? &sqp->step : &sqp->correction))
            break;
        if (trial_is_acceptable(sqp))
            return "corrected";
    }
    return NULL;
}

static bool fall_is_below(const Sqp *sqp, double level) {
    return sqp->current.violation <= TOLERABLE_VIOLATION && fabs(sqp->step.model) <= level * objective_size(sqp);
}

static bool reject_step(Descent *descent) {
    Sqp *sqp = descent->sqp;
    bool model_is_minimal = !sqp->step.reaches_radius && fall_is_below(sqp, DOUBTFUL_FALL);
    if (!model_is_minimal)
        sqp_shrink_radius(sqp, ++descent->rejections, fabs(sqp->step.model));
    sqp_log_iteration(sqp, descent->undefined ? "undefined" : "rejected");
    if (model_is_minimal || sqp->radius < LEAST_RADIUS)
        return handle_stall(descent, model_is_minimal);
    /* With no multipliers the QP is blind to the rows' curvature. */
    if (!descent->has_own_duals && sqp->has_hessian)
        adopt_duals(descent);
    if (sqp->radius < FINE_STEP && sqp_sharpen_differences(sqp))
        descent->is_loaded = false;
    return true;
}

/* Where no multipliers exist, as at a cusp, tiny steps go to and fro within the tolerances for ever. */
static bool is_creeping(Descent *descent) {
    Sqp *sqp = descent->sqp;
    double objective = sqp_objective(sqp, &sqp->current);
    if (!is_feasible(sqp) || sqp->step.length > CREEPING_STEP ||
        objective < descent->least_objective - DOUBTFUL_FALL * objective_size(sqp)) {
        descent->least_objective = objective;
        descent->creeping_steps = 0;
    }
    return ++descent->creeping_steps > MOST_CREEPING_STEPS;
}

/* A step that the radius held back may have been along negative curvature, where the KKT conditions say little. */
static bool is_unfinished(Descent *descent) {
    Sqp *sqp = descent->sqp;
    bool may_end = (!sqp->step.reaches_radius && sqp->damping == 0.0) || sqp->request.convex;
    return !(may_end && has_converged(descent)) || sqp_end(sqp, SQP_CONVERGED);
}

static bool accept_step(Descent *descent, const char *event) {
    Sqp *sqp = descent->sqp;
    bool is_idle = fall_is_below(sqp, sqp->step.reaches_radius ? LOST_FALL : IDLE_FALL),
         was_descent = promises_descent(sqp);
    if (!was_descent)
        filter_add(&sqp->filter, sqp->arena, sqp_pair(sqp, &sqp->current));
    if (!was_descent || falls_by_share(sqp, GOOD_AGREEMENT))
        sqp_enlarge_radius(sqp);
    if (sqp->damping * sqp->step.squared_norm < NEGLIGIBLE_DAMPING * fabs(sqp->step.model))
        sqp->damping = 0.0;
    descent->has_forgotten = descent->has_forgotten && fall_is_below(sqp, DOUBTFUL_FALL);
    descent->rejections = 0;
    descent->idle_steps = is_idle ? descent->idle_steps + 1 : 0;
    adopt_duals(descent);
    sqp_advance(sqp, sqp->main, 1.0, sqp->duals);
    sqp_raise_bound(sqp, sqp->duals);
    sqp->result.step_length = sqp->step.length;
    sqp_log_iteration(sqp, event);
    sqp_show_observer(sqp, &sqp->current);

    if (!is_unfinished(descent))
        return false;
    if (descent->idle_steps >= MOST_IDLE_STEPS)
        return handle_stall(descent, !sqp->step.reaches_radius);
    if (is_creeping(descent))
        return handle_stall(descent, true);
    if (sqp->step.length < FINE_STEP)
        sqp_sharpen_differences(sqp);
    return sqp_passes_checkpoint(sqp);
}

/* An indefinite QP may settle, from an old active set, in a minimum that is worse than the null step. */
static QpStatus solve_main_qp(Descent *descent) {
    Sqp *sqp = descent->sqp;
    if (!descent->is_loaded)
        sqp_load(sqp, sqp->main, 1.0, sqp->duals);
    descent->is_loaded = true;
    double infeasibility = sqp->current.infeasibility;
    sqp->unit = infeasibility > 0.0 ? clamp_real(UNIT_OVER_INFEASIBILITY * infeasibility, LEAST_UNIT, 1.0) : 1.0;
    QpStatus status = sqp_solve_qp(sqp, sqp->main, sqp->radius);
    if (status == QP_OPTIMAL && is_feasible(sqp) && sqp->step.model > DOUBTFUL_FALL * objective_size(sqp) &&
        sqp->step.length > FINE_STEP * sqp->radius) {
        subproblem_start_cold(sqp->main);
        status = sqp_solve_qp(sqp, sqp->main, sqp->radius);
    }
    return status;
}

/* Huge multipliers or a huge region are the usual causes. */
static bool recover_from_qp_failure(Descent *descent) {
    Sqp *sqp = descent->sqp;
    if (sqp->context->stopped || sqp->context->work >= sqp->last_work || ++descent->qp_failures > MOST_QP_FAILURES)
        return sqp_end(sqp, SQP_QP_FAILURE);
    sqp->radius *= 0.1;
    CLEAR(sqp->duals, sqp->problem->row_count + 1);
    subproblem_forget(sqp->main);
    subproblem_start_cold(sqp->main);
    descent->is_loaded = descent->has_own_duals = false;
    sqp_log_iteration(sqp, "QP failed");
    return true;
}

/* Damping, or stale multipliers, may have hidden negative curvature from the QP. */
static bool confirm_stationary_point(Descent *descent) {
    Sqp *sqp = descent->sqp;
    bool undamps = sqp->damping > 0.0 && !descent->has_undamped;
    bool looks_again = undamps || (!descent->has_own_duals && sqp_curvature_changes(sqp, sqp->duals));
    descent->has_undamped = descent->has_undamped || undamps;
    sqp->damping = 0.0;
    adopt_duals(descent);
    sqp_log_iteration(sqp, "stationary");
    return looks_again || sqp_end(sqp, SQP_CONVERGED);
}

static bool iterate_once(Descent *descent) {
    Sqp *sqp = descent->sqp;
    QpStatus status = solve_main_qp(descent);
    if (status == QP_INFEASIBLE) {
        descent->is_loaded = false;
        descent->rejections = descent->idle_steps = 0;
        bool goes_on = sqp_restore(sqp);
        sqp->damping = 0.0;
        return goes_on;
    }
    if (status != QP_OPTIMAL)
        return recover_from_qp_failure(descent);
    sqp_normalise_duals(sqp);
    if (fall_is_below(sqp, DOUBTFUL_FALL)) {
        sqp_raise_bound(sqp, sqp->step.duals);
        if (has_converged(descent))
            return confirm_stationary_point(descent);
    }
    const char *event = find_acceptable_trial(descent);
    if (event && !sqp_differentiate(sqp, &sqp->trial)) {
        descent->undefined = true;
        event = NULL;
    }
    return event ? accept_step(descent, event) : reject_step(descent);
}

void sqp_descend(Sqp *sqp) {
    Descent descent = {.sqp = sqp, .has_own_duals = sqp->request.snapshot != NULL};
    if (sqp->has_entered && !(is_unfinished(&descent) && sqp_passes_checkpoint(sqp)))
        return;
    while (sqp_begin_iteration(sqp) && iterate_once(&descent))
        continue;
}
