/* The one test of feasibility, on the expressions as the user wrote them. */
#ifndef MODEL_CHECKER_H
#define MODEL_CHECKER_H

#include "model/model.h"

/* A row's round-off, relative to the absolute sum of its terms: a few operations on each, and their summation. */
#define ROW_ROUND_OFF (16 * DBL_EPSILON)

typedef struct Checker {
    const Model *model;
    Context *context;
    double *values;     /* of every node, at the point checked last */
    double *magnitudes; /* scratch: the absolute sum of each node's terms */
    bool *is_whole;     /* the node is computed from whole numbers alone, and so has no round-off while they fit */
    double *dense;      /* scratch for the largest cone */
} Checker;

typedef struct Verdict {
    bool feasible;
    double objective; /* in the model's own sense; NaN where undefined */
    /* The largest, beyond round-off; INFINITY where a function is undefined. A matrix inequality within the tolerance
     * counts as 0, and one beyond it by its least eigenvalue. Cuts are not judged. */
    double violation;
    int constraint; /* the one with that violation, or −1 */
    int cone;       /* likewise */
} Verdict;

/* The model must not change while the checker is in use. */
Checker *checker_create(Arena *arena, const Model *model);

/* Rounds the integers of x and moves it into its bounds, in place, then judges the point that results. */
Verdict checker_judge(Checker *checker, double *x);

/* Its steps: the first fills the values at x as it is, and the second judges a constraint there. */
void checker_evaluate(Checker *checker, const double *x);
double constraint_violation(const Checker *checker, const Constraint *constraint);

/* The checker's rules, for problems that are given as arrays. */

/* Rounds and clamps a value. Returns how far it still lies outside the bounds, which is zero unless they admit none. */
double snap_to_variable(const Variable *variable, double *value);
/* Beyond the round-off of terms whose absolute values add up to `magnitude`. */
double row_violation(double value, double magnitude, double lower, double upper);
/* The least, over the places where the nonzero members could be, of the largest member elsewhere. */
double ordered_set_violation(const OrderedSet *set, const double *x);

#endif
