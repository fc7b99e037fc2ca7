/* The state of one spatial search, which its separators, tighteners, branching rules and heuristics share. Values are
 * in the minimised sense, with the objective's constant. */
#ifndef GLOBAL_SEARCH_H
#define GLOBAL_SEARCH_H

#include "base/random.h"
#include "global/relax/relaxation.h"
#include "global/tighten/propagation.h"
#include "presolve/presolve.h"

/* Moving averages of what cuts and splits raise the bound by, at the nodes that had a round of cuts. */
typedef struct CutRecord {
    double cut_gain, split_gain;
    int rest; /* nodes in a row that had none */
} CutRecord;

typedef struct Search {
    Arena *arena;
    Context *context;
    const Options *options;
    Job *job;
    Presolved *presolved;
    Presolved *successor; /* what a restart has made of it, in the arena below, which outlives the search */
    Arena *lasting;
    Lifted *lifted;
    Tree *tree;
    bool is_nested;
    int64_t first_work, last_work; /* the context's count at the start, and where a nested search ends */
    int64_t probing_work;          /* spent on strong branching */
    int integer_count;             /* among the variables */
    IntList named_variables;       /* in warnings that they are unbounded */
    CutRecord cut_record;
    Random random;

    Propagation *propagation;
    Relaxation *relaxation;
    struct Separation *separation;
    struct LpTightener *lp_tightener;
    struct Conflicts *conflicts;
    struct Symmetry *symmetry;                  /* NULL if none is used */
    struct DistanceBrancher *distance_brancher; /* created at the first split */
    struct SpatialBrancher *brancher;
    struct Heuristics *heuristics;
    struct Elimination *elimination; /* NULL unless it may serve, as is the next */
    struct MomentRoute *moment_route;
    struct Exchange *exchange;    /* see sharing.h */
    struct GapRecord *gap_record; /* NULL unless the solve is to be explained */
    struct Conic *conic;          /* NULL for a model without cones */

    /* The node in hand, and the last solution of its LP. */
    Visit *visit;
    LpStatus lp_status;
    double *x; /* one entry for each column of the LP */
    double lp_value;
    bool has_solved_lp; /* at the root */

    double *incumbent; /* in the presolved variables; NULL until the search has found a point itself */
    double incumbent_value;
    double *candidate, *restored;
    EntryList diagonal;  /* scratch for the minors */
    double *known_point; /* lifted, or NULL */
} Search;

/* Rounds the integers of a point in the presolved variables, and has it checked. `source` is a word for the log. */
Admission search_offer_point(Search *search, const double *x, const char *source);

/* Concludes the search if the model can be proved unbounded from the feasible point x in about this direction. */
void search_try_ray(Search *search, const double *x, const double *direction);

/* No point above this improves on the incumbent. */
double search_objective_limit(const Search *search);
/* Solves the LP as it stands, stopping early if its bound would close a node. */
LpStatus search_solve_lp(Search *search, int64_t iteration_limit);
/* The safe bound of the last LP solve, rounded up to the objective's step. */
double search_lp_bound(Search *search);
double search_round_bound(const Search *search, double bound);

/* Raises the node's bound, to INFINITY if it holds no point. Returns whether that, or a stop, ends the work on it. */
bool search_settles_node(Search *search, double bound, NodeOutcome *outcome);

/* Whether an integer is not integral, or an ordered set is broken. */
bool search_is_fractional(const Search *search, const double *x);

static inline bool search_is_at_root(const Search *search) {
    return search->visit->depth == 0;
}

static inline int64_t search_work(const Search *search) {
    return search->context->work - search->first_work;
}

#endif
