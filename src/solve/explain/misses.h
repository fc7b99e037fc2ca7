/* How far a point lies outside each member, or inside it. */
#ifndef SOLVE_EXPLAIN_MISSES_H
#define SOLVE_EXPLAIN_MISSES_H

#include "solve/explain/members.h"

typedef struct Miss {
    /* Beyond the nearer side, or minus a cone's least eigenvalue, so negative inside. −INFINITY where it means nothing,
     * and for an operator the sum of its rows' violations. */
    double amount;
    Aspect side;
    double value; /* of the row's body, or the variable */
} Miss;

/* One for each member. It does not heed the deadline. */
Miss *measure_misses(Arena *arena, const Members *members, const double *x);

#endif
