/* Expressions over the variables of a model.
 *
 * They are small values that belong to their model and need no freeing; equal subexpressions are stored once. So that
 * calls can nest, a call that fails returns an expression that carries the error. It passes through every call built on
 * it, and is returned by the one that would put it in the model; leadline_model_message then tells its cause. */
#ifndef LEADLINE_EXPRESSION_H
#define LEADLINE_EXPRESSION_H

#include "leadline/status.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct leadline_model leadline_model;

/* Its members are private. */
typedef struct leadline_expr {
    leadline_model *model;
    int node;
    leadline_error error;
} leadline_expr;

typedef enum leadline_unary_operator {
    LEADLINE_SQRT,
    LEADLINE_EXP,
    LEADLINE_LOG,
    LEADLINE_LOG10,
    LEADLINE_ABS,
    LEADLINE_XLOGX, /* x log x, undefined at 0 */
    LEADLINE_SIN,
    LEADLINE_COS,
    LEADLINE_TAN,
    LEADLINE_SINH,
    LEADLINE_COSH,
    LEADLINE_TANH,
    LEADLINE_ASIN,
    LEADLINE_ACOS,
    LEADLINE_ATAN,
    LEADLINE_ASINH,
    LEADLINE_ACOSH,
    LEADLINE_ATANH,
    LEADLINE_ERF,
    LEADLINE_FLOOR,
    LEADLINE_CEIL,
    LEADLINE_LOGISTIC, /* 1 / (1 + exp(−x)) */
    LEADLINE_ERFC,
    LEADLINE_ERFCX,    /* exp(x²) erfc(x) */
    LEADLINE_ERFINV,   /* for −1 < x < 1 */
    LEADLINE_ERFCINV,  /* for 0 < x < 2 */
    LEADLINE_GAMMA,    /* for x > 0, like the next three */
    LEADLINE_GAMMALN,  /* log Γ(x) */
    LEADLINE_DIGAMMA,  /* ψ(x), the slope of log Γ */
    LEADLINE_EXPINT,   /* the exponential integral E₁ */
    LEADLINE_LAMBERTW, /* the principal branch, for x >= −1/e */
    LEADLINE_SEC,
    LEADLINE_CSC,
    LEADLINE_COT,
    LEADLINE_SECH,
    LEADLINE_CSCH,
    LEADLINE_COTH,
    LEADLINE_ASEC, /* acos(1/x), and so on for the next five */
    LEADLINE_ACSC,
    LEADLINE_ACOT, /* π/2 at 0, where it jumps */
    LEADLINE_ASECH,
    LEADLINE_ACSCH,
    LEADLINE_ACOTH
} leadline_unary_operator;

/* A comparison is 1 where it holds and 0 elsewhere. */
typedef enum leadline_binary_operator {
    LEADLINE_RAISE, /* left^right */
    LEADLINE_MIN,
    LEADLINE_MAX,
    LEADLINE_ATAN2,
    LEADLINE_LESS,
    LEADLINE_LESS_EQUAL,
    LEADLINE_EQUAL,
    /* Of x >= 0 on the left and y > 0 on the right. Where x is 0 they are 0, and y may be 0 too. */
    LEADLINE_RELATIVE_ENTROPY, /* x log(x/y), a term of the Kullback–Leibler divergence; convex */
    LEADLINE_CROSS_ENTROPY,    /* −x log y */
    LEADLINE_PERSPECTIVE_LOG,  /* x log(y/x); concave */
    /* x exp(y/x) for x > 0, and 0 for x = 0 and y <= 0; convex */
    LEADLINE_PERSPECTIVE_EXP
} leadline_binary_operator;

LEADLINE_API leadline_error leadline_expr_error(leadline_expr expr);

/* Every number in an expression must be finite. */
LEADLINE_API leadline_expr leadline_constant(leadline_model *model, double value);
LEADLINE_API leadline_expr leadline_variable(leadline_model *model, int index);
/* constant + Σ weights[i] · term i, over variables by index or over expressions. NULL weights are all 1. */
LEADLINE_API leadline_expr leadline_linear(leadline_model *model, double constant, int count, const int *variables,
                                           const double *weights);
LEADLINE_API leadline_expr leadline_sum(leadline_model *model, double constant, int count, const leadline_expr *terms,
                                        const double *weights);

LEADLINE_API leadline_expr leadline_add(leadline_expr left, leadline_expr right);
LEADLINE_API leadline_expr leadline_subtract(leadline_expr left, leadline_expr right);
LEADLINE_API leadline_expr leadline_multiply(leadline_expr left, leadline_expr right);
LEADLINE_API leadline_expr leadline_divide(leadline_expr left, leadline_expr right);
/* factor · x + constant */
LEADLINE_API leadline_expr leadline_affine(double factor, leadline_expr x, double constant);

LEADLINE_API leadline_expr leadline_power(leadline_expr x, double exponent);
/* sign(x) |x|^exponent for a positive exponent, so x|x| for 2. */
LEADLINE_API leadline_expr leadline_signed_power(leadline_expr x, double exponent);
/* base^x for a positive base. */
LEADLINE_API leadline_expr leadline_exponential(double base, leadline_expr x);

LEADLINE_API leadline_expr leadline_unary(leadline_unary_operator op, leadline_expr x);
LEADLINE_API leadline_expr leadline_binary(leadline_binary_operator op, leadline_expr left, leadline_expr right);
/* Linear interpolation between at least two points (knots[i], values[i]), with the knots in strictly increasing or
 * decreasing order. It is defined from the first knot to the last, and is convex or concave if the data are. */
LEADLINE_API leadline_expr leadline_interpolate(int count, const double *knots, const double *values, leadline_expr x);
/* `then` where the condition is nonzero, else `otherwise`. The one not chosen may be undefined. */
LEADLINE_API leadline_expr leadline_if(leadline_expr condition, leadline_expr then, leadline_expr otherwise);

#ifdef __cplusplus
}
#endif
#endif
