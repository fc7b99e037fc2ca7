/* Local minima by trust-region filter SQP (Fletcher and Leyffer). One solver serves any number of solves:
 *
 *     Sqp *sqp = sqp_create(arena, nlp_from_model(arena, model), options);
 *     const SqpResult *result = sqp_solve(sqp, &(SqpRequest){.box = box, .start = x, .iteration_limit = 50}); */
#ifndef NLP_SQP_H
#define NLP_SQP_H

#include "base/options.h"
#include "nlp/problem.h"

typedef struct Sqp Sqp;

typedef struct SqpProgress {
    const double *x;
    double estimate;  /* of the minimum: the value of the Lagrangian */
    double violation; /* the largest of any row, scaled */
    double step_length;
} SqpProgress;

/* Looks at each new iterate that has not converged, unless restoration or the trust region decided where it lies.
 * Returns true to end the solve there. */
typedef struct SqpMonitor {
    bool (*interrupts)(void *data, const SqpProgress *progress);
    void *data;
} SqpMonitor;

/* Sees each step that the filter accepts, with the objective in the user's sense. Nonzero stops the context. */
typedef struct SqpObserver {
    int (*see)(void *data, const double *x, double objective);
    void *data;
} SqpObserver;

/* A member left zero takes its default. */
typedef struct SqpRequest {
    const Interval *box; /* in place of the problem's */
    const double *start; /* is moved into the box; NaN, or no array, stands for 0 */
    const double *duals; /* estimates, one a row */
    int64_t iteration_limit;
    int64_t work_limit; /* in the context's units, for this solve */
    bool logs;          /* one line an iteration */
    /* After a failure, or at a start that is merely flat, tries other starts nearby, as the option sqp_restarts allows.
     */
    bool may_restart;
    /* Keeps the scales, the QP's active set and the quasi-Newton matrix of the solve before. */
    bool warm;
    /* A promise that the problem is convex, so that linearisations prove bounds. */
    bool convex;
    SqpObserver observer;

    /* The rest is for tree searches. */

    /* From sqp_save, in place of the start and the duals. Its point may lie outside the box: the first QP leads in. */
    const void *snapshot;
    /* Adds the row f(x) <= cutoff, which may be INFINITY. */
    bool has_objective_cut;
    double cutoff;
    SqpMonitor monitor;
} SqpRequest;

typedef enum SqpOutcome {
    SQP_CONVERGED,
    SQP_UNBOUNDED, /* a feasible point lies below the objective's floor */
    SQP_LINEAR_INFEASIBLE,
    SQP_LOCALLY_INFEASIBLE,
    SQP_QP_INFEASIBLE, /* the point is feasible, but the linearised rows are not */
    SQP_SMALL_RADIUS,
    SQP_ITERATION_LIMIT, /* or the limit on work */
    SQP_EVALUATION_ERROR,
    SQP_QP_FAILURE,
    SQP_STOPPED,    /* by the context */
    SQP_CUT_OFF,    /* no point meets the objective cut */
    SQP_INTERRUPTED /* by the monitor */
} SqpOutcome;

/* Describes the last iterate, whatever the outcome. It lies in the box. Nothing here is scaled. */
typedef struct SqpResult {
    SqpOutcome outcome;
    double *x;
    double objective; /* NaN if the point could not be evaluated */
    double violation; /* the largest of any row; on convergence well within the checker's tolerance */
    double bound;     /* over the box, for a convex request: INFINITY if it is infeasible. Else −INFINITY */
    /* The rate at which the minimum changes with the active side of each row, and bound of each variable. */
    double *duals, *reduced_costs;
    double kkt_residual;
    double step_length; /* the last one's largest component, scaled */
    int64_t iterations;
    const double *values, *jacobian; /* as the problem's callbacks give them; NULL where the objective is NaN */
} SqpResult;

/* The problem and the options must outlive the solver. The options all_nonlinear, gradients and hessian take effect
 * here, and the others at each solve. */
Sqp *sqp_create(Arena *arena, const NlpProblem *problem, const Options *options);

/* A step of SQP's active-set method costs the square of the null space's dimension, and a cold start its cube. */
enum { LARGEST_DENSE_NULL_SPACE = 2000 };

/* Whether a solve in this box goes to Ipopt: by the option uppersolver, or because the null space may be larger than
 * that. Requests with a snapshot or an objective cut never do. */
bool sqp_prefers_ipopt(Sqp *sqp, const Interval *box);

/* Counts into the context's statistics, all but `iterations`. The result is valid until the next solve, and a request
 * may point into it. */
const SqpResult *sqp_solve(Sqp *sqp, const SqpRequest *request);

/* The last solve's point, duals, radius and active set, in storage that lasts until the next call. A copy with
 * malloc's alignment serves any later solve of this solver. */
const void *sqp_save(Sqp *sqp, size_t *size);
/* Readies a snapshot of another solver of the same problem, whose active set need not fit this one's. */
void sqp_adopt_snapshot(void *snapshot);

/* Whether the bound lies well within the options' gap, which is what a convex request strives for. */
bool sqp_bound_is_tight(const Options *options, double objective, double bound);

/* A static phrase. */
const char *sqp_outcome_text(SqpOutcome outcome);

#endif
