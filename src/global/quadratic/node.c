/* Semidefinite bounds get one trial, on the root's box: at once if the products are dense, and else when the LP's
 * search has cost as much as the trial will. They take over the nodes if they close most of the gap that the LP leaves.
 */
#include "global/quadratic/node.h"

#include "global/bounding.h"
#include "global/quadratic/moments.h"

/* The matrices are dense. Below the least size, the LP's nodes are so cheap that their number hardly matters. */
enum { MOST_VARIABLES = 700, LEAST_VARIABLES = 24, LEAST_FREE_VARIABLES = 4 };
/* Over wider ranges the accuracy of a first-order method is of no use. */
static const double WIDEST_RANGE = 1e6;
/* The share of the variables that must be in products; and for a trial at once, the products for each. */
static const double LEAST_SHARE_IN_PRODUCTS = 0.75;
enum { DENSE_PRODUCTS = 4 };
/* The work of a trial, for each entry and each row of the matrix. */
static const double WORK_PER_ENTRY = 4e3, WORK_PER_ROW = 8e5;
/* The most that the trial may leave of the gap of the LP's search, of intervals if there has been no LP, or of
 * an earlier trial. */
static const double SHARE_OF_LP_GAP = 0.3, SHARE_OF_INTERVAL_GAP = 0.02, SHARE_OF_OWN_GAP = 10.0;
/* With less covariance than this, X is of rank one as far as it is known. Integers are split before others. */
static const double LEAST_COVARIANCE = 1e-4, CONTINUOUS_WEIGHT = 0.1;

typedef enum Stage { AWAITING_TRIAL, AWAITING_LP, ADOPTED, REJECTED } Stage;

struct MomentRoute {
    Arena *arena;
    Stage stage;
    double trial_work; /* of the search, at which the trial is due */
    double root_bound;
    QuadraticFunctions functions;
    Moments *moments; /* made for the trial */
};

static int mark_products(const Quadratic *body, bool *is_in_product) {
    int count = 0;
    for (int k = 0; k < body->products.count; k++) {
        Product product = body->products.items[k];
        is_in_product[product.left] = is_in_product[product.right] = true;
        count += product.left != product.right;
    }
    return count;
}

/* Returns false if there is to be none. Without binaries, whose squares are known, the moments add nothing to a convex
 * model, and too little to a sparse one. */
static bool schedule_trial(MomentRoute *route, const Lifted *lifted) {
    int variable_count = lifted->variable_count, binaries = 0;
    const QuadraticFunctions *functions = &route->functions;
    bool *is_in_product = ALLOCATE(route->arena, bool, variable_count);
    int products = mark_products(&functions->objective.body, is_in_product), involved = 0;
    for (int i = 0; i < functions->quadratic_rows.count; i++)
        mark_products(&functions->quadratic_rows.items[i].body, is_in_product);
    for (int j = 0; j < variable_count; j++) {
        involved += is_in_product[j];
        binaries += is_binary(lifted, j);
    }
    for (int i = 0; i < functions->linear_rows.count; i++) { /* a range acts by the product of its sides */
        Interval sides = functions->linear_rows.items[i].sides;
        products += interval_is_bounded(sides) && !interval_is_point(sides);
    }
    bool is_dense = functions->quadratic_rows.count == 0 && products >= DENSE_PRODUCTS * variable_count;
    route->trial_work = is_dense ? 0.0 : variable_count * (WORK_PER_ROW + WORK_PER_ENTRY * variable_count);
    return involved >= LEAST_SHARE_IN_PRODUCTS * variable_count &&
           (2 * binaries > variable_count || (is_dense && !lifted->is_convex));
}

MomentRoute *moment_route_create(Search *search) {
    const Lifted *lifted = search->lifted;
    bool is_forced = search->options->sdp_bounds == EFFORT_ON;
    if (search->options->sdp_bounds == EFFORT_OFF || search->is_nested || lifted->variable_count > MOST_VARIABLES ||
        lifted->model->constraints.count > MOST_MOMENT_ROWS ||
        (!is_forced && (lifted->variable_count < LEAST_VARIABLES || lifted->terms.count == 0)))
        return NULL;
    Arena *arena = arena_create(search->arena);
    MomentRoute *route = ALLOCATE(arena, MomentRoute, 1);
    *route = (MomentRoute){.arena = arena, .stage = is_forced ? ADOPTED : AWAITING_TRIAL, .root_bound = -INFINITY};
    if (find_quadratic_functions(arena, lifted->model, &route->functions) &&
        (is_forced || schedule_trial(route, lifted)))
        return route;
    arena_destroy(arena);
    return NULL;
}

static bool suits(const Search *search, const Interval *box) {
    int free_count = 0;
    for (int j = 0; j < search->lifted->variable_count; j++) {
        if (!(box[j].upper - box[j].lower <= WIDEST_RANGE))
            return false;
        free_count += !interval_is_point(box[j]);
    }
    return free_count >= LEAST_FREE_VARIABLES;
}

static double bound_box(Search *search, const Interval *box) {
    MomentRoute *route = search->moment_route;
    if (!route->moments)
        route->moments = moments_create(route->arena, search, &route->functions);
    return bound_by_moments(route->moments, box);
}

static bool leaves_share(const Search *search, double rival_bound, double share) {
    double bound = search->moment_route->root_bound, cutoff = tree_cutoff(search->tree);
    return bound >= cutoff || (isfinite(cutoff) && cutoff - bound <= share * (cutoff - rival_bound));
}

static void judge_against_lp(Search *search) {
    MomentRoute *route = search->moment_route;
    /* A worker, or a resumed search, may be handed nodes that such bounds have made, and no LP has seen. */
    bool is_own_rival = !search_is_at_root(search) && search->visit->warm_start.size == 0;
    route->stage = leaves_share(search, tree_bound(search->tree), is_own_rival ? SHARE_OF_OWN_GAP : SHARE_OF_LP_GAP)
                       ? ADOPTED
                       : REJECTED;
    if (route->stage == REJECTED) {
        arena_destroy(route->arena);
        search->moment_route = NULL;
    }
}

static void hold_trial(Search *search) {
    MomentRoute *route = search->moment_route;
    const Interval *box = search->lifted->box.items;
    if (suits(search, box))
        route->root_bound = bound_box(search, box);
    bool is_strong = leaves_share(search, propagation_objective_bound(search->propagation, box), SHARE_OF_INTERVAL_GAP);
    if (search->has_solved_lp)
        judge_against_lp(search);
    else
        route->stage = is_strong && isfinite(route->root_bound) ? ADOPTED : AWAITING_LP;
}

/* The variable whose value would tell most about the others, among those of the highest priority. */
static bool choose_split(const Moments *moments, Split *split) {
    const Lifted *lifted = moments->search->lifted;
    int size = moments->program->size, best = -1, best_priority = 0;
    double best_score = 0.0;
    for (int slot = 1; slot < size; slot++) {
        int j = moments->numbers[slot] - 1, priority = lifted->model->variables.items[j].priority;
        double score = 0.0, middle = moments->coordinates[j + 1].middle;
        for (int other = 1; other < size; other++) {
            double covariance = moment(moments, slot, other) - moment(moments, 0, slot) * moment(moments, 0, other);
            score += covariance * covariance;
        }
        bool is_integer = lifted->columns.items[j].is_integer;
        score *= is_integer ? 1.0 : CONTINUOUS_WEIGHT;
        if (!(score > LEAST_COVARIANCE) || !interval_has_inside(moments->box[j], middle) ||
            (best >= 0 && (priority != best_priority ? priority < best_priority : score <= best_score)))
            continue;
        best = j;
        best_priority = priority;
        best_score = score;
        *split = (Split){.variable = j,
                         .set = -1,
                         .limit = {is_integer ? floor(middle) : middle, is_integer ? floor(middle) + 1.0 : middle},
                         .bound = {-INFINITY, -INFINITY},
                         .first = moments->search->x[j] > middle ? UP : DOWN};
    }
    return best >= 0;
}

static bool is_due(const Search *search) {
    const MomentRoute *route = search->moment_route;
    return route && (route->stage == ADOPTED ||
                     (route->stage == AWAITING_TRIAL && (double)search_work(search) >= route->trial_work));
}

void pack_moment_route(Packer *packer, const Search *search) {
    const MomentRoute *route = search->moment_route;
    pack_count(packer, route ? route->stage : REJECTED);
    pack_real(packer, route ? route->root_bound : -INFINITY);
}

void unpack_moment_route(Unpacker *unpacker, Search *search) {
    MomentRoute *route = search->moment_route;
    Stage stage = (Stage)unpack_index(unpacker, REJECTED + 1);
    double root_bound = unpack_number(unpacker);
    if (route && stage == ADOPTED) {
        route->stage = ADOPTED;
        route->root_bound = root_bound;
    } else if (route && stage == REJECTED) {
        arena_destroy(route->arena);
        search->moment_route = NULL;
    }
}

bool process_moment_node(Search *search, NodeOutcome *outcome) {
    if (search->moment_route && search->moment_route->stage == AWAITING_LP && search->has_solved_lp)
        judge_against_lp(search);
    if (!is_due(search))
        return false;
    propagation_wake_all(search->propagation);
    if (search_settles_node(search, bound_by_propagation(search) == BOUNDING_EMPTY ? INFINITY : -INFINITY, outcome))
        return true;
    bool is_trial = search->moment_route->stage == AWAITING_TRIAL;
    if (is_trial)
        hold_trial(search);
    MomentRoute *route = search->moment_route;
    if (!route || (route->stage != ADOPTED && route->root_bound < INFINITY && !tree_is_stopping(search->tree)))
        return false;
    if (search_settles_node(search, route->root_bound, outcome))
        return true;
    if (!suits(search, search->visit->box))
        return false;
    if (!(is_trial && search_is_at_root(search)) &&
        search_settles_node(search, bound_box(search, search->visit->box), outcome))
        return true;
    Split split;
    if (!choose_split(route->moments, &split))
        return false;
    *outcome = tree_split(search->tree, &split, (Payload){0});
    return true;
}
