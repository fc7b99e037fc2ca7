/* A proved bound from any multipliers. At a feasible X = s s' the objective is at least the multipliers' value plus
 * s' S s, where S is their slack. If S + shift · I has a Cholesky factor, that is at least −shift · size. */
#include "sdp/low_rank/low_rank.h"

#include "base/numbers.h"

/* The least shift is bracketed in steps of this ratio, and the bracket is then halved a few times. */
static const double SHIFT_RATIO = 2.0;
enum { SHIFT_HALVINGS = 2, MOST_SHIFTS = 60 };
/* The first guess of the shift, and the least worth trying, as shares of the slack's mean row sum. */
static const double FIRST_SHIFT = 1e-2, LEAST_SHIFT = 1e-13;

/* The shift that would just reach the wanted bound is cut by this share, so that round-off does not miss it. */
static const double WANTED_MARGIN = 0.01;
static const double LEAST_BLEND_SHARE = 0.1, MOST_BLEND_SHARE = 0.4;

/* Makes the whole symmetric slack. Returns the multipliers' value, and sets a bound on the error of both. */
static double form_slack(LowRank *program, double *error) {
    const SparseMatrix *entries = &program->entries;
    size_t stride = program->stride;
    double *slack = program->slack, value = 0.0, magnitude = 0.0;
    int longest = 0;
    CLEAR(slack, program->size * stride);
    for (int i = 0; i < program->rows.count; i++) {
        const LowRankRow *row = &program->rows.items[i];
        double multiplier = i == 0 ? -1.0 : max_real(row->average, row->least);
        entries_add_to(sparse_line(entries, i), sparse_line_length(entries, i), -multiplier, slack);
        value -= multiplier * row->constant;
        magnitude += fabs(multiplier) * row->magnitude;
        longest = max_int(longest, sparse_line_length(entries, i));
    }
    for (int i = 0; i < program->size; i++)
        for (int j = i + 1; j < program->size; j++)
            slack[j * stride + i] = slack[i * stride + j] *= 0.5;
    context_spend(program->blocked.context, sparse_entry_count(entries) + program->size * program->size / 2);
    *error = (program->rows.count + longest + program->size + 8) * DBL_EPSILON * magnitude;
    return value;
}

static double sum_of_sizes(const double *values, size_t count) {
    double sum = 0.0;
    for (size_t k = 0; k < count; k++)
        sum += fabs(values[k]);
    return sum;
}

static void multiply(LowRank *program, int rows, int width, int depth, double factor, Strided left, const double *right,
                     double *target, bool accumulates) {
    blocked_multiply(program->blocked, &(MatrixProduct){rows, padded(width), depth, factor, left, right,
                                                        program->stride, target, program->stride, accumulates});
}

/* Takes Q'W + W'Q from the slack, which changes nothing where Q s = 0, whatever W is. With W = Q S − ½ Q S Q'Q what is
 * left is the slack's part in that subspace. Returns a bound on the error. */
static double restrict_to_subspace(LowRank *program) {
    int size = program->size, count = program->null_count;
    size_t stride = program->stride;
    const double *basis = program->null_basis;
    double *weights = program->square, *inner = program->blend.slack;
    if (count == 0)
        return 0.0;
    double error = (2 * count + 2) * DBL_EPSILON * sum_of_sizes(program->slack, size * stride);
    CLEAR(weights, count * stride);
    multiply(program, count, size, size, 1.0, (Strided){basis, stride, 1}, program->slack, weights, false);
    for (int i = 0; i < count; i++)
        for (int k = 0; k < count; k++)
            inner[i * stride + k] = program->blocked.kernels->dot(stride, weights + i * stride, basis + k * stride);
    multiply(program, count, size, count, -0.5, (Strided){inner, stride, 1}, basis, weights, true);
    multiply(program, size, size, count, -1.0, (Strided){basis, 1, stride}, weights, program->slack, true);
    multiply(program, size, size, count, -1.0, (Strided){weights, 1, stride}, basis, program->slack, true);
    for (int k = 0; k < count; k++) /* twice, for the triangle that the factorisation reads */
        error += 4.0 * sum_of_sizes(weights + k * stride, (size_t)size) *
                 (program->null_errors[k] + (2 * count + 2) * DBL_EPSILON * sqrt(size));
    return 2.0 * error;
}

static bool is_definite(LowRank *program, const double *slack, double shift) {
    COPY(program->square, slack, program->size * program->stride);
    for (int i = 0; i < program->size; i++)
        program->square[i * program->stride + i] += shift;
    context_spend(program->blocked.context, program->size * program->size / 8);
    return blocked_cholesky(program->blocked, program->size, padded(program->size), program->square, program->stride);
}

/* Leaves its Cholesky factor. Returns INFINITY if none is found. */
static double least_shift(LowRank *program, const double *slack, double guess, double least) {
    double failing = 0.0, passing = INFINITY, shift = guess;
    bool has_factor = false;
    for (int trial = 0, halvings = 0;
         trial < MOST_SHIFTS && !program->blocked.context->stopped && halvings <= SHIFT_HALVINGS && passing > least;
         trial++) {
        has_factor = is_definite(program, slack, shift);
        *(has_factor ? &passing : &failing) = shift;
        halvings += failing > 0.0 && passing < INFINITY;
        shift = halvings > 0 ? sqrt(failing * passing) : failing > 0.0 ? shift * SHIFT_RATIO : shift / SHIFT_RATIO;
    }
    return has_factor || (isfinite(passing) && is_definite(program, slack, passing)) ? passing : INFINITY;
}

/* Sets the shift and the bound. If there is one, the Cholesky factor is left in program->square. */
static void verify(LowRank *program, Certificate *certificate, double guess, double wanted) {
    int size = program->size;
    const double *slack = certificate->slack;
    double trace = 0.0, row_sum = sum_of_sizes(slack, size * program->stride) / size + DBL_MIN;
    for (int i = 0; i < size; i++)
        trace += fabs(slack[i * program->stride + i]);
    /* A computed Cholesky factor is the exact one of a matrix that differs by at most this share of its trace. */
    double cholesky_error = 2.0 * (size + 8) * DBL_EPSILON;
    double unshifted = certificate->value - size * cholesky_error * trace, cost = size * (1.0 + size * cholesky_error);

    double shift = (1.0 - WANTED_MARGIN) * (unshifted - wanted) / cost;
    if (!(shift > 0.0 && shift < INFINITY && is_definite(program, slack, shift)))
        shift = least_shift(program, slack, guess > 0.0 && guess < INFINITY ? guess : FIRST_SHIFT * row_sum,
                            LEAST_SHIFT * row_sum);
    double bound = unshifted - cost * shift;
    certificate->shift = shift;
    certificate->bound = isfinite(bound) && !program->blocked.context->stopped ? bound : -INFINITY;
}

/* The negative eigenvalues of one round's slack are mostly noise, which cancels in a mean with earlier rounds. */
static void blend_with_best(LowRank *program, double wanted) {
    const Certificate *best = &program->best, *last = &program->last;
    Certificate *blend = &program->blend;
    double share = program->blend_share, magnitude = fabs(best->value) + fabs(last->value);
    for (size_t k = 0; k < program->size * program->stride; k++) {
        blend->slack[k] = best->slack[k] + share * (last->slack[k] - best->slack[k]);
        magnitude += fabs(best->slack[k]) + fabs(last->slack[k]);
    }
    blend->value = best->value + share * (last->value - best->value) - 8.0 * DBL_EPSILON * magnitude;
    verify(program, blend, best->shift, wanted);
    bool gains = blend->bound > best->bound;
    program->blend_share = clamp_real(gains ? 1.5 * share : 0.5 * share, LEAST_BLEND_SHARE, MOST_BLEND_SHARE);
    if (gains) {
        Certificate displaced = program->best;
        program->best = *blend;
        program->blend = displaced;
    }
}

LowRankBound low_rank_bound(LowRank *program, double wanted) {
    Certificate *last = &program->last, *best = &program->best;
    double error = 0.0, value = form_slack(program, &error);
    last->value = value - error - restrict_to_subspace(program);
    if (isfinite(best->bound))
        blend_with_best(program, wanted);
    verify(program, last, last->shift, wanted);
    if (last->bound > best->bound) {
        COPY(best->slack, last->slack, program->size * program->stride);
        *best = (Certificate){best->slack, last->value, last->shift, last->bound};
    }
    return (LowRankBound){value, value - last->bound, best->bound};
}
