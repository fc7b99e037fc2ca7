/* The data of a low-rank program: its rows, and an orthonormal basis of its null vectors. */
#include "sdp/low_rank/low_rank.h"

#include "base/numbers.h"
#include "linalg/dense.h"

/* A null vector is left out if less than this share of it is new, as it then may differ from the others only by rounded
 * data; or if round-off has left it this uncertain. */
static const double LEAST_NEW_SHARE = 1e-4, LARGEST_NULL_ERROR = 1e-8;

/* A vector that straddles two cache lines takes twice as long to load. */
static double *allocate_aligned(Arena *arena, size_t count) {
    double *block = ALLOCATE(arena, double, count + PADDING);
    return block + (PADDING - (uintptr_t)block / sizeof(double) % PADDING) % PADDING;
}

LowRank *low_rank_create(Arena *arena, int largest_size, int rank) {
    LowRank *program = ALLOCATE(arena, LowRank, 1);
    *program = (LowRank){.arena = arena, .blocked = {fastest_kernels(), arena_context(arena)}, .rank = rank};
    size_t height = (size_t)padded(largest_size), width = (size_t)padded(largest_size) + PADDING;
    double **squares[] = {&program->matrix,     &program->slack,       &program->square,
                          &program->best.slack, &program->blend.slack, &program->null_basis};
    for (int k = 0; k < COUNT_OF(squares); k++)
        *squares[k] = allocate_aligned(arena, height * width);
    double **thins[] = {&program->factor,      &program->thin,          &program->gradient, &program->direction,
                        &program->last_factor, &program->last_gradient, &program->scaled,   &program->column_scaling};
    for (int k = 0; k < COUNT_OF(thins); k++)
        *thins[k] = allocate_aligned(arena, width * rank);
    for (int k = 0; k < LOW_RANK_MEMORY; k++) {
        program->memory.steps[k] = allocate_aligned(arena, width * rank);
        program->memory.changes[k] = allocate_aligned(arena, width * rank);
    }
    program->null_errors = ALLOCATE(arena, double, width);
    program->scaling = ALLOCATE(arena, double, width);
    return program;
}

void low_rank_reset(LowRank *program, int size) {
    program->size = size;
    program->stride = blocked_stride(size);
    program->entries.line_count = program->rows.count = program->null_count = 0;
    program->memory.count = program->memory.next = 0;
    program->last = (Certificate){.slack = program->slack};
    program->best.bound = -INFINITY;
    program->blend_share = 0.5;
}

void low_rank_add_row(LowRank *program, MatrixForm form, bool is_equality, double emphasis, double multiplier) {
    double length = 0.0;
    for (int k = 0; k < form.count; k++)
        length += form.entries[k].value * form.entries[k].value;
    sparse_append_line(program->arena, &program->entries, form.entries, form.count);
    LIST_PUSH(program->arena, program->rows,
              (LowRankRow){.constant = form.constant,
                           .magnitude = form.magnitude,
                           .weight = length > DBL_MIN ? emphasis / length : 0.0,
                           .least = is_equality ? -INFINITY : 0.0,
                           .multiplier = multiplier,
                           .average = multiplier});
    LIST_RESERVE(program->arena, program->active, program->rows.count);
    program->blocked.context->work += 20 + 5 * form.count;
}

void low_rank_delete_rows(LowRank *program, const bool *is_deleted) {
    SparseMatrix *entries = &program->entries;
    int kept = 0;
    for (int i = 0, first = 0; i < program->rows.count; i++) {
        int end = entries->start[i + 1];
        if (!is_deleted[i]) {
            COPY(entries->entries + entries->start[kept], entries->entries + first, end - first);
            entries->start[kept + 1] = entries->start[kept] + end - first;
            program->rows.items[kept++] = program->rows.items[i];
        }
        first = end;
    }
    entries->line_count = program->rows.count = kept;
}

/* Gram-Schmidt, twice over. Each subtraction adds its own round-off, and its share of that row's error. */
void low_rank_add_null_vector(LowRank *program, MatrixForm vector) {
    int size = program->size;
    if (program->null_count == size)
        return;
    double *row = program->null_basis + program->null_count * program->stride;
    CLEAR(row, program->stride);
    entries_add_to(vector.entries, vector.count, 1.0, row);
    double first_length = sqrt(dense_dot(size, row, row)), round_off = 2.0 * DBL_EPSILON * sqrt(size) * first_length;
    double error = (vector.count + 4) * DBL_EPSILON * vector.magnitude + round_off;
    for (int pass = 0; pass < 2; pass++)
        for (int k = 0; k < program->null_count; k++) {
            const double *other = program->null_basis + k * program->stride;
            double share = program->blocked.kernels->dot(program->stride, row, other);
            program->blocked.kernels->add(program->stride, row, -share, other, row);
            error += share == 0.0 ? 0.0 : fabs(share) * program->null_errors[k] + round_off;
        }
    context_spend(program->blocked.context, (int64_t)(2 + program->null_count) * size / 2);
    double length = sqrt(dense_dot(size, row, row));
    if (!(length > LEAST_NEW_SHARE * first_length && error < LARGEST_NULL_ERROR * length))
        return;
    for (int j = 0; j < size; j++)
        row[j] /= length;
    program->null_errors[program->null_count++] = error / length;
}

void low_rank_project(LowRank *program, double *thin) {
    if (program->null_count == 0)
        return;
    size_t rank = (size_t)program->rank;
    blocked_multiply(program->blocked, &(MatrixProduct){program->null_count, program->rank, program->size, 1.0,
                                                        (Strided){program->null_basis, program->stride, 1}, thin, rank,
                                                        program->thin, rank, false});
    blocked_multiply(program->blocked, &(MatrixProduct){program->size, program->rank, program->null_count, -1.0,
                                                        (Strided){program->null_basis, 1, program->stride},
                                                        program->thin, rank, thin, rank, true});
}
