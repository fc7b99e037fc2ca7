/* Places in the period of a trigonometric function, allowing for their round-off. */
#ifndef EXPR_OPS_PERIOD_H
#define EXPR_OPS_PERIOD_H

#include "expr/ops/row.h"

/* Beyond this, a place in the period is too uncertain to be of use. */
static const double LARGEST_PHASE = 1e12;
/* The relative error of offset + count · period, with the offset from libm. */
static const double PHASE_ERROR = 2 * LIBM_ERROR;

/* Beyond this, glibc's reduction of a double can cost 14 units in the last place beside a zero or a pole. */
static const double LARGEST_PLAIN_OPERAND = 1e8;

static inline double accurate_sin(double x) {
    return fabs(x) > LARGEST_PLAIN_OPERAND ? (double)sinl(x) : sin(x);
}

static inline double accurate_cos(double x) {
    return fabs(x) > LARGEST_PLAIN_OPERAND ? (double)cosl(x) : cos(x);
}

static inline double accurate_tan(double x) {
    return fabs(x) > LARGEST_PLAIN_OPERAND ? (double)tanl(x) : tan(x);
}

static inline bool is_within_half_period(Interval x) {
    return subtract_up(x.upper, x.lower) <= PI_BELOW;
}

/* At most the first of offset + k · period that is at least x, and itself at least x. */
static inline double next_in_period(double x, double offset, double period) {
    if (fabs(x) > LARGEST_PHASE)
        return x;
    double periods = (x - offset) / period;
    double shift = period * ceil(periods - PHASE_ERROR * (fabs(periods) + 1));
    return max_real(x, offset + shift - PHASE_ERROR * (fabs(offset) + fabs(shift)));
}

/* Of offset + k · period, the nearest to `near` that is clearly inside x. */
static inline double nearest_in_period(Interval x, double near, double offset, double period) {
    double count = rint((near - offset) / period), nearest = NAN;
    for (int k = -1; k <= 1 && fabs(near) <= LARGEST_PHASE; k++) {
        double place = offset + (count + k) * period, error = PHASE_ERROR * fabs(place);
        if (x.lower < place - error && place + error < x.upper && !(fabs(nearest - near) <= fabs(place - near)))
            nearest = place;
    }
    return nearest;
}

#endif
