/* The values of matrices, and linear algebra on numeric ones. */
#include "expr/evaluate.h"
#include "linalg/dense.h"
#include "model/matrix/matrix.h"
#include "model/matrix/usage.h"

/* A pivot that has cancelled to this fraction of the terms that made it is round-off. */
static const double SINGULAR_PIVOT = 8 * DBL_EPSILON;

static void swap_rows(Matrix matrix, int first, int second) {
    for (int j = 0; j < matrix.columns; j++) {
        Affine held = *matrix_at(matrix, first, j);
        *matrix_at(matrix, first, j) = *matrix_at(matrix, second, j);
        *matrix_at(matrix, second, j) = held;
    }
}

static int largest_below(Matrix matrix, int column) {
    int best = column;
    for (int i = column + 1; i < matrix.rows; i++)
        if (fabs(matrix_at(matrix, i, column)->constant) > fabs(matrix_at(matrix, best, column)->constant))
            best = i;
    return best;
}

static void subtract_row(Matrix matrix, int target, double factor, int source, int first_column, double noise) {
    for (int j = first_column; factor != 0.0 && j < matrix.columns; j++) {
        double *entry = &matrix_at(matrix, target, j)->constant,
               change = factor * matrix_at(matrix, source, j)->constant;
        *entry = fabs(*entry - change) < noise * fabs(change) ? 0.0 : *entry - change;
    }
}

/* Gaussian elimination with partial pivoting. It overwrites both matrices, the second by the solution. */
static void eliminate(Algebra *algebra, Matrix left, Matrix right) {
    for (int k = 0; k < left.rows; k++) {
        int best = largest_below(left, k);
        swap_rows(left, k, best);
        swap_rows(right, k, best);
        double pivot = matrix_at(left, k, k)->constant;
        ALGEBRA_REQUIRE(algebra, pivot != 0.0, "the matrix is singular");
        for (int i = k + 1; i < left.rows; i++) {
            double factor = matrix_at(left, i, k)->constant / pivot;
            subtract_row(left, i, factor, k, k + 1, SINGULAR_PIVOT);
            subtract_row(right, i, factor, k, 0, 0.0);
        }
    }
    for (int k = left.rows - 1; k >= 0; k--) {
        for (int j = 0; j < right.columns; j++)
            matrix_at(right, k, j)->constant /= matrix_at(left, k, k)->constant;
        for (int i = 0; i < k; i++)
            subtract_row(right, i, matrix_at(left, i, k)->constant, k, 0, 0.0);
    }
}

Matrix matrix_solve(Algebra *algebra, Matrix left, Matrix right) {
    ALGEBRA_REQUIRE(algebra, left.rows == left.columns && matrix_is_numeric(left),
                    "only a square matrix of numbers can be inverted");
    ALGEBRA_REQUIRE(algebra, left.rows == right.rows, "a %dx%d matrix cannot divide a %dx%d one", left.rows,
                    left.columns, right.rows, right.columns);
    bool is_numeric = matrix_is_numeric(right);
    Matrix solution = is_numeric ? matrix_copy(algebra, right) : matrix_identity(algebra, left.rows, left.rows);
    eliminate(algebra, matrix_copy(algebra, left), solution);
    return is_numeric ? solution : matrix_product(algebra, solution, right);
}

static double largest_eigenvalue(Algebra *algebra, Matrix matrix) {
    double *dense = ALLOCATE(algebra->arena, double, matrix_count(matrix) + 3 * matrix.rows);
    double *values = dense + matrix_count(matrix);
    for (int k = 0; k < matrix_count(matrix); k++)
        dense[k] = matrix.entries[k].constant;
    bool is_found = dense_eigen(algebra->context, matrix.rows, dense, false, values, values + matrix.rows);
    return is_found ? values[matrix.rows - 1] : NAN;
}

static double largest_singular_value(Algebra *algebra, Matrix matrix) {
    double scale = 0.0;
    for (int k = 0; k < matrix_count(matrix); k++) {
        if (isnan(matrix.entries[k].constant))
            return NAN;
        scale = max_real(scale, fabs(matrix.entries[k].constant));
    }
    if (scale == 0.0 || isinf(scale))
        return scale;
    Matrix tall =
        matrix_scale(algebra, 1.0 / scale, matrix.rows < matrix.columns ? matrix_transpose(algebra, matrix) : matrix);
    Matrix gram = matrix_product(algebra, matrix_transpose(algebra, tall), tall);
    return scale * sqrt(largest_eigenvalue(algebra, gram));
}

double matrix_spectral_value(Algebra *algebra, Matrix matrix, bool is_eigenvalue) {
    return is_eigenvalue ? largest_eigenvalue(algebra, matrix) : largest_singular_value(algebra, matrix);
}

static Matrix substitute(Algebra *algebra, Matrix matrix, const double *node_values) {
    Matrix result = matrix_copy(algebra, matrix);
    for (Affine *entry = result.entries; entry < result.entries + matrix_count(matrix); entry++)
        if (!scalar_is_number(*entry))
            *entry = scalar_number(entry->weight * node_values[entry->node] + entry->constant);
    return result;
}

Matrix matrix_value(Algebra *algebra, Matrix matrix, const double *x) {
    Usage usage = matrix_usage(algebra->arena, algebra, matrix);
    double *values = ALLOCATE(algebra->arena, double, usage.node_count);
    for (Expr expr = 0; expr < usage.node_count; expr++) {
        if (!usage.marks[expr])
            continue;
        /* A norm's variable may lie anywhere above it. */
        const SpectralNorm *norm = node_spectral_norm(algebra, expr);
        values[expr] =
            norm ? matrix_spectral_value(algebra, substitute(algebra, norm->argument, values), norm->is_eigenvalue)
                 : evaluate_node(algebra->model->graph, expr, x, values);
    }
    Matrix result = substitute(algebra, matrix, values);
    arena_free(algebra->arena, values);
    arena_free(algebra->arena, usage.marks);
    return result;
}
