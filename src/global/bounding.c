#include "global/bounding.h"

#include "global/branch/spatial.h"
#include "global/cuts/separation.h"
#include "global/heuristics/heuristics.h"
#include "global/outer_approximation.h"
#include "global/symmetry/symmetry.h"
#include "global/tighten/by_duals.h"
#include "global/tighten/conflicts.h"
#include "global/tighten/minors.h"
#include "global/trace.h"

enum {
    MOST_ROOT_ROUNDS = 60,
    ROOT_STALLS = 3,
    MOST_TREE_ROUNDS = 5,
    MOST_ENFORCING_ROUNDS = 300,
    MOST_RAY_ROUNDS = 12,
    ROUNDS_BEFORE_NLP = 3, /* most integral points are cut off sooner, and more cheaply, by the LP's own tangents */
    ROOT_CUT_AGE = 3
};
/* At the root, a round stalls if it gains less than this share of what all have gained. */
static const double ROOT_STALL_SHARE = 0.01;
/* In the tree, a round earns another if it gains this share of what is left to the cutoff. */
static const double PROMISING_SHARE = 0.1;
/* A cut that only strengthens the bound must be violated by this much. */
static const double WORTHWHILE_VIOLATION = 1e-5;
/* A cut is preferred to a split while it is violated by this share of the worst nonconvex term. */
static const double CUT_BEFORE_SPLIT = 0.3;
/* Rounds that only strengthen end once the root has taken this much work. */
static const int64_t ROOT_WORK = 500000000;

/* Fractional nodes get a round while cuts gain this much for each unit that splits do, and else only now and then. */
static const double LEAST_CUT_GAIN = 0.5, RECORD_DECAY = 0.02;
enum { LONGEST_REST = 5 };

typedef struct Progress {
    int round, stalls;
    double first_value, last_value;
} Progress;

static Bounding raise_bound(Search *search, double bound) {
    return tree_raise_bound(search->tree, bound) ? BOUNDING_CLOSED : BOUNDING_OPEN;
}

Bounding bound_by_propagation(Search *search) {
    Interval *box = search->visit->box;
    Phase outer = context_enter_phase(search->context, PHASE_TIGHTENING);
    bool is_feasible = propagate(search->propagation, box) && propagate_minors(search, box);
    if (is_feasible && search->symmetry)
        is_feasible = propagate_symmetry(search->symmetry, search->lifted, search->propagation, box);
    context_enter_phase(search->context, outer);
    TRACE_BOX(search, is_feasible);
    if (!is_feasible)
        return BOUNDING_EMPTY;
    if (search_is_at_root(search))
        COPY(search->lifted->box.items, box, search->lifted->columns.count);
    return raise_bound(search, search_round_bound(search, propagation_objective_bound(search->propagation, box)));
}

static Bounding solve(Search *search) {
    Lp *lp = search->relaxation->lp;
    int count = search->lifted->relaxed_count;
    TRACE_LP(search);
    int64_t iteration_limit = 10000 + 50 * (int64_t)(count + lp_row_count(lp));
    search->lp_status = search_solve_lp(search, iteration_limit);
    /* Rounded data can make redundant rows contradict each other by less than the checker allows. */
    if (search->lp_status == LP_INFEASIBLE && search_is_at_root(search) && !search->has_solved_lp) {
        relaxation_loosen_constraints(search->relaxation, 0.5 * FEASIBILITY_TOLERANCE);
        search->lp_status = search_solve_lp(search, iteration_limit);
    }
    if (search->lp_status == LP_INFEASIBLE || search->lp_status == LP_CUTOFF)
        learn_conflict(search);
    if (search->lp_status == LP_INFEASIBLE)
        return BOUNDING_EMPTY;
    if (raise_bound(search, search_lp_bound(search)) == BOUNDING_CLOSED) {
        tree_report_relaxation(search->tree, search->visit->bound);
        return BOUNDING_CLOSED;
    }
    if (search->lp_status == LP_CUTOFF) /* nothing beats the incumbent by a whole step */
        return BOUNDING_EMPTY;
    if (search->lp_status == LP_STOPPED)
        return BOUNDING_INTERRUPTED;
    const double *x = lp_primal(lp);
    for (int j = 0; j < count; j++)
        search->x[j] =
            clamp_real(isfinite(x[j]) ? x[j] : 0.0, search->visit->box[j].lower, search->visit->box[j].upper);
    search->lp_value =
        search->lp_status == LP_OPTIMAL ? lp_objective(lp) + objective_constant(search->lifted) : -INFINITY;
    return BOUNDING_OPEN;
}

/* Moves search->x far along the ray, and cuts there. */
static bool cut_off_ray(Search *search, int round) {
    const double *ray = lp_ray(search->relaxation->lp);
    int count = search->lifted->relaxed_count;
    if (round == 0)
        try_to_prove_unbounded(search, ray);
    double size = 1.0;
    for (int j = 0; j < count; j++)
        size = ray[j] != 0.0 ? max_real(size, fabs(search->x[j])) : size;
    double length = min_real(size * pow(4.0, 1 + round % (MOST_RAY_ROUNDS / 2)), HUGE_BOUND);
    for (int j = 0; j < count; j++)
        search->x[j] =
            clamp_real(search->x[j] + length * ray[j], search->visit->box[j].lower, search->visit->box[j].upper);
    Round far = {.x = search->x, .number = round, .least_violation = WORTHWHILE_VIOLATION};
    return round < MOST_RAY_ROUNDS * (search->lifted->is_spatial ? 1 : 20) && separate(search, &far) > 0;
}

static bool cuts_are_paying(const Search *search, Progress *progress) {
    double gain = search->lp_value - progress->last_value, total = search->lp_value - progress->first_value;
    if (progress->round == 0)
        return true;
    if (!search_is_at_root(search)) {
        double left = tree_cutoff(search->tree) - search->lp_value;
        return progress->round < MOST_TREE_ROUNDS && gain >= PROMISING_SHARE * left;
    }
    bool stalled = gain <= ROOT_STALL_SHARE * total + 1e-9 * fabs(search->lp_value);
    progress->stalls = stalled ? progress->stalls + 1 : 0;
    int effort = search->is_nested ? 6 : 1;
    return progress->stalls < ROOT_STALLS && progress->round < MOST_ROOT_ROUNDS / effort &&
           search_work(search) < ROOT_WORK / effort;
}

/* At a fractional node a round costs about as much as the node itself. */
static bool is_worth_a_round(Search *search) {
    CutRecord *record = &search->cut_record;
    if (search_is_at_root(search) || record->cut_gain >= LEAST_CUT_GAIN * record->split_gain ||
        record->rest >= LONGEST_REST) {
        record->rest = 0;
        return true;
    }
    record->rest++;
    return false;
}

static void record_gains(Search *search, const Progress *progress, double inherited_bound) {
    CutRecord *record = &search->cut_record;
    double reached = min_real(search->lp_value, tree_cutoff(search->tree));
    if (progress->round == 0 || record->rest > 0 || search_is_at_root(search) || !isfinite(reached + inherited_bound))
        return;
    record->cut_gain += RECORD_DECAY * (max_real(reached - progress->first_value, 0.0) - record->cut_gain);
    record->split_gain += RECORD_DECAY * (max_real(progress->first_value - inherited_bound, 0.0) - record->split_gain);
}

static bool add_cuts(Search *search, Progress *progress, bool is_fractional, double least_violation) {
    if (is_fractional && progress->round == 0 && !is_worth_a_round(search))
        return false;
    Round round = {.x = search->x, .is_vertex = true, .number = progress->round};
    round.strengthens = cuts_are_paying(search, progress);
    if (!round.strengthens && (is_fractional || progress->round >= MOST_ENFORCING_ROUNDS))
        return false;
    round.least_violation = WORTHWHILE_VIOLATION;
    if (!is_fractional) {
        double rival = CUT_BEFORE_SPLIT * largest_nonconvex_violation(search);
        round.least_violation =
            max_real(least_violation, round.strengthens ? min_real(rival, WORTHWHILE_VIOLATION) : rival);
    }
    int count = separate(search, &round);
    if (count > 0 && !is_fractional && progress->round >= ROUNDS_BEFORE_NLP)
        cut_at_local_optimum(search);
    return count > 0;
}

static bool is_closed(const Search *search) {
    return search->visit->bound >= tree_cutoff(search->tree);
}

/* One round at the root's optimal LP. Sets `changed` if the LP must be solved again. */
static Bounding improve_root(Search *search, Progress *progress, double least_violation, bool *changed) {
    bool is_fractional = search_is_fractional(search, search->x);
    if (!is_fractional)
        try_relaxed_point(search, search->x, "relaxation");
    if (!search->has_solved_lp)
        run_heuristics(search, AFTER_FIRST_LP);
    search->has_solved_lp = true;
    if (is_closed(search))
        return BOUNDING_CLOSED;

    bool shrank = progress->round < MOST_ENFORCING_ROUNDS && tighten_by_reduced_costs(search);
    propagation_wake_objective(search->propagation);
    Bounding bounding = bound_by_propagation(search);
    if (bounding != BOUNDING_OPEN)
        return bounding;
    *changed = add_cuts(search, progress, is_fractional, least_violation);
    if (*changed)
        relaxation_age_cuts(search->relaxation, ROOT_CUT_AGE);
    *changed |= shrank || progress->round < MOST_ROOT_ROUNDS
                    ? relaxation_move_to(search->relaxation, search->visit->box)
                    : relaxation_set_bounds(search->relaxation, search->visit->box);
    return is_closed(search) ? BOUNDING_CLOSED : BOUNDING_OPEN;
}

/* The same in the tree. The first point of a spatial node is rarely feasible, and is tried only if it is the last. */
static Bounding improve_node(Search *search, Progress *progress, double least_violation, bool *changed) {
    bool is_fractional = search_is_fractional(search, search->x);
    bool is_tried_late = progress->round == 0 && search->lifted->is_spatial;
    if (!is_fractional && !is_tried_late)
        try_relaxed_point(search, search->x, "relaxation");
    if (is_closed(search))
        return BOUNDING_CLOSED;

    bool shrank = progress->round < MOST_ENFORCING_ROUNDS && tighten_by_reduced_costs(search);
    Bounding bounding = shrank ? bound_by_propagation(search) : BOUNDING_OPEN;
    if (bounding != BOUNDING_OPEN)
        return bounding;
    *changed = add_cuts(search, progress, is_fractional, least_violation);
    if (*changed && progress->round > MOST_TREE_ROUNDS)
        relaxation_age_cuts(search->relaxation, ROOT_CUT_AGE);
    if (shrank)
        *changed |= relaxation_move_to(search->relaxation, search->visit->box);
    if (!*changed && !is_fractional && is_tried_late)
        try_relaxed_point(search, search->x, "relaxation");
    return is_closed(search) ? BOUNDING_CLOSED : BOUNDING_OPEN;
}

Bounding bound_by_relaxation(Search *search, double least_violation) {
    Progress progress = {0};
    double inherited_bound = search->visit->bound;
    int ray_rounds = 0;
    for (bool changed = true; changed;) {
        changed = false;
        Bounding bounding = tree_is_stopping(search->tree) ? BOUNDING_INTERRUPTED : solve(search);
        if (bounding == BOUNDING_OPEN && search->lp_status == LP_UNBOUNDED)
            changed = cut_off_ray(search, ray_rounds++);
        if (bounding == BOUNDING_OPEN && search->lp_status == LP_OPTIMAL) {
            progress.first_value = progress.round == 0 ? search->lp_value : progress.first_value;
            bounding =
                (search_is_at_root(search) ? improve_root : improve_node)(search, &progress, least_violation, &changed);
            progress.last_value = search->lp_value;
            progress.round++;
        }
        if (bounding == BOUNDING_CLOSED || bounding == BOUNDING_EMPTY)
            search->lp_value = INFINITY;
        if (bounding != BOUNDING_OPEN || !changed)
            record_gains(search, &progress, inherited_bound);
        if (bounding != BOUNDING_OPEN)
            return bounding;
    }
    tree_report_relaxation(search->tree, search->lp_value);
    return BOUNDING_OPEN;
}
