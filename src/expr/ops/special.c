/* Newton's method, series and continued fractions, all in long double. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for lgammal_r, since lgammal writes to a global */

#include "expr/ops/special.h"

#include "base/numbers.h"

static const long double TWO_OVER_ROOT_PI = 1.128379167095512573896158903L, EULER_GAMMA = 0.5772156649015328606065121L,
                         EULER_NUMBER = 2.718281828459045235360287471L;
/* What the two doubles of the header lack. */
static const long double DIGAMMA_ROOT_REST = 9.549995429965697715184e-17L,
                         INVERSE_E_REST = -1.242875367278836316773e-17L;

/* A Newton step of this relative size leaves an error of about its square. */
static const long double NEWTON_TOLERANCE = 1e-10L;
enum { MAX_NEWTON_STEPS = 30 };

static bool has_converged(long double step, long double x) {
    return !(fabsl(step) > NEWTON_TOLERANCE * fabsl(x));
}

/* For |x| <= ½. */
static double central_erfinv(double x) {
    long double root = x / TWO_OVER_ROOT_PI;
    for (int trial = 0; trial < MAX_NEWTON_STEPS; trial++) {
        long double step = (x - erfl(root)) * expl(root * root) / TWO_OVER_ROOT_PI;
        root += step;
        if (has_converged(step, root))
            break;
    }
    return (double)root;
}

/* For x <= ½. It solves for log erfc, which is concave, from above the root. */
static double tail_erfcinv(double x) {
    if (x <= 0.0)
        return x == 0.0 ? INFINITY : NAN;
    long double root = sqrt(-log(x));
    for (int trial = 0; trial < MAX_NEWTON_STEPS; trial++) {
        long double tail = erfcl(root), step = logl(tail / x) * tail * expl(root * root) / TWO_OVER_ROOT_PI;
        root += step;
        if (has_converged(step, root))
            break;
    }
    return (double)root;
}

/* The subtractions here and in the next are exact. */
double special_erfinv(double x) {
    return fabs(x) <= 0.5 ? central_erfinv(x) : copysign(tail_erfcinv(1 - fabs(x)), x);
}

double special_erfcinv(double x) {
    return x < 0.5 ? tail_erfcinv(x) : x > 1.5 ? -tail_erfcinv(2 - x) : central_erfinv(1 - x);
}

/* From here on the derivatives would cancel, and this many levels of Laplace's continued fraction are enough. */
static const double ERFCX_FRACTION_START = 2.0;
enum { ERFCX_LEVELS = 100 };

Taylor special_erfcx(double x) {
    if (x < ERFCX_FRACTION_START) {
        long double value = expl((long double)x * x) * erfcl(x), first = 2 * value * x - TWO_OVER_ROOT_PI;
        return (Taylor){(double)value, (double)first, (double)(2 * (value + x * first))};
    }
    long double inner = 0.0L;
    for (int level = ERFCX_LEVELS; level > 1; level--)
        inner = level / (2 * (x + inner));
    long double outer = 1 / (2 * (x + inner)), value = TWO_OVER_ROOT_PI / (2 * (x + outer));
    return (Taylor){(double)value, (double)(-2 * value * outer), (double)(4 * value * outer * inner)};
}

double special_gammaln(double x) {
    int sign = 0;
    return x < 0.0 ? NAN : (double)lgammal_r(x, &sign);
}

/* The operand is raised by this much before the asymptotic series, with the Bernoulli numbers B₂, B₄, ..., applies. */
enum { DIGAMMA_SHIFT = 18 };
static const long double BERNOULLI[] = {1.0L / 6,  -1.0L / 30,     1.0L / 42, -1.0L / 30,
                                        5.0L / 66, -691.0L / 2730, 7.0L / 6,  -3617.0L / 510};

/* The value is ψ(x) − ψ(root), with each term's difference in closed form, so that nothing cancels near the root. */
Taylor special_digamma(double x) {
    if (x < 0.0 || isinf(x))
        return (Taylor){x < 0.0 ? NAN : INFINITY, 0.0, 0.0};
    long double root = DIGAMMA_ROOT + DIGAMMA_ROOT_REST, distance = (x - (long double)DIGAMMA_ROOT) - DIGAMMA_ROOT_REST;
    long double a = 1 / ((long double)x + DIGAMMA_SHIFT), b = 1 / (root + DIGAMMA_SHIFT);
    long double series = 0.0L, divided = 0.0L, first = 0.0L, second = 0.0L;
    for (int k = COUNT_OF(BERNOULLI); k >= 1; k--) {
        series = series * a * a + BERNOULLI[k - 1] / (2 * k);
        divided = divided * b * b + series;
        first = (first + BERNOULLI[k - 1]) * a * a;
        second = (second + (2 * k + 1) * BERNOULLI[k - 1]) * a * a;
    }
    long double slope = a * b * (0.5L + (a + b) * divided);
    first = a * (1 + a / 2 + first);
    second = a * a * (1 + a + second);
    for (int k = DIGAMMA_SHIFT - 1; k >= 0; k--) {
        long double inverse = 1 / ((long double)x + k);
        slope += inverse / (root + k);
        first += inverse * inverse;
        second += 2 * inverse * inverse * inverse;
    }
    return (Taylor){(double)(log1pl(distance * b) + distance * slope), (double)first, (double)-second};
}

/* The power series serves up to here, and the continued fraction beyond. */
static const double EXPINT_SERIES_END = 2.0;
enum { EXPINT_TERMS = 28, EXPINT_LEVELS = 80 };

double special_expint(double x) {
    if (x <= EXPINT_SERIES_END) {
        long double sum = 0.0L, power = -1.0L;
        for (int k = 1; k <= EXPINT_TERMS; k++) {
            power *= -(long double)x / k;
            sum += power / k;
        }
        return (double)(sum - EULER_GAMMA - logl(x));
    }
    long double tail = 0.0L;
    for (int level = EXPINT_LEVELS; level >= 1; level--)
        tail = level * level / ((long double)x + 2 * level + 1 - tail);
    return (double)(expl(-x) / ((long double)x + 1 - tail));
}

/* Left of this, the distances of x and W from the branch point (−1/e, −1) are the well-conditioned unknowns. */
static const double BRANCH_REGION_END = -0.25;

static double lambertw_near_branch(double x) {
    long double distance = EULER_NUMBER * ((x + (long double)INVERSE_E) + INVERSE_E_REST);
    if (distance <= 0.0L)
        return x == -INVERSE_E ? -1.0 : NAN;
    long double rise = sqrtl(2 * distance);
    for (int trial = 0; trial < MAX_NEWTON_STEPS; trial++) {
        long double slope = rise * expl(rise), step = (distance + expm1l(rise) - slope) / slope;
        rise += step;
        if (has_converged(step, rise))
            break;
    }
    return (double)(rise - 1);
}

double special_lambertw(double x) {
    if (x < BRANCH_REGION_END)
        return lambertw_near_branch(x);
    if (x == 0.0 || isinf(x))
        return x;
    long double w = log1p(x);
    for (int trial = 0; trial < MAX_NEWTON_STEPS; trial++) {
        long double step = -w * (w + logl(w / x)) / (1 + w);
        w += step;
        if (has_converged(step, w))
            break;
    }
    return (double)w;
}
