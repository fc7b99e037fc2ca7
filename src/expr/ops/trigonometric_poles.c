/* Tangent, cotangent, secant and cosecant. Between two poles the first two are monotone with one inflection, and the
 * others have one curvature. The signs of the denominator at the ends of a box tell whether it holds a pole. */
#include "expr/ops/curve.h"
#include "expr/ops/envelope.h"
#include "expr/ops/period.h"

static bool divides_by_sine(const Region *region) {
    return region->row == &COT_ROW || region->row == &CSC_ROW;
}

static double denominator_at(const Region *region, double x) {
    return divides_by_sine(region) ? sin(x) : cos(x);
}

/* Only the pole at 0 is a double. The sign of zero tells libm from which side it is approached. */
static Interval signed_ends(Interval x) {
    return (Interval){x.lower + 0.0, x.upper == 0.0 ? -0.0 : x.upper};
}

/* It may end at one. */
static bool is_between_poles(const Region *region) {
    Interval x = signed_ends(region->x);
    return is_within_half_period(x) &&
           !signbit(denominator_at(region, x.lower)) == !signbit(denominator_at(region, x.upper));
}

static bool is_only_a_pole(const Region *region) {
    return divides_by_sine(region) && region->x.lower == 0.0 && region->x.upper == 0.0;
}

static bool avoids_poles(const Region *region) {
    return is_between_poles(region) && !(divides_by_sine(region) && interval_contains(region->x, 0.0));
}

static double pole_near(const Region *region, double near) {
    return nearest_in_period(region->x, near, divides_by_sine(region) ? 0.0 : M_PI_2, M_PI);
}

static double value_at(const Region *region, double x) {
    return region->row->value(&(Sample){.x = x});
}

static Interval tangent_enclose(const Region *region) {
    if (!is_between_poles(region))
        return is_only_a_pole(region) ? INTERVAL_EMPTY : INTERVAL_ALL;
    Interval x = signed_ends(region->x);
    return interval_hull(curve_enclose_point(region, x.lower), curve_enclose_point(region, x.upper));
}

/* At most the first operand from x on whose value lies in the result. */
static double tangent_advance(const Region *region, double x, Interval result) {
    if (isinf(x) || interval_meets(curve_enclose_point(region, x + 0.0), result))
        return x;
    return next_in_period(x, divides_by_sine(region) ? atan2(1.0, result.upper) : atan(result.lower), M_PI);
}

static bool tangent_narrow(Region *region, Interval result) {
    region->x = (Interval){tangent_advance(region, region->x.lower, result),
                           -tangent_advance(region, -region->x.upper, interval_negate(result))};
    return !is_only_a_pole(region);
}

static Shape tangent_shape(const Region *region) {
    if (!is_between_poles(region))
        return (Shape){0};
    Interval x = signed_ends(region->x), value = between(value_at(region, x.lower), value_at(region, x.upper));
    Curvature curvature = value.lower >= 0.0 ? CURVATURE_CONVEX : value.upper <= 0.0 ? CURVATURE_CONCAVE : 0;
    return (Shape){curvature, {divides_by_sine(region) ? TREND_DECREASING : TREND_INCREASING}};
}

static bool estimate_one_curvature(const Region *region, Curvature curvature, const Sample *at, double sign,
                                   Estimator *out) {
    Bend bend = {region, sign};
    Interval x = signed_ends(region->x);
    return curvature == (sign > 0.0 ? CURVATURE_CONVEX : CURVATURE_CONCAVE) ? envelope_of_convex(&bend, x, at->x, out)
                                                                            : envelope_of_concave(&bend, x, out);
}

static double inflection_offset(const Region *region) {
    return divides_by_sine(region) ? M_PI_2 : 0.0;
}

static bool tangent_estimate(const Region *region, const Sample *at, double sign, Estimator *out) {
    Shape shape = tangent_shape(region);
    if (shape.trend[0] == TREND_UNKNOWN || fabs(at->x) > LARGEST_PHASE)
        return false;
    if (shape.curvature != CURVATURE_UNKNOWN)
        return estimate_one_curvature(region, shape.curvature, at, sign, out);
    /* The error in the inflection's place counts to the third power, far less than the rounding of slope · x. */
    Interval x = signed_ends(region->x);
    double offset = inflection_offset(region),
           inflection = offset + M_PI * rint(((x.lower + x.upper) / 2 - offset) / M_PI);
    if (!interval_has_inside(x, inflection))
        return false;
    Bend bend = {region, sign};
    return (sign > 0.0) == (shape.trend[0] == TREND_INCREASING)
               ? envelope_of_inflected(&bend, (Interval){inflection, x.upper}, x.lower, at->x, out)
               : envelope_of_inflected(&bend, (Interval){x.lower, inflection}, x.upper, at->x, out);
}

/* Poles come before inflections: nothing can be estimated across one. */
static double tangent_breakpoint(const Region *region, int operand, double near) {
    (void)operand;
    double pole = pole_near(region, near);
    return isnan(pole) ? nearest_in_period(region->x, near, inflection_offset(region), M_PI) : pole;
}

static Slopes tangent_slopes(const Region *region) {
    Interval value = tangent_enclose(region), size = enclose_parabola(1.0, 1.0, value);
    return (Slopes){with_sign(divides_by_sine(region) ? -1.0 : 1.0, size),
                    interval_multiply(interval_scale(value, 2.0), size)};
}

#define TANGENT_RULES                                                                                                  \
    .arity = 1, .slopes = tangent_slopes, .enclose = tangent_enclose, .narrow = tangent_narrow,                        \
    .shape = tangent_shape, .estimate = tangent_estimate, .is_total = avoids_poles, .breakpoint = tangent_breakpoint

static double tan_value(const Sample *at) {
    return accurate_tan(at->x);
}

static void tan_derivatives(const Sample *at, double *first, double *second) {
    *first = 1 + at->value * at->value;
    *second = 2 * at->value * *first;
}

static Interval tan_enclose_point(const Sample *at) {
    return at->x == 0.0 ? interval_point(0.0) : libm_interval(accurate_tan(at->x));
}

const Operator TAN_ROW = {
    .name = "tan",
    .value = tan_value,
    .derivatives = tan_derivatives,
    .enclose_point = tan_enclose_point,
    TANGENT_RULES,
};

static double cot_value(const Sample *at) {
    return 1.0 / accurate_tan(at->x);
}

static void cot_derivatives(const Sample *at, double *first, double *second) {
    tan_derivatives(at, first, second);
    *first = -*first;
}

const Operator COT_ROW = {
    .name = "cot",
    .value = cot_value,
    .derivatives = cot_derivatives,
    TANGENT_RULES,
};

static Op denominator_of(const Region *region) {
    return divides_by_sine(region) ? OP_SIN : OP_COS;
}

static Interval secant_enclose(const Region *region) {
    return interval_divide(interval_point(1.0), enclose_unary(denominator_of(region), region->x));
}

static bool secant_narrow(Region *region, Interval result) {
    Interval kept = INTERVAL_EMPTY;
    for (int sign = -1; sign <= 1; sign += 2) {
        Interval x = region->x, part = interval_intersect(result, with_sign(sign, (Interval){1.0, INFINITY}));
        if (operator_narrow(denominator_of(region), 0.0, interval_divide(interval_point(1.0), part), &x))
            kept = interval_hull(kept, x);
    }
    region->x = kept;
    return !is_only_a_pole(region);
}

static double slope_at(const Region *region, double x) {
    double first = 0.0, second = 0.0;
    region->row->derivatives(&(Sample){.x = x, .value = value_at(region, x)}, &first, &second);
    return first;
}

static Shape secant_shape(const Region *region) {
    if (!is_between_poles(region))
        return (Shape){0};
    Interval x = signed_ends(region->x);
    return (Shape){value_at(region, x.lower) > 0.0 ? CURVATURE_CONVEX : CURVATURE_CONCAVE,
                   {trend_of_slope(between(slope_at(region, x.lower), slope_at(region, x.upper)))}};
}

static bool secant_estimate(const Region *region, const Sample *at, double sign, Estimator *out) {
    Curvature curvature = secant_shape(region).curvature;
    return curvature != CURVATURE_UNKNOWN && fabs(at->x) <= LARGEST_PHASE &&
           estimate_one_curvature(region, curvature, at, sign, out);
}

static double secant_breakpoint(const Region *region, int operand, double near) {
    (void)operand;
    return pole_near(region, near);
}

static Slopes secant_slopes(const Region *region) {
    Interval value = secant_enclose(region);
    Interval rate =
        divides_by_sine(region) ? interval_negate(enclose_unary(OP_COT, region->x)) : enclose_unary(OP_TAN, region->x);
    return (Slopes){interval_multiply(value, rate), interval_multiply(value, enclose_parabola(-1.0, 2.0, value))};
}

#define SECANT_RULES                                                                                                   \
    .arity = 1, .slopes = secant_slopes, .enclose = secant_enclose, .narrow = secant_narrow, .shape = secant_shape,    \
    .estimate = secant_estimate, .is_total = avoids_poles, .breakpoint = secant_breakpoint

static double sec_value(const Sample *at) {
    return 1.0 / accurate_cos(at->x);
}

static void sec_derivatives(const Sample *at, double *first, double *second) {
    *first = at->value * tan(at->x);
    *second = at->value * (2 * at->value * at->value - 1);
}

const Operator SEC_ROW = {
    .name = "sec",
    .value = sec_value,
    .derivatives = sec_derivatives,
    SECANT_RULES,
};

static double csc_value(const Sample *at) {
    return 1.0 / accurate_sin(at->x);
}

static void csc_derivatives(const Sample *at, double *first, double *second) {
    *first = -at->value / tan(at->x);
    *second = at->value * (2 * at->value * at->value - 1);
}

const Operator CSC_ROW = {
    .name = "csc",
    .value = csc_value,
    .derivatives = csc_derivatives,
    SECANT_RULES,
};
