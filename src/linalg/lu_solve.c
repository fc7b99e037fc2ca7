/* Solves with the LU factors, in two ways.
 *
 * A sparse solve visits only the rows that it reaches. A bit set over the pivot order hands them out in turn, which
 * needs no depth-first search and skips 64 idle rows at a time. Lines are short, so its time goes to mispredicted
 * branches. A sweep instead runs through every step of the factors with no branch at all, for two vectors at once. */
#include "linalg/lu_factors.h"

#include <math.h>

/* The shares of nonzeros above which a sweep is quicker, for a vector alone and with another. */
static const double SWEEP_SHARE = 0.08, PAIRED_SWEEP_SHARE = 0.025;
/* The weight of the latest solve in a vector's density. */
static const double DENSITY_WEIGHT = 0.1;

static double expected_density(const Lu *lu, const SparseVector *vector) {
    double density = vector->count / (lu->size + 1.0);
    return density > vector->density ? density : vector->density;
}

static void finish_solve(Lu *lu, SparseVector *vector, int64_t work) {
    vector->density += DENSITY_WEIGHT * (vector->count / (lu->size + 1.0) - vector->density);
    arena_context(lu->arena)->work += work;
}

/* ---- Sweeps ---- */

static void sweep_lower(const Lu *lu) {
    Pair *pairs = lu->pairs;
    const Step *steps = lu->lower_columns.steps.items;
    for (int k = 0, count = lu->lower_columns.steps.count; k < count; k++)
        pairs[steps[k].index] -= steps[k].value * pairs[steps[k].pivot];
    steps = lu->updates.steps.items;
    for (int line = 0; line < lu->updates.lines.count; line++) {
        Operation update = lu->updates.lines.items[line];
        Pair sum = {0.0, 0.0};
        for (int k = update.first; k < update.end; k++)
            sum += steps[k].value * pairs[steps[k].index];
        pairs[update.pivot] -= sum;
    }
}

static void sweep_upper(const Lu *lu) {
    Pair *pairs = lu->pairs;
    const Step *steps = lu->upper.items;
    for (int k = lu->upper.count - 1; k >= 0; k--)
        pairs[steps[k].index] -= steps[k].value * pairs[steps[k].pivot];
}

static void load_lane(const Lu *lu, int lane, const SparseVector *vector) {
    for (int k = 0; k < vector->count; k++)
        lu->pairs[vector->indices[k]][lane] = vector->values[vector->indices[k]];
}

static void collect_spike(Lu *lu) {
    const Pair *pairs = lu->pairs;
    Entry *spike = lu->spike.items;
    int count = 0;
    for (int row = 0, size = lu->size; row < size; row++) {
        spike[count].index = row;
        count += fabs(pairs[row][0]) > LU_DROP_TOLERANCE;
    }
    for (int k = 0; k < count; k++)
        spike[k].value = pairs[spike[k].index][0];
    lu->spike.count = count;
}

/* Solves what is in both lanes. The second goes to `other_solution`, unless that is NULL. */
static void solve_by_sweep(Lu *lu, SparseVector *vector, bool is_entering, double *other_solution) {
    load_lane(lu, 0, vector);
    sweep_lower(lu);
    if (is_entering)
        collect_spike(lu);
    sweep_upper(lu);

    Pair *pairs = lu->pairs;
    const double *inverse_pivots = lu->inverse_pivots;
    int count = 0, *indices = vector->indices;
    vector_clear(vector);
    for (int row = 0, size = lu->size; row < size; row++) {
        indices[count] = row;
        count += !(fabs(pairs[row][0]) <= LU_DROP_TOLERANCE);
    }
    for (int k = 0; k < count; k++) {
        Pair pair = pairs[indices[k]] * inverse_pivots[indices[k]];
        vector->values[indices[k]] = pair[0];
        if (other_solution)
            other_solution[indices[k]] = pair[1];
    }
    vector->count = count;
    CLEAR(pairs, lu->size);
    finish_solve(lu, vector,
                 lu->size + (lu->lower_columns.steps.count + lu->updates.steps.count + lu->upper.count) / 2);
}

/* ---- Sparse solves ---- */

/* Subtracts each pivot's value times its multipliers, taking the operations from `line` on in strides of ±1. */
static inline int64_t scatter_operations(const Operations *operations, int line, int stride, SparseVector *vector) {
    const Step *steps = operations->steps.items;
    SparseVector local = *vector;
    int64_t work = operations->lines.count;
    for (int left = operations->lines.count; left > 0; line += stride, left--) {
        Operation operation = operations->lines.items[line];
        double value = local.values[operation.pivot];
        if (fabs(value) <= LU_DROP_TOLERANCE)
            continue;
        for (int k = operation.first; k < operation.end; k++)
            vector_add(&local, steps[k].index, -value * steps[k].value);
        work += operation.end - operation.first;
    }
    vector->count = local.count;
    return work;
}

static int64_t solve_lower(const Lu *lu, SparseVector *vector) {
    int64_t work = scatter_operations(&lu->lower_columns, 0, 1, vector);
    const Step *steps = lu->updates.steps.items;
    for (int line = 0; line < lu->updates.lines.count; line++) {
        Operation update = lu->updates.lines.items[line];
        double sum = 0.0;
        for (int k = update.first; k < update.end; k++)
            sum += steps[k].value * vector->values[steps[k].index];
        if (fabs(sum) > CANCELLED_VALUE)
            vector_add(vector, update.pivot, -sum);
    }
    return work + lu->updates.steps.count;
}

static int64_t solve_lower_transposed(const Lu *lu, SparseVector *vector) {
    int64_t work = scatter_operations(&lu->updates, lu->updates.lines.count - 1, -1, vector);
    work += scatter_operations(&lu->lower_rows, lu->lower_rows.lines.count - 1, -1, vector);
    int count = 0;
    for (int k = 0; k < vector->count; k++) {
        static const double FACTORS[] = {0.0, 1.0}; /* in place of a branch */
        int row = vector->indices[k];
        bool is_kept = !(fabs(vector->values[row]) <= LU_DROP_TOLERANCE);
        vector->values[row] *= FACTORS[is_kept];
        vector->indices[count] = row;
        count += is_kept;
    }
    vector->count = count;
    return work;
}

static inline void mark_pending(const Lu *lu, int row) {
    unsigned rank = (unsigned)lu->rank[row];
    lu->pending[rank / 64] |= UINT64_C(1) << (rank % 64);
}

static int64_t solve_upper(const Lu *lu, SparseVector *vector) {
    double *values = vector->values;
    int64_t work = 0;
    int count = 0;
    for (int k = 0; k < vector->count; k++)
        mark_pending(lu, vector->indices[k]);
    for (int word = lu->rank_count / 64; word >= 0; word--)
        while (lu->pending[word] != 0) {
            int bit = 63 - __builtin_clzll(lu->pending[word]), row = lu->order[64 * word + bit];
            lu->pending[word] ^= UINT64_C(1) << bit;
            double value = values[row];
            values[row] = 0.0;
            if (fabs(value) <= LU_DROP_TOLERANCE)
                continue;
            values[row] = value * lu->inverse_pivots[row];
            vector->indices[count++] = row;
            Line column = lu->upper_columns[row];
            const Step *steps = lu->upper.items + column.start;
            for (int k = 0; k < column.count; k++) {
                values[steps[k].index] -= value * steps[k].value;
                mark_pending(lu, steps[k].index);
            }
            work += column.count + 4;
        }
    vector->count = count;
    return work;
}

static int64_t solve_upper_transposed(const Lu *lu, SparseVector *vector) {
    double *values = vector->values;
    int64_t work = 0;
    int count = 0;
    for (int k = 0; k < vector->count; k++) {
        values[vector->indices[k]] *= lu->inverse_pivots[vector->indices[k]];
        mark_pending(lu, vector->indices[k]);
    }
    for (int word = 0; word <= lu->rank_count / 64; word++)
        while (lu->pending[word] != 0) {
            int bit = __builtin_ctzll(lu->pending[word]), row = lu->order[64 * word + bit];
            lu->pending[word] ^= UINT64_C(1) << bit;
            double value = values[row];
            if (fabs(value) <= LU_DROP_TOLERANCE) {
                values[row] = 0.0;
                continue;
            }
            vector->indices[count++] = row;
            const Entry *entries = pool_entries(&lu->upper_rows, row);
            int length = lu->upper_rows.lines[row].count;
            for (int k = 0; k < length; k++) {
                values[entries[k].index] -= value * entries[k].value;
                mark_pending(lu, entries[k].index);
            }
            work += length + 4;
        }
    vector->count = count;
    return work;
}

static void solve_sparsely(Lu *lu, SparseVector *vector, bool is_entering) {
    int64_t work = solve_lower(lu, vector);
    if (is_entering) {
        lu->spike.count = 0;
        for (int k = 0; k < vector->count; k++) {
            Entry entry = {vector->indices[k], vector->values[vector->indices[k]]};
            lu->spike.items[lu->spike.count] = entry;
            lu->spike.count += fabs(entry.value) > LU_DROP_TOLERANCE;
        }
    }
    finish_solve(lu, vector, work + solve_upper(lu, vector));
}

/* ---- The choice between them ---- */

static void solve(Lu *lu, SparseVector *vector, bool is_entering) {
    if (expected_density(lu, vector) > SWEEP_SHARE)
        solve_by_sweep(lu, vector, is_entering, NULL);
    else
        solve_sparsely(lu, vector, is_entering);
}

void lu_solve(Lu *lu, SparseVector *vector) {
    if (lu->has_inverse)
        inverse_solve(&lu->inverse, vector);
    else
        solve(lu, vector, false);
}

void lu_solve_entering(Lu *lu, SparseVector *column) {
    if (lu->has_inverse)
        inverse_solve_entering(&lu->inverse, column);
    else
        solve(lu, column, true);
}

void lu_solve_entering_with(Lu *lu, SparseVector *column, const SparseVector *other, double *other_solution) {
    if (lu->has_inverse) {
        inverse_solve_entering(&lu->inverse, column);
        inverse_multiply(&lu->inverse, other, other_solution);
        return;
    }
    if (expected_density(lu, column) > PAIRED_SWEEP_SHARE) {
        load_lane(lu, 1, other);
        solve_by_sweep(lu, column, true, other_solution);
        return;
    }
    solve_sparsely(lu, column, true);
    for (int k = 0; k < other->count; k++)
        vector_add(&lu->work, other->indices[k], other->values[other->indices[k]]);
    solve(lu, &lu->work, false);
    for (int k = 0; k < column->count; k++)
        other_solution[column->indices[k]] = lu->work.values[column->indices[k]];
    vector_clear(&lu->work);
}

void lu_solve_transposed(Lu *lu, SparseVector *vector) {
    if (lu->has_inverse) {
        inverse_solve_transposed(&lu->inverse, vector);
        return;
    }
    int64_t work = solve_upper_transposed(lu, vector);
    finish_solve(lu, vector, work + solve_lower_transposed(lu, vector));
}

void lu_compute_partial_row(Lu *lu, int position, SparseVector *row) {
    vector_clear(row);
    vector_add(row, position, 1.0);
    arena_context(lu->arena)->work += solve_upper_transposed(lu, row);
    for (int k = 0; k < row->count; k++)
        lu->partial_row.items[k] = (Entry){row->indices[k], row->values[row->indices[k]]};
    lu->partial_row.count = row->count;
    lu->partial_position = position;
}

void lu_inverse_row(Lu *lu, int position, SparseVector *row) {
    if (lu->has_inverse) {
        inverse_row(&lu->inverse, position, row);
        return;
    }
    lu_compute_partial_row(lu, position, row);
    finish_solve(lu, row, solve_lower_transposed(lu, row));
}
