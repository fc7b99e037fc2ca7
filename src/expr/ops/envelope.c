#include "expr/ops/envelope.h"

#include "expr/ops/curve.h"

/* A row's computed slope is within this fraction of the true slope, at an operand that may be off by round-off. That
 * shift moves the tangent only to second order, which the margin of the value covers. */
static const double SLOPE_ERROR = 3 * LIBM_ERROR;
/* A tangent is moved when it is this many times steeper than the one it would be moved to. */
static const double STEEPNESS_ALLOWANCE = 1e3;
/* A vertical tangent is first moved this far, or this fraction of a shorter span. */
static const double EDGE_OFFSET = 1e-12;
/* Beyond this many times the operand's size, a slope's error is not simply multiplied by the distance. */
static const double NEARBY = 4.0;
/* Values that differ by less than this fraction give a secant whose slope is mostly round-off. */
static const double LEAST_RISE = 1e3 * DBL_EPSILON;
/* The tangent from an end is found to this fraction of its rise. */
static const double TANGENCY_TOLERANCE = 1e-11;

typedef struct Tangent {
    double x, value, slope, bending;
} Tangent;

static Tangent tangent_at(const Bend *bend, double x) {
    const Operator *row = bend->region->row;
    Sample at = {.x = x, .parameter = bend->region->parameter};
    at.value = row->value(&at);
    double first = 0.0, second = 0.0;
    row->derivatives(&at, &first, &second);
    return (Tangent){x, bend->sign * at.value, bend->sign * first, bend->sign * second};
}

static double value_below(const Bend *bend, double x) {
    return with_sign(bend->sign, curve_enclose_point(bend->region, x)).lower;
}

static double intercept_below(double value, double slope, double x) {
    return subtract_down(value, multiply_up(slope, x));
}

static double slope_error(double slope) {
    return SLOPE_ERROR * fabs(slope) + DBL_MIN;
}

/* How far the convex function can fall under the line with this slope through the tangent's point, towards `end`. */
static double shortfall(const Bend *bend, const Tangent *tangent, double slope, double end) {
    if (end == tangent->x)
        return 0.0;
    double direction = end > tangent->x ? 1.0 : -1.0;
    double rate = direction * (slope - tangent->slope) + slope_error(tangent->slope);
    if (rate <= 0.0)
        return 0.0;
    double distance = fabs(end - tangent->x), nearby = NEARBY * max_real(1.0, fabs(tangent->x));
    if (distance > nearby) {
        double further = tangent_at(bend, tangent->x + direction * nearby).slope;
        if (direction * (further - slope) >= min_real(slope_error(further), DBL_MAX))
            distance = nearby;
    }
    return multiply_up(rate * (1.0 + LIBM_ERROR), distance);
}

/* At most the least of function − slope · x over the convex span, and close to it if that is at the tangent's point. */
static double convex_intercept(const Bend *bend, Interval span, const Tangent *tangent, double slope) {
    if (!isfinite(tangent->slope) || !isfinite(slope))
        return NAN;
    double loss = max_real(shortfall(bend, tangent, slope, span.lower), shortfall(bend, tangent, slope, span.upper));
    return subtract_down(intercept_below(value_below(bend, tangent->x), slope, tangent->x), loss);
}

static Tangent usable_tangent(const Bend *bend, Interval span, double point) {
    span = finite_part(span);
    /* An end is taken as it stands, since the sign of a zero says on which side of a pole it lies. */
    Tangent tangent = tangent_at(bend, point <= span.lower ? span.lower : point >= span.upper ? span.upper : point);
    if (fabs(tangent.slope) <= STEEPNESS_ALLOWANCE * USABLE_SLOPE && isfinite(tangent.value))
        return tangent;

    double direction = tangent.slope > 0.0 ? 1.0 : -1.0, steep = tangent.x;
    if (isinf(tangent.slope)) {
        Tangent inside = tangent_at(bend, steep - direction * EDGE_OFFSET * min_real(1.0, span.upper - span.lower));
        if (fabs(inside.slope) <= USABLE_SLOPE)
            return inside;
    }
    Tangent flat = tangent_at(bend, direction > 0.0 ? span.lower : span.upper);
    double target = max_real(USABLE_SLOPE, 2 * direction * flat.slope);
    if (fabs(tangent.slope) <= STEEPNESS_ALLOWANCE * target && isfinite(tangent.value) && isfinite(tangent.slope))
        return tangent;
    for (int step = 0; step < MAX_SEARCH_STEPS && direction * flat.slope < target / 2; step++) {
        Tangent middle = tangent_at(bend, clamp_real(ordinal_midpoint(flat.x, steep), span.lower, span.upper));
        if (direction * middle.slope <= target)
            flat = middle;
        else
            steep = middle.x;
    }
    return flat;
}

bool envelope_of_linear(const Bend *bend, Estimator *out) {
    Tangent tangent = tangent_at(bend, 0.0);
    *out = (Estimator){{tangent.slope}, tangent.value};
    return true;
}

bool envelope_of_convex(const Bend *bend, Interval span, double point, Estimator *out) {
    Tangent tangent = usable_tangent(bend, span, point);
    *out = (Estimator){{tangent.slope}, convex_intercept(bend, span, &tangent, tangent.slope)};
    return tangent.slope != 0.0;
}

bool envelope_of_concave(const Bend *bend, Interval span, Estimator *out) {
    if (!interval_is_bounded(span))
        return false;
    double first = value_below(bend, span.lower), last = value_below(bend, span.upper);
    if (!(fabs(last - first) > LEAST_RISE * fabs(first)))
        return false;
    double slope = (last - first) / (span.upper - span.lower);
    *out = (Estimator){{slope},
                       min_real(intercept_below(first, slope, span.lower), intercept_below(last, slope, span.upper))};
    return true;
}

/* How far the tangent passes above the point (x, value). */
static double overshoot(const Tangent *tangent, double x, double value) {
    return tangent->value + tangent->slope * (x - tangent->x) - value;
}

/* The tangent through (far_end, far_value), by Newton's method inside a bracket: the tangent at `inner` passes above
 * that point, and the one at `outer` does not. */
static Tangent tangent_through(const Bend *bend, double inner, Tangent outer, double far_end, double far_value,
                               double guess) {
    double last_step = INFINITY;
    for (int step = 0; step < 2 * MAX_SEARCH_STEPS; step++) {
        if (!((guess - inner) * (guess - outer.x) < 0.0))
            guess = ordinal_midpoint(inner, outer.x);
        if (!(min_real(inner, outer.x) < guess && guess < max_real(inner, outer.x)))
            break;
        Tangent tangent = tangent_at(bend, guess);
        double excess = overshoot(&tangent, far_end, far_value);
        if (isfinite(excess) &&
            fabs(excess) <= TANGENCY_TOLERANCE * fabs(far_value - tangent.value) + LIBM_ERROR * fabs(far_value))
            return tangent;
        if (excess > 0.0)
            inner = guess;
        else
            outer = tangent;
        double newton_step = excess / (tangent.bending * (far_end - guess));
        bool converges = fabs(newton_step) < last_step / 2;
        last_step = fabs(newton_step);
        guess = converges ? guess - newton_step : NAN;
    }
    return outer;
}

bool envelope_of_inflected(const Bend *bend, Interval convex, double far_end, double point, Estimator *out) {
    double far_value = isfinite(far_end) ? value_below(bend, far_end) : NAN;
    if (!isfinite(far_value))
        return false;
    Tangent tangent = usable_tangent(bend, convex, point);
    double slope = tangent.slope;
    if (!(overshoot(&tangent, far_end, far_value) <= 0.0)) {
        bool end_is_left = far_end < convex.lower;
        double inflection = end_is_left ? convex.lower : convex.upper;
        Tangent outer = tangent_at(bend, end_is_left ? finite_part(convex).upper : finite_part(convex).lower);
        if (overshoot(&outer, far_end, far_value) > 0.0) {
            tangent = outer;
            slope = (far_value - outer.value) / (far_end - outer.x);
            if (!(fabs(far_value - outer.value) > LEAST_RISE * fabs(far_value)))
                return false;
        } else {
            double guess_for_cubic = inflection + (inflection - far_end) / 2;
            tangent = tangent_through(bend, tangent.x, outer, far_end, far_value, guess_for_cubic);
            slope = tangent.slope;
        }
    }
    /* min_real passes on a NaN in its second place. */
    *out = (Estimator){
        {slope}, min_real(intercept_below(far_value, slope, far_end), convex_intercept(bend, convex, &tangent, slope))};
    return slope != 0.0;
}
