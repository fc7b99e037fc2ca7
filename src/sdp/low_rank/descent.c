/* Minimises the augmented Lagrangian over the factor, by limited-memory BFGS with a scaling of its rows and columns. */
#include "sdp/low_rank/low_rank.h"

#include "base/numbers.h"

/* Triangular matrices are multiplied in bands of this many rows. */
enum { BAND = 24, MOST_BACKTRACKS = 12 };
static const double SUFFICIENT_DECREASE = 1e-4;
/* A first step moves no row of the factor, whose length is about 1, by much more than this. */
static const double FIRST_STEP = 0.1;
/* The curvature that the preconditioner grants every row and column, as shares of the rows' mean and of V's square. */
static const double ROW_DAMPING = 0.3, COLUMN_DAMPING = 0.2;
/* The gradient zigzags, so the multipliers for a bound are averaged over this last share of the steps. */
static const double AVERAGED_SHARE = 0.3;

static size_t thin_count(const LowRank *program) {
    return (size_t)program->size * program->rank;
}

static double thin_dot(const LowRank *program, const double *a, const double *b) {
    return program->blocked.kernels->dot(thin_count(program), a, b);
}

static void thin_add(const LowRank *program, const double *a, double factor, const double *b, double *target) {
    program->blocked.kernels->add(thin_count(program), a, factor, b, target);
}

static void form_matrix(LowRank *program) {
    size_t stride = program->stride, rank = (size_t)program->rank;
    blocked_transpose(program->size, program->rank, program->factor, rank, program->thin, stride);
    for (int first = 0; first < program->size; first += BAND)
        blocked_multiply(program->blocked,
                         &(MatrixProduct){min_int(BAND, program->size - first), padded(program->size) - first,
                                          program->rank, 1.0, (Strided){program->factor + first * rank, rank, 1},
                                          program->thin + first, stride, program->matrix + first * stride + first,
                                          stride, false});
}

static double next_multiplier(const LowRankRow *row, double penalty) {
    return max_real(row->multiplier - penalty * row->weight * row->value, row->least);
}

/* The augmented Lagrangian, but for a constant. Lists the rows whose next multiplier is not zero. */
static double evaluate(LowRank *program) {
    form_matrix(program);
    const SparseMatrix *entries = &program->entries;
    LowRankRow *rows = program->rows.items;
    int *active = program->active.items, active_count = 0;
    double penalty = program->penalty, sum = 0.0;
    for (int i = 1; i < program->rows.count; i++) {
        rows[i].value =
            rows[i].constant + entries_dot(sparse_line(entries, i), sparse_line_length(entries, i), program->matrix);
        active[active_count] = i;
        active_count += next_multiplier(&rows[i], penalty) != 0.0;
    }
    for (int k = 0; k < active_count; k++) {
        const LowRankRow *row = &rows[active[k]];
        double multiplier = next_multiplier(row, penalty);
        sum += multiplier * multiplier / row->weight;
    }
    program->active.count = active_count;
    double objective = entries_dot(sparse_line(entries, 0), sparse_line_length(entries, 0), program->matrix);
    rows[0].value = rows[0].constant + objective;
    context_spend(program->blocked.context, sparse_entry_count(entries) / 2 + program->rows.count);
    return objective + 0.5 * sum / penalty;
}

static void form_slack(LowRank *program) {
    const SparseMatrix *entries = &program->entries;
    for (int i = 0; i < program->size; i++) {
        int first = i / BAND * BAND;
        CLEAR(program->slack + i * program->stride + first, program->size - first);
    }
    entries_add_to(sparse_line(entries, 0), sparse_line_length(entries, 0), 1.0, program->slack);
    for (int k = 0; k < program->active.count; k++) {
        int i = program->active.items[k];
        entries_add_to(sparse_line(entries, i), sparse_line_length(entries, i),
                       -next_multiplier(&program->rows.items[i], program->penalty), program->slack);
    }
    context_spend(program->blocked.context, 3 * program->active.count + program->size * program->size / 16);
}

/* (T + T') V, where T is the triangle that holds the slack. */
static void form_gradient(LowRank *program) {
    size_t stride = program->stride, rank = (size_t)program->rank;
    form_slack(program);
    for (int first = 0; first < program->size; first += BAND) {
        int count = min_int(BAND, program->size - first);
        double *target = program->gradient + first * rank;
        blocked_multiply(program->blocked,
                         &(MatrixProduct){count, program->rank, program->size - first, 1.0,
                                          (Strided){program->slack + first * stride + first, stride, 1},
                                          program->factor + first * rank, rank, target, rank, false});
        blocked_multiply(program->blocked, &(MatrixProduct){count, program->rank, first + count, 1.0,
                                                            (Strided){program->slack + first, 1, stride},
                                                            program->factor, rank, target, rank, true});
    }
    low_rank_project(program, program->gradient);
}

/* The inverse of the penalty's curvature in each row of the factor, roughly. */
static void choose_scaling(LowRank *program) {
    double *scaling = program->scaling, mean = 0.0;
    int stride = (int)program->stride;
    CLEAR(scaling, program->size);
    for (int k = 0; k < program->active.count; k++) {
        int i = program->active.items[k];
        for (int e = 0; e < sparse_line_length(&program->entries, i); e++) {
            Entry entry = sparse_line(&program->entries, i)[e];
            double curvature = program->rows.items[i].weight * entry.value * entry.value;
            scaling[entry.index / stride] += curvature;
            scaling[entry.index % stride] += curvature;
            mean += 2.0 * curvature / program->size;
        }
    }
    for (int j = 0; j < program->size; j++)
        scaling[j] = mean > 0.0 ? mean / (scaling[j] + ROW_DAMPING * mean) : 1.0;
}

/* The penalty's curvature along a column of the factor grows with the column's length, so (V'V + δ I)⁻¹ evens it out.
 */
static void choose_column_scaling(LowRank *program) {
    int rank = program->rank;
    size_t stride = (size_t)rank;
    double *gram = program->column_scaling;
    blocked_multiply(program->blocked,
                     &(MatrixProduct){rank, rank, program->size, 1.0, (Strided){program->factor, 1, stride},
                                      program->factor, stride, gram, stride, false});
    for (int k = 0; k < rank; k++)
        gram[k * stride + k] += COLUMN_DAMPING * program->size;
    if (blocked_cholesky(program->blocked, rank, rank, gram, stride))
        blocked_invert(program->blocked, rank, gram, stride, program->scaled, gram);
}

/* Into program->scaled. */
static void precondition(LowRank *program, const double *thin) {
    size_t rank = (size_t)program->rank;
    blocked_multiply(program->blocked,
                     &(MatrixProduct){program->size, program->rank, program->rank, 1.0, (Strided){thin, rank, 1},
                                      program->column_scaling, rank, program->scaled, rank, false});
    for (int i = 0; i < program->size; i++) {
        double *row = program->scaled + i * rank;
        program->blocked.kernels->add(rank, row, program->scaling[i] - 1.0, row, row);
    }
}

/* The two-loop recursion. The step goes against the result. */
static void choose_direction(LowRank *program) {
    QuasiNewton *memory = &program->memory;
    double *direction = program->direction, shares[LOW_RANK_MEMORY];
    COPY(direction, program->gradient, thin_count(program));
    for (int age = 0; age < memory->count; age++) {
        int k = (memory->next + LOW_RANK_MEMORY - 1 - age) % LOW_RANK_MEMORY;
        shares[age] = thin_dot(program, memory->steps[k], direction) / memory->curvatures[k];
        thin_add(program, direction, -shares[age], memory->changes[k], direction);
    }
    precondition(program, direction);
    if (memory->count == 0)
        memory->scale = FIRST_STEP / sqrt(thin_dot(program, program->scaled, program->scaled) + DBL_MIN);
    CLEAR(direction, thin_count(program));
    thin_add(program, direction, memory->scale, program->scaled, direction);
    low_rank_project(program, direction);
    for (int age = memory->count - 1; age >= 0; age--) {
        int k = (memory->next + LOW_RANK_MEMORY - 1 - age) % LOW_RANK_MEMORY;
        double share = thin_dot(program, memory->changes[k], direction) / memory->curvatures[k];
        thin_add(program, direction, shares[age] - share, memory->steps[k], direction);
    }
    context_spend(program->blocked.context, (int64_t)thin_count(program) * (2 + memory->count) / 2);
}

static void remember_step(LowRank *program) {
    QuasiNewton *memory = &program->memory;
    double *step = memory->steps[memory->next], *change = memory->changes[memory->next];
    thin_add(program, program->factor, -1.0, program->last_factor, step);
    thin_add(program, program->gradient, -1.0, program->last_gradient, change);
    precondition(program, change);
    double curvature = thin_dot(program, step, change), square = thin_dot(program, change, program->scaled);
    if (!(curvature > 0.0 && square > 0.0)) {
        memory->count = min_int(memory->count, LOW_RANK_MEMORY - 1);
        return;
    }
    memory->curvatures[memory->next] = curvature;
    memory->scale = curvature / square;
    memory->next = (memory->next + 1) % LOW_RANK_MEMORY;
    memory->count = min_int(memory->count + 1, LOW_RANK_MEMORY);
}

/* Returns false, with the point as it was, if no step lowers the value. */
static bool take_step(LowRank *program, double *value) {
    choose_direction(program);
    double slope = thin_dot(program, program->gradient, program->direction), length = 1.0;
    COPY(program->last_factor, program->factor, thin_count(program));
    COPY(program->last_gradient, program->gradient, thin_count(program));
    for (int trial = 0; slope > 0.0 && trial < MOST_BACKTRACKS; trial++) {
        thin_add(program, program->last_factor, -length, program->direction, program->factor);
        double reached = evaluate(program);
        if (reached <= *value - SUFFICIENT_DECREASE * length * slope) {
            *value = reached;
            form_gradient(program);
            remember_step(program);
            return true;
        }
        length *= clamp_real(0.5 * slope * length / (reached - *value + slope * length), 0.1, 0.5);
    }
    COPY(program->factor, program->last_factor, thin_count(program));
    program->memory.count = 0;
    evaluate(program);
    return false;
}

static void average_multipliers(LowRank *program, double share) {
    for (int i = 1; i < program->rows.count; i++) {
        LowRankRow *row = &program->rows.items[i];
        row->average = (1.0 - share) * row->average + share * next_multiplier(row, program->penalty);
    }
}

void low_rank_iterate(LowRank *program, int step_count) {
    Context *context = program->blocked.context;
    low_rank_project(program, program->factor);
    double value = evaluate(program);
    form_gradient(program);
    choose_scaling(program);
    choose_column_scaling(program);
    int averaged = 0, first = (int)((1.0 - AVERAGED_SHARE) * step_count);
    for (int step = 0; step < step_count && !context->stopped && take_step(program, &value); step++) {
        context->statistics.sdp_iterations++;
        if (step >= first)
            average_multipliers(program, 1.0 / ++averaged);
    }
    if (averaged == 0)
        average_multipliers(program, 1.0);
    for (int i = 1; i < program->rows.count; i++)
        program->rows.items[i].multiplier = next_multiplier(&program->rows.items[i], program->penalty);
}
