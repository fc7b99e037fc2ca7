/* The error function, its complements and their inverses. */
#include "expr/ops/curve.h"
#include "expr/ops/special.h"

FIXED_LAYOUT(erf_layout, .domain = REALS, .left = {TREND_INCREASING, CURVATURE_CONVEX, {-1.0, 0.0}},
             .right = {TREND_INCREASING, CURVATURE_CONCAVE, {0.0, 1.0}})

static double erf_value(const Sample *at) {
    return erf(at->x);
}

static void erf_derivatives(const Sample *at, double *first, double *second) {
    *first = M_2_SQRTPI * exp(-at->x * at->x);
    *second = -2 * (at->x * *first);
}

static double erf_inverse(const Sample *at) {
    return special_erfinv(at->value);
}

static Slopes erf_slopes(const Region *region) {
    Interval bell = enclose_unary(OP_EXP, enclose_parabola(0.0, -1.0, region->x));
    Interval first = interval_multiply(libm_interval(M_2_SQRTPI), bell);
    return (Slopes){first, interval_multiply(interval_scale(region->x, -2.0), first)};
}

const Operator ERF_ROW = {
    .name = "erf",
    .value = erf_value,
    .derivatives = erf_derivatives,
    .slopes = erf_slopes,
    .layout = erf_layout,
    .inverse = erf_inverse,
    CURVE_RULES,
};

FIXED_LAYOUT(erfc_layout, .domain = REALS, .left = {TREND_DECREASING, CURVATURE_CONCAVE, {1.0, 2.0}},
             .right = {TREND_DECREASING, CURVATURE_CONVEX, {0.0, 1.0}})

static double erfc_value(const Sample *at) {
    return (double)erfcl(at->x);
}

static void erfc_derivatives(const Sample *at, double *first, double *second) {
    erf_derivatives(at, first, second);
    *first = -*first;
    *second = -*second;
}

static double erfc_inverse(const Sample *at) {
    return special_erfcinv(at->value);
}

static Slopes erfc_slopes(const Region *region) {
    return negate_slopes(erf_slopes(region));
}

const Operator ERFC_ROW = {
    .name = "erfc",
    .value = erfc_value,
    .derivatives = erfc_derivatives,
    .slopes = erfc_slopes,
    .layout = erfc_layout,
    .inverse = erfc_inverse,
    CURVE_RULES,
};

FIXED_LAYOUT(erfcx_layout, .domain = REALS, .center = -INFINITY,
             .right = {TREND_DECREASING, CURVATURE_CONVEX, FROM_ZERO})

static double erfcx_value(const Sample *at) {
    return special_erfcx(at->x).value;
}

static void erfcx_derivatives(const Sample *at, double *first, double *second) {
    Taylor erfcx = special_erfcx(at->x);
    *first = erfcx.first;
    *second = erfcx.second;
}

const Operator ERFCX_ROW = {
    .name = "erfcx",
    .value = erfcx_value,
    .derivatives = erfcx_derivatives,
    .slopes = curve_monotone_slopes,
    .layout = erfcx_layout,
    CURVE_RULES,
};

/* Of either inverse, whose slope has this sign, from its value. */
static void quantile_derivatives(double sign, double value, double *first, double *second) {
    *first = sign * exp(value * value) / M_2_SQRTPI;
    *second = 2 * value * *first * *first;
}

static Slopes quantile_slopes(double sign, Interval value) {
    Interval size = interval_divide(enclose_unary(OP_EXP, enclose_power(value, 2.0)), libm_interval(M_2_SQRTPI));
    return (Slopes){with_sign(sign, size), interval_multiply(interval_scale(value, 2.0), enclose_power(size, 2.0))};
}

FIXED_LAYOUT(erfinv_layout, .domain = {-1.0, 1.0}, .is_open = true,
             .left = {TREND_INCREASING, CURVATURE_CONCAVE, UP_TO_ZERO},
             .right = {TREND_INCREASING, CURVATURE_CONVEX, FROM_ZERO})

static double erfinv_value(const Sample *at) {
    return special_erfinv(at->x);
}

static void erfinv_derivatives(const Sample *at, double *first, double *second) {
    quantile_derivatives(1.0, at->value, first, second);
}

static double erfinv_inverse(const Sample *at) {
    return erf(at->value);
}

static Slopes erfinv_slopes(const Region *region) {
    return quantile_slopes(1.0, curve_enclose(region));
}

const Operator ERFINV_ROW = {
    .name = "erfinv",
    .value = erfinv_value,
    .derivatives = erfinv_derivatives,
    .slopes = erfinv_slopes,
    .layout = erfinv_layout,
    .inverse = erfinv_inverse,
    CURVE_RULES,
};

FIXED_LAYOUT(erfcinv_layout, .domain = {0.0, 2.0}, .is_open = true, .center = 1.0, .exact = 1.0,
             .left = {TREND_DECREASING, CURVATURE_CONVEX, FROM_ZERO},
             .right = {TREND_DECREASING, CURVATURE_CONCAVE, UP_TO_ZERO})

static double erfcinv_value(const Sample *at) {
    return special_erfcinv(at->x);
}

static void erfcinv_derivatives(const Sample *at, double *first, double *second) {
    quantile_derivatives(-1.0, at->value, first, second);
}

static double erfcinv_inverse(const Sample *at) {
    return erfc(at->value);
}

static Slopes erfcinv_slopes(const Region *region) {
    return quantile_slopes(-1.0, curve_enclose(region));
}

const Operator ERFCINV_ROW = {
    .name = "erfcinv",
    .value = erfcinv_value,
    .derivatives = erfcinv_derivatives,
    .slopes = erfcinv_slopes,
    .layout = erfcinv_layout,
    .inverse = erfcinv_inverse,
    CURVE_RULES,
};
