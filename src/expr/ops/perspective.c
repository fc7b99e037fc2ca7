/* The relative entropy x log(x/y) and the perspective x exp(y/x), with their limits at x = 0. Both are convex, and each
 * inverts the other: x log(x/y) = v means y = x exp(−v/x). Below they have tangent planes through the origin, and above
 * the planes through their corners. */
#include "expr/ops/affine.h"
#include "expr/ops/special.h"

/* The flattest slope in y that a tangent plane is given where there is a choice. */
static const double LEAST_SLOPE = 1e-12;
/* A smaller bound on y is relaxed to this before anything is divided by it. */
static const double LEAST_HEIGHT = 1e-280;

static Interval nonnegative_part(Interval a) {
    return interval_intersect(a, INTERVAL_NONNEGATIVE);
}

/* The nearest slope to the one wanted that is neither too steep nor too flat, among those that the box offers. */
static double usable_slope(double wanted, Interval offered) {
    double slope = isnan(wanted) ? 1.0 : clamp_real(wanted, LEAST_SLOPE, USABLE_SLOPE);
    return interval_is_empty(offered) ? slope
                                      : clamp_real(clamp_real(slope, offered.lower, offered.upper), DBL_MIN, DBL_MAX);
}

/* Where y is unbounded in the direction in which the function falls, `y` is only its other end. */
static bool estimate_from_above(const Region *region, Interval y, const Sample *at, Estimator *out) {
    Region part = {region->row, .x = nonnegative_part(region->x), .y = y};
    if (interval_is_empty(part.x) || interval_is_empty(y) || !interval_is_bounded(part.x) || !interval_is_bounded(y))
        return false;
    double corners[4];
    for (int k = 0; k < COUNT_OF(corners); k++) {
        Sample corner = {.x = k & 1 ? part.x.upper : part.x.lower, .y = k & 2 ? y.upper : y.lower};
        corners[k] = -region->row->enclose_point(&corner).upper;
    }
    *out = estimate_from_corners(&part, corners, at);
    return true;
}

static Interval enclose_at(const Region *region, double x, double y) {
    return region->row->enclose_point(&(Sample){.x = x, .y = y});
}

/* The function is convex in x, so at a fixed y it is largest at an end. */
static double largest_along(const Region *region, Interval x, double y) {
    return max_real(enclose_at(region, x.lower, y).upper, enclose_at(region, x.upper, y).upper);
}

static long double log_ratio(long double x, long double y) {
    return x < 2 * y && y < 2 * x ? log1pl((x - y) / y) : logl(x / y);
}

static double relative_entropy_value(const Sample *at) {
    if (at->x < 0.0 || at->y < 0.0)
        return NAN;
    return at->x == 0.0 ? 0.0 : (double)(at->x * log_ratio(at->x, fabs(at->y)));
}

static void relative_entropy_derivatives(const Sample *at, double *first, double *second) {
    double ratio = at->x == 0.0 ? 0.0 : at->x / at->y;
    first[0] = at->x == 0.0 ? -INFINITY : (double)(1 + log_ratio(at->x, at->y));
    first[1] = -ratio;
    second[0] = 1.0 / fabs(at->x);
    second[1] = -1.0 / fabs(at->y);
    second[2] = at->x == 0.0 ? 0.0 : ratio / at->y;
}

static Interval relative_entropy_enclose_point(const Sample *at) {
    return at->x == 0.0 || at->x == at->y ? interval_point(0.0) : libm_interval(relative_entropy_value(at));
}

/* It falls with y, and along x is least at y/e, where it is so flat that rounding the place costs nothing. */
static Interval relative_entropy_enclose(const Region *region) {
    Interval x = nonnegative_part(region->x), y = nonnegative_part(region->y);
    if (interval_is_empty(x) || interval_is_empty(y) || (y.upper == 0.0 && x.lower > 0.0))
        return INTERVAL_EMPTY;
    if (y.upper == 0.0 || x.upper == 0.0)
        return interval_point(0.0);
    double least =
        isinf(y.upper)
            ? -INFINITY
            : enclose_at(region, clamp_real(max_real(INVERSE_E * y.upper, DBL_TRUE_MIN), x.lower, x.upper), y.upper)
                  .lower;
    return (Interval){least, largest_along(region, x, y.lower)};
}

/* The positive x at which the value for this y, which is y · xlogx(x/y), lies in the result. */
static Interval narrow_at_height(Interval x, double y, Interval result) {
    if (y == 0.0 || isinf(y))
        return x;
    Interval ratio = interval_divide(x, interval_point(y));
    if (!operator_narrow(OP_XLOGX, 0.0, interval_divide(result, interval_point(y)), &ratio))
        return INTERVAL_EMPTY;
    return interval_intersect(x, interval_scale(ratio, y));
}

static bool relative_entropy_narrow(Region *region, Interval result) {
    Interval x = nonnegative_part(region->x), y = nonnegative_part(region->y);
    if (!interval_meets(relative_entropy_enclose(region), result))
        return false;
    Interval positive = y.upper > 0.0 ? x : INTERVAL_EMPTY;
    positive = narrow_at_height(positive, max_real(y.upper, LEAST_HEIGHT), (Interval){-INFINITY, result.upper});
    positive = narrow_at_height(positive, y.lower, (Interval){result.lower, INFINITY});
    bool keeps_zero = x.lower == 0.0 && interval_contains(result, 0.0);
    Interval inverse = operator_enclose(OP_PERSPECTIVE_EXP, 0.0, (Interval[]){positive, interval_negate(result)});
    region->x = keeps_zero ? interval_hull(positive, interval_point(0.0)) : positive;
    region->y = keeps_zero ? y : interval_intersect(y, inverse);
    return true;
}

static Shape relative_entropy_shape(const Region *region) {
    Interval x = nonnegative_part(region->x), y = nonnegative_part(region->y);
    Interval turn = interval_multiply(y, libm_interval(INVERSE_E));
    return (Shape){CURVATURE_CONVEX, {trend_of_slope(interval_subtract(x, turn)), TREND_DECREASING}};
}

/* x log(x/y) >= (1 + log r) x − r y for every r > 0. */
static bool relative_entropy_estimate(const Region *region, const Sample *at, double sign, Estimator *out) {
    Interval x = nonnegative_part(region->x), y = nonnegative_part(region->y);
    if (sign < 0.0)
        return estimate_from_above(region, isinf(y.upper) ? interval_point(y.lower) : y, at, out);
    double ratio = usable_slope(max_real(at->x, 0.0) / max_real(at->y, 0.0), interval_divide(x, y));
    *out = (Estimator){{add_down(1.0, enclose_unary(OP_LOG, interval_point(ratio)).lower), -ratio}, 0.0};
    return x.upper > 0.0;
}

static bool relative_entropy_is_total(const Region *region) {
    return region->x.lower >= 0.0 && (region->y.lower > 0.0 || (region->y.lower == 0.0 && region->x.upper == 0.0));
}

const Operator RELATIVE_ENTROPY_ROW = {
    .name = "kullbackleibler",
    .arity = 2,
    .value = relative_entropy_value,
    .derivatives = relative_entropy_derivatives,
    .enclose = relative_entropy_enclose,
    .narrow = relative_entropy_narrow,
    .shape = relative_entropy_shape,
    .estimate = relative_entropy_estimate,
    .is_total = relative_entropy_is_total,
    .enclose_point = relative_entropy_enclose_point,
};

static double perspective_exp_value(const Sample *at) {
    if (at->x <= 0.0)
        return at->x < 0.0 ? NAN : at->y <= 0.0 ? 0.0 : INFINITY;
    return isinf(at->x) ? INFINITY : (double)(at->x * expl((long double)at->y / at->x));
}

/* It is flat at x = 0 for y < 0, but at the origin its slopes depend on the way there. */
static void perspective_exp_derivatives(const Sample *at, double *first, double *second) {
    double ratio = at->y / at->x, growth = at->x > 0.0 ? exp(ratio) : 0.0;
    if (at->x == 0.0 && at->y == 0.0)
        first[1] = INFINITY;
    if (growth == 0.0)
        return;
    first[0] = growth * (1 - ratio);
    first[1] = growth;
    second[2] = growth / at->x;
    second[1] = -ratio * second[2];
    second[0] = -ratio * second[1];
}

static Interval perspective_exp_enclose_point(const Sample *at) {
    bool is_exact = at->x == 0.0 ? at->y <= 0.0 : at->y == 0.0;
    return is_exact ? interval_point(at->x) : nonnegative_part(libm_interval(perspective_exp_value(at)));
}

/* It rises with y, and along x is least at x = y. */
static Interval perspective_exp_enclose(const Region *region) {
    Interval x = nonnegative_part(region->x), y = region->y;
    if (interval_is_empty(x) || (x.upper == 0.0 && y.lower > 0.0))
        return INTERVAL_EMPTY;
    if (x.upper == 0.0)
        return interval_point(0.0);
    return (Interval){enclose_at(region, clamp_real(y.lower, x.lower, x.upper), y.lower).lower,
                      largest_along(region, x, y.upper)};
}

static bool perspective_exp_narrow(Region *region, Interval result) {
    Interval inverse[] = {region->x, result}, x = INTERVAL_EMPTY, y = INTERVAL_EMPTY;
    if (region->x.upper > 0.0 && operator_narrow(OP_RELATIVE_ENTROPY, 0.0, interval_negate(region->y), inverse)) {
        x = inverse[0];
        y = interval_negate(operator_enclose(OP_RELATIVE_ENTROPY, 0.0, inverse));
    }
    if (interval_contains(region->x, 0.0) && region->y.lower <= 0.0 && interval_contains(result, 0.0)) {
        x = interval_hull(x, interval_point(0.0));
        y = interval_hull(y, INTERVAL_NONPOSITIVE);
    }
    region->x = x;
    region->y = interval_intersect(region->y, y);
    return true;
}

static Shape perspective_exp_shape(const Region *region) {
    return (Shape){CURVATURE_CONVEX,
                   {trend_of_slope(interval_subtract(nonnegative_part(region->x), region->y)), TREND_INCREASING}};
}

/* x exp(y/x) >= s (1 − log s) x + s y for every s > 0. */
static bool perspective_exp_estimate(const Region *region, const Sample *at, double sign, Estimator *out) {
    Interval x = nonnegative_part(region->x), y = region->y;
    if (sign < 0.0)
        return estimate_from_above(region, isinf(y.lower) ? interval_point(y.upper) : y, at, out);
    double wanted = exp(at->y / max_real(at->x, 0.0));
    double slope = usable_slope(wanted, enclose_unary(OP_EXP, interval_divide(y, x)));
    double factor = subtract_down(1.0, enclose_unary(OP_LOG, interval_point(slope)).upper);
    *out = (Estimator){{multiply_down(slope, factor), slope}, 0.0};
    return x.upper > 0.0 && !(wanted < LEAST_SLOPE);
}

static bool perspective_exp_is_total(const Region *region) {
    return region->x.lower > 0.0 || (region->x.lower == 0.0 && region->y.upper <= 0.0);
}

const Operator PERSPECTIVE_EXP_ROW = {
    .name = "pexp",
    .arity = 2,
    .value = perspective_exp_value,
    .derivatives = perspective_exp_derivatives,
    .enclose = perspective_exp_enclose,
    .narrow = perspective_exp_narrow,
    .shape = perspective_exp_shape,
    .estimate = perspective_exp_estimate,
    .is_total = perspective_exp_is_total,
    .enclose_point = perspective_exp_enclose_point,
};
