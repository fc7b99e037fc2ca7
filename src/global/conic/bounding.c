/* Bounds a node by its semidefinite relaxation. Only the kernel's safe bounds and proofs close one. */
#include "global/conic/conic.h"

/* Columns beyond the first order: an SDP with this many takes about a second. The monomials of the cover alone count as
 * those of a few base columns. */
enum { MOST_MOMENTS = 1000, LEAST_TIED_COUNT = 4 };
/* A relaxation is solved to this share of the gap that the user allows. */
static const double SHARE_OF_GAP = 0.05;
/* With a cover, a relaxation that has any point cannot close its node, and only guides the split. It is solved to this
 * share of what is left to the cutoff, unless its point is the only source of points. */
static const double ROUGH_SHARE = 0.1, ROUGH_FEASIBILITY = 1e-4;
/* The bounds of a held column are multiplied once they account for this share of what is left to the cutoff. */
static const double TELLING_PRESSURE = 0.1;
/* As in trace.c. */
static const double TRACE_TOLERANCE = 1e-5;
/* SDPs that follow an LP may take this share of all work, and more for each node that they close. */
static const double WORK_SHARE = 0.2, CREDIT_FOR_CLOSING = 10.0;

/* With a cover, the sliver between the cutoff and the incumbent is given up: it is what is hardest to exclude. */
double conic_objective_limit(Search *search) {
    double limit = search_objective_limit(search), cutoff = tree_cutoff(search->tree);
    if (search->conic->cover->members.count == 0 || limit <= cutoff)
        return limit;
    tree_forgo(search->tree, cutoff);
    return cutoff;
}

int affordable_order(const Search *search) {
    const Cover *cover = search->conic->cover;
    int free = 0;
    for (int i = 0; i < cover->members.count; i++)
        free += !interval_is_point(search->visit->box[cover->members.items[i]]);
    /* Without an incumbent the cutoff's products are missing, and with them most of what a high order gains. */
    int highest = isinf(tree_cutoff(search->tree)) ? 2 : MOST_FACTORS, order = 1;
    for (int monomials = free + 1; free > 0 && order < highest; order++) {
        monomials = monomials * (free + order + 1) / (order + 1);
        if (monomials * max_int(cover->tied_count, LEAST_TIED_COUNT) > MOST_MOMENTS)
            break;
    }
    return order;
}

static void trace_relaxation(const Search *search) {
    const double *known = tree_traced_point(search->tree);
    double violation = known ? products_violation(search->conic->products, known) : 0.0;
    if (violation > TRACE_TOLERANCE)
        context_raise(search->context, LEADLINE_ERROR_CUT_OFF,
                      "at node %lld: the semidefinite relaxation excludes the known solution by %g",
                      (long long)tree_node_count(search->tree), violation);
}

/* The gaps are absolute, as the kernel's objective has no constant. */
static SdpGoal goal_of(const Search *search) {
    SdpGoal goal = SDP_FULL_ACCURACY;
    goal.cutoff = min_real(tree_cutoff(search->tree), search_objective_limit(search));
    if (isinf(goal.cutoff))
        return goal;
    goal.abs_gap = max_real(goal.abs_gap, SHARE_OF_GAP * job_allowed_gap(search->job, tree_incumbent(search->tree)));
    double rough_gap = ROUGH_SHARE * (goal.cutoff - search->visit->bound);
    if (search->conic->cover->members.count > 0 && search->options->uppersolver != UPPER_NONE && isfinite(rough_gap) &&
        rough_gap > goal.abs_gap) {
        goal.abs_gap = rough_gap;
        goal.feasibility = ROUGH_FEASIBILITY;
    }
    return goal;
}

static void note_pressed_columns(Search *search) {
    Conic *conic = search->conic;
    double value = products_value(conic->products);
    double left = min_real(tree_cutoff(search->tree) - value, 1.0 + fabs(value));
    for (int j = 0; j < search->lifted->relaxed_count; j++)
        if (conic->cover->is_held[j] && conic->cover->is_tied[j] && !conic->is_pressed[j])
            conic->is_pressed[j] = products_pressure(conic->products, j) >
                                   max_real(TELLING_PRESSURE * left, job_allowed_gap(search->job, value));
}

static double posed_limit(Search *search) {
    return search->conic->cover->members.count > 0 ? conic_objective_limit(search) : INFINITY;
}

Posing node_posing(Search *search, const Relaxation *cutter) {
    return (Posing){.box = search->visit->box,
                    .order = search->conic->order,
                    .objective_limit = posed_limit(search),
                    .is_pressed = search->conic->is_pressed,
                    .cutter = cutter};
}

void pose_node(Search *search, int order, const Relaxation *cutter) {
    search->conic->order = order;
    Posing posing = node_posing(search, cutter);
    products_pose(search->conic->products, &posing);
    trace_relaxation(search);
}

Bounding bound_by_sdp(Search *search, int order, const Relaxation *cutter) {
    Conic *conic = search->conic;
    pose_node(search, order, cutter);
    int64_t first_work = search->context->work;
    conic->status = products_solve(conic->products, goal_of(search));
    conic->sdp_work = search->context->work - first_work;
    if (conic->status == SDP_INFEASIBLE)
        return BOUNDING_EMPTY;
    double bound = products_safe_bound(conic->products);
    if (tree_raise_bound(search->tree, search_round_bound(search, min_real(bound, posed_limit(search)))))
        return BOUNDING_CLOSED;
    if (bound > search_objective_limit(search))
        return BOUNDING_EMPTY;
    if (conic->status == SDP_STOPPED)
        return BOUNDING_INTERRUPTED;
    if (conic->status == SDP_OPTIMAL)
        note_pressed_columns(search);
    return BOUNDING_OPEN;
}

Bounding bound_by_sdp_after_lp(Search *search) {
    Conic *conic = search->conic;
    bool is_forced = search->options->lowersolver == LOWER_SDP;
    if (!is_forced && (double)conic->work > WORK_SHARE * (double)search_work(search))
        return BOUNDING_OPEN;
    int64_t first_work = search->context->work;
    Bounding bounding = bound_by_sdp(search, affordable_order(search), search->relaxation);
    double spent = (double)(search->context->work - first_work);
    conic->work += (int64_t)(bounding == BOUNDING_OPEN ? spent : (1.0 - CREDIT_FOR_CLOSING) * spent);
    return bounding;
}
