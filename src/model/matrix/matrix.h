/* Dense matrices of numbers and expressions, with MATLAB's rules for shapes. Indices start at 0. */
#ifndef MODEL_MATRIX_MATRIX_H
#define MODEL_MATRIX_MATRIX_H

#include "model/matrix/algebra.h"

/* MATLAB's dimension argument: DOWN works along each column and gives a row. */
typedef enum Direction { DIRECTION_DOWN = 1, DIRECTION_ACROSS = 2 } Direction;

static inline int matrix_count(Matrix matrix) {
    return matrix.rows * matrix.columns;
}

static inline Affine *matrix_at(Matrix matrix, int row, int column) {
    return &matrix.entries[column * matrix.rows + row];
}

static inline bool matrix_is_vector(Matrix matrix) {
    return matrix.rows == 1 || matrix.columns == 1;
}

/* Shapes (shape.c). A matrix may be empty. One with more than 10⁸ entries is refused. */

Matrix matrix_zeros(Algebra *algebra, int64_t rows, int64_t columns);
Matrix matrix_identity(Algebra *algebra, int rows, int columns);
Matrix matrix_of_scalar(Algebra *algebra, Affine scalar);
/* By columns. */
Matrix matrix_of_numbers(Algebra *algebra, int rows, int columns, const double *values);
/* New variables, named P(2,1), x(3) or t, column by column; a symmetric matrix has them for its lower triangle. */
Matrix matrix_of_variables(Algebra *algebra, int rows, int columns, bool is_symmetric, Interval bounds, bool is_integer,
                           const char *name);
Matrix matrix_copy(Algebra *algebra, Matrix matrix);
bool matrix_is_numeric(Matrix matrix);

Matrix matrix_transpose(Algebra *algebra, Matrix matrix);
Matrix matrix_reshape(Algebra *algebra, Matrix matrix, int rows, int columns);
/* [a; b] for DOWN and [a, b] for ACROSS. Empty parts are skipped. */
Matrix matrix_join(Algebra *algebra, Direction direction, const Matrix *parts, int count);
Matrix matrix_block_diagonal(Algebra *algebra, const Matrix *parts, int count);
Matrix matrix_repeat(Algebra *algebra, Matrix matrix, int down, int across);
/* Of a vector, the square matrix with it on this diagonal; of anything else, that diagonal as a column. */
Matrix matrix_diagonal(Algebra *algebra, Matrix matrix, int offset);
/* A(rows, columns). A NULL list stands for 0, 1, ... count − 1. */
Matrix matrix_select(Algebra *algebra, Matrix matrix, const int *rows, int row_count, const int *columns,
                     int column_count);

/* Arithmetic (arithmetic.c). Elementwise operands have one shape, or else a dimension of 1, which is repeated. */

/* left + factor · right */
Matrix matrix_add(Algebra *algebra, Matrix left, double factor, Matrix right);
Matrix matrix_scale(Algebra *algebra, double factor, Matrix matrix);
Matrix matrix_unary(Algebra *algebra, Op op, double parameter, Matrix matrix);
/* .* is OP_MULTIPLY, ./ is OP_DIVIDE and .^ is OP_RAISE. */
Matrix matrix_binary(Algebra *algebra, Op op, Matrix left, Matrix right);
/* Either may be a scalar. */
Matrix matrix_product(Algebra *algebra, Matrix left, Matrix right);
/* Scalar^scalar, or a square matrix to a whole number, which may be negative if the matrix is numeric. */
Matrix matrix_power(Algebra *algebra, Matrix base, Matrix exponent);
Matrix matrix_kronecker(Algebra *algebra, Matrix left, Matrix right);
Affine matrix_trace(Algebra *algebra, Matrix matrix);
/* By OP_SUM, OP_MULTIPLY, OP_MIN or OP_MAX. */
Matrix matrix_reduce(Algebra *algebra, Op op, Direction direction, Matrix matrix);
Affine matrix_reduce_all(Algebra *algebra, Op op, Matrix matrix);

/* Numbers (numeric.c). */

/* left \ right, where left is square, numeric and not singular. */
Matrix matrix_solve(Algebra *algebra, Matrix left, Matrix right);
/* With one value in x for each of the algebra's variables. NaN where an entry is undefined or needs a NaN. */
Matrix matrix_value(Algebra *algebra, Matrix matrix, const double *x);
/* The largest singular value of a numeric matrix, or the largest eigenvalue of a symmetric one. */
double matrix_spectral_value(Algebra *algebra, Matrix matrix, bool is_eigenvalue);

/* Convex and concave functions (functions.c), in forms whose curvature the solvers recognise. */

/* Of a vector for any p >= 1, and of a matrix for 1, 2 and INFINITY. The 2-norm of a matrix of expressions is a new
 * variable above it, which is sound only where nothing gains from its being larger: see norms.h. */
Affine matrix_norm(Algebra *algebra, Matrix matrix, double p);
/* Of a symmetric matrix. It is a new variable too. */
Affine matrix_largest_eigenvalue(Algebra *algebra, Matrix matrix);
Affine matrix_frobenius_norm(Algebra *algebra, Matrix matrix);
/* 1/x for each entry, defined for x > 0 only. */
Matrix matrix_inverse_positive(Algebra *algebra, Matrix matrix);
/* −Σ x log x over all entries, with 0 log 0 = 0. */
Affine matrix_entropy(Algebra *algebra, Matrix matrix);
/* log Σ exp x over all entries. */
Affine matrix_log_sum_exp(Algebra *algebra, Matrix matrix);

#endif
