/* Functions of each entry: the solver's own operators, which take expressions too, and a few for numbers alone. */
#include "script/functions/function.h"
#include "script/operators.h"

/* A quotient this near a whole number is that number, so that mod(0.3, 0.1) is 0. */
#define QUOTIENT_ROUND_OFF (2 * DBL_EPSILON)

typedef enum Rule { ROUND, FIX, SIGN, LOG2, FACTORIAL, IS_NAN, IS_INFINITE, IS_FINITE, IS_NONZERO } Rule;
typedef enum Part { REAL_PART, IMAGINARY_PART, MODULUS } Part;
typedef enum Remainder { FLOORED, TRUNCATED } Remainder;

static bool has_complex_value(Op op, double x) {
    if (op == OP_SQRT || op == OP_LOG || op == OP_LOG10 || op == OP_GAMMALN || op == OP_EXPINT)
        return x < 0.0;
    if (op == OP_ASIN || op == OP_ACOS || op == OP_ATANH)
        return fabs(x) > 1.0;
    if (op == OP_ASEC || op == OP_ACSC || op == OP_ACOTH)
        return fabs(x) < 1.0;
    if (op == OP_ASECH)
        return x < 0.0 || x > 1.0;
    if (op == OP_LAMBERTW)
        return x < -exp(-1.0);
    return op == OP_ACOSH && x < 1.0;
}

static Matrix apply_real(const Call *call, Op op) {
    Matrix matrix = call_matrix(call, 0);
    for (int k = 0; k < matrix_count(matrix); k++)
        CALL_REQUIRE(call, !scalar_is_number(matrix.entries[k]) || !has_complex_value(op, matrix.entries[k].constant),
                     "its value at %g is complex, and complex numbers are not supported", matrix.entries[k].constant);
    return matrix_unary(call->algebra, op, 0.0, matrix);
}

static void unary(Call *call) {
    give_matrix(call, apply_real(call, (Op)call->variant));
}

/* The operator is defined for x > 0 only, but a number may be anything. */
static void gamma_function(Call *call) {
    Matrix x = call_matrix(call, 0), result = matrix_unary(call->algebra, OP_GAMMA, 0.0, x);
    for (int k = 0; k < matrix_count(x); k++)
        if (scalar_is_number(x.entries[k]) && isnan(result.entries[k].constant))
            result.entries[k].constant = tgamma(x.entries[k].constant);
    give_matrix(call, result);
}

static void angle_of(Call *call) {
    give_matrix(call, matrix_binary(call->algebra, OP_ATAN2, call_matrix(call, 0), call_matrix(call, 1)));
}

static void named_operator(Call *call) {
    give(call, operate_binary(call->interpreter, (TokenKind)call->variant, call->arguments[0], call->arguments[1]));
}

static double apply_rule(Rule rule, double x) {
    switch (rule) {
    case ROUND:
        return round(x);
    case FIX:
        return trunc(x);
    case SIGN:
        return x > 0.0 ? 1.0 : x < 0.0 ? -1.0 : x;
    case LOG2:
        return log2(x);
    case FACTORIAL:
        return x >= 0.0 && x == floor(x) ? round(tgamma(x + 1.0)) : NAN;
    case IS_NAN:
        return isnan(x) != 0;
    case IS_INFINITE:
        return isinf(x) != 0;
    case IS_FINITE:
        return isfinite(x) != 0;
    default:
        return x != 0.0;
    }
}

static void by_rule(Call *call) {
    Matrix result = matrix_copy(call->algebra, call_numbers(call, 0));
    double scale = call->count > 1 ? pow(10.0, call_integer(call, 1)) : 1.0; /* round's digits */
    for (int k = 0; k < matrix_count(result); k++)
        result.entries[k].constant = apply_rule((Rule)call->variant, scale * result.entries[k].constant) / scale;
    give(call, value_with_kind(value_of_matrix(result), call->variant >= IS_NAN ? VALUE_LOGICAL : VALUE_MATRIX));
}

/* Powers of two must come out exact, which a quotient of logarithms would not give. */
static void binary_logarithm(Call *call) {
    Matrix logarithm = apply_real(call, OP_LOG);
    if (matrix_is_numeric(logarithm))
        by_rule(call);
    else
        give_matrix(call, matrix_scale(call->algebra, 1.0 / log(2.0), logarithm));
}

static void part(Call *call) {
    Value value = call->arguments[0];
    if (value.kind != VALUE_COMPLEX) {
        Matrix matrix = call_matrix(call, 0);
        give_matrix(call, call->variant == MODULUS     ? apply_real(call, OP_ABS)
                          : call->variant == REAL_PART ? matrix
                                                       : matrix_zeros(call->algebra, matrix.rows, matrix.columns));
        return;
    }
    Value result = value_create(call->interpreter, VALUE_MATRIX, value.rows, value.columns);
    for (int k = 0; k < value_count(value); k++) {
        Complex z = value.pairs[k];
        result.entries[k].constant = (double[]){z.real, z.imaginary, hypot(z.real, z.imaginary)}[call->variant];
    }
    give(call, result);
}

static double remainder_of(double x, double y, int variant) {
    if (y == 0.0)
        return variant == FLOORED ? x : NAN;
    if (y != floor(y) && distance_to_integer(x / y) <= QUOTIENT_ROUND_OFF * fabs(x / y))
        return 0.0;
    double rest = fmod(x, y);
    return variant == FLOORED && rest != 0.0 && (rest < 0.0) != (y < 0.0) ? rest + y : rest;
}

static void modulo(Call *call) {
    Algebra *algebra = call->algebra;
    Matrix x = call->variant == FLOORED ? call_matrix(call, 0) : call_numbers(call, 0);
    Matrix y = call_numbers(call, 1);
    if (matrix_is_numeric(x)) {
        give(call, operate_on_numbers(call->interpreter, call->arguments[0], call->arguments[1], remainder_of,
                                      call->variant));
        return;
    }
    Matrix quotient = matrix_unary(algebra, OP_FLOOR, 0.0, matrix_binary(algebra, OP_DIVIDE, x, y));
    give_matrix(call, matrix_add(algebra, x, -1.0, matrix_binary(algebra, OP_MULTIPLY, y, quotient)));
}

const Function ELEMENTWISE_FUNCTIONS[] = {
    {"sqrt", unary, 1, 1, 1, OP_SQRT},
    {"exp", unary, 1, 1, 1, OP_EXP},
    {"log", unary, 1, 1, 1, OP_LOG},
    {"log10", unary, 1, 1, 1, OP_LOG10},
    {"log2", binary_logarithm, 1, 1, 1, LOG2},
    {"sin", unary, 1, 1, 1, OP_SIN},
    {"cos", unary, 1, 1, 1, OP_COS},
    {"tan", unary, 1, 1, 1, OP_TAN},
    {"sinh", unary, 1, 1, 1, OP_SINH},
    {"cosh", unary, 1, 1, 1, OP_COSH},
    {"tanh", unary, 1, 1, 1, OP_TANH},
    {"asin", unary, 1, 1, 1, OP_ASIN},
    {"acos", unary, 1, 1, 1, OP_ACOS},
    {"atan", unary, 1, 1, 1, OP_ATAN},
    {"asinh", unary, 1, 1, 1, OP_ASINH},
    {"acosh", unary, 1, 1, 1, OP_ACOSH},
    {"atanh", unary, 1, 1, 1, OP_ATANH},
    {"erf", unary, 1, 1, 1, OP_ERF},
    {"sec", unary, 1, 1, 1, OP_SEC},
    {"csc", unary, 1, 1, 1, OP_CSC},
    {"cot", unary, 1, 1, 1, OP_COT},
    {"sech", unary, 1, 1, 1, OP_SECH},
    {"csch", unary, 1, 1, 1, OP_CSCH},
    {"coth", unary, 1, 1, 1, OP_COTH},
    {"asec", unary, 1, 1, 1, OP_ASEC},
    {"acsc", unary, 1, 1, 1, OP_ACSC},
    {"acot", unary, 1, 1, 1, OP_ACOT},
    {"asech", unary, 1, 1, 1, OP_ASECH},
    {"acsch", unary, 1, 1, 1, OP_ACSCH},
    {"acoth", unary, 1, 1, 1, OP_ACOTH},
    {"logistic", unary, 1, 1, 1, OP_LOGISTIC},
    {"erfc", unary, 1, 1, 1, OP_ERFC},
    {"erfcx", unary, 1, 1, 1, OP_ERFCX},
    {"erfinv", unary, 1, 1, 1, OP_ERFINV},
    {"erfcinv", unary, 1, 1, 1, OP_ERFCINV},
    {"gammaln", unary, 1, 1, 1, OP_GAMMALN},
    {"expint", unary, 1, 1, 1, OP_EXPINT},
    {"lambertw", unary, 1, 1, 1, OP_LAMBERTW},
    {"psi digamma", unary, 1, 1, 1, OP_DIGAMMA},
    {"gamma", gamma_function, 1, 1, 1, 0},
    {"floor", unary, 1, 1, 1, OP_FLOOR},
    {"ceil", unary, 1, 1, 1, OP_CEIL},
    {"atan2", angle_of, 2, 2, 1, 0},
    {"power", named_operator, 2, 2, 1, TOKEN_EACH_POWER},
    {"times", named_operator, 2, 2, 1, TOKEN_EACH_TIMES},
    {"abs", part, 1, 1, 1, MODULUS},
    {"real", part, 1, 1, 1, REAL_PART},
    {"imag", part, 1, 1, 1, IMAGINARY_PART},
    {"mod", modulo, 2, 2, 1, FLOORED},
    {"rem", modulo, 2, 2, 1, TRUNCATED},
    {"round", by_rule, 1, 2, 1, ROUND},
    {"fix", by_rule, 1, 1, 1, FIX},
    {"sign", by_rule, 1, 1, 1, SIGN},
    {"factorial", by_rule, 1, 1, 1, FACTORIAL},
    {"isnan", by_rule, 1, 1, 1, IS_NAN},
    {"isinf", by_rule, 1, 1, 1, IS_INFINITE},
    {"isfinite", by_rule, 1, 1, 1, IS_FINITE},
    {"logical", by_rule, 1, 1, 1, IS_NONZERO},
    {0},
};
