/* What the files of the simplex method share.
 *
 * Variables are the columns, then one slack for each row, which equals its activity. The method works on their scaled
 * values, tied by M x + s = 0, where M is the scaled matrix with its sign turned. So slacks have unit columns, and a
 * slack's reduced cost is the multiplier of its row. Scales are powers of two, and cause no round-off. */
#ifndef LP_SIMPLEX_H
#define LP_SIMPLEX_H

#include "base/numbers.h"
#include "base/random.h"
#include "linalg/lu.h"
#include "linalg/pool.h"
#include "lp/lp.h"

/* A variable rests on a scaled bound beyond this only after a pivot put it there, as such values swamp all others. */
#define FAR_BOUND 1e9
/* The round-off that a scaled value or reduced cost near 1 collects. */
#define NOISE 1e-12
/* Smaller entries of the tableau are taken as pivots only when nothing else is left. */
#define PIVOT_TOLERANCE 1e-9

/* A variable as the caller gave it. */
typedef struct Given {
    double lower, upper, cost;
} Given;

/* A variable as the method sees it: scaled, and perhaps perturbed. */
typedef struct Working {
    double value, lower, upper;
    double tolerance; /* of its bounds */
    double weight;    /* basic: the squared norm of its row of the inverse; nonbasic: its Devex weight */
    double reduced_cost, cost;
    double unit; /* the given value is this times the scaled one */
} Working;

/* What is up to date. An edit clears a flag, and the next solve makes it good. */
typedef struct Freshness {
    bool scales, columns, factors, costs, values, reduced_costs;
    bool exact_costs, exact_bounds, exact_tolerances; /* the method has not shifted them */
} Freshness;

/* How carefully the method works. Each recovery from trouble changes it. */
typedef struct Care {
    double lu_threshold;
    double dual_tolerance;  /* on scaled reduced costs */
    double dual_residual;   /* what counts as zero in a safe bound; more, as dropped multipliers add up in a column */
    double proof_tolerance; /* the share of its terms below which a sum in a proof has cancelled */
    double least_pivot;     /* smaller ones are avoided if the choice allows */
    bool allows_inverse;    /* in place of factors */
} Care;

typedef enum Scaling { SCALING_GEOMETRIC, SCALING_ROWS_ONLY } Scaling;

/* The candidates of a pricing rule: all that are attractive, and some that no longer are. */
typedef struct Shortlist {
    int *items, count;
    bool *is_listed;
} Shortlist;

/* Where the dual step makes a reduced cost change sign. */
typedef struct Breakpoint {
    int variable;
    double slope;    /* how fast its reduced cost falls: the magnitude of the pivot */
    double distance; /* how far that cost is from zero; slightly negative if it is already past */
    double range;    /* between its bounds */
} Breakpoint;

/* Results in the caller's scale. */
typedef struct Results {
    bool has_primal, has_activities, has_duals;
    bool is_infeasible, is_unbounded;
    double *primal, *activities;
    double *duals, *reduced_costs, *safe_reduced_costs, safe_bound;
    double *errors; /* for each column, a bound on the round-off in the last sum over the rows */
    double *farkas, *ray;
} Results;

typedef struct Snapshot Snapshot;

struct Lp {
    Arena *arena;
    Context *context;
    int column_count, row_count, row_capacity;

    Given *given;
    LinePool rows, spare_rows; /* as given */
    int nonzero_count;
    int crossed_count;   /* of variables whose bounds admit no value */
    int64_t row_version; /* counts the edits of rows */
    double feasibility_tolerance;

    Working *variables;
    SparseMatrix columns; /* of M */
    double cost_unit;
    int scaled_row_count; /* rows when the columns were last scaled */
    int64_t scale_version;

    uint8_t *states;
    int *basis;
    Lu *lu;
    int64_t lu_version; /* counts the changes of the factors */
    Freshness fresh;
    bool prefers_primal; /* costs have changed since the last solve */

    LpSolver solver;
    Care care;
    Random random;
    LpStatus status;
    double cutoff;
    int64_t iterations, iteration_limit;
    int64_t patience; /* the iteration at which this attempt is taken to cycle */
    int setbacks;     /* singular bases and inaccurate pivots in this attempt */

    SparseVector column, inverse_row, correction; /* by row or position */
    double *edge_products;                        /* of each row of the inverse with the leaving one */
    SparseVector row_sum;                         /* by column */
    EntryList pivot_row;                          /* the tableau row over the nonbasic variables */
    Breakpoint *breakpoints;
    Shortlist shortlist;

    Results results;
    Snapshot *snapshot;
};

/* How a part of the solve ended. */
typedef enum Outcome {
    OUTCOME_CONTINUE, /* the caller goes on as planned */
    OUTCOME_SETTLED,  /* optimal for the working costs and bounds */
    OUTCOME_FINISHED, /* lp->status is the answer */
    OUTCOME_FAILED    /* a recovery is needed */
} Outcome;

static inline Outcome finish_with(Lp *lp, LpStatus status) {
    lp->status = status;
    return OUTCOME_FINISHED;
}

static inline int variable_count(const Lp *lp) {
    return lp->column_count + lp->row_count;
}

static inline void forget_results(Lp *lp) {
    Results *results = &lp->results;
    results->has_primal = results->has_activities = results->has_duals = false;
    results->is_infeasible = results->is_unbounded = false;
}

/* How far the value lies outside its bounds; negative inside. */
static inline double violation_of(const Working *variable) {
    return max_real(variable->lower - variable->value, variable->value - variable->upper);
}

static inline bool is_violated(const Working *variable) {
    return violation_of(variable) > variable->tolerance + 16.0 * DBL_EPSILON * fabs(variable->value);
}

/* How fast the objective falls as a nonbasic variable leaves its place, if its bounds let it. */
static inline double dual_violation_of(const Working *variable, LpState state) {
    double cost = variable->reduced_cost;
    const double rates[] = {[LP_BASIC] = 0.0, [LP_AT_LOWER] = -cost, [LP_AT_UPPER] = cost, [LP_AT_ZERO] = fabs(cost)};
    return rates[variable->lower < variable->upper ? state : LP_BASIC];
}

static inline void shortlist_offer(Shortlist *list, int item, bool is_attractive) {
    bool is_new = is_attractive & !list->is_listed[item];
    list->items[list->count] = item;
    list->count += is_new;
    list->is_listed[item] |= is_new;
}

static inline void shortlist_drop(Shortlist *list, int place) {
    list->is_listed[list->items[place]] = false;
    list->items[place] = list->items[--list->count];
}

static inline void shortlist_clear(Shortlist *list) {
    while (list->count > 0)
        list->is_listed[list->items[--list->count]] = false;
}

/* ---- scale.c: from the given program to the working one ---- */

void simplex_scale(Lp *lp, Scaling scaling);
void simplex_scale_row(Lp *lp, int row);
void simplex_load_columns(Lp *lp);
void simplex_load_costs(Lp *lp);
/* The bounds of a variable, and its tolerance. */
void simplex_load_bounds(Lp *lp, int variable);
double simplex_nominal_tolerance(const Lp *lp, int variable);

/* ---- basis.c: the basic solution ---- */

/* Brings the factors, values and reduced costs up to date, and puts nonbasic variables on their bounds. With `flips`,
 * they take the bound that their reduced cost asks for. Returns how many still have the wrong reduced cost. */
int simplex_refresh(Lp *lp, bool flips);
/* Extends fresh factors, values and reduced costs by the last row, which is new and basic. */
void simplex_append_row(Lp *lp);
/* vector += factor * the variable's column */
void simplex_add_column(const Lp *lp, int variable, double factor, SparseVector *vector);
/* The multipliers B⁻ᵀ c of the given costs, or of the working ones, into lp->correction. */
void simplex_solve_basic_costs(Lp *lp, bool uses_given_costs);
/* From lp->inverse_row. */
void simplex_compute_pivot_row(Lp *lp);
/* Whether the pivot from the row agrees with the one from the column. */
bool simplex_pivots_agree(const Lp *lp, double from_row, double from_column);
/* Ends a pivot whose values are already updated: changes reduced costs, states and factors. */
void simplex_exchange(Lp *lp, int position, int entering, double row_pivot, LpState leaving_state);
/* The check before each iteration: limits, the deadline and lack of progress. */
Outcome simplex_check_limits(Lp *lp);

/* ---- dual.c, dual_ratio.c, primal.c: the methods ---- */

/* Starts from any refreshed basis, with this many wrong reduced costs. */
Outcome simplex_dual(Lp *lp, int wrong_count);
/* Starts from a primal feasible basis. */
Outcome simplex_primal(Lp *lp);

typedef struct DualStep {
    int entering;      /* −1 if there is no breakpoint */
    double pivot;      /* its entry in the pivot row */
    int flip_count;    /* the variables that change bounds are the first of lp->breakpoints */
    bool is_unbounded; /* the row stays violated after every breakpoint */
} DualStep;

/* For a leaving variable that is `violation` above its upper bound (sign 1) or below its lower bound (sign −1). */
DualStep simplex_dual_ratio_test(Lp *lp, double sign, double violation, double pivot_tolerance);

/* ---- by_highs.c ---- */

/* Replaces the basis by HiGHS's last, and counts its iterations. Returns false if it is not there, or gave none. */
bool simplex_take_basis_from_highs(Lp *lp, bool is_warm);

/* ---- proof.c: results that do not rest on the accuracy of the method ---- */

/* Whether sign * lp->inverse_row proves infeasibility. If so, it becomes the Farkas proof. */
bool simplex_prove_infeasible(Lp *lp, double sign);
/* Whether moving this variable along lp->column is a ray of the given program. If so, it becomes the ray. */
bool simplex_prove_ray(Lp *lp, int entering, double direction);

#endif
