#include "expr/ops/affine.h"

static double height(const Estimator *estimator, const Sample *at) {
    return estimator->constant + estimator->slope[0] * at->x + estimator->slope[1] * at->y +
           estimator->slope[2] * at->z;
}

void keep_higher(Estimator *best, Estimator candidate, const Sample *at) {
    bool is_finite = isfinite(candidate.constant + candidate.slope[0] + candidate.slope[1] + candidate.slope[2]);
    if (is_finite && (best->constant == -INFINITY || height(&candidate, at) > height(best, at)))
        *best = candidate;
}

static double slope_between(Interval side, double first, double last) {
    return interval_is_point(side) ? 0.0 : (last - first) / (side.upper - side.lower);
}

/* Each corner and its two neighbours span a plane, which is lowered until no corner lies under it. */
Estimator estimate_from_corners(const Region *region, const double corners[4], const Sample *at) {
    Estimator best = NO_ESTIMATOR;
    for (int apex = 0; apex < 4; apex++) {
        Estimator plane = {{slope_between(region->x, corners[apex & 2], corners[apex | 1]),
                            slope_between(region->y, corners[apex & 1], corners[apex | 2])},
                           INFINITY};
        if (!isfinite(plane.slope[0] + plane.slope[1]))
            continue;
        for (int k = 0; k < 4; k++) {
            double rise = add_up(multiply_up(plane.slope[0], k & 1 ? region->x.upper : region->x.lower),
                                 multiply_up(plane.slope[1], k & 2 ? region->y.upper : region->y.lower));
            plane.constant = min_real(plane.constant, subtract_down(corners[k], rise));
        }
        keep_higher(&best, plane, at);
    }
    return best;
}

bool estimate_multiple(Interval factor, Op op, double parameter, const Interval *box, const double *point,
                       LooseAffine *out) {
    *out = (LooseAffine){0};
    if (factor.lower == 0.0 && factor.upper == 0.0)
        return true;
    Estimator estimator;
    if (interval_has_inside(factor, 0.0) ||
        !operator_estimate(op, parameter, box, point, factor.lower >= 0.0 ? SIDE_BELOW : SIDE_ABOVE, &estimator))
        return false;
    *out = (LooseAffine){{interval_scale(factor, estimator.slope[0]), interval_scale(factor, estimator.slope[1])},
                         interval_scale(factor, estimator.constant)};
    return true;
}

Estimator settle_below(const LooseAffine *function, const Region *region) {
    Estimator estimator = {.constant = function->constant.lower};
    const Interval box[] = {region->x, region->y};
    for (int i = 0; i < COUNT_OF(box); i++) {
        /* The end of the slope that errs on the safe side where the operand is largest. */
        Interval slope = function->slope[i];
        estimator.slope[i] = box[i].upper >= -box[i].lower ? slope.lower : slope.upper;
        Interval rest = interval_subtract(slope, interval_point(estimator.slope[i]));
        estimator.constant = add_down(estimator.constant, interval_multiply(rest, box[i]).lower);
    }
    return estimator;
}
