/* Sine and cosine. Over at most half a period, the signs at the two ends tell what happens between them, and
 * libm gets those right at any magnitude. Only narrowing and estimators need the place of an operand in its period. */
#include "expr/ops/curve.h"
#include "expr/ops/envelope.h"
#include "expr/ops/period.h"

static bool is_sine(const Region *region) {
    return region->row == &SIN_ROW;
}

static double wave_at(const Region *region, double x) {
    return is_sine(region) ? sin(x) : cos(x);
}

static double wave_slope_at(const Region *region, double x) {
    return is_sine(region) ? cos(x) : -sin(x);
}

static Interval wave_enclose_point(const Sample *at, double value) {
    return at->x == 0.0 ? interval_point(value) : interval_intersect(libm_interval(value), (Interval){-1.0, 1.0});
}

static Interval enclose_half_period(const Region *region, Interval x) {
    Interval range = interval_hull(curve_enclose_point(region, x.lower), curve_enclose_point(region, x.upper));
    double first = wave_slope_at(region, x.lower), last = wave_slope_at(region, x.upper);
    if (first > 0.0 && last < 0.0)
        range.upper = 1.0;
    if (first < 0.0 && last > 0.0)
        range.lower = -1.0;
    return range;
}

static Interval wave_enclose(const Region *region) {
    Interval x = region->x;
    if (is_within_half_period(x))
        return enclose_half_period(region, x);
    double middle = x.lower / 2 + x.upper / 2;
    Interval left = {x.lower, middle}, right = {middle, x.upper};
    if (!interval_is_bounded(x) || !is_within_half_period(left) || !is_within_half_period(right))
        return (Interval){-1.0, 1.0};
    return interval_hull(enclose_half_period(region, left), enclose_half_period(region, right));
}

/* At most the first operand from x on whose value lies in the result, which lies in [−1, 1]. */
static double wave_advance(const Region *region, double x, Interval result) {
    if (isinf(x))
        return x;
    Interval value = curve_enclose_point(region, x);
    if (value.upper < result.lower)
        return next_in_period(x, is_sine(region) ? asin(result.lower) : -acos(result.lower), 2 * M_PI);
    if (value.lower > result.upper)
        return next_in_period(x, is_sine(region) ? M_PI - asin(result.upper) : acos(result.upper), 2 * M_PI);
    return x;
}

static bool wave_narrow(Region *region, Interval result) {
    if (result.lower <= -1.0 && result.upper >= 1.0)
        return true;
    result = interval_intersect(result, (Interval){-1.0, 1.0});
    if (interval_is_empty(result))
        return false;
    Interval mirrored = is_sine(region) ? interval_negate(result) : result;
    region->x =
        (Interval){wave_advance(region, region->x.lower, result), -wave_advance(region, -region->x.upper, mirrored)};
    return true;
}

static Shape wave_shape(const Region *region) {
    Interval x = region->x;
    if (!is_within_half_period(x))
        return (Shape){0};
    Interval value = between(wave_at(region, x.lower), wave_at(region, x.upper));
    Curvature curvature = value.lower >= 0.0 ? CURVATURE_CONCAVE : value.upper <= 0.0 ? CURVATURE_CONVEX : 0;
    return (Shape){curvature,
                   {trend_of_slope(between(wave_slope_at(region, x.lower), wave_slope_at(region, x.upper)))}};
}

/* Only the stretch between the two troughs around the point matters. From its lower end the envelope follows the
 * function while it is convex, then runs straight to the other end. A line that rises that way stays below the rest. */
static bool wave_estimate(const Region *region, const Sample *at, double sign, Estimator *out) {
    if (fabs(at->x) > LARGEST_PHASE)
        return false;
    double first_trough = is_sine(region) ? -sign * M_PI_2 : sign > 0.0 ? M_PI : 0.0;
    double trough = first_trough + 2 * M_PI * floor((at->x - first_trough) / (2 * M_PI));
    Interval stretch = {trough, trough + 2 * M_PI}, span = interval_intersect(region->x, stretch);
    if (interval_is_empty(span) || (span.lower == stretch.lower && span.upper == stretch.upper))
        return false;

    bool rises = span.lower - stretch.lower <= stretch.upper - span.upper;
    Interval cup = rises ? (Interval){trough, trough + M_PI_2} : (Interval){stretch.upper - M_PI_2, stretch.upper};
    Interval convex = interval_intersect(span, cup);
    double far_end = rises ? span.upper : span.lower;
    Bend bend = {region, sign};
    bool found = interval_is_empty(convex)            ? envelope_of_concave(&bend, span, out)
                 : interval_contains(convex, far_end) ? envelope_of_convex(&bend, convex, at->x, out)
                                                      : envelope_of_inflected(&bend, convex, far_end, at->x, out);
    if (!found || !isfinite(out->constant) || (rises ? out->slope[0] < 0.0 : out->slope[0] > 0.0))
        return false;
    /* A misplaced trough or inflection costs at most the square of the error in its place. */
    double misplacement = PHASE_ERROR * (fabs(trough) + 2 * M_PI);
    out->constant = subtract_down(out->constant, misplacement * misplacement);
    return true;
}

static double wave_breakpoint(const Region *region, int operand, double near) {
    (void)operand;
    return nearest_in_period(region->x, near, is_sine(region) ? 0.0 : M_PI_2, M_PI);
}

#define WAVE_RULES                                                                                                     \
    .arity = 1, .enclose = wave_enclose, .narrow = wave_narrow, .shape = wave_shape, .estimate = wave_estimate,        \
    .breakpoint = wave_breakpoint

static double sin_value(const Sample *at) {
    return accurate_sin(at->x);
}

static void sin_derivatives(const Sample *at, double *first, double *second) {
    *first = cos(at->x);
    *second = -at->value;
}

static Interval sin_enclose_point(const Sample *at) {
    return wave_enclose_point(at, accurate_sin(at->x));
}

static Slopes sin_slopes(const Region *region) {
    return (Slopes){enclose_unary(OP_COS, region->x), interval_negate(wave_enclose(region))};
}

const Operator SIN_ROW = {
    .name = "sin",
    .value = sin_value,
    .derivatives = sin_derivatives,
    .slopes = sin_slopes,
    .enclose_point = sin_enclose_point,
    WAVE_RULES,
};

static double cos_value(const Sample *at) {
    return accurate_cos(at->x);
}

static void cos_derivatives(const Sample *at, double *first, double *second) {
    *first = -sin(at->x);
    *second = -at->value;
}

static Interval cos_enclose_point(const Sample *at) {
    return wave_enclose_point(at, accurate_cos(at->x));
}

static Slopes cos_slopes(const Region *region) {
    return (Slopes){interval_negate(enclose_unary(OP_SIN, region->x)), interval_negate(wave_enclose(region))};
}

const Operator COS_ROW = {
    .name = "cos",
    .value = cos_value,
    .derivatives = cos_derivatives,
    .slopes = cos_slopes,
    .enclose_point = cos_enclose_point,
    WAVE_RULES,
};
