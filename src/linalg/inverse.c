/* Gauss–Jordan elimination with partial pivoting builds the inverse, by the same step that later updates it. */
#include "linalg/inverse.h"

#include "base/numbers.h"
#include "linalg/lu_factors.h"

/* Round-off of entries beyond this would stay behind, once they have cancelled, at the size of a small pivot. */
static const double LARGEST_ENTRY = 1e5;
/* Room for a round of cuts. */
enum { SPARE_ROWS = 3 * PADDING };
enum { NONE = -1, ALIGNMENT = PADDING * sizeof(double) };

static void reserve(Inverse *inverse, int size, int most_rows, int most_slots) {
    if (padded(most_rows) >= inverse->capacity || most_slots > inverse->slot_capacity) {
        Arena *arena = inverse->arena;
        int capacity = padded(most_rows) + 2 * SPARE_ROWS, slots = most_slots + SPARE_ROWS;
        arena_free(arena, inverse->storage);
        inverse->storage = NULL;
        inverse->capacity = 0;
        inverse->storage = ALLOCATE(arena, double, (size_t)capacity *(slots + 2) + PADDING);
        inverse->entering = inverse->storage + (ALIGNMENT - (uintptr_t)inverse->storage % ALIGNMENT) / sizeof(double);
        inverse->solution = inverse->entering + capacity;
        inverse->columns = inverse->solution + capacity;
        RESIZE(arena, inverse->place_of_row, capacity);
        RESIZE(arena, inverse->row_of_slot, capacity);
        RESIZE(arena, inverse->unit_row, capacity);
        RESIZE(arena, inverse->weights, capacity);
        RESIZE(arena, inverse->row, capacity);
        RESIZE(arena, inverse->variables, capacity);
        RESIZE(arena, inverse->open_rows, capacity);
        inverse->capacity = capacity;
        inverse->slot_capacity = slots;
    }
    inverse->size = size;
    inverse->width = padded(size);
    inverse->most_rows = most_rows;
    inverse->most_slots = most_slots;
}

static double *column_at(const Inverse *inverse, int slot) {
    return inverse->columns + (size_t)slot * inverse->width;
}

static void count_work(const Inverse *inverse, int columns) {
    arena_context(inverse->arena)->work += (columns + 2) * (2 + inverse->width / 16);
}

/* The solution for a vector by row. */
static void multiply(Inverse *inverse, const SparseVector *vector, double *solution) {
    int count = 0;
    for (int k = 0; k < vector->count; k++) {
        int row = vector->indices[k], place = inverse->place_of_row[row];
        inverse->weights[count] = (Entry){place, vector->values[row]};
        count += place >= 0;
    }
    inverse->kernels->sum_rows(inverse->weights, count, inverse->columns, inverse->width, solution);
    for (int k = 0; k < vector->count && count < vector->count; k++) {
        int row = vector->indices[k], place = inverse->place_of_row[row];
        solution[place < 0 ? -1 - place : 0] += place < 0 ? vector->values[row] : 0.0;
    }
    count_work(inverse, count);
}

static void solve_into(Inverse *inverse, SparseVector *vector, double *solution) {
    multiply(inverse, vector, solution);
    vector->count = inverse->kernels->list_nonzeros(inverse->width, solution, LU_DROP_TOLERANCE, vector->indices);
    COPY(vector->values, solution, inverse->size);
}

void inverse_solve(Inverse *inverse, SparseVector *vector) {
    solve_into(inverse, vector, inverse->solution);
}

void inverse_solve_entering(Inverse *inverse, SparseVector *column) {
    bool is_unit = column->count == 1 && column->values[column->indices[0]] == 1.0;
    inverse->entering_unit = is_unit ? column->indices[0] : NONE;
    solve_into(inverse, column, inverse->entering);
}

void inverse_multiply(Inverse *inverse, const SparseVector *vector, double *solution) {
    multiply(inverse, vector, inverse->solution);
    COPY(solution, inverse->solution, inverse->size);
}

void inverse_solve_transposed(Inverse *inverse, SparseVector *vector) {
    Entry *given = inverse->weights;
    int count = vector->count;
    for (int k = 0; k < count; k++)
        given[k] = (Entry){vector->indices[k], vector->values[vector->indices[k]]};
    vector_clear(vector);
    for (int slot = 0; slot < inverse->slot_count; slot++) {
        double value = entries_dot(given, count, column_at(inverse, slot));
        if (!(fabs(value) <= LU_DROP_TOLERANCE))
            vector_add(vector, inverse->row_of_slot[slot], value);
    }
    for (int k = 0; k < count; k++)
        if (inverse->unit_row[given[k].index] != NONE && !(fabs(given[k].value) <= LU_DROP_TOLERANCE))
            vector_add(vector, inverse->unit_row[given[k].index], given[k].value);
    arena_context(inverse->arena)->work += inverse->slot_count * (1 + count / 2);
}

static void read_row(Inverse *inverse, int position) {
    const double *value = inverse->columns + position;
    Entry *row = inverse->row;
    int count = 0;
    for (int slot = 0, end = inverse->slot_count, width = inverse->width; slot < end; slot++, value += width) {
        row[count] = (Entry){slot, *value};
        count += !(fabs(*value) <= LU_DROP_TOLERANCE);
    }
    inverse->row_count = count;
    inverse->row_position = position;
    arena_context(inverse->arena)->work += inverse->slot_count;
}

void inverse_row(Inverse *inverse, int position, SparseVector *row) {
    read_row(inverse, position);
    vector_clear(row);
    for (int k = 0; k < inverse->row_count; k++) {
        int index = row->indices[k] = inverse->row_of_slot[inverse->row[k].index];
        row->values[index] = inverse->row[k].value;
    }
    row->count = inverse->row_count;
    if (inverse->unit_row[position] != NONE)
        vector_add(row, inverse->unit_row[position], 1.0);
}

/* Stores the column that is the unit vector of this position, and returns its slot. */
static int open_slot(Inverse *inverse, int position) {
    int slot = inverse->slot_count++, row = inverse->unit_row[position];
    CLEAR(column_at(inverse, slot), inverse->width);
    column_at(inverse, slot)[position] = 1.0;
    inverse->row_of_slot[slot] = row;
    inverse->place_of_row[row] = slot;
    inverse->unit_row[position] = NONE;
    return slot;
}

static void close_slot(Inverse *inverse, int row, int position) {
    int slot = inverse->place_of_row[row], last = --inverse->slot_count;
    COPY(column_at(inverse, slot), column_at(inverse, last), inverse->width);
    inverse->row_of_slot[slot] = inverse->row_of_slot[last];
    inverse->place_of_row[inverse->row_of_slot[slot]] = slot;
    inverse->place_of_row[row] = -1 - position;
    inverse->unit_row[position] = row;
}

void inverse_update(Inverse *inverse, int position) {
    if (inverse->row_position != position)
        read_row(inverse, position);
    if (inverse->unit_row[position] != NONE)
        inverse->row[inverse->row_count++] = (Entry){open_slot(inverse, position), 1.0};
    double factor = 1.0 / inverse->entering[position];
    bool is_accurate = true;
    for (int k = 0; k < inverse->row_count; k++) {
        inverse->row[k].value *= factor;
        is_accurate &= fabs(inverse->row[k].value) <= LARGEST_ENTRY;
    }
    inverse->is_inaccurate |= !is_accurate;
    inverse->kernels->subtract_from_rows(inverse->row, inverse->row_count, inverse->entering, inverse->width,
                                         inverse->columns);
    for (int k = 0; k < inverse->row_count; k++)
        column_at(inverse, inverse->row[k].index)[position] = inverse->row[k].value;
    if (inverse->entering_unit != NONE)
        close_slot(inverse, inverse->entering_unit, position);
    count_work(inverse, inverse->row_count);
    inverse->row_position = NONE;
    inverse->update_count++;
}

/* Solves for a column, and returns its place among the open rows that has the largest pivot, or −1. */
static int choose_pivot(Inverse *inverse, const Entry *entries, int count, int open_count) {
    int dense = 0;
    for (int k = 0; k < count; k++) {
        inverse->weights[dense] = (Entry){inverse->place_of_row[entries[k].index], entries[k].value};
        dense += inverse->weights[dense].index >= 0;
    }
    double *column = inverse->entering;
    inverse->kernels->sum_rows(inverse->weights, dense, inverse->columns, inverse->width, column);
    for (int k = 0; k < count; k++)
        column[entries[k].index] += inverse->place_of_row[entries[k].index] < 0 ? entries[k].value : 0.0;
    count_work(inverse, dense);
    int best = NONE;
    double largest = LU_LEAST_PIVOT;
    for (int k = 0; k < open_count; k++) {
        double size = fabs(column[inverse->open_rows[k]]);
        best = size > largest ? k : best;
        largest = max_real(size, largest);
    }
    return best;
}

/* Starts from the identity. Returns how many rows have no slack in the basis. */
static int place_slacks(Inverse *inverse, int column_count, const int *basis) {
    for (int row = 0; row < inverse->size; row++) {
        inverse->place_of_row[row] = -1 - row;
        inverse->unit_row[row] = row;
        inverse->variables[row] = NONE;
    }
    for (int k = 0; k < inverse->size; k++)
        if (basis[k] >= column_count)
            inverse->variables[basis[k] - column_count] = basis[k];
    int open_count = 0;
    for (int row = 0; row < inverse->size; row++) {
        inverse->open_rows[open_count] = row;
        open_count += inverse->variables[row] == NONE;
    }
    inverse->slot_count = 0;
    inverse->row_position = inverse->entering_unit = NONE;
    inverse->is_inaccurate = false;
    return open_count;
}

bool inverse_build(Inverse *inverse, const SparseMatrix *columns, int size, int *basis) {
    reserve(inverse, size, size + SPARE_ROWS, min_int(size + SPARE_ROWS, columns->line_count + 1));
    int open_count = place_slacks(inverse, columns->line_count, basis);
    for (int k = 0; k < size && !inverse->is_inaccurate; k++) {
        if (basis[k] >= columns->line_count)
            continue;
        int place =
            choose_pivot(inverse, sparse_line(columns, basis[k]), sparse_line_length(columns, basis[k]), open_count);
        if (place == NONE)
            return false;
        int row = inverse->open_rows[place];
        inverse->open_rows[place] = inverse->open_rows[--open_count];
        inverse->variables[row] = basis[k];
        inverse_update(inverse, row);
    }
    inverse->update_count = 0;
    context_spend(arena_context(inverse->arena), 3 * size);
    if (!inverse->is_inaccurate)
        COPY(basis, inverse->variables, size);
    return !inverse->is_inaccurate;
}

static void widen(Inverse *inverse) {
    int old_width = inverse->width;
    inverse->width += PADDING;
    for (int slot = inverse->slot_count - 1; slot >= 0; slot--) {
        COPY(column_at(inverse, slot), inverse->columns + (size_t)slot * old_width, old_width);
        CLEAR(column_at(inverse, slot) + old_width, PADDING);
    }
    count_work(inverse, inverse->slot_count);
}

void inverse_append_row(Inverse *inverse, const Entry *entries, int count) {
    int row = inverse->size;
    if (row == inverse->width)
        widen(inverse);
    for (int k = 0; k < count; k++)
        if (inverse->unit_row[entries[k].index] != NONE)
            open_slot(inverse, entries[k].index);
    for (int slot = 0; slot < inverse->slot_count; slot++)
        column_at(inverse, slot)[row] = -entries_dot(entries, count, column_at(inverse, slot));
    inverse->place_of_row[row] = -1 - row;
    inverse->unit_row[row] = row;
    inverse->row_position = NONE;
    inverse->size++;
    arena_context(inverse->arena)->work += inverse->slot_count * (1 + count / 2);
}

void inverse_copy(Inverse *target, const Inverse *source) {
    reserve(target, source->size, source->most_rows, source->most_slots);
    COPY(target->columns, source->columns, (size_t)source->slot_count * source->width);
    COPY(target->place_of_row, source->place_of_row, source->size);
    COPY(target->row_of_slot, source->row_of_slot, source->slot_count);
    COPY(target->unit_row, source->unit_row, source->size);
    target->slot_count = source->slot_count;
    target->update_count = source->update_count;
    target->is_inaccurate = source->is_inaccurate;
    target->row_position = NONE;
    count_work(target, source->slot_count);
}
