/* Local minima of smooth functions that you compute, by trust-region filter SQP:
 *
 *     minimise f(x)   subject to   lower <= x <= upper,   constraint lower <= (c(x), Ax) <= constraint upper.
 *
 * Constraints are numbered from 0, the nonlinear ones first. A handle is a workspace: change bounds, the start, the
 * values of A or your own data, and solve again. Every array that you pass is copied. A handle serves one thread at a
 * time, and after an error it keeps what it had. */
#ifndef LEADLINE_NLP_H
#define LEADLINE_NLP_H

#include "leadline/callbacks.h"
#include "leadline/options.h"
#include "leadline/result.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct leadline_nlp leadline_nlp;

/* Computes something at x into `out`, which comes zeroed, and returns 0. Any other return, or a NaN, says that x is
 * outside the domain, and the solver tries a point nearer to the last good one. x is always within the bounds. */
typedef int leadline_nlp_function(void *data, const double *x, double *out);
/* The same for the Hessian of  objective_weight * f + the sum of weights[i] * c_i  over the nonlinear constraints. */
typedef int leadline_nlp_hessian(void *data, const double *x, double objective_weight, const double *weights,
                                 double *out);

/* At first f and A are zero, and all bounds infinite. Returns NULL without memory, or for a negative count. */
LEADLINE_API leadline_nlp *leadline_nlp_create(int variable_count, int nonlinear_count, int linear_count);
/* Takes NULL. */
LEADLINE_API void leadline_nlp_destroy(leadline_nlp *nlp);
/* What went wrong in the last call on this handle that failed. */
LEADLINE_API const char *leadline_nlp_message(const leadline_nlp *nlp);

/* The functions. Without a gradient or a Jacobian, differences stand in; without a Hessian, quasi-Newton updates. */

LEADLINE_API leadline_error leadline_nlp_set_objective(leadline_nlp *nlp, leadline_nlp_function *value,
                                                       leadline_nlp_function *gradient, void *data);
LEADLINE_API leadline_error leadline_nlp_set_maximize(leadline_nlp *nlp, int maximize);
/* The Jacobian is dense, one constraint after another, unless it has a pattern. */
LEADLINE_API leadline_error leadline_nlp_set_constraints(leadline_nlp *nlp, leadline_nlp_function *values,
                                                         leadline_nlp_function *jacobian, void *data);
/* The Hessian is its lower triangle by rows, (0,0), (1,0), (1,1), (2,0) ..., unless it has a pattern. */
LEADLINE_API leadline_error leadline_nlp_set_hessian(leadline_nlp *nlp, leadline_nlp_hessian *hessian, void *data);

/* A pattern lists the entries in the order in which the callback gives them. Entries at the same place add up. The
 * Hessian's gives each off-diagonal pair once, in either triangle. The Jacobian's also makes differences cheaper. */
LEADLINE_API leadline_error leadline_nlp_set_jacobian_pattern(leadline_nlp *nlp, int count, const int *rows,
                                                              const int *columns);
LEADLINE_API leadline_error leadline_nlp_set_hessian_pattern(leadline_nlp *nlp, int count, const int *rows,
                                                             const int *columns);

/* A, whose own rows are numbered from 0: dense, one row after another, or as a list of entries that add up. */
LEADLINE_API leadline_error leadline_nlp_set_linear_dense(leadline_nlp *nlp, const double *matrix);
LEADLINE_API leadline_error leadline_nlp_set_linear_sparse(leadline_nlp *nlp, int count, const int *rows,
                                                           const int *columns, const double *values);

/* NULL stands for no bounds on that side, and so does an entry of magnitude 1e20 or more. */
LEADLINE_API leadline_error leadline_nlp_set_bounds(leadline_nlp *nlp, const double *lower, const double *upper);
LEADLINE_API leadline_error leadline_nlp_set_constraint_bounds(leadline_nlp *nlp, const double *lower,
                                                               const double *upper);
/* The typical size of each variable and each constraint, positive. NULL leaves that scaling to the solver. */
LEADLINE_API leadline_error leadline_nlp_set_scales(leadline_nlp *nlp, const double *variables,
                                                    const double *constraints);

/* Where solves start, with an estimate of each constraint's dual. NULL or NaN stands for 0. The point need not be
 * feasible, nor in the functions' domains. */
LEADLINE_API leadline_error leadline_nlp_set_start(leadline_nlp *nlp, const double *x, const double *duals);
/* While this is on, a solve keeps the last one's active set, scaling and quasi-Newton matrix. It also starts from that
 * one's point and duals, unless a start has been set since. */
LEADLINE_API leadline_error leadline_nlp_set_warm_start(leadline_nlp *nlp, int warm);

/* Sees each iterate of leadline_nlp_solve that the filter accepts, feasible or not. Returning nonzero stops the solve
 * with LEADLINE_INTERRUPTED. NULL removes it. */
typedef int leadline_nlp_observer(void *data, const double *x, double objective);
LEADLINE_API leadline_error leadline_nlp_set_observer(leadline_nlp *nlp, leadline_nlp_observer *observer, void *data);

/* The options and the callbacks may be NULL. */
LEADLINE_API leadline_error leadline_nlp_solve(leadline_nlp *nlp, const leadline_options *options,
                                               const leadline_callbacks *callbacks);
/* NULL before a solve has ended without an error. */
LEADLINE_API const leadline_result *leadline_nlp_result(const leadline_nlp *nlp);

/* Why SQP stopped, in more detail than the result's status. 0 to 8 are filterSQP's Inform codes. */
typedef enum leadline_nlp_outcome {
    LEADLINE_NLP_CONVERGED,
    LEADLINE_NLP_UNBOUNDED, /* a feasible point passed the option sqp_floor */
    LEADLINE_NLP_LINEAR_INFEASIBLE,
    LEADLINE_NLP_LOCALLY_INFEASIBLE,
    LEADLINE_NLP_QP_INFEASIBLE, /* at a feasible point */
    LEADLINE_NLP_SMALL_RADIUS,
    LEADLINE_NLP_ITERATION_LIMIT,
    LEADLINE_NLP_EVALUATION_ERROR,
    LEADLINE_NLP_QP_FAILURE,
    LEADLINE_NLP_STOPPED = -1 /* by the time limit or a callback; or nothing has been solved */
} leadline_nlp_outcome;

LEADLINE_API leadline_nlp_outcome leadline_nlp_last_outcome(const leadline_nlp *nlp);

/* The last iterate, feasible or not. The arrays are valid until the next solve, and NULL if there is no iterate or,
 * but for the first, if it could not be evaluated. */
typedef enum leadline_nlp_array {
    LEADLINE_NLP_X,
    LEADLINE_NLP_GRADIENT,
    LEADLINE_NLP_CONSTRAINTS, /* their values */
    LEADLINE_NLP_JACOBIAN,    /* laid out as the callback gives it; of repeated places the first holds the sum */
    LEADLINE_NLP_DUALS,
    LEADLINE_NLP_REDUCED_COSTS /* 0 for a variable with equal bounds whose slopes would need differences */
} leadline_nlp_array;

LEADLINE_API const double *leadline_nlp_last_array(const leadline_nlp *nlp, leadline_nlp_array array);

/* NaN where the arrays are NULL. */
typedef enum leadline_nlp_measure {
    LEADLINE_NLP_OBJECTIVE,
    LEADLINE_NLP_VIOLATION, /* the largest of any constraint */
    LEADLINE_NLP_KKT_RESIDUAL,
    LEADLINE_NLP_LARGEST_MULTIPLIER,
    LEADLINE_NLP_STEP_LENGTH /* the largest scaled component of the last step */
} leadline_nlp_measure;

LEADLINE_API double leadline_nlp_last_measure(const leadline_nlp *nlp, leadline_nlp_measure measure);

/* Which bound holds at the last iterate, to within 1e-6, or is violated there. */
typedef enum leadline_nlp_state {
    LEADLINE_NLP_FREE,
    LEADLINE_NLP_AT_LOWER,
    LEADLINE_NLP_AT_UPPER,
    LEADLINE_NLP_FIXED,       /* the bounds are equal */
    LEADLINE_NLP_UNKNOWN = -1 /* there is no such index, or no evaluated iterate */
} leadline_nlp_state;

LEADLINE_API leadline_nlp_state leadline_nlp_variable_state(const leadline_nlp *nlp, int variable);
LEADLINE_API leadline_nlp_state leadline_nlp_constraint_state(const leadline_nlp *nlp, int constraint);

typedef struct leadline_derivative_report {
    int wrong_count;
    /* The worst entry, if there is one. */
    int constraint;                /* −1 for the objective */
    int variable, second_variable; /* the second is −1 in a first derivative */
    double given, estimated;
} leadline_derivative_report;

/* Compares every derivative that you give, and every entry that a pattern leaves out, with differences at x, or at the
 * start if x is NULL. If one is wrong, leadline_nlp_message names the worst. It is an error if a callback fails at x.
 */
LEADLINE_API leadline_error leadline_nlp_check_derivatives(leadline_nlp *nlp, const double *x,
                                                           leadline_derivative_report *report);

#ifdef __cplusplus
}
#endif
#endif
