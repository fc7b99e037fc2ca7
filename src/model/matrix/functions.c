/* Norms, and the other convex and concave functions of a whole matrix. */
#include <stdio.h>

#include "model/matrix/matrix.h"
#include "model/matrix/polynomial.h"

/* Added to x, it changes no value of x log x but that at 0, where the operator itself is undefined. */
static const double ENTROPY_SHIFT = 1e-300;

static Affine apply(Algebra *algebra, Op op, double parameter, Affine operand) {
    return scalar_apply(algebra, op, parameter, &operand);
}

static Affine sum_of(Algebra *algebra, Op op, double parameter, Matrix matrix) {
    return matrix_reduce_all(algebra, OP_SUM, matrix_unary(algebra, op, parameter, matrix));
}

Affine matrix_frobenius_norm(Algebra *algebra, Matrix matrix) {
    if (matrix_count(matrix) == 1)
        return apply(algebra, OP_ABS, 0.0, matrix.entries[0]);
    return apply(algebra, OP_SQRT, 0.0, sum_of(algebra, OP_POWER, 2.0, matrix));
}

static Affine vector_norm(Algebra *algebra, Matrix vector, double p) {
    if (p == 2.0 || matrix_count(vector) <= 1)
        return matrix_frobenius_norm(algebra, vector);
    Matrix sizes = matrix_unary(algebra, OP_ABS, 0.0, vector);
    if (isinf(p))
        return matrix_reduce_all(algebra, OP_MAX, sizes);
    return apply(algebra, OP_POWER, 1.0 / p, sum_of(algebra, OP_POWER, p, sizes));
}

static Affine spectral_norm(Algebra *algebra, Matrix matrix, bool is_eigenvalue) {
    if (matrix_is_numeric(matrix))
        return scalar_number(matrix_spectral_value(algebra, matrix, is_eigenvalue));
    Model *model = algebra->model;
    matrix.entries = DUPLICATE(model->arena, Affine, matrix.entries, matrix_count(matrix));
    char name[NAME_CAPACITY];
    (void)snprintf(name, sizeof name, "lambda_max_%d", algebra->norms.count + 1);
    Affine bound = is_eigenvalue ? scalar_new_variable(algebra, -INFINITY, INFINITY, false, name)
                                 : scalar_new_variable(algebra, 0.0, INFINITY, false, NULL);
    LIST_PUSH(model->arena, algebra->norms, (SpectralNorm){scalar_variable(algebra, bound), matrix, -1, is_eigenvalue});
    return bound;
}

Affine matrix_largest_eigenvalue(Algebra *algebra, Matrix matrix) {
    ALGEBRA_REQUIRE(algebra, matrix_count(matrix) > 0, "an empty matrix has no eigenvalue");
    ALGEBRA_REQUIRE(algebra, matrix_is_symmetric(algebra, matrix),
                    "an eigenvalue needs a symmetric matrix, and this %dx%d one is not", matrix.rows, matrix.columns);
    return matrix.rows == 1 ? matrix.entries[0] : spectral_norm(algebra, matrix, true);
}

Affine matrix_norm(Algebra *algebra, Matrix matrix, double p) {
    ALGEBRA_REQUIRE(algebra, p >= 1.0, "a norm needs p >= 1, not %g", p);
    if (matrix_is_vector(matrix) || matrix_count(matrix) == 0)
        return vector_norm(algebra, matrix, p);
    if (p == 2.0)
        return spectral_norm(algebra, matrix, false);
    ALGEBRA_REQUIRE(algebra, p == 1.0 || isinf(p), "a matrix has the norms 1, 2, inf and Frobenius's, not %g", p);
    Matrix sums = matrix_reduce(algebra, OP_SUM, p == 1.0 ? DIRECTION_DOWN : DIRECTION_ACROSS,
                                matrix_unary(algebra, OP_ABS, 0.0, matrix));
    return matrix_reduce_all(algebra, OP_MAX, sums);
}

/* As (√x)^−2, whose root carries the domain. */
Matrix matrix_inverse_positive(Algebra *algebra, Matrix matrix) {
    Matrix result = matrix_copy(algebra, matrix);
    for (Affine *entry = result.entries; entry < result.entries + matrix_count(result); entry++)
        *entry = scalar_is_number(*entry) ? scalar_number(entry->constant > 0.0 ? 1.0 / entry->constant : INFINITY)
                                          : apply(algebra, OP_POWER, -2.0, apply(algebra, OP_SQRT, 0.0, *entry));
    return result;
}

Affine matrix_entropy(Algebra *algebra, Matrix matrix) {
    Matrix terms = matrix_copy(algebra, matrix);
    for (Affine *entry = terms.entries; entry < terms.entries + matrix_count(terms); entry++) {
        if (!scalar_is_number(*entry))
            *entry = (Affine){1.0, scalar_node(algebra, *entry), ENTROPY_SHIFT};
        if (!scalar_is_zero(*entry))
            *entry = apply(algebra, OP_XLOGX, 0.0, *entry);
    }
    return scalar_add(algebra, scalar_number(0.0), -1.0, matrix_reduce_all(algebra, OP_SUM, terms));
}

/* Numbers are first moved down by the largest of them, which keeps their exponentials finite. */
Affine matrix_log_sum_exp(Algebra *algebra, Matrix matrix) {
    Affine shift = scalar_number(0.0);
    if (matrix_count(matrix) > 0 && matrix_is_numeric(matrix))
        shift = matrix_reduce_all(algebra, OP_MAX, matrix);
    if (isinf(shift.constant))
        return shift;
    Matrix moved = matrix_add(algebra, matrix, -1.0, (Matrix){1, 1, &shift});
    return scalar_add(algebra, apply(algebra, OP_LOG, 0.0, sum_of(algebra, OP_EXP, 0.0, moved)), 1.0, shift);
}
