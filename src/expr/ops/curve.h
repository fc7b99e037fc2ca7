/* Rules for a function of one operand that consists of at most two arcs, each monotone and of one curvature. Its row
 * states that layout and perhaps an approximate inverse, and inherits everything else. */
#ifndef EXPR_OPS_CURVE_H
#define EXPR_OPS_CURVE_H

#include "expr/ops/row.h"

typedef struct Arc {
    Trend trend;
    Curvature curvature;
    Interval range; /* holds every value on the arc */
} Arc;

struct Layout {
    Interval domain;
    bool is_open;         /* the domain's ends, and the hole's, are not part of it */
    bool keeps_upper_end; /* in spite of that */
    double center;        /* where the arcs meet; the domain's lower end if there is only a right arc */
    bool has_pole;        /* at the center, which is then 0 */
    double hole;          /* with a pole: the function is also undefined within this distance of it */
    bool has_jump;        /* at the center, which belongs to the right arc */
    double exact;         /* an operand at which libm makes no error */
    Arc left, right;
};

/* Bisection over all doubles ends within this many steps. */
enum { MAX_SEARCH_STEPS = 64 };

/* Halfway in the order of the doubles, so that a search covers every magnitude. */
static inline double ordinal_midpoint(double a, double b) {
    int64_t sum = real_to_bits(fabs(a)) / 2 * (signbit(a) ? -1 : 1) + real_to_bits(fabs(b)) / 2 * (signbit(b) ? -1 : 1);
    return sum < 0 ? -real_from_bits(-sum) : real_from_bits(sum);
}

static inline Interval finite_part(Interval span) {
    return interval_intersect(span, (Interval){-DBL_MAX, DBL_MAX});
}

Interval curve_enclose_point(const Region *region, double x);

Interval curve_enclose(const Region *region);
bool curve_narrow(Region *region, Interval result);
Shape curve_shape(const Region *region);
bool curve_estimate(const Region *region, const Sample *at, double sign, Estimator *out);
bool curve_is_total(const Region *region);
double curve_breakpoint(const Region *region, int operand, double near);
/* For a single arc on which both derivatives are monotone too. */
Slopes curve_monotone_slopes(const Region *region);
/* The same operator, over the part of the box between the ends of its domain. */
Region curve_within_domain(const Region *region);

#define CURVE_RULES                                                                                                    \
    .arity = 1, .enclose = curve_enclose, .narrow = curve_narrow, .shape = curve_shape, .estimate = curve_estimate,    \
    .is_total = curve_is_total, .breakpoint = curve_breakpoint

/* Defines the `layout` function of a row without a parameter. */
#define FIXED_LAYOUT(function, ...)                                                                                    \
    static const Layout *function(double parameter) {                                                                  \
        (void)parameter;                                                                                               \
        static const Layout layout = {__VA_ARGS__};                                                                    \
        return &layout;                                                                                                \
    }

/* Intervals as constant initialisers. */
/* clang-format off */
#define REALS {-INFINITY, INFINITY}
#define FROM_ZERO {0.0, INFINITY}
#define UP_TO_ZERO {-INFINITY, 0.0}
/* clang-format on */

#endif
