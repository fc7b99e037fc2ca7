/* One node: propagate, bound, look for points, tighten, and split. */
#include "global/node.h"

#include "global/bounding.h"
#include "global/branch/choice.h"
#include "global/branch/integer.h"
#include "global/branch/spatial.h"
#include "global/conic/conic.h"
#include "global/cuts/separation.h"
#include "global/heuristics/heuristics.h"
#include "global/restart.h"
#include "global/sharing.h"
#include "global/tighten/by_duals.h"
#include "global/tighten/by_lp.h"

/* The LP's usual tolerance, and the one for a node that nothing else can resolve. A cut must be violated by more than
 * the tolerance, or the LP would ignore it. */
static const double LP_TOLERANCE = 1e-7, FINE_LP_TOLERANCE = 1e-9, VIOLATION_PER_TOLERANCE = 2.0;
/* A cut leaves the LP after being slack at this many nodes in a row. */
enum { CUT_AGE_LIMIT = 5 };

static Bounding load_node(Search *search) {
    const Visit *visit = search->visit;
    if (visit->branched_variable >= 0) {
        propagation_wake_column(search->propagation, visit->branched_variable);
        propagation_wake_objective(search->propagation);
        if (!visit->follows_parent)
            propagation_wake_learned(search->propagation);
    } else {
        propagation_wake_all(search->propagation);
    }
    Bounding bounding = bound_by_propagation(search);
    if (bounding != BOUNDING_OPEN)
        return bounding;
    if (visit->depth > 0 && visit->warm_start.size == 0)
        load_cold_node(search);
    else if (visit->depth > 0 && !visit->follows_parent)
        relaxation_restore(search->relaxation, visit->warm_start, visit->box);
    else
        relaxation_move_to(search->relaxation, visit->box);
    if (visit->depth == 0)
        add_first_estimators(search);
    return BOUNDING_OPEN;
}

/* After the box or the incumbent has changed under a solved LP. */
static Bounding bound_again(Search *search) {
    propagation_wake_objective(search->propagation);
    Bounding bounding = bound_by_propagation(search);
    if (bounding != BOUNDING_OPEN)
        return bounding;
    relaxation_move_to(search->relaxation, search->visit->box);
    return bound_by_relaxation(search, VIOLATION_PER_TOLERANCE * LP_TOLERANCE);
}

static Bounding look_for_points(Search *search, Moment moment) {
    double cutoff = tree_cutoff(search->tree);
    run_heuristics(search, moment);
    if (search->visit->bound >= tree_cutoff(search->tree))
        return BOUNDING_CLOSED;
    return tree_incumbent(search->tree) < cutoff ? bound_again(search) : BOUNDING_OPEN;
}

static Bounding tighten(Search *search) {
    Bounding bounding = BOUNDING_OPEN;
    Tightening tightening = TIGHTENED_MUCH;
    for (int pass = 0; bounding == BOUNDING_OPEN && tightening == TIGHTENED_MUCH && lp_tightening_is_due(search, pass);
         pass++) {
        tightening = tighten_by_lp(search);
        bounding = tightening == TIGHTENED_TO_EMPTY ? BOUNDING_EMPTY : bound_again(search);
        if (bounding == BOUNDING_OPEN && search_is_at_root(search) && tightening == TIGHTENED_MUCH &&
            !search->incumbent)
            bounding = look_for_points(search, AFTER_FIRST_LP);
    }
    return bounding;
}

static NodeOutcome outcome_of(Bounding bounding) {
    return bounding == BOUNDING_EMPTY ? NODE_INFEASIBLE : bounding == BOUNDING_CLOSED ? NODE_BOUNDED : NODE_INTERRUPTED;
}

static NodeOutcome split_node(Search *search, const Split *split) {
    if (search->lp_status == LP_OPTIMAL) {
        if (search_is_at_root(search))
            keep_objective_proof(search);
        relaxation_age_cuts(search->relaxation, CUT_AGE_LIMIT);
    }
    Payload snapshot = relaxation_snapshot(search->relaxation);
    relaxation_retain(snapshot);
    return tree_split(search->tree, split, snapshot);
}

/* The relaxed point violates nothing that a cut or a split would mend, yet the node is open: the checker refuses the
 * point, or the safe bound is weak, or the LP has failed. */
static NodeOutcome resolve_stubborn_node(Search *search) {
    static const int64_t LOCAL_WORK = 100000000;
    Lp *lp = search->relaxation->lp;
    lp_set_feasibility_tolerance(lp, FINE_LP_TOLERANCE);
    Bounding bounding = bound_by_relaxation(search, VIOLATION_PER_TOLERANCE * FINE_LP_TOLERANCE);
    lp_set_feasibility_tolerance(lp, LP_TOLERANCE);
    if (bounding != BOUNDING_OPEN)
        return outcome_of(bounding);
    Split split;
    if (choose_split(search, &split))
        return split_node(search, &split);
    if (try_relaxed_point(search, search->x, "relaxation") == POINT_INFEASIBLE)
        solve_locally(search, search->x, search->visit->box, search->context->work + LOCAL_WORK, "local solve");
    if (search->visit->bound >= tree_cutoff(search->tree))
        return NODE_BOUNDED;
    if (!propagate_strictly(search->propagation, search->visit->box))
        return NODE_INFEASIBLE;
    if (choose_integer_split(search, 0.0, &split) || choose_widest_split(search, &split))
        return split_node(search, &split);
    return tree_is_stopping(search->tree) ? NODE_INTERRUPTED : NODE_UNRESOLVED;
}

NodeOutcome process_spatial_node(Search *search) {
    Bounding bounding = load_node(search);
    if (bounding == BOUNDING_OPEN)
        bounding = bound_by_relaxation(search, VIOLATION_PER_TOLERANCE * LP_TOLERANCE);
    if (bounding == BOUNDING_OPEN)
        bounding = look_for_points(search, search_is_at_root(search) ? AFTER_ROOT : AFTER_NODE);
    if (bounding == BOUNDING_OPEN)
        bounding = tighten(search);
    if (bounding == BOUNDING_OPEN && search->conic && search->conic->route == ROUTE_LP_THEN_SDP)
        bounding = bound_by_sdp_after_lp(search);
    if (bounding != BOUNDING_OPEN)
        return outcome_of(bounding);
    if (restart_if_worthwhile(search))
        return NODE_INTERRUPTED;
    Split split;
    return choose_split(search, &split) ? split_node(search, &split) : resolve_stubborn_node(search);
}
