/* The inverses of the reciprocal trigonometric and hyperbolic functions: asec x = acos(1/x), and so on. They are not
 * computed that way, as 1/x loses digits near 1 and overflows near 0. */
#include "expr/ops/curve.h"

/* √(x² − 1) */
static long double other_leg(long double x) {
    return sqrtl((fabsl(x) - 1) * (fabsl(x) + 1));
}

/* Of f(1/x), from those of the operator f. */
static Slopes slopes_through_reciprocal(Op op, Interval x) {
    Interval inverse = enclose_power(x, -1.0), square = enclose_power(inverse, 2.0), first, second;
    if (!operator_enclose_derivatives(op, 0.0, inverse, &first, &second))
        return (Slopes){INTERVAL_EMPTY, INTERVAL_EMPTY};
    Interval bending =
        interval_add(interval_multiply(second, square), interval_multiply(first, interval_scale(inverse, 2.0)));
    return (Slopes){interval_negate(interval_multiply(first, square)), interval_multiply(bending, square)};
}

FIXED_LAYOUT(asec_layout, .domain = REALS, .has_pole = true, .hole = 1.0, .exact = 1.0,
             .left = {TREND_INCREASING, CURVATURE_CONVEX, {PI_BELOW / 2, PI_ABOVE}},
             .right = {TREND_INCREASING, CURVATURE_CONCAVE, {0.0, PI_ABOVE / 2}})

static double asec_value(const Sample *at) {
    return (double)atan2l(other_leg(at->x), copysign(1.0, at->x));
}

static void asec_derivatives(const Sample *at, double *first, double *second) {
    long double leg = other_leg(at->x), slope = 1 / (fabs(at->x) * leg);
    *first = (double)slope;
    *second = (double)(-slope * (1 / at->x + at->x / (leg * leg)));
}

static double asec_inverse(const Sample *at) {
    return copysign(1.0 / cos(at->value), at->x);
}

static Slopes asec_slopes(const Region *region) {
    return slopes_through_reciprocal(OP_ACOS, region->x);
}

const Operator ASEC_ROW = {
    .name = "asec",
    .value = asec_value,
    .derivatives = asec_derivatives,
    .slopes = asec_slopes,
    .layout = asec_layout,
    .inverse = asec_inverse,
    CURVE_RULES,
};

FIXED_LAYOUT(acsc_layout, .domain = REALS, .has_pole = true, .hole = 1.0, .exact = INFINITY,
             .left = {TREND_DECREASING, CURVATURE_CONCAVE, {-PI_ABOVE / 2, 0.0}},
             .right = {TREND_DECREASING, CURVATURE_CONVEX, {0.0, PI_ABOVE / 2}})

static double acsc_value(const Sample *at) {
    return (double)atan2l(copysign(1.0, at->x), other_leg(at->x));
}

static void acsc_derivatives(const Sample *at, double *first, double *second) {
    asec_derivatives(at, first, second);
    *first = -*first;
    *second = -*second;
}

static double acsc_inverse(const Sample *at) {
    return copysign(1.0 / sin(at->value), at->x);
}

static Slopes acsc_slopes(const Region *region) {
    return slopes_through_reciprocal(OP_ASIN, region->x);
}

const Operator ACSC_ROW = {
    .name = "acsc",
    .value = acsc_value,
    .derivatives = acsc_derivatives,
    .slopes = acsc_slopes,
    .layout = acsc_layout,
    .inverse = acsc_inverse,
    CURVE_RULES,
};

FIXED_LAYOUT(acot_layout, .domain = REALS, .has_jump = true, .exact = INFINITY,
             .left = {TREND_DECREASING, CURVATURE_CONCAVE, {-PI_ABOVE / 2, 0.0}},
             .right = {TREND_DECREASING, CURVATURE_CONVEX, {0.0, PI_ABOVE / 2}})

static double acot_value(const Sample *at) {
    return atan2(at->x < 0.0 ? -1.0 : 1.0, fabs(at->x));
}

static void acot_derivatives(const Sample *at, double *first, double *second) {
    *first = -1.0 / (1 + at->x * at->x);
    *second = 2 * (at->x * *first) * *first;
}

static double acot_inverse(const Sample *at) {
    return copysign(1.0 / tan(min_real(fabs(at->value), PI_BELOW / 2)), at->x);
}

static Slopes acot_slopes(const Region *region) {
    Slopes slopes = {INTERVAL_EMPTY, INTERVAL_EMPTY};
    if (region->x.lower >= 0.0 || region->x.upper < 0.0)
        operator_enclose_derivatives(OP_ATAN, 0.0, region->x, &slopes.first, &slopes.second);
    return negate_slopes(slopes);
}

/* Across the jump, the envelope is two lines from the extreme value at 0 to the ends of the box. */
static bool acot_estimate(const Region *region, const Sample *at, double sign, Estimator *out) {
    if (region->x.lower >= 0.0 || region->x.upper < 0.0)
        return curve_estimate(region, at, sign, out);
    double end = at->x < 0.0 ? region->x.lower : region->x.upper, extreme = -PI_ABOVE / 2;
    if (end == 0.0 || isinf(end))
        return false;
    double rise = max_real(subtract_down(with_sign(sign, curve_enclose_point(region, end)).lower, extreme), 0.0);
    *out = (Estimator){{copysign(divide_down(rise, fabs(end)), end)}, extreme};
    return true;
}

const Operator ACOT_ROW = {
    .name = "acot",
    .arity = 1,
    .value = acot_value,
    .derivatives = acot_derivatives,
    .slopes = acot_slopes,
    .layout = acot_layout,
    .inverse = acot_inverse,
    .enclose = curve_enclose,
    .narrow = curve_narrow,
    .shape = curve_shape,
    .estimate = acot_estimate,
    .breakpoint = curve_breakpoint,
};

FIXED_LAYOUT(asech_layout, .domain = {0.0, 1.0}, .is_open = true, .keeps_upper_end = true, .center = M_SQRT1_2,
             .exact = 1.0, .left = {TREND_DECREASING, CURVATURE_CONVEX, FROM_ZERO},
             .right = {TREND_DECREASING, CURVATURE_CONCAVE, FROM_ZERO})

static double asech_value(const Sample *at) {
    long double x = at->x;
    return x < 0.0 ? NAN : (double)asinhl(sqrtl((1 - x) * (1 + x)) / x);
}

static void asech_derivatives(const Sample *at, double *first, double *second) {
    double rest = (1 - at->x) * (1 + at->x);
    *first = -1.0 / (at->x * sqrt(rest));
    *second = *first * (at->x / rest - 1 / at->x);
}

static double asech_inverse(const Sample *at) {
    return 1.0 / cosh(at->value);
}

static Slopes asech_slopes(const Region *region) {
    return slopes_through_reciprocal(OP_ACOSH, curve_within_domain(region).x);
}

const Operator ASECH_ROW = {
    .name = "asech",
    .value = asech_value,
    .derivatives = asech_derivatives,
    .slopes = asech_slopes,
    .layout = asech_layout,
    .inverse = asech_inverse,
    CURVE_RULES,
};

FIXED_LAYOUT(acsch_layout, .domain = REALS, .has_pole = true, .exact = INFINITY,
             .left = {TREND_DECREASING, CURVATURE_CONCAVE, UP_TO_ZERO},
             .right = {TREND_DECREASING, CURVATURE_CONVEX, FROM_ZERO})

static double acsch_value(const Sample *at) {
    return (double)asinhl(1.0L / at->x);
}

static void acsch_derivatives(const Sample *at, double *first, double *second) {
    double length = hypot(1.0, at->x);
    *first = -1.0 / fabs(at->x) / length;
    *second = -*first * (1 / at->x + at->x / length / length);
}

static double acsch_inverse(const Sample *at) {
    return copysign(1.0 / sinh(at->value), at->x);
}

static Slopes acsch_slopes(const Region *region) {
    return slopes_through_reciprocal(OP_ASINH, region->x);
}

const Operator ACSCH_ROW = {
    .name = "acsch",
    .value = acsch_value,
    .derivatives = acsch_derivatives,
    .slopes = acsch_slopes,
    .layout = acsch_layout,
    .inverse = acsch_inverse,
    CURVE_RULES,
};

FIXED_LAYOUT(acoth_layout, .domain = REALS, .has_pole = true, .hole = 1.0, .is_open = true, .exact = INFINITY,
             .left = {TREND_DECREASING, CURVATURE_CONCAVE, UP_TO_ZERO},
             .right = {TREND_DECREASING, CURVATURE_CONVEX, FROM_ZERO})

static double acoth_value(const Sample *at) {
    return fabs(at->x) < 1.0 ? NAN : copysign(log1p(2 / (fabs(at->x) - 1)) / 2, at->x);
}

static void acoth_derivatives(const Sample *at, double *first, double *second) {
    *first = -1.0 / (fabs(at->x) - 1) / (fabs(at->x) + 1);
    *second = 2 * (at->x * *first) * *first;
}

static double acoth_inverse(const Sample *at) {
    return copysign(1.0 / tanh(at->value), at->x);
}

static Slopes acoth_slopes(const Region *region) {
    return slopes_through_reciprocal(OP_ATANH, region->x);
}

const Operator ACOTH_ROW = {
    .name = "acoth",
    .value = acoth_value,
    .derivatives = acoth_derivatives,
    .slopes = acoth_slopes,
    .layout = acoth_layout,
    .inverse = acoth_inverse,
    CURVE_RULES,
};
