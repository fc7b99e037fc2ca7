/* The hyperbolic secant, cosecant and cotangent. */
#include "expr/ops/curve.h"
#include "expr/ops/envelope.h"

/* acosh √2. The secant is concave within this distance of 0, and convex outside. */
static const double SECH_INFLECTION = 0.881373587019543;

static double sech_value(const Sample *at) {
    return 1.0 / cosh(at->x);
}

static void sech_derivatives(const Sample *at, double *first, double *second) {
    double tangent = tanh(at->x);
    *first = -at->value * tangent;
    *second = at->value * (2 * tangent * tangent - 1);
}

static Interval sech_enclose(const Region *region) {
    Interval size = interval_abs(region->x);
    Interval range = {curve_enclose_point(region, size.upper).lower, curve_enclose_point(region, size.lower).upper};
    return interval_intersect(range, (Interval){0.0, 1.0});
}

static Slopes sech_slopes(const Region *region) {
    Interval value = sech_enclose(region), tangent = enclose_unary(OP_TANH, region->x);
    return (Slopes){interval_negate(interval_multiply(value, tangent)),
                    interval_multiply(value, enclose_parabola(-1.0, 2.0, tangent))};
}

static bool sech_narrow(Region *region, Interval result) {
    Interval size = enclose_unary(OP_ASECH, result);
    region->x =
        interval_hull(interval_intersect(region->x, interval_negate(size)), interval_intersect(region->x, size));
    return true;
}

static Shape sech_shape(const Region *region) {
    Interval size = interval_abs(region->x);
    Curvature curvature = size.upper <= SECH_INFLECTION   ? CURVATURE_CONCAVE
                          : size.lower >= SECH_INFLECTION ? CURVATURE_CONVEX
                                                          : CURVATURE_UNKNOWN;
    return (Shape){curvature, {trend_of_slope(interval_negate(region->x))}};
}

/* One flank of the bell matters: from below the one with the lower end, and from above the one that holds the point. A
 * line that falls along that flank is then on the right side of the other. */
static bool sech_estimate(const Region *region, const Sample *at, double sign, Estimator *out) {
    Interval x = region->x;
    double flank = (sign > 0.0 ? x.upper >= -x.lower : at->x >= 0.0) ? 1.0 : -1.0;
    Interval outward = with_sign(flank, x);
    Interval cup = sign > 0.0 ? (Interval){SECH_INFLECTION, INFINITY} : (Interval){0.0, SECH_INFLECTION};
    Interval convex = interval_intersect(x, with_sign(flank, cup));
    double far_end = flank * (sign > 0.0 ? outward.lower : outward.upper);
    Bend bend = {region, sign};
    bool found = interval_is_empty(convex)            ? envelope_of_concave(&bend, x, out)
                 : interval_contains(convex, far_end) ? envelope_of_convex(&bend, convex, at->x, out)
                                                      : envelope_of_inflected(&bend, convex, far_end, at->x, out);
    return found && sign * flank * out->slope[0] < 0.0;
}

static double sech_breakpoint(const Region *region, int operand, double near) {
    (void)operand;
    double nearer = copysign(SECH_INFLECTION, near);
    return interval_has_inside(region->x, nearer) ? nearer : -nearer;
}

const Operator SECH_ROW = {
    .name = "sech",
    .arity = 1,
    .value = sech_value,
    .derivatives = sech_derivatives,
    .slopes = sech_slopes,
    .enclose = sech_enclose,
    .narrow = sech_narrow,
    .shape = sech_shape,
    .estimate = sech_estimate,
    .breakpoint = sech_breakpoint,
};

FIXED_LAYOUT(csch_layout, .domain = REALS, .has_pole = true, .exact = INFINITY,
             .left = {TREND_DECREASING, CURVATURE_CONCAVE, UP_TO_ZERO},
             .right = {TREND_DECREASING, CURVATURE_CONVEX, FROM_ZERO})

static double csch_value(const Sample *at) {
    return 1.0 / sinh(at->x);
}

static void csch_derivatives(const Sample *at, double *first, double *second) {
    *first = -at->value / tanh(at->x);
    *second = at->value * (1 + 2 * at->value * at->value);
}

static double csch_inverse(const Sample *at) {
    return copysign(asinh(1.0 / at->value), at->x);
}

static Slopes csch_slopes(const Region *region) {
    Interval value = curve_enclose(region);
    return (Slopes){interval_negate(interval_multiply(value, enclose_unary(OP_COTH, region->x))),
                    interval_multiply(value, enclose_parabola(1.0, 2.0, value))};
}

const Operator CSCH_ROW = {
    .name = "csch",
    .value = csch_value,
    .derivatives = csch_derivatives,
    .slopes = csch_slopes,
    .layout = csch_layout,
    .inverse = csch_inverse,
    CURVE_RULES,
};

FIXED_LAYOUT(coth_layout, .domain = REALS, .has_pole = true, .exact = INFINITY,
             .left = {TREND_DECREASING, CURVATURE_CONCAVE, {-INFINITY, -1.0}},
             .right = {TREND_DECREASING, CURVATURE_CONVEX, {1.0, INFINITY}})

static double coth_value(const Sample *at) {
    return 1.0 / tanh(at->x);
}

static void coth_derivatives(const Sample *at, double *first, double *second) {
    double cosecant = 1.0 / sinh(at->x); /* 1 − value² would cancel */
    *first = -cosecant * cosecant;
    *second = -2 * at->value * *first;
}

static double coth_inverse(const Sample *at) {
    return operator_value(OP_ACOTH, 0.0, &at->value);
}

static Slopes coth_slopes(const Region *region) {
    Interval square = enclose_power(enclose_unary(OP_CSCH, region->x), 2.0);
    return (Slopes){interval_negate(square), interval_multiply(interval_scale(square, 2.0), curve_enclose(region))};
}

const Operator COTH_ROW = {
    .name = "coth",
    .value = coth_value,
    .derivatives = coth_derivatives,
    .slopes = coth_slopes,
    .layout = coth_layout,
    .inverse = coth_inverse,
    CURVE_RULES,
};
