/* The handle of the direct NLP interface, which the MINLP handle extends. */
#ifndef API_NLP_H
#define API_NLP_H

#include "api/handle.h"
#include "api/nlp_functions.h"
#include "api/result.h"
#include "nlp/sqp.h"

/* What the last SQP solve left, in the user's terms. */
typedef struct LastIterate {
    leadline_nlp_outcome outcome;
    bool has_x, is_evaluated;
    double *x, *gradient, *constraints, *duals, *reduced_costs;
    RealList jacobian;
    leadline_nlp_state *variable_states, *constraint_states;
    double objective, violation, kkt_residual, largest_multiplier, step_length;
} LastIterate;

struct leadline_nlp {
    Handle handle;
    UserFunctions functions;
    Interval *box, *ranges;
    double *variable_scale, *row_scale;
    bool scales_variables, scales_rows;
    double *start, *start_duals;
    bool warm, has_new_start;
    SqpObserver observer;

    /* Made by the first solve, and again after a change of structure. */
    Arena *solver_arena;
    bool is_built;
    NlpProblem *problem;
    Sqp *sqp;
    bool is_solver_warm;
    Options options;
    double *scratch_duals, *scratch_values;
    Arena *scratch_arena;

    LastIterate last;
    Result found;
    leadline_result result;
    bool has_result;
};

/* Returns a handle of `size` bytes that starts with a ready leadline_nlp, or NULL. */
leadline_nlp *nlp_handle_create(size_t size, int variable_count, int nonlinear_count, int linear_count);

/* The rest run inside handle_call. */

/* An empty arena that lasts until the next such call, so that an error leaks nothing. */
Arena *nlp_scratch_arena(leadline_nlp *nlp);
/* Starts the clock, takes the options, brings the problem and the solver up to date, and empties `found`. */
void nlp_begin_solve(leadline_nlp *nlp, const leadline_options *options, const leadline_callbacks *callbacks);
/* The start and the duals that the warm start's setting calls for. */
SqpRequest nlp_starting_request(leadline_nlp *nlp);
/* Solves with the handle's solver, and records the last iterate. */
const SqpResult *nlp_run(leadline_nlp *nlp, const SqpRequest *request);
/* For a point in the box with these values: keeps it in `found`, and announces it, if it is feasible and the best. */
Admission nlp_offer_point(leadline_nlp *nlp, const double *x, const double *values);

#endif
