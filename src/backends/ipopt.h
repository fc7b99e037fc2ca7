/* Ipopt's interior-point method, through its C interface. docs/backends.md lists what is assumed of it. */
#ifndef BACKENDS_IPOPT_H
#define BACKENDS_IPOPT_H

#include "backends/library.h"

typedef enum IpoptQuery {
    IPOPT_OBJECTIVE,
    IPOPT_GRADIENT, /* of the objective, dense */
    IPOPT_ROWS,
    IPOPT_JACOBIAN,
    IPOPT_HESSIAN
} IpoptQuery;

typedef struct IpoptRequest {
    IpoptQuery query;
    const double *x;
    /* For the Hessian, which is that of  objective_weight · f + Σ row_weights[i] · row i. */
    double objective_weight;
    const double *row_weights;
    double *answer;
} IpoptRequest;

typedef struct IpoptProgress {
    int iteration;
    bool is_restoring;
    double objective, violation, dual_error, barrier, step_length;
} IpoptProgress;

/* Compressed rows. */
typedef struct IpoptPattern {
    const int *start, *index;
} IpoptPattern;

/* The callbacks may raise, and may poll the context: no lock is held while they run. */
typedef struct IpoptTask {
    int variable_count, row_count;
    double *lower, *upper, *row_lower, *row_upper;
    IpoptPattern jacobian;
    IpoptPattern hessian; /* the lower triangle; NULL arrays ask for quasi-Newton updates */
    double tolerance, feasibility_tolerance;

    void *data;
    /* Returns false where the functions are undefined. */
    bool (*answer)(void *data, const IpoptRequest *request);
    /* At the start and after each iteration. Returns false to stop. */
    bool (*goes_on)(void *data, const IpoptProgress *progress);

    double *x;     /* the start, and then the last iterate */
    double *duals; /* the rate at which the minimum changes with the active side of each row */
} IpoptTask;

/* What Ipopt says, which is not to be believed without a check. */
typedef enum IpoptClaim { IPOPT_CONVERGED, IPOPT_INFEASIBLE, IPOPT_STOPPED, IPOPT_FAILED } IpoptClaim;

/* These two load it. */
const Library *ipopt_library(void);
bool ipopt_is_available(void);

IpoptClaim ipopt_solve(Context *context, const IpoptTask *task);

#endif
