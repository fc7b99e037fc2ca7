#include "global/search.h"

#include "global/symmetry/symmetry.h"
#include "model/unbounded.h"
#include "tree/levels.h"

/* As a share of the objective's step: far above the error of a safe bound. */
static const double LEVEL_MARGIN = 1e-4;
/* Beyond this, a bound or a cutoff could overflow. */
static const double LARGEST_OBJECTIVE = 1e200;

void search_try_ray(Search *search, const double *x, const double *direction) {
    if (prove_unbounded(search->arena, search->lifted->model, x, direction))
        tree_conclude(search->tree, LEADLINE_UNBOUNDED, "the objective improves without limit along a ray");
}

/* While nothing bounds the objective, the step between two incumbents may be the start of a ray. */
static void replace_incumbent(Search *search) {
    int count = search->lifted->variable_count;
    if (!search->incumbent)
        search->incumbent = ALLOCATE(search->arena, double, count);
    if (search->visit && tree_bound(search->tree) == -INFINITY) {
        for (int j = 0; j < count; j++)
            search->incumbent[j] = search->candidate[j] - search->incumbent[j];
        search_try_ray(search, search->candidate, search->incumbent);
    }
    COPY(search->incumbent, search->candidate, count);
    if (search->symmetry)
        symmetry_sort_point(search->symmetry, search->incumbent);
}

Admission search_offer_point(Search *search, const double *x, const char *source) {
    const Lifted *lifted = search->lifted;
    int count = lifted->variable_count;
    for (int j = 0; j < count; j++) {
        const Variable *variable = &lifted->model->variables.items[j];
        search->candidate[j] = clamp_real(variable->is_integer ? rint(x[j]) : x[j], variable->lower, variable->upper);
    }
    presolve_restore(search->presolved, search->candidate, search->restored);
    Admission admission = job_offer_point(search->job, search->restored);
    if (admission != POINT_IMPROVES)
        return admission;
    replace_incumbent(search);
    double objective = search->incumbent_value = model_sign(search->job->model) * search->job->result.objective;
    if (objective <= -LARGEST_OBJECTIVE)
        tree_conclude(search->tree, LEADLINE_NUMERICAL_TROUBLE,
                      "the objective is about to overflow, and may be unbounded");
    if (search->presolved->unbounded_if_feasible)
        tree_conclude(search->tree, LEADLINE_UNBOUNDED, "the objective improves without limit along a variable");
    tree_report_point(search->tree, objective, source);
    propagation_set_cutoff(search->propagation, search_objective_limit(search));
    return admission;
}

static Levels objective_levels(const Search *search) {
    return (Levels){objective_constant(search->lifted), search->lifted->objective_step, LEVEL_MARGIN};
}

double search_objective_limit(const Search *search) {
    return levels_below(objective_levels(search), tree_incumbent(search->tree));
}

double search_round_bound(const Search *search, double bound) {
    return levels_round_up(objective_levels(search), bound);
}

LpStatus search_solve_lp(Search *search, int64_t iteration_limit) {
    double cutoff = min_real(tree_cutoff(search->tree), search_objective_limit(search));
    double constant = objective_constant(search->lifted);
    double margin = 4 * DBL_EPSILON * (fabs(cutoff) + fabs(constant));
    return lp_solve(search->relaxation->lp, cutoff - constant + margin, iteration_limit);
}

double search_lp_bound(Search *search) {
    return search_round_bound(search, lp_safe_bound(search->relaxation->lp) + objective_constant(search->lifted));
}

bool search_settles_node(Search *search, double bound, NodeOutcome *outcome) {
    bool is_closed = bound == INFINITY || tree_raise_bound(search->tree, bound);
    *outcome = bound == INFINITY ? NODE_INFEASIBLE : is_closed ? NODE_BOUNDED : NODE_INTERRUPTED;
    return is_closed || tree_is_stopping(search->tree);
}

static bool is_broken(const OrderedSet *set, const double *x) {
    int first = -1;
    for (int i = 0; i < set->count; i++) {
        if (fabs(x[set->members[i].index]) <= INTEGRALITY_TOLERANCE)
            continue;
        if (first >= 0 && i - first >= set->order)
            return true;
        first = first < 0 ? i : first;
    }
    return false;
}

bool search_is_fractional(const Search *search, const double *x) {
    const Model *model = search->lifted->model;
    for (int j = 0; j < model->variables.count && search->integer_count > 0; j++)
        if (search->lifted->columns.items[j].is_integer && distance_to_integer(x[j]) > INTEGRALITY_TOLERANCE)
            return true;
    for (int k = 0; k < model->ordered_sets.count; k++)
        if (is_broken(&model->ordered_sets.items[k], x))
            return true;
    return false;
}
