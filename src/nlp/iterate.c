/* Evaluates iterates: values, violations, and derivatives from whichever source there is. */
#include "nlp/state.h"

/* How far away, relatively, the slopes are taken that stand in at a singular point. Newton's method needs a dozen steps
 * to leave the foot of a square root from there. */
static const double NEIGHBOUR_DISTANCE = 1e-6;
enum { NEIGHBOUR_ATTEMPTS = 4 };
/* The round-off in a function, relative to its value and its linear terms. */
static const double NOISE_LEVEL = 2 * DBL_EPSILON;

void sqp_choose_slopes(Sqp *sqp) {
    const NlpProblem *problem = sqp->problem;
    Slopes *slopes = &sqp->slopes;
    bool *is_differenced = ALLOCATE(sqp->arena, bool, problem->row_count + 1);
    for (int i = 0; i <= problem->row_count; i++) {
        bool is_data = sqp->frame.is_hard[i] && i < problem->row_count;
        bool is_forced = sqp->options->gradients != GRADIENTS_EXACT && !is_data;
        is_differenced[i] = is_forced || !problem->has_gradient[i];
        slopes->exact_parts |= is_differenced[i] ? NLP_LINEAR_ROWS : nlp_part_of(problem, i);
    }
    slopes->differences = differences_create(sqp->arena, problem, is_differenced);
    arena_free(sqp->arena, is_differenced);
}

static void measure_violations(const Sqp *sqp, Iterate *iterate) {
    iterate->infeasibility = iterate->violation = 0.0;
    for (int i = 0; i <= sqp->problem->row_count; i++) {
        double violation = frame_violation(&sqp->frame, i, iterate->values[i]);
        iterate->infeasibility += sqp->frame.row_weight[i] * violation;
        iterate->violation = max_real(iterate->violation, violation);
    }
}

bool sqp_evaluate(Sqp *sqp, const double *x, Iterate *iterate) {
    COPY(iterate->x, x, sqp->problem->variable_count);
    if (!nlp_evaluate(sqp->problem, sqp->context, iterate->x, NLP_ALL, iterate->values))
        return false;
    measure_violations(sqp, iterate);
    return isfinite(iterate->infeasibility);
}

static bool compute_jacobian(Sqp *sqp, Iterate *iterate) {
    const NlpProblem *problem = sqp->problem;
    const Slopes *slopes = &sqp->slopes;
    sqp->context->statistics.gradient_evaluations += slopes->exact_parts != NLP_LINEAR_ROWS;
    return problem->gradients(problem->data, iterate->x, slopes->exact_parts, iterate->jacobian) &&
           (!slopes->differences || differences_fill(slopes->differences, iterate->x, iterate->values,
                                                     slopes->second_order, iterate->jacobian));
}

/* The slope along a variable that cannot move does not matter, and is dropped if it is not finite. */
static bool has_finite_slopes(const Sqp *sqp, Iterate *iterate) {
    bool finite = true;
    for (int p = 0; p < nlp_jacobian_count(sqp->problem); p++) {
        if (isfinite(iterate->jacobian[p]))
            continue;
        int j = sqp->problem->jacobian.index[p];
        if (frame_fixes(&sqp->frame, j) && iterate->x[j] == sqp->frame.box[j].lower)
            iterate->jacobian[p] = 0.0;
        else
            finite = false;
    }
    return finite;
}

static bool find_neighbour(Sqp *sqp, const double *x) {
    double *point = sqp->variable_scratch;
    for (int attempt = 0; attempt < NEIGHBOUR_ATTEMPTS; attempt++) {
        for (int j = 0; j < sqp->problem->variable_count; j++) {
            Interval range = sqp->frame.box[j];
            double move = NEIGHBOUR_DISTANCE * typical_size(sqp->problem, x, j) * random_real(&sqp->random, 0.5, 1.0);
            bool upward = attempt < 2 ? attempt == 0 : random_below(&sqp->random, 2) == 0;
            if (!interval_contains(range, upward ? x[j] + move : x[j] - move))
                upward = range.upper - x[j] > x[j] - range.lower;
            point[j] = clamp_real(upward ? x[j] + move : x[j] - move, range.lower, range.upper);
        }
        if (sqp_evaluate(sqp, point, &sqp->trial_neighbour) && compute_jacobian(sqp, &sqp->trial_neighbour) &&
            has_finite_slopes(sqp, &sqp->trial_neighbour))
            return true;
    }
    return false;
}

static void swap_iterates(Iterate *a, Iterate *b) {
    Iterate held = *a;
    *a = *b;
    *b = held;
}

static bool find_singular(const Sqp *sqp, Iterate *iterate) {
    const NlpProblem *problem = sqp->problem;
    return problem->find_singular && problem->find_singular(problem->data, iterate->x, iterate->is_singular);
}

/* A function that is singular at a random neighbour too is so in a part that the box holds constant. */
static void borrow_slopes(Sqp *sqp, Iterate *iterate) {
    const Pattern jacobian = sqp->problem->jacobian;
    find_singular(sqp, &sqp->neighbour);
    for (int i = 0; i <= sqp->problem->row_count; i++) {
        bool borrows_all = iterate->is_singular[i] && !sqp->neighbour.is_singular[i];
        for (int p = jacobian.start[i]; p < jacobian.start[i + 1]; p++)
            if (borrows_all || !isfinite(iterate->jacobian[p]))
                iterate->jacobian[p] = sqp->neighbour.jacobian[p];
    }
}

bool sqp_differentiate(Sqp *sqp, Iterate *iterate) {
    if (!compute_jacobian(sqp, iterate))
        return false;
    bool is_finite = has_finite_slopes(sqp, iterate);
    iterate->needs_neighbour = find_singular(sqp, iterate) || !is_finite;
    if (!iterate->needs_neighbour)
        return true;
    if (!find_neighbour(sqp, iterate->x))
        return false;
    swap_iterates(&sqp->neighbour, &sqp->trial_neighbour);
    borrow_slopes(sqp, iterate);
    return true;
}

void sqp_measure_current(Sqp *sqp) {
    const Pattern jacobian = sqp->problem->jacobian;
    Iterate *current = &sqp->current;
    for (int i = 0; i <= sqp->problem->row_count; i++) {
        double magnitude = fabs(current->values[i]);
        for (int p = jacobian.start[i]; p < jacobian.start[i + 1]; p++)
            magnitude += fabs(current->jacobian[p] * current->x[jacobian.index[p]]);
        sqp->frame.noise[i] = NOISE_LEVEL * magnitude;
    }
    measure_violations(sqp, current);
    context_spend(sqp->context, 3 * (int64_t)nlp_jacobian_count(sqp->problem));
}

/* Curvature that is unknown or infinite counts as none: the trust region still bounds the step. */
void sqp_compute_hessian(Sqp *sqp, const Iterate *iterate, const double *weights, double *entries) {
    const NlpProblem *problem = sqp->problem;
    int count = problem->hessian.start[problem->variable_count];
    const double *x = iterate->needs_neighbour ? sqp->neighbour.x : iterate->x;
    sqp->context->statistics.hessian_evaluations++;
    bool is_known = problem->curvature(problem->data, x, weights, entries);
    for (int p = 0; p < count; p++)
        if (!is_known || !isfinite(entries[p]))
            entries[p] = 0.0;
    context_spend(sqp->context, 3 * (int64_t)count);
}

void sqp_load(Sqp *sqp, Subproblem *subproblem, double objective_weight, const double *duals) {
    if (sqp->has_hessian) {
        double *weights = sqp->row_scratch;
        for (int i = 0; i <= sqp->problem->row_count; i++)
            weights[i] = -duals[i];
        weights[sqp->problem->row_count] += objective_weight;
        sqp_compute_hessian(sqp, &sqp->current, weights, sqp->hessian);
    }
    subproblem_load(subproblem, sqp->current.jacobian, sqp->has_hessian ? sqp->hessian : NULL);
}

static void learn_curvature(Sqp *sqp, Subproblem *subproblem, double objective_weight, const double *duals) {
    double *change = sqp->variable_scratch;

    compute_residual(&sqp->frame, &sqp->trial, objective_weight, duals, sqp->residual);
    COPY(change, sqp->residual.gradient, sqp->problem->variable_count);
    compute_residual(&sqp->frame, &sqp->current, objective_weight, duals, sqp->residual);
    for (int j = 0; j < sqp->problem->variable_count; j++)
        change[j] -= sqp->residual.gradient[j];
    subproblem_learn(subproblem, sqp->current.x, sqp->trial.x, change);
}

void sqp_advance(Sqp *sqp, Subproblem *subproblem, double objective_weight, const double *duals) {
    if (!sqp->has_hessian && subproblem)
        learn_curvature(sqp, subproblem, objective_weight, duals);
    swap_iterates(&sqp->current, &sqp->trial);
    sqp_measure_current(sqp);
}

bool sqp_sharpen_differences(Sqp *sqp) {
    if (!sqp->slopes.differences || sqp->slopes.second_order)
        return false;
    sqp->slopes.second_order = true;
    COPY(sqp->trial.x, sqp->current.x, sqp->problem->variable_count);
    COPY(sqp->trial.values, sqp->current.values, sqp->problem->row_count + 1);
    if (!sqp_differentiate(sqp, &sqp->trial))
        return false;
    sqp_advance(sqp, NULL, 0.0, NULL);
    return true;
}

bool sqp_tolerate_violations(Sqp *sqp) {
    bool widened = false;
    for (int i = 0; i < sqp->problem->row_count; i++) {
        double value = sqp->current.values[i];
        Interval *range = &sqp->frame.ranges[i];
        if (!sqp->has_values && !sqp->frame.is_hard[i])
            continue;
        if (frame_violation(&sqp->frame, i, value) == 0.0 ||
            range_excess(sqp->problem->ranges[i], value) > TOLERABLE_VIOLATION + sqp->frame.noise[i])
            continue;
        *range = (Interval){min_real(range->lower, value), max_real(range->upper, value)};
        widened = true;
    }
    if (sqp->has_values)
        measure_violations(sqp, &sqp->current);
    return widened;
}
