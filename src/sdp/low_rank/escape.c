/* A direction that has vanished from the factor has no gradient, so the descent cannot bring it back when new rows call
 * for it. Here the factor's weakest columns are given the directions in which the slack is most negative. */
#include "sdp/low_rank/low_rank.h"

#include "base/numbers.h"
#include "linalg/dense.h"

enum { MOST_REVIVED = 12, INVERSE_ITERATIONS = 3 };
/* The length of a revived column. X changes only by its square. */
static const double REVIVED_LENGTH = 0.2;

/* By inverse iteration from a random start, with the Cholesky factor that the last bound left. */
static void find_low_direction(LowRank *program, Random *random, double *direction) {
    int size = program->size;
    CLEAR(direction, padded(size));
    for (int i = 0; i < size; i++)
        direction[i] = random_real(random, -1.0, 1.0);
    for (int pass = 0; pass < INVERSE_ITERATIONS; pass++) {
        program->blocked.kernels->solve_transposed(size, program->square, program->stride, direction);
        program->blocked.kernels->solve(size, program->square, program->stride, direction);
        double length = sqrt(dense_dot(size, direction, direction));
        for (int i = 0; i < size; i++)
            direction[i] = length > 0.0 && isfinite(length) ? direction[i] / length : 0.0;
        context_spend(program->blocked.context, size * size / 8);
    }
}

void low_rank_escape(LowRank *program, Random *random) {
    int rank = program->rank;
    double *axes = program->direction, *squares = program->last_gradient, *direction = program->thin;
    blocked_multiply(program->blocked,
                     &(MatrixProduct){rank, rank, program->size, 1.0, (Strided){program->factor, 1, (size_t)rank},
                                      program->factor, (size_t)rank, axes, (size_t)rank, false});
    if (!isfinite(program->last.bound) ||
        !dense_eigen(program->blocked.context, rank, axes, true, squares, squares + rank))
        return;
    for (int k = 0; k < min_int(rank, MOST_REVIVED) && squares[k] < REVIVED_LENGTH * REVIVED_LENGTH; k++) {
        find_low_direction(program, random, direction);
        for (int i = 0; i < program->size; i++)
            dense_add_to(rank, REVIVED_LENGTH * direction[i], axes + k * rank, program->factor + i * rank);
    }
}
