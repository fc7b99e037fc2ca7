/* The solve: picks the method, checks its result against the given program, and recovers from trouble. */
#include "lp/simplex.h"

/* An attempt at the solve. Each one that fails hands over to the next. */
typedef struct Attempt {
    Care care;
    bool rescales;
    Scaling scaling;
    bool restarts;   /* from the slack basis */
    bool asks_highs; /* for a basis to start from */
} Attempt;

static const Attempt ATTEMPTS[] = {
    {{0.1, 1e-9, 1e-8, 1e-11, 1e-7, true}, false, SCALING_GEOMETRIC, false, false},
    {{0.5, 1e-8, 1e-7, 1e-10, 1e-6, false}, true, SCALING_GEOMETRIC, false, false},
    {{0.5, 1e-8, 1e-7, 1e-10, 1e-6, false}, true, SCALING_ROWS_ONLY, true, false},
    {{0.9, 1e-7, 1e-7, 1e-9, 1e-5, false}, true, SCALING_GEOMETRIC, true, false},
    {{0.9, 1e-7, 1e-7, 1e-9, 1e-5, false}, true, SCALING_GEOMETRIC, false, true},
};

/* Turns of the two methods in one attempt. Two or three are usual when costs or bounds were shifted. */
enum { MOST_ROUNDS = 16 };
enum { MOST_REFINEMENTS = 3 };
/* Hard programs take a few iterations for each variable; far more is cycling. */
enum { PATIENCE_PER_VARIABLE = 30, LEAST_PATIENCE = 1000 };
/* Where round-off defeats the tolerance, an answer is still given within this multiple of it, or share of the value. */
static const double BEARABLE_FACTOR = 100.0, BEARABLE_SHARE = 1e-11;
/* A safe bound that misses the objective by this share is worth more pivots, under this share of the dual tolerance. */
static const double WEAK_BOUND_SHARE = 1e-7, POLISHING_SHARE = 1e-3;

/* What the checks of one attempt have tried. */
typedef struct Repairs {
    int refinements;
    bool is_polished;
} Repairs;

const double *lp_primal(Lp *lp) {
    Results *results = &lp->results;
    for (int column = 0; !results->has_primal && column < lp->column_count; column++)
        results->primal[column] = lp->variables[column].value * lp->variables[column].unit;
    results->has_primal = true;
    return results->primal;
}

const double *lp_activities(Lp *lp) {
    Results *results = &lp->results;
    if (!results->has_activities) {
        const double *primal = lp_primal(lp);
        for (int row = 0; row < lp->row_count; row++)
            results->activities[row] = entries_dot(pool_entries(&lp->rows, row), lp->rows.lines[row].count, primal);
        lp->context->work += lp->nonzero_count + lp->row_count;
        results->has_activities = true;
    }
    return results->activities;
}

double lp_objective(Lp *lp) {
    const double *primal = lp_primal(lp);
    double objective = 0.0;
    for (int column = 0; column < lp->column_count; column++)
        objective += lp->given[column].cost * primal[column];
    return objective;
}

int64_t lp_iterations(const Lp *lp) {
    return lp->iterations;
}

static void reload_bounds(Lp *lp) {
    for (int variable = 0; variable < variable_count(lp); variable++)
        simplex_load_bounds(lp, variable);
    lp->fresh.exact_bounds = lp->fresh.exact_tolerances = true;
}

static bool is_primal_feasible(const Lp *lp) {
    for (int position = 0; position < lp->row_count; position++)
        if (is_violated(&lp->variables[lp->basis[position]]))
            return false;
    return true;
}

static double row_round_off(Lp *lp, int row) {
    LpRow line = lp_row(lp, row);
    double magnitude = 0.0;
    for (int k = 0; k < line.count; k++)
        magnitude += fabs(line.entries[k].value * lp->results.primal[line.entries[k].index]);
    return 4.0 * DBL_EPSILON * magnitude;
}

/* The largest difference between a row's activity and its slack, as a multiple of what is allowed; 0 if none is over.
 */
static double largest_residual(Lp *lp) {
    const double *activities = lp_activities(lp);
    const Working *slacks = lp->variables + lp->column_count;
    double largest = 0.0;
    for (int row = 0; row < lp->row_count; row++) {
        double residual = fabs(activities[row] - slacks[row].value * slacks[row].unit);
        double allowed = 0.1 * slacks[row].tolerance * slacks[row].unit;
        if (residual <= allowed)
            continue;
        if (!isfinite(residual))
            return INFINITY;
        largest = max_real(largest, residual / (allowed + row_round_off(lp, row)));
    }
    return largest;
}

/* One step of iterative refinement. */
static void refine_values(Lp *lp) {
    const double *activities = lp_activities(lp);
    const Working *slacks = lp->variables + lp->column_count;
    SparseVector *correction = &lp->correction;
    vector_clear(correction);
    for (int row = 0; row < lp->row_count; row++)
        correction->values[row] = activities[row] / slacks[row].unit - slacks[row].value;
    vector_reindex(correction, lp->row_count);
    lu_solve(lp->lu, correction);
    for (int k = 0; k < correction->count; k++)
        lp->variables[lp->basis[correction->indices[k]]].value += correction->values[correction->indices[k]];
}

static bool are_excuses_bearable(const Lp *lp) {
    for (int position = 0; !lp->fresh.exact_tolerances && position < lp->row_count; position++) {
        const Working *variable = &lp->variables[lp->basis[position]];
        double tolerance = simplex_nominal_tolerance(lp, lp->basis[position]);
        if (violation_of(variable) > BEARABLE_FACTOR * tolerance + BEARABLE_SHARE * fabs(variable->value))
            return false;
    }
    return true;
}

/* Checks a feasible basis against the given rows. CONTINUE means that the values have been corrected. */
static Outcome check_values(Lp *lp, Repairs *repairs) {
    double residual = largest_residual(lp);
    if (residual <= 1.0 || (repairs->refinements >= MOST_REFINEMENTS && residual <= BEARABLE_FACTOR))
        return are_excuses_bearable(lp) ? OUTCOME_SETTLED : OUTCOME_FAILED;
    if (repairs->refinements >= MOST_REFINEMENTS || residual == INFINITY)
        return OUTCOME_FAILED;
    if (repairs->refinements > 0 && lu_update_count(lp->lu) > 0) {
        lp->fresh.factors = false;
    } else {
        refine_values(lp);
        repairs->refinements++;
    }
    return OUTCOME_CONTINUE;
}

/* Whether the reduced costs that the updates have produced differ from those of the given rows. */
static bool have_reduced_costs_drifted(Lp *lp) {
    const double *reduced_costs = lp_reduced_costs(lp);
    double tolerance = 5.0 * lp->care.dual_tolerance * lp->cost_unit;
    for (int column = 0; column < lp->column_count; column++) {
        const Working *variable = &lp->variables[column];
        double drift = fabs(reduced_costs[column] * variable->unit - variable->reduced_cost * lp->cost_unit);
        if (!(drift <= tolerance + 8.0 * lp->results.errors[column] * variable->unit))
            return true;
    }
    return false;
}

static Outcome check_optimum(Lp *lp, Repairs *repairs) {
    Outcome outcome = check_values(lp, repairs);
    if (outcome != OUTCOME_SETTLED)
        return outcome;
    if (lu_update_count(lp->lu) > 0 && have_reduced_costs_drifted(lp)) {
        lp->fresh.factors = false;
        return OUTCOME_CONTINUE;
    }
    double bound = lp_safe_bound(lp), objective = lp_objective(lp);
    if (bound >= lp->cutoff)
        return finish_with(lp, LP_CUTOFF);
    /* A reduced cost that is wrong within the tolerance still costs its column's whole range. */
    if (!repairs->is_polished &&
        objective - bound > WEAK_BOUND_SHARE * (fabs(objective) + min_real(lp->cost_unit, 1.0))) {
        repairs->is_polished = lp->prefers_primal = true;
        lp->care.dual_tolerance *= POLISHING_SHARE;
        lp->fresh.reduced_costs = false;
        return OUTCOME_CONTINUE;
    }
    return finish_with(lp, LP_OPTIMAL);
}

/* The ray is proved, but it needs a feasible point, and the primal method may have shifted bounds. */
static Outcome check_unbounded(Lp *lp, Repairs *repairs) {
    if (!lp->fresh.exact_bounds || !is_primal_feasible(lp))
        return OUTCOME_CONTINUE;
    Outcome outcome = check_values(lp, repairs);
    return outcome == OUTCOME_SETTLED ? OUTCOME_FINISHED : outcome;
}

/* Undoes all shifts, and runs the method that suits the basis. SETTLED means optimal for the given program. */
static Outcome run_round(Lp *lp) {
    bool prefers_primal = lp->prefers_primal || (lp->fresh.costs && !lp->fresh.exact_costs);
    lp->prefers_primal = false;
    forget_results(lp);
    if (!lp->fresh.exact_bounds)
        reload_bounds(lp);
    if (!lp->fresh.costs || !lp->fresh.exact_costs)
        simplex_load_costs(lp);
    int wrong_count = simplex_refresh(lp, !prefers_primal);
    if (!lp->fresh.factors)
        return finish_with(lp, LP_STOPPED);

    Outcome outcome = OUTCOME_SETTLED;
    if (wrong_count > 0 && is_primal_feasible(lp)) {
        outcome = simplex_primal(lp);
        if (outcome == OUTCOME_SETTLED && !is_primal_feasible(lp))
            return OUTCOME_CONTINUE;
    } else {
        outcome = simplex_dual(lp, prefers_primal && wrong_count > 0 ? simplex_refresh(lp, true) : wrong_count);
    }
    bool is_exact = lp->fresh.exact_bounds && lp->fresh.exact_costs;
    return outcome == OUTCOME_SETTLED && !is_exact ? OUTCOME_CONTINUE : outcome;
}

static void begin_attempt(Lp *lp, const Attempt *attempt) {
    lp->care = attempt->care;
    lp->setbacks = 0;
    lp->patience = lp->iterations + LEAST_PATIENCE + PATIENCE_PER_VARIABLE * (int64_t)variable_count(lp);
    for (int variable = 0; attempt->restarts && variable < variable_count(lp); variable++) {
        lp->states[variable] = variable < lp->column_count ? LP_AT_ZERO : LP_BASIC;
        lp->variables[variable].value = 0.0;
    }
    /* Scales that were chosen for far fewer rows say little. */
    if (attempt->rescales || !lp->fresh.scales || lp->row_count > 2 * lp->scaled_row_count + 8)
        simplex_scale(lp, attempt->scaling);
    if (!lp->fresh.columns)
        simplex_load_columns(lp);
    if (!lp->fresh.exact_tolerances)
        reload_bounds(lp);
}

static Outcome run_attempt(Lp *lp) {
    Repairs repairs = {0};
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Outcome outcome = run_round(lp);
        if (outcome == OUTCOME_SETTLED)
            outcome = check_optimum(lp, &repairs);
        else if (outcome == OUTCOME_FINISHED && lp->status == LP_UNBOUNDED)
            outcome = check_unbounded(lp, &repairs);
        if (outcome != OUTCOME_CONTINUE)
            return outcome;
    }
    return OUTCOME_FAILED;
}

static LpStatus run_attempts(Lp *lp) {
    if (lp->crossed_count > 0) {
        CLEAR(lp->results.farkas, lp->row_count);
        lp->results.is_infeasible = true;
        return LP_INFEASIBLE;
    }
    if (lp->solver == LP_SOLVER_HIGHS)
        simplex_take_basis_from_highs(lp, lp->fresh.scales);
    for (int attempt = 0; attempt < COUNT_OF(ATTEMPTS); attempt++) {
        if (ATTEMPTS[attempt].asks_highs &&
            (lp->solver == LP_SOLVER_SIMPLEX || !simplex_take_basis_from_highs(lp, false)))
            continue;
        begin_attempt(lp, &ATTEMPTS[attempt]);
        if (run_attempt(lp) == OUTCOME_FINISHED)
            return lp->status;
        lp->context->statistics.lp_recoveries++;
    }
    forget_results(lp);
    lp->fresh.factors = false;
    return LP_TROUBLE;
}

LpStatus lp_solve(Lp *lp, double cutoff, int64_t iteration_limit) {
    lp->cutoff = cutoff;
    lp->iterations = 0;
    lp->iteration_limit = iteration_limit;
    LpStatus status = run_attempts(lp);
    lp->results.is_unbounded = status == LP_UNBOUNDED;
    lp->context->statistics.lp_solves++;
    lp->context->statistics.lp_iterations += lp->iterations;
    return status;
}
