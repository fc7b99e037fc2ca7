/* A row of the operator table, and the rows themselves. operator.c deals with what is common to all: undefined
 * operands, empty boxes, points outside the box, and constant estimators. */
#ifndef EXPR_OPS_ROW_H
#define EXPR_OPS_ROW_H

#include "expr/operator.h"
#include "interval/rounding.h"

typedef struct Operator Operator;
typedef struct Layout Layout;

/* The operands are x, y and z, in order. `value` is the operator's there, and is set only for its derivatives. */
typedef struct Sample {
    double x, y, z, parameter, value;
} Sample;

/* An operator over a box. No side is empty, except perhaps a branch of if-then-else. */
typedef struct Region {
    const Operator *row;
    double parameter;
    Interval x, y, z;
} Region;

typedef struct Slopes {
    Interval first, second;
} Slopes;

struct Operator {
    const char *name;
    int arity;
    /* Anything not finite means undefined. */
    double (*value)(const Sample *at);
    /* Both arrays start as zeros. */
    void (*derivatives)(const Sample *at, double *first, double *second);
    Interval (*enclose)(const Region *region);
    /* Encloses the derivatives. NULL if there are several operands, kinks or jumps; an empty result says so too. */
    Slopes (*slopes)(const Region *region);
    /* Leaves a side empty, or returns false, if no point is left. */
    bool (*narrow)(Region *region, Interval result);
    Shape (*shape)(const Region *region);
    /* Below sign · operator, for a sign of ±1 and a finite point in the box. `out` starts as zeros. Returning false, or
     * anything not finite, asks for the constant that the enclosure gives. */
    bool (*estimate)(const Region *region, const Sample *at, double sign, Estimator *out);
    /* NULL if the operator is defined everywhere. */
    bool (*is_total)(const Region *region);
    /* NULL if it has none. One that is not strictly inside the operand's interval is ignored. */
    double (*breakpoint)(const Region *region, int operand, double near);

    /* For the rules of curve.h. */
    const Layout *(*layout)(double parameter);
    /* Near the x at which the value is at->value, on the arc that holds at->x. It need not be accurate. If NULL,
     * that x is searched for. */
    double (*inverse)(const Sample *at);
    /* Encloses the value, or its limit. If NULL, `value` with libm's margin does. */
    Interval (*enclose_point)(const Sample *at);
};

extern const Operator POWER_ROW, SIGNED_POWER_ROW, SQRT_ROW;
extern const Operator EXPONENTIAL_ROW, EXP_ROW, LOG_ROW, LOG10_ROW, XLOGX_ROW, LOGISTIC_ROW;
extern const Operator ERF_ROW, ERFC_ROW, ERFCX_ROW, ERFINV_ROW, ERFCINV_ROW;
extern const Operator GAMMA_ROW, GAMMALN_ROW, DIGAMMA_ROW, EXPINT_ROW, LAMBERTW_ROW;
extern const Operator SIN_ROW, COS_ROW, TAN_ROW, COT_ROW, SEC_ROW, CSC_ROW;
extern const Operator ASIN_ROW, ACOS_ROW, ATAN_ROW, ATAN2_ROW, ASEC_ROW, ACSC_ROW, ACOT_ROW;
extern const Operator SINH_ROW, COSH_ROW, TANH_ROW, ASINH_ROW, ACOSH_ROW, ATANH_ROW;
extern const Operator SECH_ROW, CSCH_ROW, COTH_ROW, ASECH_ROW, ACSCH_ROW, ACOTH_ROW;
extern const Operator MULTIPLY_ROW, DIVIDE_ROW, RAISE_ROW;
extern const Operator RELATIVE_ENTROPY_ROW, CROSS_ENTROPY_ROW, PERSPECTIVE_EXP_ROW;
extern const Operator ABS_ROW, MIN_ROW, MAX_ROW;
extern const Operator FLOOR_ROW, CEIL_ROW;
extern const Operator LESS_ROW, LESS_EQUAL_ROW, EQUAL_ROW, IF_ROW;

/* Functions that libm lacks, or gets wrong by more than LIBM_ERROR, are computed in long double and then rounded. */
_Static_assert(LDBL_MANT_DIG >= 64, "the enclosures of the special functions need an extended long double");

/* The double just below π. */
#define PI_BELOW M_PI
/* Just above π. */
#define PI_ABOVE 3.1415926535897936

/* The steepest slope that an estimator is given where there is a choice. */
#define USABLE_SLOPE 1e6

static inline Side side_of_sign(double sign) {
    return sign > 0.0 ? SIDE_BELOW : SIDE_ABOVE;
}

static inline Interval with_sign(double sign, Interval a) {
    return sign > 0.0 ? a : interval_negate(a);
}

static inline Interval enclose_unary(Op op, Interval x) {
    return operator_enclose(op, 0.0, &x);
}

static inline Interval enclose_power(Interval x, double exponent) {
    return operator_enclose(OP_POWER, exponent, &x);
}

static inline Interval between(double a, double b) {
    return (Interval){min_real(a, b), max_real(a, b)};
}

/* constant + weight · x² */
static inline Interval enclose_parabola(double constant, double weight, Interval x) {
    return interval_add(interval_point(constant), interval_scale(enclose_power(x, 2.0), weight));
}

static inline Interval libm_interval(double value) {
    return (Interval){libm_down(value), libm_up(value)};
}

static inline Slopes negate_slopes(Slopes slopes) {
    return (Slopes){interval_negate(slopes.first), interval_negate(slopes.second)};
}

/* Of a function whose slope lies in this interval. */
static inline Trend trend_of_slope(Interval slope) {
    return (slope.lower >= 0.0 ? TREND_INCREASING : 0) | (slope.upper <= 0.0 ? TREND_DECREASING : 0);
}

#endif
