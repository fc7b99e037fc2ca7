/* Functions that are short formulas in the solver's operators: perspectives, entropies, the normal distribution, and
 * interpolation. */
#include "model/matrix/interpolation.h"
#include "script/functions/function.h"

static Matrix affine_image(const Call *call, double factor, Matrix x, double constant) {
    return matrix_add(call->algebra, matrix_of_scalar(call->algebra, scalar_number(constant)), factor, x);
}

static Matrix apply(const Call *call, Op op, Matrix x) {
    return matrix_unary(call->algebra, op, 0.0, x);
}

static void shifted_logarithm(Call *call) {
    give_matrix(call, apply(call, OP_LOG, affine_image(call, 1.0, call_matrix(call, 0), 1.0)));
}

static void softplus(Call *call) {
    give_matrix(call, apply(call, OP_LOG, affine_image(call, 1.0, apply(call, OP_EXP, call_matrix(call, 0)), 1.0)));
}

static void times_exponential(Call *call) {
    Matrix x = call_matrix(call, 0);
    give_matrix(call, matrix_binary(call->algebra, OP_MULTIPLY, x, apply(call, OP_EXP, x)));
}

static void power_of_base(Call *call) {
    give_matrix(call, matrix_unary(call->algebra, OP_EXPONENTIAL, call->variant, call_matrix(call, 0)));
}

static void normal_distribution(Call *call) {
    Matrix x = matrix_scale(call->algebra, -M_SQRT1_2, call_matrix(call, 0));
    give_matrix(call, matrix_scale(call->algebra, 0.5, apply(call, OP_ERFC, x)));
}

static void normal_quantile(Call *call) {
    Matrix twice = matrix_scale(call->algebra, 2.0, call_matrix(call, 0));
    give_matrix(call, affine_image(call, -M_SQRT2, apply(call, OP_ERFCINV, twice), 0.0));
}

/* Of x and y, or of the vector [x y]. The perspective of the logarithm is the negated relative entropy. */
static void perspective(Call *call) {
    Matrix x = call_matrix(call, 0), y = call_optional(call, 1);
    if (call->count == 1) {
        CALL_REQUIRE(call, matrix_count(x) == 2, "it takes x and y, or a vector of the two, not a %dx%d matrix", x.rows,
                     x.columns);
        y = (Matrix){1, 1, x.entries + 1};
        x = (Matrix){1, 1, x.entries};
    }
    Op op = (Op)call->variant;
    give_matrix(
        call, affine_image(call, op == OP_RELATIVE_ENTROPY ? -1.0 : 1.0, matrix_binary(call->algebra, op, x, y), 0.0));
}

static Matrix as_vector(Matrix matrix) {
    return (Matrix){matrix_count(matrix), 1, matrix.entries};
}

static void divergence(Call *call) {
    Matrix terms = matrix_binary(call->algebra, (Op)call->variant, as_vector(call_matrix(call, 0)),
                                 as_vector(call_matrix(call, 1)));
    give_scalar(call, matrix_reduce_all(call->algebra, OP_SUM, terms));
}

static const double *numbers_of(const Call *call, Matrix matrix) {
    double *numbers = ALLOCATE(call->algebra->arena, double, matrix_count(matrix));
    for (int k = 0; k < matrix_count(matrix); k++)
        numbers[k] = matrix.entries[k].constant;
    return numbers;
}

/* The other names are YALMIP's ways to model the same function. */
static void interpolate(Call *call) {
    Matrix knots = call_numbers(call, 0), values = call_numbers(call, 1);
    CALL_REQUIRE(call,
                 matrix_is_vector(knots) && matrix_is_vector(values) && matrix_count(knots) == matrix_count(values),
                 "the knots and the values must be vectors of one length, not %dx%d and %dx%d", knots.rows,
                 knots.columns, values.rows, values.columns);
    const char *method = call->count > 3 ? call_text(call, 3) : "linear";
    CALL_REQUIRE(call, name_is_among(word_of(method), "linear sos2 milp lp graph"),
                 "the method '%.40s' is not supported; use 'linear'", method);
    KnotTable table = {matrix_count(knots), numbers_of(call, knots), numbers_of(call, values)};
    give_matrix(call, matrix_interpolate(call->algebra, table, call_matrix(call, 2)));
}

const Function COMPOSITE_FUNCTIONS[] = {
    {"slog", shifted_logarithm, 1, 1, 1, 0},
    {"softplus", softplus, 1, 1, 1, 0},
    {"xexp", times_exponential, 1, 1, 1, 0},
    {"pow2", power_of_base, 1, 1, 1, 2},
    {"pow10", power_of_base, 1, 1, 1, 10},
    {"normcdf", normal_distribution, 1, 1, 1, 0},
    {"norminv", normal_quantile, 1, 1, 1, 0},
    {"plog", perspective, 1, 2, 1, OP_RELATIVE_ENTROPY},
    {"pexp", perspective, 1, 2, 1, OP_PERSPECTIVE_EXP},
    {"kullbackleibler", divergence, 2, 2, 1, OP_RELATIVE_ENTROPY},
    {"crossentropy", divergence, 2, 2, 1, OP_CROSS_ENTROPY},
    {"interp1", interpolate, 3, 4, 1, 0},
    {0},
};
