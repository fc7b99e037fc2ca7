/* The option table. A row in one of the files under options/ yields a field here, its default, range, aliases and help.
 *
 *   REAL(name, default, least, most, aliases, help)      INTEGER(name, default, least, most, aliases, help)
 *   SWITCH(name, default, aliases, help)                 TEXT(name, aliases, help)
 *   CHOICE(name, default index, choices, aliases, help)
 *
 * Aliases and choices are separated by spaces, and a choice's own aliases follow it after '='. A choice is stored as
 * its index. */
#ifndef BASE_OPTIONS_H
#define BASE_OPTIONS_H

#include "base/context.h"

enum { OPTION_TEXT_CAPACITY = 1024 };

typedef enum Solver {
    SOLVER_AUTO,
    SOLVER_GLOBAL,
    SOLVER_LP,
    SOLVER_QP,
    SOLVER_SQP,
    SOLVER_MIQP,
    SOLVER_MINLP,
    SOLVER_MINLP_EARLY,
    SOLVER_SDP,
    SOLVER_BISECTION
} Solver;
typedef enum Effort { EFFORT_AUTO, EFFORT_OFF, EFFORT_ON } Effort;
typedef enum NodeSelection { SELECT_AUTO, SELECT_BEST_BOUND, SELECT_DEPTH_FIRST } NodeSelection;
typedef enum Branching {
    BRANCH_PSEUDOCOST,
    BRANCH_LARGEST_FRACTION,
    BRANCH_TACTICAL,
    BRANCH_MOST_FRACTIONAL
} Branching;
typedef enum LowerSolver { LOWER_AUTO, LOWER_LP, LOWER_SDP } LowerSolver;
typedef enum UpperSolver {
    UPPER_LOCAL,
    UPPER_NONE,
    UPPER_GLOBAL,
    UPPER_SQP,
    UPPER_IPOPT,
    UPPER_IPOPT_REQUIRED
} UpperSolver;
typedef enum LpSolver { LP_SOLVER_AUTO, LP_SOLVER_SIMPLEX, LP_SOLVER_HIGHS } LpSolver;
typedef enum HessianSource { HESSIAN_EXACT, HESSIAN_QUASI_NEWTON } HessianSource;
typedef enum GradientSource { GRADIENTS_EXACT, GRADIENTS_DIFFERENCES, GRADIENTS_CENTRAL } GradientSource;

typedef struct Options {
#define REAL(name, ...) double name;
#define INTEGER(name, ...) int64_t name;
#define SWITCH(name, ...) bool name;
#define TEXT(name, ...) char name[OPTION_TEXT_CAPACITY];
#define CHOICE(name, ...) int name;
#include "base/options/all.def"
    const struct Cluster *cluster; /* other processes that help; NULL for none */
} Options;

extern const Options DEFAULT_OPTIONS;

void options_init(Options *options);

#endif
