#include "global/branch/choice.h"

#include "global/branch/integer.h"
#include "global/branch/point.h"
#include "global/branch/spatial.h"
#include "tree/pseudocosts.h"

/* Splits on integers come to an end and lead to points, so a spatial one must promise this many times their gain. */
static const double INTEGER_PREFERENCE = 2.0;
/* Relative to the bound. A gain of zero one way must not hide a gain the other way. */
static const double LEAST_GAIN = 1e-6, LEAST_SIZE = 1e-3;

/* The geometric mean over both children, by pseudocosts and known bounds. */
static double expected_gain(Search *search, const Split *split) {
    double product = 1.0, left = tree_cutoff(search->tree) - search->lp_value;
    for (int way = DOWN; way <= UP; way++) {
        double gain = split->distance[way] * pseudocosts_rate(tree_pseudocosts(search->tree), split->variable, way);
        gain = min_real(max_real(gain, split->bound[way] - search->lp_value), left);
        product *= max_real(gain, LEAST_GAIN * (LEAST_SIZE + fabs(search->lp_value)));
    }
    return sqrt(product);
}

/* The user's priorities and rules stand, and so does a split that leaves one child. */
static bool is_open_to_challenge(const Search *search, const Split *split) {
    const Lifted *lifted = search->lifted;
    return lifted->is_spatial && search->lp_status == LP_OPTIMAL && search->options->branching == BRANCH_PSEUDOCOST &&
           split->set < 0 && lifted->model->variables.items[split->variable].priority <= 0 &&
           max_real(split->bound[DOWN], split->bound[UP]) < tree_cutoff(search->tree);
}

static bool take_spatial(Search *search, const Split *spatial, Split *split) {
    warn_if_unbounded(search, spatial->variable);
    *split = *spatial;
    return true;
}

static bool choose_among_kinds(Search *search, Split *split) {
    Split spatial;
    /* Far along a ray, integers are fractional by accident, and splitting them would not bound anything. */
    if (search->lp_status == LP_UNBOUNDED && choose_spatial_split(search, &spatial))
        return take_spatial(search, &spatial, split);
    if (!choose_integer_split(search, integrality_tolerance_of_point(search), split))
        return search->lp_status == LP_OPTIMAL && choose_spatial_split(search, &spatial) &&
               take_spatial(search, &spatial, split);
    if (is_open_to_challenge(search, split) && choose_spatial_split(search, &spatial) &&
        expected_gain(search, &spatial) > INTEGER_PREFERENCE * expected_gain(search, split))
        return take_spatial(search, &spatial, split);
    return true;
}

bool choose_split(Search *search, Split *split) {
    Phase outer = context_enter_phase(search->context, PHASE_BRANCHING);
    bool is_chosen = choose_among_kinds(search, split);
    context_enter_phase(search->context, outer);
    return is_chosen;
}
