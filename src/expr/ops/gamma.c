/* The gamma function and its relatives on x > 0, the exponential integral, and Lambert's W. */
#include "expr/ops/curve.h"
#include "expr/ops/special.h"

/* Just below the values at DIGAMMA_ROOT. Both are so flat there that rounding the place costs nothing. */
#define GAMMA_LEAST 0.8856031944108886
#define GAMMALN_LEAST (-0.1214862905358497)

FIXED_LAYOUT(gammaln_layout, .domain = FROM_ZERO, .is_open = true, .center = DIGAMMA_ROOT, .exact = 1.0,
             .left = {TREND_DECREASING, CURVATURE_CONVEX, {GAMMALN_LEAST, INFINITY}},
             .right = {TREND_INCREASING, CURVATURE_CONVEX, {GAMMALN_LEAST, INFINITY}})

static double gammaln_value(const Sample *at) {
    return special_gammaln(at->x);
}

static void gammaln_derivatives(const Sample *at, double *first, double *second) {
    Taylor digamma = special_digamma(at->x);
    *first = digamma.value;
    *second = digamma.first;
}

const Operator GAMMALN_ROW = {
    .name = "gammaln",
    .value = gammaln_value,
    .derivatives = gammaln_derivatives,
    .slopes = curve_monotone_slopes,
    .layout = gammaln_layout,
    CURVE_RULES,
};

FIXED_LAYOUT(gamma_layout, .domain = FROM_ZERO, .is_open = true, .center = DIGAMMA_ROOT, .exact = 1.0,
             .left = {TREND_DECREASING, CURVATURE_CONVEX, {GAMMA_LEAST, INFINITY}},
             .right = {TREND_INCREASING, CURVATURE_CONVEX, {GAMMA_LEAST, INFINITY}})

static double gamma_value(const Sample *at) {
    return at->x < 0.0 ? NAN : (double)tgammal(at->x);
}

static void gamma_derivatives(const Sample *at, double *first, double *second) {
    Taylor digamma = special_digamma(at->x);
    *first = at->value * digamma.value;
    *second = at->value * (digamma.value * digamma.value + digamma.first);
}

static Slopes gamma_slopes(const Region *region) {
    Slopes logarithm = curve_monotone_slopes(&(Region){.row = &GAMMALN_ROW, .x = region->x});
    Interval value = curve_enclose(region),
             bending = interval_add(enclose_power(logarithm.first, 2.0), logarithm.second);
    return (Slopes){interval_multiply(value, logarithm.first), interval_multiply(value, bending)};
}

const Operator GAMMA_ROW = {
    .name = "gamma",
    .value = gamma_value,
    .derivatives = gamma_derivatives,
    .slopes = gamma_slopes,
    .layout = gamma_layout,
    CURVE_RULES,
};

FIXED_LAYOUT(digamma_layout, .domain = FROM_ZERO, .is_open = true, .exact = NAN,
             .right = {TREND_INCREASING, CURVATURE_CONCAVE, REALS})

static double digamma_value(const Sample *at) {
    return special_digamma(at->x).value;
}

static void digamma_derivatives(const Sample *at, double *first, double *second) {
    Taylor digamma = special_digamma(at->x);
    *first = digamma.first;
    *second = digamma.second;
}

const Operator DIGAMMA_ROW = {
    .name = "digamma",
    .value = digamma_value,
    .derivatives = digamma_derivatives,
    .slopes = curve_monotone_slopes,
    .layout = digamma_layout,
    CURVE_RULES,
};

FIXED_LAYOUT(expint_layout, .domain = FROM_ZERO, .is_open = true, .exact = INFINITY,
             .right = {TREND_DECREASING, CURVATURE_CONVEX, FROM_ZERO})

static double expint_value(const Sample *at) {
    return special_expint(at->x);
}

static void expint_derivatives(const Sample *at, double *first, double *second) {
    long double slope = -expl(-at->x) / at->x;
    *first = (double)slope;
    *second = (double)(-slope * (1 + 1.0L / at->x));
}

const Operator EXPINT_ROW = {
    .name = "expint",
    .value = expint_value,
    .derivatives = expint_derivatives,
    .slopes = curve_monotone_slopes,
    .layout = expint_layout,
    CURVE_RULES,
};

FIXED_LAYOUT(lambertw_layout, .domain = {-INVERSE_E, INFINITY}, .center = -INVERSE_E,
             .right = {TREND_INCREASING, CURVATURE_CONCAVE, {-1.0, INFINITY}})

static double lambertw_value(const Sample *at) {
    return special_lambertw(at->x);
}

static void lambertw_derivatives(const Sample *at, double *first, double *second) {
    *first = exp(-at->value) / (1 + at->value);
    *second = -*first * *first * (2 + at->value) / (1 + at->value);
}

static double lambertw_inverse(const Sample *at) {
    return at->value * exp(at->value);
}

static Slopes lambertw_slopes(const Region *region) {
    Interval value = curve_enclose(region), one = interval_point(1.0);
    Interval inverse = interval_divide(one, interval_add(one, value));
    Interval first = interval_multiply(enclose_unary(OP_EXP, interval_negate(value)), inverse);
    return (Slopes){first, interval_negate(interval_multiply(enclose_power(first, 2.0), interval_add(one, inverse)))};
}

const Operator LAMBERTW_ROW = {
    .name = "lambertw",
    .value = lambertw_value,
    .derivatives = lambertw_derivatives,
    .slopes = lambertw_slopes,
    .layout = lambertw_layout,
    .inverse = lambertw_inverse,
    CURVE_RULES,
};
