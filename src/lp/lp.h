/* A linear program that is edited and solved again and again, by the dual and primal simplex methods:
 *
 *     minimise c'x   subject to   lower <= x <= upper,   row_lower <= Ax <= row_upper
 *
 * Every edit keeps the basis and is cheap: the work that it causes is put off until the next solve. Setting a value
 * that is already there costs nothing. Scaling is internal, so all numbers here are the caller's own. Missing bounds
 * are ±INFINITY; every other number must be finite. */
#ifndef LP_LP_H
#define LP_LP_H

#include "base/arena.h"
#include "base/options.h"

typedef struct Lp Lp;

typedef enum LpStatus {
    LP_OPTIMAL,         /* within the tolerances; prune on lp_safe_bound, never on lp_objective */
    LP_INFEASIBLE,      /* proved with safe rounding: see lp_farkas_proof */
    LP_UNBOUNDED,       /* lp_primal is feasible, and lp_ray improves it without end, within the tolerances */
    LP_CUTOFF,          /* proved with safe rounding: lp_safe_bound >= the cutoff */
    LP_ITERATION_LIMIT, /* solving again carries on */
    LP_STOPPED,         /* by the context */
    LP_TROUBLE          /* every recovery failed; the program stays usable */
} LpStatus;

/* The state of a column, or of a row's activity, in a basis. It is stored in one byte. */
typedef enum LpState { LP_BASIC, LP_AT_LOWER, LP_AT_UPPER, LP_AT_ZERO /* nonbasic and free */ } LpState;

typedef struct LpRow {
    const Entry *entries; /* valid until a row is added, deleted or rewritten */
    int count;
    double lower, upper;
} LpRow;

/* Columns start free and without cost, and there are no rows. The program lives and grows in the arena. */
Lp *lp_create(Arena *arena, int column_count);

/* ---- Editing ---- */

/* Bounds that cross make the program infeasible. */
void lp_set_bounds(Lp *lp, int column, double lower, double upper);
void lp_set_cost(Lp *lp, int column, double cost);
/* Sets every cost to zero. */
void lp_clear_costs(Lp *lp);

/* Entries have distinct columns, in any order, and are copied without their zeros. Returns the row, which is basic. */
int lp_add_row(Lp *lp, const Entry *entries, int count, double lower, double upper);
/* Cheapest if the row is no longer than it ever was. */
void lp_rewrite_row(Lp *lp, int row, const Entry *entries, int count, double lower, double upper);
void lp_set_sides(Lp *lp, int row, double lower, double upper);
/* Deletes the rows that are flagged. The others keep their order. Deleting basic rows keeps a basis optimal. */
void lp_delete_rows(Lp *lp, const bool *is_deleted);
/* Deletes every row from this one on. */
void lp_truncate_rows(Lp *lp, int row_count);

/* The violation allowed in unscaled rows and bounds, where round-off permits. It starts at 1e-7. */
void lp_set_feasibility_tolerance(Lp *lp, double tolerance);

int lp_column_count(const Lp *lp);
int lp_row_count(const Lp *lp);
int lp_nonzero_count(const Lp *lp);
LpRow lp_row(const Lp *lp, int row);
double lp_lower(const Lp *lp, int column);
double lp_upper(const Lp *lp, int column);
double lp_cost(const Lp *lp, int column);

/* ---- Solving ---- */

#define LP_NO_ITERATION_LIMIT INT64_MAX

/* It starts as LP_SOLVER_SIMPLEX. Whoever finds the basis, the results are computed and checked in the same way. */
void lp_choose_solver(Lp *lp, LpSolver solver);
/* Starts from the kept basis: by the primal method if that is feasible, else by the dual. The cutoff may be INFINITY.
 * Counts lp_solves and lp_iterations in the context's statistics. */
LpStatus lp_solve(Lp *lp, double cutoff, int64_t iteration_limit);
/* Of the last solve. */
int64_t lp_iterations(const Lp *lp);

/* ---- Results ----
 * Ask for them after a solve and before the next edit. Each is computed when first asked for. An array keeps its
 * contents through edits of bounds, sides and costs, but adding a row may move it. */

/* The last basic solution, which is feasible after LP_OPTIMAL and LP_UNBOUNDED. */
const double *lp_primal(Lp *lp);
const double *lp_activities(Lp *lp);
double lp_objective(Lp *lp);
/* Multipliers y: positive on a row's lower side, negative on its upper side, and never on a side that is missing. */
const double *lp_duals(Lp *lp);
/* c − A'y for those multipliers, rounded to nearest. */
const double *lp_reduced_costs(Lp *lp);

/* A lower bound on c'x over the feasible set, from lp_duals with safe rounding (Neumaier and Shcherbina). It is valid
 * after every status: INFINITY after LP_INFEASIBLE, and −INFINITY where nothing is proved. Its one concession is that
 * a reduced cost within the dual tolerance counts as zero against an infinite bound, unless a ray or the size of its
 * column shows that it matters. */
double lp_safe_bound(Lp *lp);
/* The rates r that go with a finite safe bound, rounded towards zero. Every feasible x has
 *
 *     c'x >= bound + sum over r[j] > 0 of r[j] (x[j] − lower[j]) + sum over r[j] < 0 of r[j] (x[j] − upper[j]),
 *
 * with the bounds of the solve. So has every x that satisfies the rows and lies in those bounds, at any later time. */
const double *lp_safe_reduced_costs(Lp *lp);

/* After LP_INFEASIBLE: multipliers y, signed as lp_duals, such that no x within the bounds brings y'Ax up to the sum
 * of y times the sides. All are zero if the cause is a pair of bounds or sides that cross. */
const double *lp_farkas_proof(const Lp *lp);
/* After LP_UNBOUNDED: a direction for the columns, with largest entry ±1. */
const double *lp_ray(const Lp *lp);

/* ---- The basis ---- */

LpState lp_column_state(const Lp *lp, int column);
LpState lp_row_state(const Lp *lp, int row);
/* One LpState for each column, then one for each row. */
void lp_get_basis(const Lp *lp, uint8_t *states);
/* Any states will do: a wrong count of basics, a singular basis and a state at a missing bound are all repaired. */
void lp_set_basis(Lp *lp, const uint8_t *states);

/* After LP_OPTIMAL, for positions 0 .. rows − 1: the basic variable there, a column or column_count + a row. */
int lp_basic_variable(const Lp *lp, int position);
/* That row of the basis inverse: multipliers m of the rows, such that in m'(Ax − activities) = 0 the basic variable has
 * the coefficient 1, and the other basic variables have 0. Returns their count; there must be room for every row. */
int lp_inverse_row(Lp *lp, int position, Entry *multipliers);

/* For strong branching and dives: remembers the bounds, sides, costs, basis, factors and solution. lp_restore returns
 * to them without factoring, any number of times, and results can then be read as after the solve before lp_save. In
 * between, rows must not be added, deleted or rewritten. There is one such memory. */
void lp_save(Lp *lp);
void lp_restore(Lp *lp);

#endif
