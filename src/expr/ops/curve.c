#include "expr/ops/curve.h"

#include "expr/ops/envelope.h"

/* How much faster each try moves away from an inverse that could not be confirmed. */
static const double RETREAT_GROWTH = 8.0;
/* A search for an inverse ends on a Newton step of this relative size, which leaves an error of about its square. */
static const double INVERSE_TOLERANCE = 1e-9;

/* The operand's defined points on each arc. A point where the arcs meet may be given to only one. */
typedef struct Spans {
    Interval left, right;
} Spans;

static Spans split_at_hole(const Layout *layout, Interval x) {
    Spans spans = {{x.lower, min_real(x.upper, -layout->hole)}, {max_real(x.lower, layout->hole), x.upper}};
    if (layout->is_open && x.lower == -layout->hole)
        spans.left = INTERVAL_EMPTY;
    if (layout->is_open && x.upper == layout->hole)
        spans.right = INTERVAL_EMPTY;
    return spans;
}

static Spans split(const Layout *layout, Interval x) {
    if (layout->hole > 0.0)
        return split_at_hole(layout, x);
    Spans spans = {INTERVAL_EMPTY, INTERVAL_EMPTY};
    x = interval_intersect(x, layout->domain);
    bool is_only_an_end =
        x.upper == layout->domain.lower || (x.lower == layout->domain.upper && !layout->keeps_upper_end);
    if (interval_is_empty(x) || (layout->is_open && is_only_an_end))
        return spans;
    /* The sign of zero tells libm from which side a pole is approached. */
    double left_end = layout->has_pole ? -0.0 : layout->has_jump ? next_down(layout->center) : layout->center;
    if (x.lower < layout->center)
        spans.left = (Interval){x.lower, min_real(x.upper, left_end)};
    bool needs_center = layout->has_jump ? x.upper == layout->center : x.lower == layout->center && !layout->has_pole;
    if (x.upper > layout->center || needs_center)
        spans.right = (Interval){max_real(x.lower, layout->center), x.upper};
    return spans;
}

static Interval enclose_point(const Region *region, const Layout *layout, double x) {
    Sample at = {.x = x, .parameter = region->parameter};
    if (region->row->enclose_point)
        return region->row->enclose_point(&at);
    double value = region->row->value(&at);
    return layout && x == layout->exact ? interval_point(value) : libm_interval(value);
}

static const Layout *layout_of(const Region *region) {
    return region->row->layout ? region->row->layout(region->parameter) : NULL;
}

Interval curve_enclose_point(const Region *region, double x) {
    return enclose_point(region, layout_of(region), x);
}

static Interval enclose_arc(const Region *region, const Layout *layout, const Arc *arc, Interval span) {
    if (interval_is_empty(span))
        return INTERVAL_EMPTY;
    Interval first = enclose_point(region, layout, span.lower), last = enclose_point(region, layout, span.upper);
    Interval range = {min_real(first.lower, last.lower), max_real(first.upper, last.upper)};
    return interval_intersect(range, arc->range);
}

Interval curve_enclose(const Region *region) {
    const Layout *layout = region->row->layout(region->parameter);
    Spans spans = split(layout, region->x);
    return interval_hull(enclose_arc(region, layout, &layout->left, spans.left),
                         enclose_arc(region, layout, &layout->right, spans.right));
}

/* Near where the function takes the value on a span over which it is monotone: Newton's method inside a bracket. */
static double search_inverse(const Region *region, Interval span, bool rises, double value) {
    span = finite_part(span);
    double x = ordinal_midpoint(span.lower, span.upper), last_step = INFINITY;
    for (int trial = 0; trial < 2 * MAX_SEARCH_STEPS && interval_has_inside(span, x); trial++) {
        Sample at = {.x = x, .parameter = region->parameter};
        at.value = region->row->value(&at);
        double first = 0.0, second = 0.0;
        region->row->derivatives(&at, &first, &second);
        *((at.value > value) == rises ? &span.upper : &span.lower) = x;
        double step = (value - at.value) / first;
        if (isfinite(first) && fabs(step) <= INVERSE_TOLERANCE * fabs(x))
            return x + step;
        bool converges = fabs(step) < last_step / 2 && interval_has_inside(span, x + step);
        x = converges ? x + step : ordinal_midpoint(span.lower, span.upper);
        last_step = fabs(x - at.x);
    }
    return x;
}

/* A new end for the span in the direction `outward` (±1), beyond which sign · value stays under sign · limit. The
 * inverse only proposes it: an enclosure of the function itself must confirm it. */
static double cut_span(const Region *region, const Layout *layout, Interval span, double outward, double sign,
                       double limit) {
    double end = outward < 0.0 ? span.lower : span.upper;
    Sample at = {.x = span.lower < layout->center ? span.lower : span.upper, .parameter = region->parameter};
    at.value = limit;
    double x = region->row->inverse ? region->row->inverse(&at) : search_inverse(region, span, outward != sign, limit);
    if (isnan(x))
        return end;
    x = clamp_real(x, span.lower, span.upper);
    double step = 2 * LIBM_ERROR * (x == 0.0 ? 1.0 : fabs(x)) + DBL_MIN;
    while (isfinite(x) && outward * x < outward * end) {
        if (with_sign(sign, enclose_point(region, layout, x)).upper <= sign * limit)
            return x;
        x += outward * step;
        step *= RETREAT_GROWTH;
    }
    return end;
}

static Interval narrow_arc(const Region *region, const Layout *layout, const Arc *arc, Interval span, Interval result) {
    if (interval_is_empty(span) || (result.lower <= arc->range.lower && result.upper >= arc->range.upper))
        return span;
    Interval range = enclose_arc(region, layout, arc, span);
    if (!interval_meets(range, result))
        return INTERVAL_EMPTY;
    if (arc->trend == TREND_CONSTANT)
        return span;
    bool rises = arc->trend == TREND_INCREASING;
    Interval kept = span;
    if (result.lower > range.lower)
        *(rises ? &kept.lower : &kept.upper) = cut_span(region, layout, span, rises ? -1.0 : 1.0, 1.0, result.lower);
    if (result.upper < range.upper)
        *(rises ? &kept.upper : &kept.lower) = cut_span(region, layout, span, rises ? 1.0 : -1.0, -1.0, result.upper);
    return kept;
}

bool curve_narrow(Region *region, Interval result) {
    const Layout *layout = region->row->layout(region->parameter);
    Spans spans = split(layout, region->x);
    region->x = interval_hull(narrow_arc(region, layout, &layout->left, spans.left, result),
                              narrow_arc(region, layout, &layout->right, spans.right, result));
    return !interval_is_empty(region->x);
}

Shape curve_shape(const Region *region) {
    const Layout *layout = region->row->layout(region->parameter);
    Spans spans = split(layout, region->x);
    const Arc *left = &layout->left, *right = &layout->right;
    if (interval_is_empty(spans.left))
        return (Shape){right->curvature, {right->trend}};
    if (interval_is_empty(spans.right))
        return (Shape){left->curvature, {left->trend}};
    if (layout->has_pole || layout->has_jump)
        return (Shape){0};
    return (Shape){left->curvature & right->curvature, {left->trend & right->trend}};
}

/* Both arcs rise to the pole, so the envelope leaves the end of the shorter arc for the longer one. */
static bool estimate_across_pole(const Bend *bend, Spans spans, double point, Estimator *out) {
    if (spans.right.upper >= -spans.left.lower)
        return envelope_of_inflected(bend, spans.right, spans.left.lower, point, out) && out->slope[0] < 0.0;
    return envelope_of_inflected(bend, spans.left, spans.right.upper, point, out) && out->slope[0] > 0.0;
}

bool curve_estimate(const Region *region, const Sample *at, double sign, Estimator *out) {
    const Layout *layout = region->row->layout(region->parameter);
    Spans spans = split(layout, region->x);
    bool has_left = !interval_is_empty(spans.left), has_right = !interval_is_empty(spans.right);
    if (!has_left && !has_right)
        return false;
    Bend bend = {region, sign};
    if (layout->right.curvature == CURVATURE_LINEAR)
        return envelope_of_linear(&bend, out);

    Curvature cupped = sign > 0.0 ? CURVATURE_CONVEX : CURVATURE_CONCAVE;
    bool left_is_convex = has_left && layout->left.curvature == cupped;
    bool right_is_convex = has_right && layout->right.curvature == cupped;
    if (layout->has_pole && has_left && has_right)
        return left_is_convex && right_is_convex && estimate_across_pole(&bend, spans, at->x, out);
    Interval whole = interval_hull(spans.left, spans.right);
    if (!left_is_convex && !right_is_convex)
        return envelope_of_concave(&bend, whole, out);
    if (left_is_convex == has_left && right_is_convex == has_right)
        return envelope_of_convex(&bend, whole, at->x, out);
    return left_is_convex ? envelope_of_inflected(&bend, spans.left, whole.upper, at->x, out)
                          : envelope_of_inflected(&bend, spans.right, whole.lower, at->x, out);
}

bool curve_is_total(const Region *region) {
    const Layout *layout = region->row->layout(region->parameter);
    Interval x = region->x, domain = layout->domain;
    if (layout->hole > 0.0 && !layout->is_open)
        return interval_abs(x).lower >= layout->hole;
    if (layout->has_pole)
        return interval_abs(x).lower > layout->hole;
    bool is_closed_above = !layout->is_open || layout->keeps_upper_end || domain.upper == INFINITY;
    return (layout->is_open ? x.lower > domain.lower : x.lower >= domain.lower) &&
           (is_closed_above ? x.upper <= domain.upper : x.upper < domain.upper);
}

double curve_breakpoint(const Region *region, int operand, double near) {
    (void)operand, (void)near;
    const Layout *layout = region->row->layout(region->parameter);
    bool inflects = layout->center > layout->domain.lower && layout->left.curvature != layout->right.curvature;
    return layout->has_pole || inflects ? layout->center : NAN;
}

Region curve_within_domain(const Region *region) {
    Region within = *region;
    within.x = interval_intersect(region->x, layout_of(region)->domain);
    return within;
}

Slopes curve_monotone_slopes(const Region *region) {
    Interval x = curve_within_domain(region).x;
    Slopes slopes = {INTERVAL_EMPTY, INTERVAL_EMPTY};
    for (int end = 0; end < 2 && !interval_is_empty(x); end++) {
        Sample at = {.x = end ? x.upper : x.lower, .parameter = region->parameter};
        at.value = region->row->value(&at);
        double first = 0.0, second = 0.0;
        region->row->derivatives(&at, &first, &second);
        slopes.first = interval_hull(slopes.first, libm_interval(first));
        slopes.second = interval_hull(slopes.second, libm_interval(second));
    }
    return slopes;
}
