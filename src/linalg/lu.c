/* The storage of LU factors, and their update by Forrest and Tomlin's method. */
#include "linalg/lu_factors.h"

#include <assert.h>
#include <math.h>

static const double DEFAULT_PIVOT_THRESHOLD = 0.1;
/* The new pivot is known in two ways, and they may differ by this fraction. */
static const double UPDATE_TOLERANCE = 1e-8;
/* Beyond this size, sparse factors are quicker. An inverse that proves inaccurate rests for some factorisations. */
enum { LARGEST_INVERSE = 350, MOST_INVERSE_UPDATES = 100, INVERSE_REST = 10 };

Lu *lu_create(Arena *arena) {
    Lu *lu = ALLOCATE(arena, Lu, 1);
    lu->arena = arena;
    lu->pivot_threshold = DEFAULT_PIVOT_THRESHOLD;
    lu->inverse = (Inverse){.arena = arena, .kernels = fastest_kernels()};
    return lu;
}

void lu_allow_inverse(Lu *lu, bool is_allowed) {
    lu->allows_inverse = is_allowed;
}

bool lu_try_inverse(Lu *lu, const SparseMatrix *columns, int size, int *basis, int count) {
    if (lu->has_inverse && lu->inverse.is_inaccurate)
        lu->inverse_rest = INVERSE_REST;
    lu->has_inverse = false;
    if (lu->inverse_rest > 0) {
        lu->inverse_rest--;
    } else if (lu->allows_inverse && size > 0 && size <= LARGEST_INVERSE && count == size) {
        lu->has_inverse = inverse_build(&lu->inverse, columns, size, basis);
        lu->inverse_rest = lu->has_inverse ? 0 : INVERSE_REST;
    }
    return lu->has_inverse;
}

bool lu_can_append_row(const Lu *lu) {
    return lu->has_inverse && lu->inverse.size < lu->inverse.most_rows;
}

void lu_append_row(Lu *lu, const Entry *entries, int count) {
    assert(lu_can_append_row(lu));
    inverse_append_row(&lu->inverse, entries, count);
}

void lu_set_pivot_threshold(Lu *lu, double threshold) {
    lu->pivot_threshold = threshold;
}

void lu_reserve(Lu *lu, int size) {
    if (size < lu->capacity)
        return;
    Arena *arena = lu->arena;
    int capacity = size + size / 4 + 8, rank_capacity = capacity + LU_MOST_UPDATES;
    RESIZE(arena, lu->inverse_pivots, capacity);
    RESIZE(arena, lu->pairs, capacity);
    RESIZE(arena, lu->rank, capacity);
    RESIZE(arena, lu->order, rank_capacity);
    RESIZE(arena, lu->pending, rank_capacity / 64 + 1);
    RESIZE(arena, lu->upper_columns, capacity);
    pool_reserve_lines(arena, &lu->upper_rows, capacity);
    LIST_RESERVE(arena, lu->spike, capacity);
    LIST_RESERVE(arena, lu->partial_row, capacity);
    vector_reserve(arena, &lu->work, capacity);
    lu->capacity = capacity;
}

/* Records the row operation that clears this row of U, and returns what it makes of the spike's entry there. */
static double eliminate_row(Lu *lu, int position) {
    Step *steps = operations_open(lu->arena, &lu->updates, lu->partial_row.count);
    double *combination = lu->work.values, pivot = 1.0 / lu->inverse_pivots[position];
    int count = 0;
    for (int k = 0; k < lu->partial_row.count; k++) {
        Entry entry = lu->partial_row.items[k];
        combination[entry.index] = entry.value * pivot;
        steps[count] = (Step){entry.index, position, -entry.value * pivot};
        count += entry.index != position;
    }
    operations_close(&lu->updates, position, count);
    lu->added_count += count;

    double result = entries_dot(lu->spike.items, lu->spike.count, combination);
    for (int k = 0; k < lu->partial_row.count; k++)
        combination[lu->partial_row.items[k].index] = 0.0;
    return result;
}

static void remove_column(Lu *lu, int position) {
    Line column = lu->upper_columns[position];
    for (int k = column.start; k < column.start + column.count; k++) {
        pool_remove(&lu->upper_rows, lu->upper.items[k].index, position);
        lu->upper.items[k].value = 0.0;
    }
}

static void remove_row(Lu *lu, int position) {
    const Entry *entries = pool_entries(&lu->upper_rows, position);
    for (int k = 0; k < lu->upper_rows.lines[position].count; k++) {
        Line *column = &lu->upper_columns[entries[k].index];
        Step *last = lu->upper.items + column->start + --column->count, *step = last;
        while (step->index != position)
            step--;
        *step = *last;
        last->value = 0.0;
    }
    lu->upper_rows.lines[position].count = 0;
}

static void insert_spike(Lu *lu, int position) {
    int first = lu->upper.count;
    LIST_RESERVE(lu->arena, lu->upper, (int64_t)first + lu->spike.count);
    for (int k = 0; k < lu->spike.count; k++) {
        int row = lu->spike.items[k].index;
        double value = lu->spike.items[k].value * lu->inverse_pivots[position];
        if (row == position)
            continue;
        lu->upper.items[lu->upper.count++] = (Step){row, position, value};
        pool_push(lu->arena, &lu->upper_rows, row, (Entry){position, value});
    }
    lu->upper_columns[position] = (Line){.start = first, .count = lu->upper.count - first};
    lu->added_count += lu->spike.count / 2; /* a sparse solve visits only some columns, but every row operation */
}

bool lu_update(Lu *lu, int position, double pivot) {
    if (lu->has_inverse) {
        inverse_update(&lu->inverse, position);
        return !lu->inverse.is_inaccurate;
    }
    if (lu_update_count(lu) == LU_MOST_UPDATES)
        return false;
    if (lu->partial_position != position) {
        lu_compute_partial_row(lu, position, &lu->work);
        vector_clear(&lu->work);
    }
    lu->partial_position = -1;
    double expected = pivot / lu->inverse_pivots[position], found = eliminate_row(lu, position);
    if (!(fabs(found - expected) <= UPDATE_TOLERANCE * fabs(found)) || fabs(found) < LU_LEAST_PIVOT)
        return false;

    remove_column(lu, position);
    remove_row(lu, position);
    lu->inverse_pivots[position] = 1.0 / found;
    insert_spike(lu, position);
    lu->order[lu->rank[position]] = lu->size;
    lu->order[lu->rank_count] = position;
    lu->rank[position] = lu->rank_count++;
    lu->added_work += lu->added_count;
    arena_context(lu->arena)->work += 4 * (lu->spike.count + lu->partial_row.count);
    return true;
}

int lu_update_count(const Lu *lu) {
    return lu->has_inverse ? lu->inverse.update_count : lu->rank_count - lu->size;
}

/* While the extra work of a solve grows steadily, the mean cost is least when its sum has reached that of factoring. */
bool lu_is_stale(const Lu *lu) {
    if (lu->has_inverse)
        return lu->inverse.update_count >= MOST_INVERSE_UPDATES;
    return lu_update_count(lu) == LU_MOST_UPDATES || lu->added_work > lu->factor_work;
}

static void copy_steps(Arena *arena, StepList *target, const StepList *source) {
    LIST_RESERVE(arena, *target, source->count + 1);
    COPY(target->items, source->items, source->count);
    target->count = source->count;
}

static void copy_operations(Arena *arena, Operations *target, const Operations *source) {
    copy_steps(arena, &target->steps, &source->steps);
    LIST_RESERVE(arena, target->lines, source->lines.count);
    COPY(target->lines.items, source->lines.items, source->lines.count);
    target->lines.count = source->lines.count;
}

void lu_copy(Lu *target, const Lu *source) {
    assert(target != source);
    target->has_inverse = source->has_inverse;
    if (source->has_inverse) {
        inverse_copy(&target->inverse, &source->inverse);
        return;
    }
    Arena *arena = target->arena;
    int size = source->size;
    lu_reserve(target, size);
    copy_operations(arena, &target->lower_columns, &source->lower_columns);
    copy_operations(arena, &target->lower_rows, &source->lower_rows);
    copy_operations(arena, &target->updates, &source->updates);
    copy_steps(arena, &target->upper, &source->upper);
    COPY(target->upper_columns, source->upper_columns, size);
    pool_copy(arena, &target->upper_rows, &source->upper_rows, size);
    COPY(target->inverse_pivots, source->inverse_pivots, size);
    COPY(target->rank, source->rank, size);
    COPY(target->order, source->order, source->rank_count);
    target->size = size;
    target->rank_count = source->rank_count;
    target->slack_count = source->slack_count;
    target->factor_work = source->factor_work;
    target->added_count = source->added_count;
    target->added_work = source->added_work;
    target->partial_position = -1;
    arena_context(arena)->work += size + (source->upper.count + source->upper_rows.used) / 4;
}
