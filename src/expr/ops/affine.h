/* Helpers for estimators of several operands: choosing among candidates, and composing without losing rigour. */
#ifndef EXPR_OPS_AFFINE_H
#define EXPR_OPS_AFFINE_H

#include "expr/ops/row.h"

/* Starts a search for the best estimator below. */
#define NO_ESTIMATOR ((Estimator){.constant = -INFINITY})

/* Replaces `best` if the candidate is finite and higher at the point. */
void keep_higher(Estimator *best, Estimator candidate, const Sample *at);

/* The envelope below a concave function of x and y, given at most its value at each corner of the region. Corner k has
 * the upper x if k is odd, and the upper y from 2 on. */
Estimator estimate_from_corners(const Region *region, const double corners[4], const Sample *at);

/* An affine function of x and y whose exact coefficients lie in these intervals. */
typedef struct LooseAffine {
    Interval slope[2];
    Interval constant;
} LooseAffine;

/* Sets `out` to a function below factor · operator: its estimator on the side that the factor's sign calls for. */
bool estimate_multiple(Interval factor, Op op, double parameter, const Interval *box, const double *point,
                       LooseAffine *out);

/* An estimator below the function over the region. Its constant is −inf if there is none. */
Estimator settle_below(const LooseAffine *function, const Region *region);

#endif
