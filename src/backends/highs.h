/* HiGHS's simplex method, through its C interface. Only a basis is taken from it. docs/backends.md lists what is
 * assumed. */
#ifndef BACKENDS_HIGHS_H
#define BACKENDS_HIGHS_H

#include "backends/library.h"

typedef enum HighsState { HIGHS_AT_LOWER, HIGHS_BASIC, HIGHS_AT_UPPER, HIGHS_AT_ZERO, HIGHS_NONBASIC } HighsState;

/* Minimises cost'x. The arrays of bounds and states hold the columns, and then the rows. */
typedef struct HighsTask {
    int column_count, row_count;
    const double *cost, *lower, *upper;
    const int *start, *index; /* compressed rows */
    const double *value;
    double feasibility_tolerance, cutoff;
    int64_t iteration_limit;
    bool is_warm; /* starts from the states */

    int *states; /* of HighsState: the last basis */
    int64_t iterations;
} HighsTask;

/* These two load it. */
const Library *highs_library(void);
bool highs_is_available(void);

/* Returns whether it left a basis, whatever it claims for that. It watches the context's clock, but does not poll. */
bool highs_solve(Context *context, HighsTask *task);

#endif
