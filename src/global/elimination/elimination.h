/* Minimises a sum of functions of few binaries each, exactly, by bucket elimination (nonserial dynamic programming).
 * Each variable in turn is replaced by a table of the best that it can do for every value of its neighbours. Where the
 * tables would not fit in memory, a few variables are conditioned on: the whole is repeated for each of their values.
 */
#ifndef GLOBAL_ELIMINATION_ELIMINATION_H
#define GLOBAL_ELIMINATION_ELIMINATION_H

#include "linalg/sparse.h"
#include "model/model.h"

/* A function of some variables. With no table it is the weight times their product. Else bit k of an index into the
 * table is variable k, and an entry is INFINITY where the variables may not go. */
typedef struct Summand {
    int count;
    const int *variables;
    double weight;
    double *table;
} Summand;

/* Its sum is nowhere above the objective at a feasible point, and is the same up to round-off. */
typedef struct Summands {
    int variable_count;
    LIST(Summand) list;
    double magnitude; /* the sum of their largest finite sizes */
    int degree;       /* the most variables in a summand of the objective */
} Summands;

/* The model is in the normal form of simplify.h. Returns false unless all its variables are binary, and each term of
 * its objective and each constraint is a product or has few variables. */
bool find_summands(Arena *arena, const Model *model, Summands *summands);

typedef struct EliminationPlan {
    IntList order, conditioned; /* together, all variables */
    SparseMatrix neighbours;    /* for each place in the order, the later places that its table depends on, in order */
    double entries;             /* of all tables, over all repeats */
} EliminationPlan;

/* Holds at most `most_live_entries` in tables at once. Returns false if every order that it tries is far too costly. */
bool plan_elimination(Arena *arena, const Summands *summands, double most_live_entries, EliminationPlan *plan);

/* Returns a proved bound on the sum, and sets x to a point that attains it up to round-off. The bound is INFINITY if
 * no point is allowed, and −INFINITY if the context stops. */
double eliminate(Arena *arena, const Summands *summands, const EliminationPlan *plan, double *x);

#endif
