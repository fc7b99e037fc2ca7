/* The operators, each one row of the table under ops/. Every function here takes the operands as an array, and the
 * node's parameter (an exponent or a base; 0 where the operator has none). */
#ifndef EXPR_OPERATOR_H
#define EXPR_OPERATOR_H

#include "interval/interval.h"

enum { MAX_ARITY = 3 };

typedef enum Op {
    /* The graph's own three kinds, which have no row. */
    OP_CONSTANT,
    OP_VARIABLE,
    OP_SUM,
    /* One operand. */
    OP_POWER,        /* x^parameter */
    OP_SIGNED_POWER, /* sign(x) |x|^parameter with parameter > 0, so x|x| for 2 */
    OP_EXPONENTIAL,  /* parameter^x */
    OP_SQRT,
    OP_EXP,
    OP_LOG,
    OP_LOG10,
    OP_ABS,
    OP_XLOGX, /* x log x, undefined at 0 like the product that it stands for */
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_ASINH,
    OP_ACOSH,
    OP_ATANH,
    OP_ERF,
    OP_FLOOR,
    OP_CEIL,
    OP_LOGISTIC,
    OP_ERFC,
    OP_ERFCX, /* exp(x²) erfc(x) */
    OP_ERFINV,
    OP_ERFCINV,
    OP_GAMMA, /* for x > 0 only, like the next three */
    OP_GAMMALN,
    OP_DIGAMMA,
    OP_EXPINT,
    OP_LAMBERTW,
    OP_SEC,
    OP_CSC,
    OP_COT,
    OP_SECH,
    OP_CSCH,
    OP_COTH,
    OP_ASEC,
    OP_ACSC,
    OP_ACOT, /* π/2 at 0, where it jumps */
    OP_ASECH,
    OP_ACSCH,
    OP_ACOTH,
    /* Two operands. A comparison is 1 when true and 0 when false. */
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_RAISE, /* x^y */
    OP_MIN,
    OP_MAX,
    OP_ATAN2,
    OP_LESS,
    OP_LESS_EQUAL,
    OP_EQUAL,
    OP_RELATIVE_ENTROPY, /* x log(x/y); 0 for x = 0 and y >= 0 */
    OP_CROSS_ENTROPY,    /* −x log y for x >= 0; 0 for x = 0 and y >= 0 */
    OP_PERSPECTIVE_EXP,  /* x exp(y/x) for x > 0; 0 for x = 0 and y <= 0 */
    /* Three: the second operand if the first is nonzero, else the third. The one not chosen may be undefined. */
    OP_IF,
    OP_COUNT
} Op;

/* Bit sets. Linear is both convex and concave, and constant is both increasing and decreasing. */
typedef enum Curvature { CURVATURE_UNKNOWN, CURVATURE_CONVEX, CURVATURE_CONCAVE, CURVATURE_LINEAR } Curvature;
typedef enum Trend { TREND_UNKNOWN, TREND_INCREASING, TREND_DECREASING, TREND_CONSTANT } Trend;

/* What holds on the defined points of a box. Nothing is claimed across a pole or a gap in the domain. */
typedef struct Shape {
    Curvature curvature; /* jointly in all operands */
    Trend trend[MAX_ARITY];
} Shape;

typedef enum Side { SIDE_BELOW, SIDE_ABOVE } Side;

/* constant + Σ slope[i] x[i] */
typedef struct Estimator {
    double slope[MAX_ARITY];
    double constant;
} Estimator;

const char *operator_name(Op op);
int operator_arity(Op op);

/* NaN where the operator is undefined, where it overflows, or where an operand that it needs is NaN. */
double operator_value(Op op, double parameter, const double *x);

/* At a point where the value is defined. `second` is the lower triangle by rows: xx, yx, yy, ... At a kink or a jump
 * they are those of one side; where the slope is infinite (sqrt at 0) they are infinite. */
void operator_derivatives(Op op, double parameter, const double *x, double value, double *first, double *second);

/* Encloses the values at the defined points of the box; empty if there is none. */
Interval operator_enclose(Op op, double parameter, const Interval *box);

/* For an operator of one operand: encloses its first and second derivatives at the defined points of x. Returns false
 * if it may have a kink or a jump there. */
bool operator_enclose_derivatives(Op op, double parameter, Interval x, Interval *first, Interval *second);

/* Shrinks the box, keeping every defined point whose value lies in `result`. With INTERVAL_ALL this imposes the domain.
 * Returns false if no point is left. */
bool operator_narrow(Op op, double parameter, Interval result, Interval *box);

/* Whether the operator is defined at every point of the box. */
bool operator_is_total(Op op, double parameter, const Interval *box);

Shape operator_shape(Op op, double parameter, const Interval *box);

/* An affine function on the given side of the operator at every defined point of the box, round-off included, and as
 * tight as is known at `point`, which may lie outside the box. Returns false if there is no finite one. */
bool operator_estimate(Op op, double parameter, const Interval *box, const double *point, Side side, Estimator *out);

/* A pole, jump, kink or inflection strictly inside the operand's interval, the nearest to `near`; else NaN. */
double operator_breakpoint(Op op, double parameter, const Interval *box, int operand, double near);

#endif
