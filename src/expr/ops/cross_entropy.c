/* The cross entropy −x log y, as a product of x >= 0 and a logarithm, except that x = 0 also admits y = 0. */
#include "expr/ops/affine.h"

static double cross_entropy_value(const Sample *at) {
    if (at->x < 0.0 || at->y < 0.0)
        return NAN;
    return at->x == 0.0 ? 0.0 : -at->x * log(at->y);
}

static void cross_entropy_derivatives(const Sample *at, double *first, double *second) {
    first[0] = -log(at->y);
    second[1] = -1.0 / fabs(at->y);
    if (at->x == 0.0)
        return;
    first[1] = -at->x / at->y;
    second[2] = -first[1] / at->y;
}

static void gather_factors(const Region *region, Interval factors[2]) {
    factors[0] = interval_intersect(region->x, INTERVAL_NONNEGATIVE);
    factors[1] = enclose_unary(OP_LOG, region->y);
}

/* The y that go with x = 0. */
static Interval heights_at_zero(const Region *region) {
    return interval_contains(region->x, 0.0) ? interval_intersect(region->y, INTERVAL_NONNEGATIVE) : INTERVAL_EMPTY;
}

static Interval cross_entropy_enclose(const Region *region) {
    Interval factors[2];
    gather_factors(region, factors);
    Interval range = interval_negate(interval_multiply(factors[0], factors[1]));
    return interval_is_empty(heights_at_zero(region)) ? range : interval_hull(range, interval_point(0.0));
}

static bool cross_entropy_narrow(Region *region, Interval result) {
    Interval factors[2], y = region->y, at_zero = heights_at_zero(region);
    gather_factors(region, factors);
    if (!operator_narrow(OP_MULTIPLY, 0.0, interval_negate(result), factors) ||
        !operator_narrow(OP_LOG, 0.0, factors[1], &y))
        factors[0] = y = INTERVAL_EMPTY;
    bool keeps_zero = interval_contains(result, 0.0) && !interval_is_empty(at_zero);
    region->x = keeps_zero ? interval_hull(factors[0], interval_point(0.0)) : factors[0];
    region->y = keeps_zero ? at_zero : y;
    return true;
}

static Shape cross_entropy_shape(const Region *region) {
    Curvature curvature = interval_is_point(region->y)   ? CURVATURE_LINEAR
                          : interval_is_point(region->x) ? CURVATURE_CONVEX
                                                         : CURVATURE_UNKNOWN;
    return (Shape){curvature, {trend_of_slope(interval_subtract(interval_point(1.0), region->y)), TREND_DECREASING}};
}

/* Estimates the product, then the logarithm in that. By continuity along x = 0 it holds at the origin too. */
static bool cross_entropy_estimate(const Region *region, const Sample *at, double sign, Estimator *out) {
    Interval factors[2];
    gather_factors(region, factors);
    LooseAffine product, logarithm;
    double at_factors[] = {at->x, log(max_real(at->y, DBL_MIN))};
    if (!estimate_multiple(interval_point(-sign), OP_MULTIPLY, 0.0, factors, at_factors, &product) ||
        !estimate_multiple(product.slope[1], OP_LOG, 0.0, &region->y, &at->y, &logarithm))
        return false;
    LooseAffine whole = {{product.slope[0], logarithm.slope[0]}, interval_add(product.constant, logarithm.constant)};
    *out = settle_below(&whole, region);
    return true;
}

static bool cross_entropy_is_total(const Region *region) {
    return operator_is_total(OP_RELATIVE_ENTROPY, 0.0, (Interval[]){region->x, region->y});
}

const Operator CROSS_ENTROPY_ROW = {
    .name = "crossentropy",
    .arity = 2,
    .value = cross_entropy_value,
    .derivatives = cross_entropy_derivatives,
    .enclose = cross_entropy_enclose,
    .narrow = cross_entropy_narrow,
    .shape = cross_entropy_shape,
    .estimate = cross_entropy_estimate,
    .is_total = cross_entropy_is_total,
};
