/* The exponential function, logarithms, x log x and the logistic function. */
#include "expr/ops/curve.h"

/* An inverse only has to come near: Newton's method stops after this many steps, or on a step of this relative size. */
enum { MAX_NEWTON_STEPS = 30 };
static const double NEWTON_TOLERANCE = 1e-10;
/* 1/e, where x log x is least. It is so flat there that rounding the place costs nothing. */
#define XLOGX_CENTER 0.36787944117144233
#define XLOGX_LEAST (-0.3678794411714424)

FIXED_LAYOUT(exp_layout, .domain = REALS, .center = -INFINITY, .right = {TREND_INCREASING, CURVATURE_CONVEX, FROM_ZERO})

static double exp_value(const Sample *at) {
    return exp(at->x);
}

static void exp_derivatives(const Sample *at, double *first, double *second) {
    *first = *second = at->value;
}

static double exp_inverse(const Sample *at) {
    return log(at->value);
}

static Slopes exp_slopes(const Region *region) {
    Interval value = curve_enclose(region);
    return (Slopes){value, value};
}

const Operator EXP_ROW = {
    .name = "exp",
    .value = exp_value,
    .derivatives = exp_derivatives,
    .slopes = exp_slopes,
    .layout = exp_layout,
    .inverse = exp_inverse,
    CURVE_RULES,
};

FIXED_LAYOUT(log_layout, .domain = FROM_ZERO, .is_open = true, .exact = 1.0,
             .right = {TREND_INCREASING, CURVATURE_CONCAVE, REALS})

static double log_value(const Sample *at) {
    return log(at->x);
}

static void log_derivatives(const Sample *at, double *first, double *second) {
    *first = 1.0 / at->x;
    *second = -*first * *first;
}

static double log_inverse(const Sample *at) {
    return exp(at->value);
}

static Slopes log_slopes(const Region *region) {
    return (Slopes){enclose_power(region->x, -1.0), interval_negate(enclose_power(region->x, -2.0))};
}

const Operator LOG_ROW = {
    .name = "log",
    .value = log_value,
    .derivatives = log_derivatives,
    .slopes = log_slopes,
    .layout = log_layout,
    .inverse = log_inverse,
    CURVE_RULES,
};

static double log10_value(const Sample *at) {
    return log10(at->x);
}

static void log10_derivatives(const Sample *at, double *first, double *second) {
    *first = M_LOG10E / at->x;
    *second = -*first / at->x;
}

static double log10_inverse(const Sample *at) {
    return pow(10.0, at->value);
}

static Slopes log10_slopes(const Region *region) {
    Slopes slopes = log_slopes(region);
    Interval factor = libm_interval(M_LOG10E);
    return (Slopes){interval_multiply(factor, slopes.first), interval_multiply(factor, slopes.second)};
}

const Operator LOG10_ROW = {
    .name = "log10",
    .value = log10_value,
    .derivatives = log10_derivatives,
    .slopes = log10_slopes,
    .layout = log_layout,
    .inverse = log10_inverse,
    CURVE_RULES,
};

FIXED_LAYOUT(xlogx_layout, .domain = FROM_ZERO, .is_open = true, .center = XLOGX_CENTER,
             .left = {TREND_DECREASING, CURVATURE_CONVEX, {XLOGX_LEAST, 0.0}},
             .right = {TREND_INCREASING, CURVATURE_CONVEX, {XLOGX_LEAST, INFINITY}})

static double xlogx_value(const Sample *at) {
    return at->x * log(at->x);
}

static void xlogx_derivatives(const Sample *at, double *first, double *second) {
    *first = log(at->x) + 1;
    *second = 1.0 / at->x;
}

static double xlogx_inverse(const Sample *at) {
    double target = at->value;
    if (target <= -XLOGX_CENTER)
        return XLOGX_CENTER;
    if (at->x < XLOGX_CENTER && target >= 0.0)
        return 0.0;
    /* From the outer side of either arc, Newton's steps stay on it. */
    double x = at->x < XLOGX_CENTER ? max_real(target * target / 2, DBL_MIN) : max_real(target, 0.0) + 1;
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        double previous = x;
        x = (x + target) / (log(x) + 1);
        if (!(fabs(x - previous) > NEWTON_TOLERANCE * x))
            break;
    }
    return x;
}

static Interval xlogx_enclose_point(const Sample *at) {
    if (at->x == 0.0 || at->x == 1.0)
        return interval_point(0.0);
    return libm_interval(xlogx_value(at));
}

static Slopes xlogx_slopes(const Region *region) {
    return (Slopes){interval_add(enclose_unary(OP_LOG, region->x), interval_point(1.0)),
                    enclose_power(region->x, -1.0)};
}

const Operator XLOGX_ROW = {
    .name = "xlogx",
    .value = xlogx_value,
    .derivatives = xlogx_derivatives,
    .slopes = xlogx_slopes,
    .layout = xlogx_layout,
    .inverse = xlogx_inverse,
    .enclose_point = xlogx_enclose_point,
    CURVE_RULES,
};

FIXED_LAYOUT(logistic_layout, .domain = REALS, .left = {TREND_INCREASING, CURVATURE_CONVEX, {0.0, 0.5}},
             .right = {TREND_INCREASING, CURVATURE_CONCAVE, {0.5, 1.0}})

static double logistic_value(const Sample *at) {
    double small = exp(-fabs(at->x));
    return (at->x < 0.0 ? small : 1.0) / (1 + small);
}

static void logistic_derivatives(const Sample *at, double *first, double *second) {
    double small = exp(-fabs(at->x)); /* value · (1 − value) would cancel */
    *first = small / ((1 + small) * (1 + small));
    *second = -tanh(at->x / 2) * *first;
}

static double logistic_inverse(const Sample *at) {
    return at->value < 0.25 ? log(at->value / (1 - at->value)) : 2 * atanh(2 * at->value - 1);
}

static Slopes logistic_slopes(const Region *region) {
    Interval half = interval_scale(region->x, 0.5);
    Interval first = interval_scale(enclose_power(enclose_unary(OP_COSH, half), -2.0), 0.25);
    return (Slopes){first, interval_negate(interval_multiply(enclose_unary(OP_TANH, half), first))};
}

const Operator LOGISTIC_ROW = {
    .name = "logistic",
    .value = logistic_value,
    .derivatives = logistic_derivatives,
    .slopes = logistic_slopes,
    .layout = logistic_layout,
    .inverse = logistic_inverse,
    CURVE_RULES,
};
