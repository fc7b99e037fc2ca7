#include "global/tighten/by_lp.h"

#include <limits.h>

#include "global/tighten/by_duals.h"
#include "global/tighten/by_lp_lanes.h"
#include "global/trace.h"
#include "tree/team/lanes.h"

/* A bound that some LP solution comes this near, as a share of the range, cannot be tightened by much. */
static const double FILTER_SHARE = 0.02;
/* Another pass is worth making if this one took such a share from the ranges, on average. */
static const double GOOD_SHRINKAGE = 0.1;
/* One pass may take this much work, unless the user asked for all of it. */
static const int64_t PASS_WORK = 100000000;
/* In the tree, the share of all work that it may take if it shrinks ranges well. */
static const double LARGEST_WORK_SHARE = 0.3;
enum { MOST_ROOT_PASSES = 8, MOST_TREE_PASSES = 2, ITERATIONS_PER_BOUND = 500 };
/* A pass is given up after this many solves in a row tighten nothing. */
enum { MOST_FAILURES = 25 };
/* At the root, a pass that has taken this much work shares the rest among threads, with at least so many goals each. */
static const int64_t WORK_BEFORE_LANES = 2000000;
enum { LEAST_GOALS_PER_LANE = 4 };

struct LpTightener {
    IntList columns;
    EntryList goals; /* the column, and the sign of the objective that moves it to the bound in question */
    LIST(uint8_t) basis;
    int64_t tree_work;
    double recent_shrinkage; /* a moving average over passes */
};

LpTightener *lp_tightener_create(Search *search) {
    const Lifted *lifted = search->lifted;
    LpTightener *tightener = ALLOCATE(search->arena, LpTightener, 1);
    bool *is_listed = ALLOCATE(search->arena, bool, lifted->columns.count);
    for (int t = 0; t < lifted->terms.count; t++) {
        const Term *term = &lifted->terms.items[t];
        for (int i = 0; i < term->arity && (term->enforced & ~term->convex); i++) {
            int column = term->operands[i].column;
            if (column >= 0 && !is_listed[column] && !is_binary(lifted, column)) {
                is_listed[column] = true;
                LIST_PUSH(search->arena, tightener->columns, column);
            }
        }
    }
    tightener->recent_shrinkage = GOOD_SHRINKAGE;
    return tightener;
}

bool lp_tightening_is_due(const Search *search, int pass) {
    const LpTightener *tightener = search->lp_tightener;
    int effort = search->options->lpreduce;
    if (effort == EFFORT_OFF || tightener->columns.count == 0)
        return false;
    if (search_is_at_root(search))
        return pass < (search->is_nested ? 1 : MOST_ROOT_PASSES);
    if (effort == EFFORT_ON || pass >= MOST_TREE_PASSES || !search->lifted->is_spatial)
        return effort == EFFORT_ON && pass < MOST_TREE_PASSES;
    double share = LARGEST_WORK_SHARE * clamp_real(tightener->recent_shrinkage / (3.0 * GOOD_SHRINKAGE), 0.05, 1.0);
    return (double)tightener->tree_work <= share * (double)search_work(search);
}

/* As a share of the range. */
static double distance_to_goal(const Interval *box, Entry goal, const double *x) {
    Interval range = box[goal.index];
    double distance = goal.value > 0.0 ? x[goal.index] - range.lower : range.upper - x[goal.index];
    double width = min_real(range.upper - range.lower, max_real(1.0, fabs(x[goal.index])) / FILTER_SHARE);
    return width > FEASIBILITY_TOLERANCE ? distance / width : 0.0;
}

/* Drops the goals that x attains, and takes out the nearest of the rest, as the one that needs the fewest steps. */
static bool take_next_goal(Search *search, EntryList *goals, const double *x, Entry *next) {
    int kept = 0, nearest = 0;
    double least = INFINITY;
    for (int k = 0; k < goals->count; k++) {
        double distance = x ? distance_to_goal(search->visit->box, goals->items[k], x) : 1.0;
        if (distance <= FILTER_SHARE)
            continue;
        if (distance < least) {
            least = distance;
            nearest = kept;
        }
        goals->items[kept++] = goals->items[k];
    }
    search->context->work += 5 * goals->count;
    goals->count = kept;
    if (kept == 0)
        return false;
    *next = goals->items[nearest];
    goals->items[nearest] = goals->items[--goals->count];
    return true;
}

double shrinkage_of(Interval before, Interval after) {
    double old_width = before.upper - before.lower, new_width = after.upper - after.lower;
    if (isinf(old_width))
        return isinf(before.lower) != isinf(after.lower) || isinf(before.upper) != isinf(after.upper);
    return old_width > 0.0 ? 1.0 - new_width / old_width : 0.0;
}

/* The number of lanes that should take over from here, or 1. */
static int lanes_to_take_over(Search *search, const Pursuit *pursuit) {
    if (!search_is_at_root(search) || search->context->work < pursuit->lanes_from)
        return 1;
    return max_int(min_int(lanes_available(search->tree), pursuit->goals->count / LEAST_GOALS_PER_LANE), 1);
}

bool pursue_goals(Search *search, Pursuit *pursuit) {
    Lp *lp = search->relaxation->lp;
    Interval *box = search->visit->box;
    const double *x = search->lp_status == LP_OPTIMAL || search->lp_status == LP_UNBOUNDED ? search->x : NULL;
    Entry goal;
    int failures = 0, most_failures = search->options->lpreduce == EFFORT_ON ? INT_MAX : MOST_FAILURES;
    while (failures++ < most_failures && search->context->work < pursuit->last_work &&
           !tree_is_stopping(search->tree) && take_next_goal(search, pursuit->goals, x, &goal)) {
        lp_clear_costs(lp);
        lp_set_cost(lp, goal.index, goal.value);
        LpStatus status = lp_solve(lp, INFINITY, ITERATIONS_PER_BOUND);
        search->context->statistics.tightening_lps++;
        if (status == LP_INFEASIBLE)
            return false;
        x = status == LP_OPTIMAL || status == LP_UNBOUNDED ? lp_primal(lp) : NULL;
        if (status != LP_OPTIMAL)
            continue;
        double bound = lp_safe_bound(lp);
        if (search_is_at_root(search))
            keep_column_proof(search, goal, pursuit->limit);
        Interval before = box[goal.index];
        Interval range = goal.value > 0.0 ? (Interval){min_real(bound, before.upper), INFINITY}
                                          : (Interval){-INFINITY, max_real(-bound, before.lower)};
        if (propagation_tighten(search->propagation, box, goal.index, range)) {
            pursuit->shrinkage += shrinkage_of(before, box[goal.index]);
            failures = 0;
        }
        if (interval_is_empty(box[goal.index]))
            return false;
        int lane_count = lanes_to_take_over(search, pursuit);
        if (lane_count > 1) {
            pursuit->lanes_from = INT64_MAX;
            return pursue_goals_in_lanes(search, pursuit, lane_count);
        }
    }
    return true;
}

/* Returns the limit, or INFINITY if no row was added. */
static double add_objective_row(Search *search) {
    const SparseMatrix *matrix = &search->lifted->matrix;
    double limit = search_objective_limit(search), constant = objective_constant(search->lifted);
    if (isinf(limit) || sparse_line_length(matrix, OBJECTIVE_ROW) == 0)
        return INFINITY;
    lp_add_row(search->relaxation->lp, sparse_line(matrix, OBJECTIVE_ROW), sparse_line_length(matrix, OBJECTIVE_ROW),
               -INFINITY, limit - constant + 2 * DBL_EPSILON * (fabs(limit) + fabs(constant)));
    return limit;
}

Tightening tighten_by_lp(Search *search) {
    LpTightener *tightener = search->lp_tightener;
    Lp *lp = search->relaxation->lp;
    Phase outer = context_enter_phase(search->context, PHASE_TIGHTENING);
    int64_t first_work = search->context->work;
    int row_count = lp_row_count(lp);
    LIST_RESERVE(search->arena, tightener->basis, lp_column_count(lp) + row_count);
    lp_get_basis(lp, tightener->basis.items);
    tightener->goals.count = 0;
    for (int k = 0; k < 2 * tightener->columns.count; k++)
        LIST_PUSH(search->arena, tightener->goals, (Entry){tightener->columns.items[k / 2], k % 2 ? -1.0 : 1.0});

    int64_t allowance = search->is_nested ? PASS_WORK / 20 : PASS_WORK;
    int64_t last_work = search->options->lpreduce == EFFORT_ON ? INT64_MAX : first_work + allowance;
    Pursuit pursuit = {&tightener->goals, add_objective_row(search), last_work, first_work + WORK_BEFORE_LANES, 0.0};
    bool is_feasible = pursue_goals(search, &pursuit);
    is_feasible &= propagate(search->propagation, search->visit->box);
    TRACE_BOX(search, is_feasible);
    lp_truncate_rows(lp, row_count);
    relaxation_set_objective(search->relaxation);
    lp_set_basis(lp, tightener->basis.items);

    double shrinkage = is_feasible ? pursuit.shrinkage / tightener->columns.count : 1.0;
    tightener->recent_shrinkage += 0.1 * (shrinkage - tightener->recent_shrinkage);
    if (!search_is_at_root(search))
        tightener->tree_work += search->context->work - first_work;
    context_enter_phase(search->context, outer);
    if (!is_feasible)
        return TIGHTENED_TO_EMPTY;
    bool ran_out = search->context->work >= last_work;
    return shrinkage >= GOOD_SHRINKAGE && !ran_out ? TIGHTENED_MUCH
           : shrinkage > 0.0                       ? TIGHTENED_LITTLE
                                                   : TIGHTENED_NOTHING;
}
