/* The inverse trigonometric functions of one operand. */
#include "expr/ops/curve.h"

FIXED_LAYOUT(asin_layout, .domain = {-1.0, 1.0}, .left = {TREND_INCREASING, CURVATURE_CONCAVE, {-PI_ABOVE / 2, 0.0}},
             .right = {TREND_INCREASING, CURVATURE_CONVEX, {0.0, PI_ABOVE / 2}})

static double asin_value(const Sample *at) {
    return asin(at->x);
}

static void asin_derivatives(const Sample *at, double *first, double *second) {
    *first = 1.0 / sqrt((1 - at->x) * (1 + at->x));
    *second = at->x * *first * *first * *first;
}

static double asin_inverse(const Sample *at) {
    return sin(at->value);
}

static Slopes asin_slopes(const Region *region) {
    Interval first = enclose_power(enclose_parabola(1.0, -1.0, region->x), -0.5);
    return (Slopes){first, interval_multiply(region->x, enclose_power(first, 3.0))};
}

const Operator ASIN_ROW = {
    .name = "asin",
    .value = asin_value,
    .derivatives = asin_derivatives,
    .slopes = asin_slopes,
    .layout = asin_layout,
    .inverse = asin_inverse,
    CURVE_RULES,
};

FIXED_LAYOUT(acos_layout, .domain = {-1.0, 1.0}, .exact = 1.0,
             .left = {TREND_DECREASING, CURVATURE_CONVEX, {PI_BELOW / 2, PI_ABOVE}},
             .right = {TREND_DECREASING, CURVATURE_CONCAVE, {0.0, PI_ABOVE / 2}})

static double acos_value(const Sample *at) {
    return acos(at->x);
}

static void acos_derivatives(const Sample *at, double *first, double *second) {
    asin_derivatives(at, first, second);
    *first = -*first;
    *second = -*second;
}

static double acos_inverse(const Sample *at) {
    return cos(at->value);
}

static Slopes acos_slopes(const Region *region) {
    return negate_slopes(asin_slopes(region));
}

const Operator ACOS_ROW = {
    .name = "acos",
    .value = acos_value,
    .derivatives = acos_derivatives,
    .slopes = acos_slopes,
    .layout = acos_layout,
    .inverse = acos_inverse,
    CURVE_RULES,
};

FIXED_LAYOUT(atan_layout, .domain = REALS, .left = {TREND_INCREASING, CURVATURE_CONVEX, {-PI_ABOVE / 2, 0.0}},
             .right = {TREND_INCREASING, CURVATURE_CONCAVE, {0.0, PI_ABOVE / 2}})

static double atan_value(const Sample *at) {
    return atan(at->x);
}

static void atan_derivatives(const Sample *at, double *first, double *second) {
    *first = 1.0 / (1 + at->x * at->x);
    *second = -2 * (at->x * *first) * *first;
}

static double atan_inverse(const Sample *at) {
    return tan(clamp_real(at->value, -PI_BELOW / 2, PI_BELOW / 2));
}

static Slopes atan_slopes(const Region *region) {
    Interval first = enclose_power(enclose_parabola(1.0, 1.0, region->x), -1.0);
    return (Slopes){first, interval_multiply(interval_scale(region->x, -2.0), enclose_power(first, 2.0))};
}

const Operator ATAN_ROW = {
    .name = "atan",
    .value = atan_value,
    .derivatives = atan_derivatives,
    .slopes = atan_slopes,
    .layout = atan_layout,
    .inverse = atan_inverse,
    CURVE_RULES,
};
