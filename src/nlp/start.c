/* The way to the first iterate of SQP: into the box, onto the linear rows, and into the functions' domains. */
#include "nlp/state.h"

/* Automatic scaling brings a large variable, and a row's steepest slope, down to about these. */
static const double SCALED_START = 10.0, STEEPEST_SCALED_SLOPE = 100.0, LEAST_ROW_WEIGHT = 1e-8;
/* A start is repaired by moves of this relative size at first, each this much larger than the last, up to the most. */
static const double FIRST_REPAIR = 0.01, REPAIR_GROWTH = 2.0, MOST_REPAIR = 1e3;
enum { REPAIR_ATTEMPTS = 40 };
/* A projection is repeated to remove its own round-off. */
enum { PROJECTION_ROUNDS = 3 };
/* The trust region grows by this factor while it keeps a child's first step from the linear rows. */
static const double ENTRANCE_GROWTH = 8.0;
enum { ENTRANCE_ATTEMPTS = 3 };

void sqp_move_into_box(const Sqp *sqp, const double *x, double *moved) {
    for (int j = 0; j < sqp->problem->variable_count; j++)
        moved[j] = clamp_real(x[j], sqp->frame.box[j].lower, sqp->frame.box[j].upper);
}

static void set_given_scales(Sqp *sqp) {
    const NlpProblem *problem = sqp->problem;
    for (int j = 0; j < problem->variable_count; j++)
        sqp->frame.variable_scale[j] = problem->variable_scale ? problem->variable_scale[j] : 1.0;
    for (int i = 0; i <= problem->row_count; i++)
        sqp->frame.row_weight[i] = problem->row_scale && i < problem->row_count ? 1.0 / problem->row_scale[i] : 1.0;
}

/* Scales are powers of two, so that scaling adds no round-off. */
static void scale_automatically(Sqp *sqp) {
    const NlpProblem *problem = sqp->problem;
    const Iterate *current = &sqp->current;
    for (int j = 0; !problem->variable_scale && j < problem->variable_count; j++)
        sqp->frame.variable_scale[j] = ldexp(1.0, ilogb(max_real(1.0, fabs(current->x[j]) / SCALED_START)));
    for (int i = problem->row_scale ? problem->row_count : 0; i <= problem->row_count; i++) {
        double steepest = STEEPEST_SCALED_SLOPE;
        for (int p = problem->jacobian.start[i]; p < problem->jacobian.start[i + 1]; p++) {
            int j = problem->jacobian.index[p];
            if (!frame_fixes(&sqp->frame, j))
                steepest = max_real(steepest, fabs(current->jacobian[p]) * sqp->frame.variable_scale[j]);
        }
        sqp->frame.row_weight[i] = ldexp(1.0, ilogb(max_real(STEEPEST_SCALED_SLOPE / steepest, LEAST_ROW_WEIGHT)));
    }
}

/* Evaluates them, and no other function, at the current point. Returns their largest violation, or NaN. */
static double measure_hard_rows(Sqp *sqp) {
    const NlpProblem *problem = sqp->problem;
    Iterate *current = &sqp->current;
    if (!nlp_evaluate(problem, sqp->context, current->x, NLP_LINEAR_ROWS, current->values) ||
        !problem->gradients(problem->data, current->x, NLP_LINEAR_ROWS, current->jacobian))
        return NAN;
    current->needs_neighbour = false;
    sqp_measure_current(sqp);
    double largest = 0.0;
    for (int i = 0; i <= problem->row_count; i++)
        if (sqp->frame.is_hard[i])
            largest = max_real(largest, frame_violation(&sqp->frame, i, current->values[i]));
    return largest;
}

/* A violated row with no free variable is in no QP. Returns the first, or −1. */
static int find_hopeless_row(const Sqp *sqp) {
    const Pattern jacobian = sqp->problem->jacobian;
    for (int i = 0; i <= sqp->problem->row_count; i++) {
        if (!sqp->has_values && !sqp->frame.is_hard[i])
            continue;
        bool is_hopeless = frame_violation(&sqp->frame, i, sqp->current.values[i]) > 0.0;
        for (int p = jacobian.start[i]; is_hopeless && p < jacobian.start[i + 1]; p++)
            is_hopeless = frame_fixes(&sqp->frame, jacobian.index[p]);
        if (is_hopeless)
            return i;
    }
    return -1;
}

static bool constant_rows_hold(Sqp *sqp) {
    if (find_hopeless_row(sqp) < 0)
        return true;
    sqp_tolerate_violations(sqp);
    int row = find_hopeless_row(sqp);
    if (row < 0)
        return true;
    CLEAR(sqp->step.duals, sqp->problem->row_count + 1);
    sqp->step.duals[row] = sqp->current.values[row] < sqp->frame.ranges[row].lower ? 1.0 : -1.0;
    return sqp_survives_proof(sqp, sqp->step.duals) &&
           sqp_end(sqp, sqp->frame.is_hard[row] ? SQP_LINEAR_INFEASIBLE : SQP_LOCALLY_INFEASIBLE);
}

static bool has_hard_rows(const Sqp *sqp) {
    for (int i = 0; i < sqp->problem->row_count + sqp->frame.has_objective_cut; i++)
        if (sqp->frame.is_hard[i])
            return true;
    return false;
}

static bool project_onto_hard_rows(Sqp *sqp) {
    if (!has_hard_rows(sqp))
        return true;
    QpStatus status = QP_OPTIMAL;
    for (int round = 0;; round++) {
        double violation = measure_hard_rows(sqp);
        if (isnan(violation))
            return sqp_end(sqp, SQP_EVALUATION_ERROR);
        if (!constant_rows_hold(sqp))
            return false;
        if (violation <= TOLERABLE_VIOLATION) {
            if (status == QP_INFEASIBLE)
                sqp_tolerate_violations(sqp);
            return true;
        }
        if (status == QP_INFEASIBLE)
            return sqp_survives_proof(sqp, sqp->step.duals) && sqp_end(sqp, SQP_LINEAR_INFEASIBLE);
        if (round == PROJECTION_ROUNDS)
            return true;
        subproblem_load_projection(sqp->main, sqp->current.jacobian);
        status = sqp_solve_qp(sqp, sqp->main, INFINITY);
        if (status != QP_OPTIMAL && status != QP_INFEASIBLE)
            return sqp_end(sqp, SQP_QP_FAILURE);
        COPY(sqp->current.x, sqp->step.x, sqp->problem->variable_count);
    }
}

bool sqp_is_defined_at(Sqp *sqp, const double *x) {
    sqp->has_values = sqp_evaluate(sqp, x, &sqp->current) && sqp_differentiate(sqp, &sqp->current);
    return sqp->has_values;
}

void sqp_displace(Sqp *sqp, const double *origin, double size, bool inward, double *x) {
    for (int j = 0; j < sqp->problem->variable_count; j++) {
        Interval range = sqp->frame.box[j];
        double reach = size * typical_size(sqp->problem, origin, j);
        double above = min_real(reach, range.upper - origin[j]), below = min_real(reach, origin[j] - range.lower);
        if (inward)
            x[j] = origin[j] + random_real(&sqp->random, 0.25, 0.75) * (above >= below ? above : -below);
        else
            x[j] = origin[j] + random_real(&sqp->random, -below, above);
    }
    sqp_move_into_box(sqp, x, x);
}

/* A projection tends to end on bounds. The mean of several lies further inside, and on the hard rows too. */
static bool repair_start(Sqp *sqp) {
    int n = sqp->problem->variable_count;
    double *origin = sqp->trial.x, *mean = sqp->correction.x;
    COPY(origin, sqp->current.x, n);
    COPY(mean, origin, n);
    for (int attempt = 0; attempt < REPAIR_ATTEMPTS && sqp->context->work < sqp->last_work && !sqp->context->stopped;
         attempt++) {
        /* Domains mostly end at a bound or at zero, so every other move leads inward and upward. */
        double size = min_real(FIRST_REPAIR * pow(REPAIR_GROWTH, attempt), MOST_REPAIR);
        sqp_displace(sqp, origin, size, attempt % 2 == 0, sqp->current.x);
        if (!project_onto_hard_rows(sqp))
            return false;
        if (sqp_is_defined_at(sqp, sqp->current.x))
            return true;
        for (int j = 0; j < n; j++)
            mean[j] += (sqp->current.x[j] - mean[j]) / (attempt + 2);
        sqp_move_into_box(sqp, mean, mean);
        if (sqp_is_defined_at(sqp, mean))
            return true;
    }
    COPY(sqp->current.x, origin, n);
    return sqp_end(sqp, SQP_EVALUATION_ERROR);
}

static double infeasibility_ceiling(const Sqp *sqp) {
    return max_real(sqp->options->filter_ceiling, sqp->options->filter_ceiling_factor * sqp->current.infeasibility);
}

static bool start_afresh(Sqp *sqp) {
    sqp->has_values = false;
    sqp_move_into_box(sqp, sqp->current.x, sqp->current.x);
    if (!project_onto_hard_rows(sqp))
        return false;
    bool is_defined = sqp_is_defined_at(sqp, sqp->current.x);
    if (!is_defined && !repair_start(sqp))
        return false;
    if (!sqp->has_scales && sqp->options->sqp_scaling)
        scale_automatically(sqp);
    sqp->has_scales = true;
    sqp_measure_current(sqp);
    sqp_log_iteration(sqp, is_defined ? "start" : "start, repaired");
    return constant_rows_hold(sqp);
}

static bool hard_rows_hold(const Sqp *sqp, const double *values) {
    for (int i = 0; i <= sqp->problem->row_count; i++)
        if (sqp->frame.is_hard[i] && frame_violation(&sqp->frame, i, values[i]) > TOLERABLE_VIOLATION)
            return false;
    return true;
}

typedef enum Entrance { ENTRANCE_MADE, ENTRANCE_FAILED, ENTRANCE_ENDS_SOLVE } Entrance;

/* A child node's QP at its parent's point differs from the parent's in a bound. Its step leads into the child's box
 * and keeps the linear rows, so it stands in for a projection, and is taken without asking the filter. */
static Entrance enter_from_outside(Sqp *sqp) {
    if (!sqp_is_defined_at(sqp, sqp->current.x))
        return ENTRANCE_FAILED;
    if (!sqp_begin_iteration(sqp))
        return ENTRANCE_ENDS_SOLVE;
    sqp_measure_current(sqp);
    sqp_load(sqp, sqp->main, 1.0, sqp->duals);
    QpStatus status = QP_FAILED;
    for (int attempt = 1;; attempt++) {
        status = sqp_solve_qp(sqp, sqp->main, sqp->radius);
        if (status != QP_OPTIMAL && status != QP_INFEASIBLE)
            return ENTRANCE_FAILED;
        if (status == QP_INFEASIBLE && sqp->step.infeasibility > TOLERABLE_VIOLATION &&
            !sqp_survives_proof(sqp, sqp->step.duals))
            return ENTRANCE_ENDS_SOLVE;
        if (hard_rows_hold(sqp, sqp->step.linearised))
            break;
        if (attempt == ENTRANCE_ATTEMPTS || !sqp->step.reaches_radius)
            return ENTRANCE_FAILED;
        sqp->radius *= ENTRANCE_GROWTH;
    }
    if (!sqp_evaluate(sqp, sqp->step.x, &sqp->trial) || sqp->trial.infeasibility > infeasibility_ceiling(sqp) ||
        !sqp_differentiate(sqp, &sqp->trial))
        return ENTRANCE_FAILED;
    if (status == QP_OPTIMAL) {
        sqp_normalise_duals(sqp);
        COPY(sqp->duals, sqp->step.duals, sqp->problem->row_count + 1);
        sqp_raise_bound(sqp, sqp->duals);
    }
    sqp_advance(sqp, sqp->main, 1.0, sqp->duals);
    sqp_raise_bound(sqp, sqp->duals);
    sqp_log_iteration(sqp, "into the box");
    sqp_enlarge_radius(sqp);
    sqp->has_entered = status == QP_OPTIMAL;
    bool is_stuck = status == QP_INFEASIBLE && !sqp->step.reaches_radius;
    return constant_rows_hold(sqp) && (!is_stuck || sqp_restore_after_entrance(sqp)) ? ENTRANCE_MADE
                                                                                     : ENTRANCE_ENDS_SOLVE;
}

static bool lies_outside_box(const Sqp *sqp) {
    for (int j = 0; j < sqp->problem->variable_count; j++)
        if (!interval_contains(sqp->frame.box[j], sqp->current.x[j]))
            return true;
    return false;
}

bool sqp_has_crossed_bounds(const Sqp *sqp) {
    for (int j = 0; j < sqp->problem->variable_count; j++)
        if (interval_is_empty(sqp->frame.box[j]))
            return true;
    for (int i = 0; i < sqp->problem->row_count; i++)
        if (interval_is_empty(sqp->frame.ranges[i]))
            return true;
    return false;
}

bool sqp_start(Sqp *sqp) {
    if (!sqp->has_scales)
        set_given_scales(sqp);
    Entrance entrance = ENTRANCE_FAILED;
    if (sqp_has_crossed_bounds(sqp)) {
        sqp->result.bound = sqp->request.convex ? INFINITY : -INFINITY;
        sqp_end(sqp, SQP_LINEAR_INFEASIBLE);
        entrance = ENTRANCE_ENDS_SOLVE;
    } else if (sqp->request.snapshot && lies_outside_box(sqp)) {
        entrance = enter_from_outside(sqp);
    }
    if (entrance == ENTRANCE_ENDS_SOLVE && lies_outside_box(sqp)) {
        sqp_move_into_box(sqp, sqp->current.x, sqp->current.x);
        sqp->has_values = false;
    }
    if (entrance == ENTRANCE_ENDS_SOLVE || (entrance == ENTRANCE_FAILED && !start_afresh(sqp)))
        return false;
    filter_reset(&sqp->filter, infeasibility_ceiling(sqp));
    return true;
}
