/* A model arranged as .nl demands: each function split into a linear and a nonlinear part, nonlinear constraints first,
 * and the variables grouped by where they are nonlinear, with the integers last in each group. */
#ifndef IO_WRITE_NL_PLAN_H
#define IO_WRITE_NL_PLAN_H

#include "io/write/formats.h"

/* A bit set: where something occurs in a nonlinear part. */
typedef enum NlUse { USED_NOWHERE, USED_IN_CONSTRAINTS, USED_IN_OBJECTIVE, USED_IN_BOTH } NlUse;

/* In the file's order. */
typedef enum NlGroup {
    GROUP_BOTH,
    GROUP_BOTH_INTEGER,
    GROUP_CONSTRAINTS,
    GROUP_CONSTRAINTS_INTEGER,
    GROUP_OBJECTIVE,
    GROUP_OBJECTIVE_INTEGER,
    GROUP_LINEAR,
    GROUP_LINEAR_BINARY,
    GROUP_LINEAR_INTEGER,
    NL_GROUP_COUNT
} NlGroup;

typedef struct NlFunction {
    const Constraint *constraint; /* NULL for the objective */
    Expr nonlinear;               /* a constant if the function is linear */
    EntryList linear; /* by place in the file; it lists the nonlinear part's variables too, if only with 0 */
    double lower, upper;
} NlFunction;

typedef struct NlPlan {
    const Export *export;
    Graph *graph; /* of the nonlinear parts, in operators that .nl has */
    NlFunction objective, *constraints;
    int nonlinear_constraint_count;
    int *variables, *places; /* the variable at each place in the file, and the reverse */
    int group_sizes[NL_GROUP_COUNT];
    /* Large shared nodes are written once, as defined variables: first those used in both, then in the constraints. */
    IntList defined;
    int defined_counts[USED_IN_BOTH + 1];
    int *references; /* for each node, its number as an ordinary or a defined variable, or −1 */
} NlPlan;

/* Turns the model's second-order cones into constraints. */
NlPlan *nl_plan(const Export *export);

#endif
