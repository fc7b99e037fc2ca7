#include "mpfr/exact.h"

#include "support/testing.h"

#define NEAREST MPFR_RNDN

typedef int Unary(mpfr_ptr value, mpfr_srcptr x, mpfr_rnd_t rounding);

static Unary *const DIRECT[OP_COUNT] = {
    [OP_SQRT] = mpfr_sqrt,   [OP_EXP] = mpfr_exp,     [OP_LOG] = mpfr_log,          [OP_LOG10] = mpfr_log10,
    [OP_ABS] = mpfr_abs,     [OP_SIN] = mpfr_sin,     [OP_COS] = mpfr_cos,          [OP_TAN] = mpfr_tan,
    [OP_SINH] = mpfr_sinh,   [OP_COSH] = mpfr_cosh,   [OP_TANH] = mpfr_tanh,        [OP_ASIN] = mpfr_asin,
    [OP_ACOS] = mpfr_acos,   [OP_ATAN] = mpfr_atan,   [OP_ASINH] = mpfr_asinh,      [OP_ACOSH] = mpfr_acosh,
    [OP_ATANH] = mpfr_atanh, [OP_ERF] = mpfr_erf,     [OP_FLOOR] = mpfr_rint_floor, [OP_CEIL] = mpfr_rint_ceil,
    [OP_ERFC] = mpfr_erfc,   [OP_GAMMA] = mpfr_gamma, [OP_GAMMALN] = mpfr_lngamma,  [OP_DIGAMMA] = mpfr_digamma,
    [OP_SEC] = mpfr_sec,     [OP_CSC] = mpfr_csc,     [OP_COT] = mpfr_cot,          [OP_SECH] = mpfr_sech,
    [OP_CSCH] = mpfr_csch,   [OP_COTH] = mpfr_coth,
};

static Unary *const OF_RECIPROCAL[OP_COUNT] = {
    [OP_ASEC] = mpfr_acos,   [OP_ACSC] = mpfr_asin,   [OP_ACOT] = mpfr_atan,
    [OP_ASECH] = mpfr_acosh, [OP_ACSCH] = mpfr_asinh, [OP_ACOTH] = mpfr_atanh,
};

static void root_of_pi(mpfr_ptr value) {
    mpfr_const_pi(value, NEAREST);
    mpfr_sqrt(value, value, NEAREST);
}

static bool is_negligible(mpfr_srcptr step, mpfr_srcptr value) {
    return !mpfr_regular_p(step) ||
           (mpfr_regular_p(value) && mpfr_get_exp(step) < mpfr_get_exp(value) - 5 * EXACT_BITS / 8);
}

/* Newton's method. The table only supplies the start. */
static void invert_error_function(mpfr_ptr value, Op op, mpfr_srcptr x) {
    EXACT(step);
    EXACT(factor);
    double upper = op == OP_ERFINV ? 1.0 : 2.0, lower = upper - 2.0;
    if (mpfr_cmp_d(x, lower) <= 0 || mpfr_cmp_d(x, upper) >= 0) {
        mpfr_set_nan(value);
        return;
    }
    double start = clamp_real(mpfr_get_d(x, NEAREST), nextafter(lower, upper), nextafter(upper, lower));
    mpfr_set_d(value, operator_value(op, 0.0, &start), NEAREST);
    do {
        (op == OP_ERFINV ? mpfr_erf : mpfr_erfc)(step, value, NEAREST);
        mpfr_sub(step, x, step, NEAREST);
        mpfr_sqr(factor, value, NEAREST);
        mpfr_exp(factor, factor, NEAREST);
        mpfr_mul(step, step, factor, NEAREST);
        root_of_pi(factor);
        mpfr_mul(step, step, factor, NEAREST);
        mpfr_div_si(step, step, op == OP_ERFINV ? 2 : -2, NEAREST);
        mpfr_add(value, value, step, NEAREST);
    } while (!is_negligible(step, value));
}

/* Newton's method on w exp w, from above the root. W is −1 from −1/e down to the nearest double. */
static void lambert(mpfr_ptr value, mpfr_srcptr x) {
    EXACT(step);
    EXACT(slope);
    mpfr_set_si(value, -1, NEAREST);
    mpfr_exp(step, value, NEAREST);
    if (mpfr_sgn(x) < 0 && mpfr_cmpabs(x, step) >= 0) {
        if (mpfr_cmp_d(x, -mpfr_get_d(step, NEAREST)) < 0)
            mpfr_set_nan(value);
        return;
    }
    double start = mpfr_get_d(x, MPFR_RNDU);
    mpfr_set_d(value, operator_value(OP_LAMBERTW, 0.0, &start), NEAREST);
    do {
        mpfr_neg(step, value, NEAREST);
        mpfr_exp(step, step, NEAREST);
        mpfr_fms(step, step, x, value, NEAREST);
        mpfr_add_ui(slope, value, 1, NEAREST);
        mpfr_div(step, step, slope, NEAREST);
        mpfr_add(value, value, step, NEAREST);
    } while (!is_negligible(step, value));
}

/* Beyond MPFR's exponents, by the asymptotic series (1 − 1/(2x²) + 3/(2x²)² − ...) / (x √π). */
static void scaled_complement(mpfr_ptr value, mpfr_srcptr x) {
    EXACT(square);
    mpfr_sqr(square, x, NEAREST);
    if (mpfr_cmp_d(x, 1e3) < 0) {
        mpfr_exp(square, square, NEAREST);
        mpfr_erfc(value, x, NEAREST);
        mpfr_mul(value, value, square, NEAREST);
        return;
    }
    mpfr_set_ui(value, 1, NEAREST);
    for (int odd = 31; odd >= 1; odd -= 2) {
        mpfr_mul_d(value, value, odd / 2.0, NEAREST);
        mpfr_div(value, value, square, NEAREST);
        mpfr_ui_sub(value, 1, value, NEAREST);
    }
    root_of_pi(square);
    mpfr_mul(square, square, x, NEAREST);
    mpfr_div(value, value, square, NEAREST);
}

static void unary_value(mpfr_ptr value, Op op, mpfr_srcptr parameter, mpfr_srcptr x) {
    switch (op) {
    case OP_POWER:
        mpfr_pow(value, x, parameter, NEAREST);
        break;
    case OP_SIGNED_POWER:
        mpfr_abs(value, x, NEAREST);
        mpfr_pow(value, value, parameter, NEAREST);
        mpfr_copysign(value, value, x, NEAREST);
        break;
    case OP_EXPONENTIAL:
        mpfr_pow(value, parameter, x, NEAREST);
        break;
    case OP_XLOGX:
        mpfr_log(value, x, NEAREST);
        mpfr_mul(value, value, x, NEAREST);
        break;
    case OP_LOGISTIC:
        mpfr_neg(value, x, NEAREST);
        mpfr_exp(value, value, NEAREST);
        mpfr_add_ui(value, value, 1, NEAREST);
        mpfr_ui_div(value, 1, value, NEAREST);
        break;
    case OP_ERFCX:
        scaled_complement(value, x);
        break;
    case OP_ERFINV:
    case OP_ERFCINV:
        invert_error_function(value, op, x);
        break;
    case OP_EXPINT:
        mpfr_neg(value, x, NEAREST);
        mpfr_eint(value, value, NEAREST);
        mpfr_neg(value, value, NEAREST);
        break;
    case OP_LAMBERTW:
        lambert(value, x);
        break;
    default:
        if (OF_RECIPROCAL[op])
            mpfr_ui_div(value, 1, x, NEAREST);
        if (op == OP_ACOT)
            mpfr_clear_divby0();
        if (OF_RECIPROCAL[op])
            OF_RECIPROCAL[op](value, value, NEAREST);
        else if (DIRECT[op])
            DIRECT[op](value, x, NEAREST);
        else
            fail_msg("%s has no definition in MPFR", operator_name(op));
    }
}

/* The two entropies and the perspective: x times a function, and 0 at x = 0 if y has the right sign. */
static void multiple_value(mpfr_ptr value, Op op, mpfr_srcptr x, mpfr_srcptr y) {
    bool admits_zero = op == OP_PERSPECTIVE_EXP ? mpfr_sgn(y) <= 0 : mpfr_sgn(y) >= 0;
    if (mpfr_sgn(x) <= 0) {
        mpfr_set_d(value, mpfr_zero_p(x) && admits_zero ? 0.0 : NAN, NEAREST);
        return;
    }
    if (op == OP_CROSS_ENTROPY)
        mpfr_set(value, y, NEAREST);
    else
        mpfr_div(value, y, x, NEAREST);
    (op == OP_PERSPECTIVE_EXP ? mpfr_exp : mpfr_log)(value, value, NEAREST);
    mpfr_mul(value, value, x, NEAREST);
    if (op != OP_PERSPECTIVE_EXP)
        mpfr_neg(value, value, NEAREST);
}

static void binary_value(mpfr_ptr value, Op op, mpfr_srcptr x, mpfr_srcptr y) {
    static int (*const FUNCTIONS[OP_COUNT])(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t) = {
        [OP_MULTIPLY] = mpfr_mul, [OP_DIVIDE] = mpfr_div, [OP_RAISE] = mpfr_pow,
        [OP_MIN] = mpfr_min,      [OP_MAX] = mpfr_max,    [OP_ATAN2] = mpfr_atan2};
    int order = mpfr_cmp(x, y);
    if (FUNCTIONS[op])
        FUNCTIONS[op](value, x, y, NEAREST);
    else if (op == OP_LESS || op == OP_LESS_EQUAL || op == OP_EQUAL)
        mpfr_set_ui(value, (order < 0 && op != OP_EQUAL) || (order == 0 && op != OP_LESS), NEAREST);
    else
        multiple_value(value, op, x, y);
}

bool exact_value(mpfr_ptr value, Op op, double parameter, mpfr_srcptr x, mpfr_srcptr y, mpfr_srcptr z) {
    if ((op == OP_GAMMA || op == OP_GAMMALN || op == OP_DIGAMMA || op == OP_EXPINT) && mpfr_sgn(x) <= 0)
        return false;
    EXACT(number);
    mpfr_set_d(number, parameter, NEAREST);
    mpfr_clear_flags();
    if (operator_arity(op) == 1)
        unary_value(value, op, number, x);
    else if (operator_arity(op) == 2)
        binary_value(value, op, x, y);
    else
        mpfr_set(value, mpfr_zero_p(x) ? z : y, NEAREST);
    return !mpfr_nan_p(value) && !mpfr_divby0_p();
}
