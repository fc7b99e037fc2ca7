/* The discrete models on which `auto` tries a tree over QPs before the global solver. */
#ifndef SOLVE_SHORTCUT_H
#define SOLVE_SHORTCUT_H

#include "model/job.h"
#include "model/quadratic_program.h"

typedef struct Shortcut {
    Solver solver;      /* SOLVER_GLOBAL if there is none */
    int64_t node_limit; /* after which the global solver takes over; 0 for none */
} Shortcut;

/* Only for a model that is shown convex, so that the method proves its answer. */
Shortcut find_shortcut(const Job *job, const Census *census);

#endif
