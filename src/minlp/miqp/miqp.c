/* A node: tighten the integers, solve the relaxation from the parent's active set, bound it safely, and split. */
#include "minlp/miqp/miqp.h"

#include "base/divisor.h"
#include "minlp/miqp/relaxation.h"
#include "minlp/miqp/tighten.h"
#include "tree/levels.h"

/* Values are compared with an allowance for round-off, relative to their size and to the objective's step. */
static const double VALUE_NOISE = 2e-12, LEVEL_MARGIN = 2e-7;
/* Rounding is tried at the root, and then at one node in so many while it takes no more than this share of the work. */
enum { ROUNDING_INTERVAL = 20 };
static const double ROUNDING_SHARE = 0.05;

typedef struct Search {
    Context *context;
    const Miqp *problem;
    int n;
    double integer_tolerance;
    Levels levels;
    Relaxation relaxation;
    Tightener tightener;
    Tree *tree;
    Visit *visit;

    Interval *loaded_box, *trial_box;
    double *x, *candidate;
    bool holds_node; /* the relaxation is still as the node's own solve left it */
    int64_t rounding_work;

    /* The root's reduced costs shrink the whole tree's box whenever the incumbent improves. */
    double *root_rates, root_bound, root_incumbent;
    Interval *root_solved_box;
} Search;

static double objective_step(const Miqp *problem) {
    double step = 0.0;
    for (int j = 0; !problem->workspace && j < problem->program->variable_count; j++) {
        double cost = fabs(problem->program->cost[j]);
        if (cost != 0.0 && (!problem->tree.is_integer[j] || cost != rint(cost)))
            return 0.0;
        step = common_divisor(step, cost);
    }
    return step;
}

/* From a relaxation's bound to the tree's. */
static double tree_value(const Search *search, double bound) {
    return levels_round_up(search->levels, bound + search->levels.constant);
}

/* And back, on the high side. */
static double relaxed_value(const Search *search, double value) {
    double constant = search->levels.constant;
    return value - constant + VALUE_NOISE * (fabs(value - constant) + fabs(constant));
}

/* The relaxation's bound above which the node is closed. */
static double relaxed_cutoff(const Search *search) {
    return relaxed_value(search, levels_reaching(search->levels, tree_cutoff(search->tree)));
}

/* How far a bound may rise before no point that is wanted remains. A point at the user's cutoff is still wanted. */
static double room_above(const Search *search, double bound) {
    double incumbent = tree_incumbent(search->tree);
    bool is_attained = tree_cutoff(search->tree) < incumbent;
    return relaxed_value(search, is_attained ? levels_below(search->levels, incumbent) : incumbent) - bound;
}

static Relaxed solve_on(Search *search, const Interval *box) {
    for (int j = 0; j < search->n; j++) {
        if (box[j].lower != search->loaded_box[j].lower || box[j].upper != search->loaded_box[j].upper) {
            search->loaded_box[j] = box[j];
            search->relaxation.set_range(search->relaxation.data, j, box[j]);
        }
    }
    search->holds_node = box == search->visit->box;
    return search->relaxation.solve(search->relaxation.data, relaxed_cutoff(search));
}

/* Returns whether the point, with its integers rounded, passed the check. */
static bool offer(Search *search, const double *x, const char *source) {
    for (int j = 0; j < search->n; j++)
        search->candidate[j] = search->problem->tree.is_integer[j] ? rint(x[j]) : x[j];
    double objective = search->problem->offer_point(search->problem->data, search->candidate);
    if (objective < INFINITY)
        tree_report_point(search->tree, objective, source);
    return objective < INFINITY;
}

/* Rounds the node's point, and solves for the continuous variables. */
static void round_and_solve(Search *search) {
    Phase outer = context_enter_phase(search->context, PHASE_HEURISTICS);
    search->rounding_work -= search->context->work;
    COPY(search->trial_box, search->visit->box, search->n);
    if (round_into_box(&search->tightener, search->x, search->trial_box)) {
        Relaxed relaxed = solve_on(search, search->trial_box);
        if (relaxed.status == RELAXED_SOLVED)
            offer(search, relaxed.x, "rounding");
    }
    search->rounding_work += search->context->work;
    context_enter_phase(search->context, outer);
}

static bool rounding_is_due(const Search *search) {
    return search->visit->depth == 0 ||
           (tree_node_count(search->tree) % ROUNDING_INTERVAL == 0 &&
            (double)search->rounding_work <= ROUNDING_SHARE * (double)search->context->work);
}

static bool forecast_children(void *data, int variable, double value, Forecast *forecast) {
    Search *search = data;
    Interval range = search->loaded_box[variable];
    if (!search->holds_node || !interval_contains(range, value))
        return false;
    search->relaxation.forecast(search->relaxation.data, variable, value, range, relaxed_cutoff(search), forecast);
    for (int way = DOWN; way <= UP; way++)
        forecast->bound[way] = tree_value(search, forecast->bound[way]);
    return true;
}

static bool choose_split(Search *search, double tolerance, Split *split) {
    Lookahead lookahead = {forecast_children, search, search->relaxation.reliability};
    return choose_discrete_split(search->tree, search->x, tolerance, lookahead, split);
}

static NodeOutcome split_node(Search *search, const Split *split) {
    return tree_split(search->tree, split, search->relaxation.save(search->relaxation.data));
}

/* For a node with no usable point or bound: its children may fare better. */
static NodeOutcome split_blindly(Search *search) {
    for (int j = 0; j < search->n; j++) {
        Interval range = search->visit->box[j];
        if (search->problem->tree.is_integer[j] && range.lower < range.upper && isfinite(range.upper - range.lower)) {
            Split split = integer_split(j, 0.5 * (range.lower + range.upper), range);
            split.distance[DOWN] = split.distance[UP] = 0.0;
            return split_node(search, &split);
        }
    }
    return NODE_UNRESOLVED;
}

/* The data are rational, so an integer point with a ray has integer points all along it, if the sets allow. */
static NodeOutcome follow_ray(Search *search, const Relaxed *relaxed) {
    Split split;
    search->holds_node = false;
    if (choose_split(search, search->integer_tolerance, &split))
        return split_node(search, &split);
    /* A point with the nonzeros of both, and no fractions, shows whether the ray leaves a set. */
    for (int j = 0; j < search->n; j++)
        search->candidate[j] = relaxed->ray[j] != 0.0 || fabs(search->x[j]) > FEASIBILITY_TOLERANCE;
    if (choose_discrete_split(search->tree, search->candidate, 0.0, (Lookahead){0}, &split))
        return split_node(search, &split);
    if (!offer(search, search->x, "relaxation"))
        return choose_split(search, 0.0, &split) ? split_node(search, &split) : NODE_UNRESOLVED;
    tree_conclude(search->tree, LEADLINE_UNBOUNDED, NULL);
    return NODE_UNRESOLVED;
}

static bool is_closed(Search *search) {
    return tree_raise_bound(search->tree, -INFINITY);
}

/* The relaxed point is integer to within the tolerance, which a large coefficient can still make too far. */
static NodeOutcome settle_integer_point(Search *search) {
    offer(search, search->x, "relaxation");
    if (is_closed(search))
        return NODE_BOUNDED;
    round_and_solve(search);
    if (is_closed(search))
        return NODE_BOUNDED;
    if (tree_is_stopping(search->tree))
        return NODE_INTERRUPTED;
    Split split;
    return choose_split(search, 0.0, &split) ? split_node(search, &split) : split_blindly(search);
}

/* Returns false if that leaves no point. */
static bool use_reduced_costs(Search *search, const Relaxed *relaxed) {
    if (!relaxed->rates)
        return true;
    if (search->visit->depth == 0) {
        COPY(search->root_rates, relaxed->rates, search->n);
        COPY(search->root_solved_box, search->loaded_box, search->n);
        search->root_bound = relaxed->bound;
    }
    double room = room_above(search, relaxed->bound);
    if (room < INFINITY)
        tighten_by_rates(&search->tightener, relaxed->rates, max_real(room, 0.0), search->loaded_box,
                         search->visit->box);
    return tighten_by_rows(&search->tightener, search->visit->box);
}

static bool holds_point(const Search *search) {
    for (int j = 0; j < search->n; j++) {
        Interval range = search->visit->box[j];
        bool has_shrunk = range.lower != search->loaded_box[j].lower || range.upper != search->loaded_box[j].upper;
        if (has_shrunk && !interval_contains(range, search->x[j]))
            return false;
    }
    return true;
}

static void tighten_root(Search *search) {
    double incumbent = tree_incumbent(search->tree);
    if (incumbent >= search->root_incumbent || search->root_bound == -INFINITY)
        return;
    search->root_incumbent = incumbent;
    tighten_by_rates(&search->tightener, search->root_rates, max_real(room_above(search, search->root_bound), 0.0),
                     search->root_solved_box, tree_root_box(search->tree));
}

static NodeOutcome branch(Search *search) {
    Split split;
    if (!choose_split(search, search->integer_tolerance, &split))
        return settle_integer_point(search);
    /* The payload is the relaxation's own buffer, which a solve leaves alone. */
    Payload warm_start = search->relaxation.save(search->relaxation.data);
    if (rounding_is_due(search))
        round_and_solve(search);
    return is_closed(search) ? NODE_BOUNDED : tree_split(search->tree, &split, warm_start);
}

static NodeOutcome process_node(void *data, Tree *tree, Visit *visit) {
    Search *search = data;
    search->visit = visit;
    tighten_root(search);
    tightener_note(&search->tightener, visit->branched_variable);
    if (!tighten_by_rows(&search->tightener, visit->box))
        return NODE_INFEASIBLE;
    if (visit->warm_start.size > 0 && !(visit->follows_parent && search->holds_node))
        search->relaxation.load(search->relaxation.data, visit->warm_start);
    do {
        Relaxed relaxed = solve_on(search, visit->box);
        if (relaxed.bound == INFINITY)
            return NODE_INFEASIBLE;
        if (relaxed.status == RELAXED_SOLVED || isfinite(relaxed.bound))
            tree_report_relaxation(tree, relaxed.objective + search->levels.constant);
        if (tree_raise_bound(tree, tree_value(search, relaxed.bound)))
            return NODE_BOUNDED;
        if (search->context->stopped)
            return NODE_INTERRUPTED;
        if (relaxed.status == RELAXED_BOUNDED)
            return split_blindly(search);
        COPY(search->x, relaxed.x, search->n);
        if (relaxed.status == RELAXED_UNBOUNDED)
            return follow_ray(search, &relaxed);
        if (!use_reduced_costs(search, &relaxed))
            return NODE_INFEASIBLE;
    } while (!holds_point(search));
    return branch(search);
}

static Interval *integer_box(Arena *arena, const TreeProblem *problem) {
    Interval *box = DUPLICATE(arena, Interval, problem->box, problem->variable_count);
    for (int j = 0; j < problem->variable_count; j++)
        if (problem->is_integer[j])
            box[j] =
                (Interval){ceil(box[j].lower - FEASIBILITY_TOLERANCE), floor(box[j].upper + FEASIBILITY_TOLERANCE)};
    return box;
}

TreeResult miqp_search(Arena *arena, const Miqp *problem, const Options *options) {
    int n = problem->tree.variable_count;
    TreeProblem tree = problem->tree;
    tree.box = integer_box(arena, &tree);
    Search search = {.context = arena_context(arena),
                     .problem = problem,
                     .n = n,
                     .integer_tolerance = options->integer_tolerance,
                     .levels = {problem->program->constant, objective_step(problem), LEVEL_MARGIN},
                     .tightener = tightener_create(arena, problem->program, tree.is_integer),
                     .tree = tree_create(arena, &tree, options),
                     .loaded_box = ALLOCATE(arena, Interval, n),
                     .trial_box = ALLOCATE(arena, Interval, n),
                     .x = ALLOCATE(arena, double, n),
                     .candidate = ALLOCATE(arena, double, n),
                     .root_rates = ALLOCATE(arena, double, n),
                     .root_bound = -INFINITY,
                     .root_incumbent = INFINITY,
                     .root_solved_box = ALLOCATE(arena, Interval, n)};
    search.relaxation = problem->workspace ? relaxation_by_active_set(arena, problem->workspace, tree.proves, options)
                                           : relaxation_by_simplex(arena, problem->program, options);
    for (int j = 0; j < n; j++)
        search.loaded_box[j] = INTERVAL_EMPTY;
    if (problem->start)
        offer(&search, problem->start, "start");

    Phase outer = context_enter_phase(search.context, PHASE_LOWER_SOLVER);
    TreeResult result = tree_search(search.tree, (NodeProcessor){process_node, &search});
    context_enter_phase(search.context, outer);
    Statistics *statistics = &search.context->statistics;
    statistics->iterations = statistics->qp_iterations + statistics->lp_iterations;
    return result;
}
