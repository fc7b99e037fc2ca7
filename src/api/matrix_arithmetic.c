/* The public matrices: arithmetic and functions. */
#include "api/matrix_store.h"
#include "model/matrix/interpolation.h"
#include "model/matrix/norms.h"

static Matrix add(MatrixCall *call) {
    return matrix_add(call->algebra, matrix_argument(call, 0), call->number, matrix_argument(call, 1));
}

leadline_matrix leadline_matrix_add(leadline_matrix left, leadline_matrix right) {
    return call_for_matrix(add, (MatrixCall){left.model, {left, right}, .number = 1.0});
}

leadline_matrix leadline_matrix_subtract(leadline_matrix left, leadline_matrix right) {
    return call_for_matrix(add, (MatrixCall){left.model, {left, right}, .number = -1.0});
}

static Matrix scale(MatrixCall *call) {
    Matrix matrix = matrix_argument(call, 0);
    ALGEBRA_REQUIRE(call->algebra, isfinite(call->number), "a matrix cannot be scaled by %g", call->number);
    return matrix_scale(call->algebra, call->number, matrix);
}

leadline_matrix leadline_matrix_scale(double factor, leadline_matrix matrix) {
    return call_for_matrix(scale, (MatrixCall){matrix.model, {matrix}, .number = factor});
}

static Matrix multiply(MatrixCall *call) {
    return matrix_product(call->algebra, matrix_argument(call, 0), matrix_argument(call, 1));
}

leadline_matrix leadline_matrix_multiply(leadline_matrix left, leadline_matrix right) {
    return call_for_matrix(multiply, (MatrixCall){left.model, .matrices = {left, right}});
}

static Matrix kronecker(MatrixCall *call) {
    return matrix_kronecker(call->algebra, matrix_argument(call, 0), matrix_argument(call, 1));
}

leadline_matrix leadline_matrix_kronecker(leadline_matrix left, leadline_matrix right) {
    return call_for_matrix(kronecker, (MatrixCall){left.model, .matrices = {left, right}});
}

static Matrix solve(MatrixCall *call) {
    return matrix_solve(call->algebra, matrix_argument(call, 0), matrix_argument(call, 1));
}

leadline_matrix leadline_matrix_solve(leadline_matrix constant, leadline_matrix right) {
    return call_for_matrix(solve, (MatrixCall){constant.model, .matrices = {constant, right}});
}

static Matrix apply(MatrixCall *call) {
    Matrix first = matrix_argument(call, 0);
    Op op = (Op)call->setting;
    ALGEBRA_REQUIRE(call->algebra, op != OP_COUNT, "that is not an operator of this kind");
    return operator_arity(op) == 1 ? matrix_unary(call->algebra, op, 0.0, first)
                                   : matrix_binary(call->algebra, op, first, matrix_argument(call, 1));
}

leadline_matrix leadline_matrix_multiply_entries(leadline_matrix left, leadline_matrix right) {
    return call_for_matrix(apply, (MatrixCall){left.model, {left, right}, .setting = OP_MULTIPLY});
}

leadline_matrix leadline_matrix_divide_entries(leadline_matrix left, leadline_matrix right) {
    return call_for_matrix(apply, (MatrixCall){left.model, {left, right}, .setting = OP_DIVIDE});
}

leadline_matrix leadline_matrix_unary(leadline_unary_operator op, leadline_matrix matrix) {
    return call_for_matrix(apply, (MatrixCall){matrix.model, {matrix}, .setting = (int)api_unary_operator(op)});
}

leadline_matrix leadline_matrix_binary(leadline_binary_operator op, leadline_matrix left, leadline_matrix right) {
    leadline_matrix result =
        call_for_matrix(apply, (MatrixCall){left.model, {left, right}, .setting = (int)api_binary_operator(op)});
    return op == LEADLINE_PERSPECTIVE_LOG ? leadline_matrix_scale(-1.0, result) : result;
}

static Matrix inverse_positive(MatrixCall *call) {
    return matrix_inverse_positive(call->algebra, matrix_argument(call, 0));
}

leadline_matrix leadline_matrix_inverse_positive(leadline_matrix matrix) {
    return call_for_matrix(inverse_positive, (MatrixCall){matrix.model, .matrices = {matrix}});
}

static Matrix signed_power(MatrixCall *call) {
    Matrix matrix = matrix_argument(call, 0);
    ALGEBRA_REQUIRE(call->algebra, call->number > 0.0 && isfinite(call->number),
                    "a signed power needs a positive exponent, not %g", call->number);
    return matrix_unary(call->algebra, OP_SIGNED_POWER, call->number, matrix);
}

leadline_matrix leadline_matrix_signed_power(leadline_matrix matrix, double exponent) {
    return call_for_matrix(signed_power, (MatrixCall){matrix.model, {matrix}, .number = exponent});
}

static Matrix choose(MatrixCall *call) {
    Matrix operands[] = {matrix_argument(call, 0), matrix_argument(call, 1), matrix_argument(call, 2)};
    Matrix shape = operands[0];
    for (int i = 1; i < COUNT_OF(operands); i++) {
        if (matrix_count(shape) == 1)
            shape = operands[i];
        ALGEBRA_REQUIRE(call->algebra,
                        matrix_count(operands[i]) == 1 ||
                            (operands[i].rows == shape.rows && operands[i].columns == shape.columns),
                        "the shapes %dx%d and %dx%d do not agree", shape.rows, shape.columns, operands[i].rows,
                        operands[i].columns);
    }
    Matrix result = matrix_zeros(call->algebra, shape.rows, shape.columns);
    for (int k = 0; k < matrix_count(result); k++) {
        Affine entries[COUNT_OF(operands)];
        for (int i = 0; i < COUNT_OF(operands); i++)
            entries[i] = operands[i].entries[matrix_count(operands[i]) == 1 ? 0 : k];
        result.entries[k] = scalar_apply(call->algebra, OP_IF, 0.0, entries);
    }
    return result;
}

leadline_matrix leadline_matrix_if(leadline_matrix condition, leadline_matrix then, leadline_matrix otherwise) {
    return call_for_matrix(choose, (MatrixCall){condition.model, .matrices = {condition, then, otherwise}});
}

static Matrix interpolate(MatrixCall *call) {
    return matrix_interpolate(call->algebra, *(const KnotTable *)call->arrays, matrix_argument(call, 0));
}

leadline_matrix leadline_matrix_interpolate(int count, const double *knots, const double *values,
                                            leadline_matrix matrix) {
    return call_for_matrix(interpolate,
                           (MatrixCall){matrix.model, {matrix}, .arrays = &(KnotTable){count, knots, values}});
}

static Affine interpolate_scalar(MatrixCall *call) {
    Affine x = expr_argument(call, call->expr);
    Affine value = *matrix_interpolate(call->algebra, *(const KnotTable *)call->arrays, (Matrix){1, 1, &x}).entries;
    ALGEBRA_REQUIRE(call->algebra, !isnan(value.constant), "%g lies outside the knots", x.constant);
    return value;
}

leadline_expr leadline_interpolate(int count, const double *knots, const double *values, leadline_expr x) {
    return call_for_expr(interpolate_scalar,
                         (MatrixCall){x.model, .expr = x, .arrays = &(KnotTable){count, knots, values}});
}

static Affine trace(MatrixCall *call) {
    return matrix_trace(call->algebra, matrix_argument(call, 0));
}

leadline_expr leadline_matrix_trace(leadline_matrix matrix) {
    return call_for_expr(trace, (MatrixCall){matrix.model, .matrices = {matrix}});
}

static Affine sum(MatrixCall *call) {
    return matrix_reduce_all(call->algebra, OP_SUM, matrix_argument(call, 0));
}

leadline_expr leadline_matrix_sum(leadline_matrix matrix) {
    return call_for_expr(sum, (MatrixCall){matrix.model, .matrices = {matrix}});
}

/* The value may be the variable of a new norm, which needs its matrix inequality. */
static Affine with_its_cone(Algebra *algebra, Affine value) {
    SpectralNorm *last = algebra->norms.count > 0 ? &algebra->norms.items[algebra->norms.count - 1] : NULL;
    if (last && last->cone < 0)
        last->cone = impose_spectral_norm(algebra, last);
    return value;
}

static Affine largest_eigenvalue(MatrixCall *call) {
    return with_its_cone(call->algebra, matrix_largest_eigenvalue(call->algebra, matrix_argument(call, 0)));
}

leadline_expr leadline_matrix_largest_eigenvalue(leadline_matrix matrix) {
    return call_for_expr(largest_eigenvalue, (MatrixCall){matrix.model, .matrices = {matrix}});
}

static Affine norm(MatrixCall *call) {
    return with_its_cone(call->algebra, matrix_norm(call->algebra, matrix_argument(call, 0), call->number));
}

leadline_expr leadline_matrix_norm(leadline_matrix matrix, double p) {
    return call_for_expr(norm, (MatrixCall){matrix.model, {matrix}, .number = p});
}

static Affine frobenius_norm(MatrixCall *call) {
    return matrix_frobenius_norm(call->algebra, matrix_argument(call, 0));
}

leadline_expr leadline_matrix_frobenius_norm(leadline_matrix matrix) {
    return call_for_expr(frobenius_norm, (MatrixCall){matrix.model, .matrices = {matrix}});
}

static Affine entropy(MatrixCall *call) {
    return matrix_entropy(call->algebra, matrix_argument(call, 0));
}

leadline_expr leadline_matrix_entropy(leadline_matrix matrix) {
    return call_for_expr(entropy, (MatrixCall){matrix.model, .matrices = {matrix}});
}

static Affine log_sum_exp(MatrixCall *call) {
    return matrix_log_sum_exp(call->algebra, matrix_argument(call, 0));
}

leadline_expr leadline_matrix_log_sum_exp(leadline_matrix matrix) {
    return call_for_expr(log_sum_exp, (MatrixCall){matrix.model, .matrices = {matrix}});
}
