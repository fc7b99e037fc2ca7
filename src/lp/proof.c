/* Results that do not rest on the accuracy of the method, after Neumaier and Shcherbina. For any multipliers y,
 *
 *     c'x = y'Ax + (c − A'y)'x >= y'sides + the least of (c − A'y)'x within the bounds.
 *
 * Each sum is computed from the given data, beside a running bound on its round-off: every operation errs by at most
 * half an epsilon of its result. Counting a whole epsilon covers the round-off of the error bounds themselves. */
#include "lp/simplex.h"

/* A sum this small beside its terms has cancelled, up to the accuracy of small multipliers. */
static const double CANCELLED_SHARE = 1e-4;
/* Which small multipliers of a Farkas proof are round-off is not known, so these shares of the largest are tried. */
static const double NOISE_SHARES[] = {1e-13, 1e-10, 0.0};
/* A residual that has not cancelled is a real slope, as of a tangent to a logarithm far out. However faint, it counts
 * if doubling its column would move the bound by this share. */
static const double NOTICEABLE_SHARE = 1e-5;
/* A proof of infeasibility must hold by a margin that dwarfs the residuals which it forgives. */
static const double FARKAS_REACH = 1e5;

typedef struct SafeSum {
    double sum, magnitudes;
} SafeSum;

/* When a residual may count as zero against an infinite bound. */
typedef struct Leniency {
    double scaled, scaled_share; /* up to this in the scale of its column, and within this share of its terms; */
    double share;                /* or, whatever its size, within this share */
    double reach;                /* even then the column may move by this multiple of its size */
} Leniency;

/* Where factor * x is least. Indexing avoids a branch that cannot be predicted. */
static double favoured_bound(const Given *given, double factor) {
    const double bounds[] = {given->upper, given->lower};
    return bounds[factor > 0.0];
}

static void add_term(SafeSum *safe, double term) {
    safe->sum += term;
    /* An addition errs by no more than what it adds, so a zero costs nothing. */
    safe->magnitudes += fabs(term) + min_real(fabs(safe->sum), fabs(term) * (2.0 / DBL_EPSILON));
}

/* Subtracts y'A from the residuals, with the magnitudes for their errors, and returns y'sides. The multipliers are
 * zero outside the rows that `support` lists. */
static SafeSum combine_rows(Lp *lp, const SparseVector *support, const double *multipliers, double *residuals,
                            double *magnitudes) {
    SafeSum safe = {0};
    int64_t work = lp->row_count + 4 * (int64_t)lp->column_count;
    CLEAR(magnitudes, lp->column_count);
    for (int place = 0; place < support->count; place++) {
        int row = support->indices[place];
        double multiplier = multipliers[row];
        if (multiplier == 0.0)
            continue;
        const Given *sides = &lp->given[lp->column_count + row];
        const Entry *entries = pool_entries(&lp->rows, row);
        int count = lp->rows.lines[row].count;
        add_term(&safe, multiplier * favoured_bound(sides, multiplier));
        for (int k = 0; k < count; k++) {
            double term = multiplier * entries[k].value, residual = residuals[entries[k].index] - term;
            residuals[entries[k].index] = residual;
            magnitudes[entries[k].index] += fabs(term) + fabs(residual);
        }
        work += 2 * count;
    }
    lp->context->work += work;
    return safe;
}

/* The least of factor * x within the column's bounds. For a negligible factor, x stays within reach of where it is. */
static double least_product(const Lp *lp, int column, double factor, bool is_negligible, double reach) {
    if (factor == 0.0)
        return 0.0;
    double bound = favoured_bound(&lp->given[column], factor);
    if (isinf(bound) && is_negligible) {
        double unit = lp->variables[column].unit, value = lp->variables[column].value * unit;
        bound = value + copysign(reach * (fabs(value) + unit), bound);
    }
    return factor * bound;
}

static bool is_real_slope(const Lp *lp, int column, double size, double magnitudes, double bound) {
    double value = lp->variables[column].value * lp->variables[column].unit;
    return size > CANCELLED_SHARE * (magnitudes + size) && size * fabs(value) > NOTICEABLE_SHARE * (1.0 + fabs(bound));
}

/* Bounds c'x from below, where the residuals hold c on entry, and c − A'y on return. */
static double bound_by_multipliers(Lp *lp, const SparseVector *support, const double *multipliers, double *residuals,
                                   Leniency leniency) {
    double *errors = lp->results.errors;
    SafeSum safe = combine_rows(lp, support, multipliers, residuals, errors);
    for (int column = 0; column < lp->column_count; column++) {
        const Given *given = &lp->given[column];
        double residual = residuals[column], size = fabs(residual), magnitudes = errors[column];
        double error = errors[column] = DBL_EPSILON * magnitudes, low = residual - error, high = residual + error;
        double at_low = low * favoured_bound(given, low), at_high = high * favoured_bound(given, high);
        if (!isfinite(at_low + at_high)) {
            bool is_negligible =
                size <= leniency.share * magnitudes || (size * lp->variables[column].unit <= leniency.scaled &&
                                                        size <= leniency.scaled_share * (magnitudes + size) &&
                                                        !is_real_slope(lp, column, size, magnitudes, safe.sum));
            at_low = least_product(lp, column, low, is_negligible, leniency.reach);
            at_high = least_product(lp, column, high, is_negligible, leniency.reach);
        }
        add_term(&safe, min_real(at_low, at_high));
    }
    double bound = safe.sum - DBL_EPSILON * safe.magnitudes;
    return isfinite(bound) ? bound : -INFINITY;
}

/* The multiplier, or zero if it would lean on a side that is missing. */
static double admissible(const Lp *lp, int row, double multiplier) {
    const Given *sides = &lp->given[lp->column_count + row];
    return isfinite(favoured_bound(sides, multiplier)) && isfinite(multiplier) ? multiplier : 0.0;
}

static void derive_multipliers(Lp *lp) {
    const Working *slacks = lp->variables + lp->column_count;
    SparseVector *scaled = &lp->correction; /* with their signs turned */
    if (!lp->fresh.exact_costs && lp->fresh.factors) {
        simplex_solve_basic_costs(lp, true);
    } else {
        vector_clear(scaled);
        for (int row = 0; row < lp->row_count; row++)
            scaled->values[row] = -slacks[row].reduced_cost;
        vector_reindex(scaled, lp->row_count);
    }
    CLEAR(lp->results.duals, lp->row_count);
    for (int k = 0; k < scaled->count; k++) {
        int row = scaled->indices[k];
        lp->results.duals[row] = admissible(lp, row, -scaled->values[row] * lp->cost_unit / slacks[row].unit);
    }
}

static void compute_duals(Lp *lp) {
    Results *results = &lp->results;
    if (results->has_duals)
        return;
    derive_multipliers(lp);
    for (int column = 0; column < lp->column_count; column++)
        results->reduced_costs[column] = lp->given[column].cost;
    Leniency leniency = {lp->care.dual_residual * lp->cost_unit, 1.0, 16.0 * DBL_EPSILON, 0.0};
    results->safe_bound = bound_by_multipliers(lp, &lp->correction, results->duals, results->reduced_costs, leniency);
    results->has_duals = true;
}

const double *lp_duals(Lp *lp) {
    compute_duals(lp);
    return lp->results.duals;
}

const double *lp_reduced_costs(Lp *lp) {
    compute_duals(lp);
    return lp->results.reduced_costs;
}

double lp_safe_bound(Lp *lp) {
    if (lp->results.is_infeasible)
        return INFINITY;
    compute_duals(lp);
    /* The ray shows that the reduced cost which would be forgiven is real. */
    return lp->results.is_unbounded ? -INFINITY : lp->results.safe_bound;
}

const double *lp_safe_reduced_costs(Lp *lp) {
    Results *results = &lp->results;
    compute_duals(lp);
    for (int column = 0; column < lp->column_count; column++) {
        double cost = results->reduced_costs[column], size = fabs(cost) - results->errors[column];
        bool is_sure = size > 0.0 && isfinite(favoured_bound(&lp->given[column], cost));
        results->safe_reduced_costs[column] = is_sure ? copysign(size, cost) : 0.0;
    }
    return results->safe_reduced_costs;
}

/* Takes the multipliers of the inverse row that are above `noise`. Returns how many there are. */
static int load_farkas(Lp *lp, double sign, double noise) {
    const SparseVector *row = &lp->inverse_row;
    int count = 0;
    for (int k = 0; k < row->count; k++) {
        int index = row->indices[k];
        double value = fabs(row->values[index]) > noise ? sign * row->values[index] : 0.0;
        lp->results.farkas[index] = admissible(lp, index, value / lp->variables[lp->column_count + index].unit);
        count += value != 0.0;
    }
    return count;
}

bool simplex_prove_infeasible(Lp *lp, double sign) {
    Results *results = &lp->results;
    double largest = 0.0, tolerance = lp->care.proof_tolerance;
    for (int k = 0; k < lp->inverse_row.count; k++)
        largest = max_real(largest, fabs(lp->inverse_row.values[lp->inverse_row.indices[k]]));
    /* However small, a coefficient that does not cancel can be outweighed by an unbounded column. */
    Leniency leniency = {0.01 * tolerance * largest, CANCELLED_SHARE, tolerance, FARKAS_REACH};
    results->has_duals = false; /* their errors are about to be overwritten */
    CLEAR(results->farkas, lp->row_count);
    for (int k = 0, tried_count = 0; k < COUNT_OF(NOISE_SHARES) && !results->is_infeasible; k++) {
        int count = load_farkas(lp, sign, NOISE_SHARES[k] * largest);
        if (count == tried_count)
            continue;
        tried_count = count;
        results->is_infeasible =
            bound_by_multipliers(lp, &lp->inverse_row, results->farkas, lp->row_sum.values, leniency) > 0.0;
        CLEAR(lp->row_sum.values, lp->column_count);
    }
    return results->is_infeasible;
}

const double *lp_farkas_proof(const Lp *lp) {
    return lp->results.farkas;
}

static bool may_move_forever(const Given *given, double direction) {
    return isinf(direction > 0.0 ? given->upper : given->lower);
}

/* Whether the ray keeps every row feasible and lowers the objective, except for what cancels in their sums. */
static bool is_ray(const Lp *lp, const double *ray) {
    for (int row = 0; row < lp->row_count; row++) {
        LpRow line = lp_row(lp, row);
        SafeSum change = {0};
        for (int k = 0; k < line.count; k++)
            add_term(&change, line.entries[k].value * ray[line.entries[k].index]);
        if (!(fabs(change.sum) <= lp->care.proof_tolerance * change.magnitudes) &&
            !may_move_forever(&lp->given[lp->column_count + row], change.sum))
            return false;
    }
    SafeSum change = {0};
    for (int column = 0; column < lp->column_count; column++)
        add_term(&change, lp->given[column].cost * ray[column]);
    return change.sum < -lp->care.proof_tolerance * change.magnitudes;
}

bool simplex_prove_ray(Lp *lp, int entering, double direction) {
    double *ray = lp->results.ray, largest = 0.0, noise = 0.0;
    CLEAR(ray, lp->column_count);
    if (entering < lp->column_count)
        ray[entering] = direction * lp->variables[entering].unit;
    for (int k = 0; k < lp->column.count; k++)
        noise = max_real(noise, 0.01 * lp->care.proof_tolerance * fabs(lp->column.values[lp->column.indices[k]]));
    for (int k = 0; k < lp->column.count; k++) {
        int position = lp->column.indices[k], column = lp->basis[position];
        double move = -direction * lp->column.values[position];
        if (column < lp->column_count && fabs(move) > noise && may_move_forever(&lp->given[column], move))
            ray[column] = move * lp->variables[column].unit;
    }
    for (int column = 0; column < lp->column_count; column++)
        largest = max_real(largest, fabs(ray[column]));
    for (int column = 0; largest > 0.0 && column < lp->column_count; column++)
        ray[column] /= largest;
    lp->context->work += 2 * (int64_t)lp->nonzero_count;
    return is_ray(lp, ray);
}

const double *lp_ray(const Lp *lp) {
    return lp->results.ray;
}
