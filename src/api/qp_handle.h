/* The handle behind leadline/qp.h and leadline/miqp.h. */
#ifndef API_QP_HANDLE_H
#define API_QP_HANDLE_H

#include "api/handle.h"
#include "api/result.h"
#include "leadline/qp.h"
#include "linalg/sparse.h"
#include "qp/qp.h"

typedef struct Triplets {
    IntList rows, columns;
    RealList values;
    bool has_new_pattern, has_new_values; /* since the workspace saw them */
} Triplets;

typedef enum Convexity { CONVEXITY_UNTESTED, CONVEXITY_SHOWN, CONVEXITY_NOT_SHOWN } Convexity;

struct leadline_qp {
    Handle handle;

    int n, m;
    double *cost, constant, *lower, *upper, *row_lower, *row_upper;
    Triplets matrix, hessian, incoming; /* the last is scratch, for a dense matrix */
    leadline_qp_hessian_product *product;
    void *product_data;
    Convexity convexity;
    bool *is_integer;
    int *priority;
    LIST(OrderedSet) sets;

    /* Where the next solve starts: at the last one's end, unless the user says otherwise. */
    double *start;
    unsigned char *active_set;
    bool has_start, has_active_set, is_redirected;

    Options options;      /* a copy, as the workspace outlives the caller's */
    Arena *solver_arena;  /* holds the workspace */
    Arena *scratch_arena; /* lasts for one solve */
    Qp *workspace;
    bool workspace_is_sound; /* no error has unwound a solve in it */
    bool product_has_failed;
    double *candidate, *product_values, *row_sums, *row_sizes;

    Result found;
    leadline_result result;
    bool is_solved, is_root_infeasible;
    const QpSolution *solution; /* NULL if the solve reached no point */
    const double *proof, *ray;
    leadline_qp_state *states;
};

typedef struct QpSolveCall {
    leadline_qp *qp;
    const leadline_options *options;
    const leadline_callbacks *callbacks;
} QpSolveCall;

/* The arena for what need not outlast the next end of a solve. */
Arena *qp_handle_scratch(leadline_qp *qp);
/* The entries gathered into lines by one index, and sorted and added up by the other. */
SparseMatrix qp_handle_lines(Arena *arena, const IntList *lines, const IntList *indices, const RealList *values,
                             int line_count);
void qp_handle_load_bounds(leadline_qp *qp);

/* Clears the result and brings the workspace up to date. Returns whether the objective is convex. */
bool qp_handle_begin(const QpSolveCall *call);
/* For a worker: it shares the user's data, and has its own workspace and scratch. Its context is the arena's. */
leadline_qp *qp_handle_copy(Arena *arena, const leadline_qp *original);
/* Checks a point by the rules of the model checker, and keeps it if it is the best. Returns whether it is feasible. */
bool qp_handle_offer(leadline_qp *qp, const double *x, bool is_discrete);
/* Makes the workspace's last point the one that the accessors describe. */
void qp_handle_show_solution(leadline_qp *qp, QpStatus status);
void qp_handle_end(leadline_qp *qp);

#endif
