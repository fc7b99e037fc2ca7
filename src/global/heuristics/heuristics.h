/* Heuristics look for good points, each on a budget that grows with the search and with its own success. To add one,
 * give it a file in this folder and a row in the table of schedule.c. */
#ifndef GLOBAL_HEURISTICS_HEURISTICS_H
#define GLOBAL_HEURISTICS_HEURISTICS_H

#include "global/search.h"
#include "nlp/sqp.h"

typedef enum Moment {
    AFTER_FIRST_LP = 1, /* of the root */
    AFTER_ROOT = 2,     /* its cuts and tightening */
    AFTER_NODE = 4
} Moment;

/* What a run is given. */
typedef struct Attempt {
    int number;        /* of this heuristic's runs, from 0 */
    int64_t last_work; /* the context's count at which to give up */
} Attempt;

typedef struct Heuristic {
    int moments;
    double work_share; /* of the whole search, before any success */
    /* Starts from search->x, and leaves the node's box and the LP as they were. Returns false if it did not apply. */
    bool (*run)(Search *search, Attempt attempt);
} Heuristic;

extern const Heuristic LOCAL_HEURISTIC, MULTISTART_HEURISTIC, ROUNDING_HEURISTIC, DIVING_HEURISTIC, ANNEALING_HEURISTIC,
    NEIGHBOURHOOD_HEURISTIC;

/* What the heuristics share. */
typedef struct Heuristics {
    struct Account *accounts;
    Sqp *sqp; /* created on first use, as are the next two */
    struct Walker *walker;
    struct Neighbourhoods *neighbourhoods;
    bool is_too_dense;         /* for the SQP solver */
    Interval *box, *local_box; /* scratch: of all columns, and of the variables */
    double *point;
    const double *local_optimum; /* where the last SQP solve ended, feasible or not */
    EntryList ranking;
    uint64_t tried[64]; /* hashes of integer assignments whose convex problem has been solved */
} Heuristics;

Heuristics *heuristics_create(Search *search);
void run_heuristics(Search *search, Moment moment);

/* The model's own starting point, as it is and after a local solve. */
void try_given_start(Search *search);
/* A point whose integers are integral, as it is, or moved inwards if a function is undefined at it. */
Admission try_relaxed_point(Search *search, const double *x, const char *source);
/* Fixes the integers at x's and solves the rest locally from x, inside the box. */
Admission solve_locally(Search *search, const double *x, const Interval *box, int64_t last_work, const char *source);

/* For a node whose LP is unbounded along the ray: concludes the search if the model can be proved to be so too. */
void try_to_prove_unbounded(Search *search, const double *ray);

#endif
