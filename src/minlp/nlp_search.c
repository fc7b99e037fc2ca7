#include "minlp/nlp_search.h"

#include "minlp/graph_sweep.h"
#include "minlp/linear_part.h"
#include "nlp/verdict.h"
#include "tree/branching.h"

/* An order of convergence above this is taken for quadratic. */
static const double FAST_ORDER = 1.5;
/* Until there is a point, so many of the first nodes may restart SQP: losing one of them loses much of the tree. */
enum { STUBBORN_NODES = 15 };
/* An iterate on the objective cut meets it only to within this share. */
static const double CUTOFF_NOISE = 1e-9;

typedef struct Processor {
    Arena *arena;
    const NlpSearch *search;
    const Options *options;
    NlpProblem relaxation;
    LinearPart *linear_part;
    GraphSweep *sweep; /* may be NULL */
    Sqp *sqp;
    Sqp *completion; /* for the full problem with the integers fixed; made when first needed */
    Interval *fixed_box;
    double *point;
    Packer snapshot; /* one that has come from another worker */
    SqpOutcome last_failure;

    /* The node in hand. */
    Tree *tree;
    Visit *visit;
    double previous_step, estimate, cutoff;
    Split early_split;
} Processor;

static void fix_ordered_set(const OrderedSet *set, const double *x, Interval *box) {
    int best = 0;
    double most = -1.0;
    for (int first = 0; first + set->order <= set->count; first++) {
        double mass = 0.0;
        for (int i = first; i < first + set->order; i++)
            mass += fabs(x[set->members[i].index]);
        best = mass > most ? first : best;
        most = max_real(most, mass);
    }
    for (int i = 0; i < set->count; i++)
        if (i < best || i >= best + set->order)
            box[set->members[i].index] = interval_intersect(box[set->members[i].index], (Interval){0.0, 0.0});
}

void fix_discrete_choices(const TreeProblem *problem, const double *x, Interval *box) {
    for (int j = 0; j < problem->variable_count; j++)
        if (problem->is_integer[j])
            box[j] = (Interval){rint(x[j]), rint(x[j])};
    for (int k = 0; k < problem->set_count; k++)
        fix_ordered_set(&problem->sets[k], x, box);
}

/* An iterate far from feasible says little of its node's solution, and a node that is heading past the cutoff is
 * cheaper to close than to split. */
static bool is_ripe(const Processor *processor, const SqpProgress *progress) {
    return progress->violation <= processor->options->early_violation &&
           !(progress->estimate >= processor->cutoff - CUTOFF_NOISE * fabs(processor->cutoff));
}

/* Borchers and Mitchell's rule, and Leyffer's: once the steps shrink quadratically, a fraction that is larger than the
 * last step will not vanish. */
static bool branches_now(void *data, const SqpProgress *progress) {
    Processor *processor = data;
    const Options *options = processor->options;
    double previous = processor->previous_step, step = progress->step_length, tolerance = options->early_fraction;
    processor->previous_step = step;
    processor->estimate = progress->estimate;
    if (options->early_order_rule && previous < 1.0 && step < pow(previous, FAST_ORDER))
        tolerance = min_real(tolerance, step);
    tolerance = max_real(tolerance, options->integer_tolerance);
    return is_ripe(processor, progress) &&
           choose_discrete_split(processor->tree, progress->x, tolerance, (Lookahead){0}, &processor->early_split);
}

static const SqpResult *solve_relaxation(Processor *processor) {
    const NlpSearch *search = processor->search;
    SqpRequest request = {.box = processor->visit->box,
                          .start = search->start,
                          .duals = search->duals,
                          .snapshot = processor->visit->warm_start.size > 0 ? processor->visit->warm_start.bytes : NULL,
                          .may_restart =
                              processor->visit->depth == 0 ||
                              (!tree_has_point(processor->tree) && tree_node_count(processor->tree) <= STUBBORN_NODES),
                          .convex = search->tree.proves,
                          .logs = processor->options->verbosity > 1};
    if (search->branches_early) {
        request.has_objective_cut = true;
        request.cutoff = processor->cutoff =
            levels_reaching(linear_part_levels(processor->linear_part), tree_cutoff(processor->tree));
        request.monitor = (SqpMonitor){branches_now, processor};
        processor->previous_step = 0.0;
    }
    return sqp_solve(processor->sqp, &request);
}

static NodeOutcome split_node(Processor *processor, const Split *split) {
    Payload payload = {0};
    payload.bytes = sqp_save(processor->sqp, &payload.size);
    return tree_split(processor->tree, split, payload);
}

static bool offer_point(Processor *processor, const double *x, const char *source) {
    const NlpSearch *search = processor->search;
    for (int j = 0; j < search->tree.variable_count; j++)
        processor->point[j] = search->tree.is_integer[j] ? rint(x[j]) + 0.0 : x[j];
    double objective = search->offer(search->data, processor->point);
    if (isnan(objective))
        return false;
    tree_report_point(processor->tree, objective, source);
    return true;
}

/* Rounding can break a row with a large coefficient, and the relaxation may lack a side that the point must meet. */
static bool offer_or_complete(Processor *processor, const double *x) {
    if (offer_point(processor, x, "SQP"))
        return true;
    const NlpSearch *search = processor->search;
    if (!processor->completion)
        processor->completion = sqp_create(processor->arena, search->problem, processor->options);
    COPY(processor->fixed_box, processor->visit->box, search->tree.variable_count);
    fix_discrete_choices(&search->tree, x, processor->fixed_box);
    const SqpResult *found = sqp_solve(processor->completion, &(SqpRequest){.box = processor->fixed_box, .start = x});
    return offer_point(processor, found->x, "SQP");
}

/* When nothing at x is fractional: any integer that can still take two values, if its range is finite. */
static bool choose_blind_split(const Processor *processor, const double *x, Split *split) {
    const TreeProblem *problem = &processor->search->tree;
    for (int j = 0; j < problem->variable_count; j++) {
        Interval range = processor->visit->box[j];
        if (problem->is_integer[j] && ceil(range.lower) < floor(range.upper) && isfinite(range.upper - range.lower)) {
            *split = integer_split(j, x[j], range);
            split->distance[DOWN] = split->distance[UP] = 0.0;
            return true;
        }
    }
    return false;
}

static NodeOutcome split_somehow(Processor *processor, const double *x) {
    Split split;
    if (choose_discrete_split(processor->tree, x, 0.0, (Lookahead){0}, &split) ||
        choose_blind_split(processor, x, &split))
        return split_node(processor, &split);
    return NODE_UNRESOLVED;
}

static bool raise_bound(Processor *processor, double bound) {
    return tree_raise_bound(processor->tree, levels_round_up(linear_part_levels(processor->linear_part), bound));
}

static bool is_closed(const Processor *processor) {
    return processor->visit->bound >= tree_cutoff(processor->tree);
}

/* Without convexity the local minimum stands in for a bound. With it, a node that is no better than the incumbent but
 * has proved no bound at all is left unresolved: its children would fare no better. */
static NodeOutcome use_minimum(Processor *processor, const SqpResult *found) {
    Tree *tree = processor->tree;
    tree_report_relaxation(tree, found->objective);
    if (!processor->search->tree.proves && raise_bound(processor, found->objective))
        return NODE_BOUNDED;
    bool may_improve_bound = isfinite(found->bound);
    if (found->objective > tree_incumbent(tree) && !may_improve_bound)
        return NODE_UNRESOLVED;
    Split split;
    if (choose_discrete_split(tree, found->x, processor->options->integer_tolerance, (Lookahead){0}, &split))
        return split_node(processor, &split);
    offer_or_complete(processor, found->x);
    if (is_closed(processor))
        return NODE_BOUNDED;
    if (tree_is_stopping(tree))
        return NODE_INTERRUPTED;
    return found->objective >= tree_cutoff(tree) && !may_improve_bound ? NODE_UNRESOLVED
                                                                       : split_somehow(processor, found->x);
}

/* The children are smaller problems, which SQP may yet solve. */
static NodeOutcome survive_failure(Processor *processor, const SqpResult *found) {
    Tree *tree = processor->tree;
    processor->last_failure = found->outcome;
    context_log(arena_context(processor->arena), LEADLINE_LOG_DETAIL, "node %lld: %s", (long long)tree_node_count(tree),
                sqp_outcome_text(found->outcome));
    if (isnan(found->objective) && processor->visit->depth == 0)
        return NODE_UNRESOLVED;
    bool is_feasible = !isnan(found->objective) && offer_point(processor, found->x, "SQP");
    if (is_feasible && found->outcome == SQP_UNBOUNDED) {
        tree_conclude(tree, LEADLINE_TARGET_REACHED, sqp_outcome_text(SQP_UNBOUNDED));
        return NODE_UNRESOLVED;
    }
    return is_closed(processor) ? NODE_BOUNDED : split_somehow(processor, found->x);
}

static bool presolve_node(Processor *processor) {
    double highest = levels_below(linear_part_levels(processor->linear_part), tree_incumbent(processor->tree));
    return linear_part_tighten(processor->linear_part, highest, processor->visit->box) &&
           (!processor->sweep || graph_sweep_narrow(processor->sweep, highest, processor->visit->box));
}

static NodeOutcome process_node(void *data, Tree *tree, Visit *visit) {
    Processor *processor = data;
    processor->tree = tree;
    processor->visit = visit;
    bool proves = processor->search->tree.proves;
    /* The root is left as it is, so that its infeasibility is the relaxation's own. */
    if (visit->depth > 0 && !presolve_node(processor))
        return NODE_INFEASIBLE;
    const SqpResult *found = solve_relaxation(processor);
    double bound = proves ? sqp_trusted_bound(found, processor->options) : -INFINITY;
    if ((sqp_found_infeasible(found) || found->outcome == SQP_CUT_OFF) && (bound == INFINITY || !proves)) {
        /* With the objective cut, what has been shown is only that nothing beats the cutoff. */
        if (!processor->search->branches_early || found->bound == INFINITY || isinf(tree_cutoff(tree)))
            return NODE_INFEASIBLE;
        bound = tree_cutoff(tree);
    }
    if (raise_bound(processor, bound)) {
        if (found->outcome == SQP_CONVERGED)
            tree_report_relaxation(tree, found->objective);
        return NODE_BOUNDED;
    }
    switch (found->outcome) {
    case SQP_CONVERGED:
        return use_minimum(processor, found);
    case SQP_INTERRUPTED:
        tree_report_relaxation(tree, processor->estimate);
        return split_node(processor, &processor->early_split);
    case SQP_STOPPED:
        return NODE_INTERRUPTED;
    case SQP_LINEAR_INFEASIBLE:
    case SQP_LOCALLY_INFEASIBLE:
        processor->last_failure = found->outcome;
        return NODE_UNRESOLVED;
    default:
        return survive_failure(processor, found);
    }
}

/* The driver calls any unresolved node numerical trouble. A local method can say more. */
static void explain_trouble(const Processor *processor, TreeResult *result) {
    if (tree_has_point(processor->tree)) {
        result->status = LEADLINE_LOCAL_OPTIMAL;
        result->reason = "the search ended, but the bounds of some nodes could not be proved";
    } else if (processor->last_failure != SQP_CONVERGED) {
        result->status = sqp_local_status(processor->last_failure, false, arena_context(processor->arena));
        result->reason = sqp_outcome_text(processor->last_failure);
    }
}

static void offer_start(Processor *processor) {
    const NlpSearch *search = processor->search;
    for (int j = 0; search->start && j < search->tree.variable_count; j++)
        if (!interval_contains(search->tree.box[j], search->start[j]))
            return;
    if (search->start)
        offer_point(processor, search->start, "start");
}

/* Integer bounds are rounded inward, so that an integer with no value left is infeasible at the root. */
static Interval *integral_box(Arena *arena, const TreeProblem *problem) {
    Interval *box = DUPLICATE(arena, Interval, problem->box, problem->variable_count);
    for (int j = 0; j < problem->variable_count; j++)
        if (problem->is_integer[j])
            box[j] = (Interval){ceil(box[j].lower - FEASIBILITY_TOLERANCE) + 0.0,
                                floor(box[j].upper + FEASIBILITY_TOLERANCE)};
    return box;
}

static Payload unpack_snapshot(void *data, Unpacker *unpacker) {
    Processor *processor = data;
    size_t size = unpacker->rest.size;
    processor->snapshot.size = 0;
    pack_raw(&processor->snapshot, unpack_raw(unpacker, size), size);
    sqp_adopt_snapshot(processor->snapshot.bytes);
    return (Payload){processor->snapshot.bytes, size};
}

TreeResult nlp_tree_search(Arena *parent, const NlpSearch *search, const Options *options) {
    Arena *arena = arena_create(parent);
    Context *context = arena_context(arena);
    Processor processor = {.arena = arena, .search = search, .options = options, .relaxation = *search->problem};
    if (search->sides)
        processor.relaxation.ranges = search->sides;
    processor.sqp = sqp_create(arena, &processor.relaxation, options);
    processor.linear_part =
        linear_part_create(arena, &processor.relaxation, search->tree.is_integer, options->node_presolve);
    /* On a convex model the relaxation sees nearly all that intervals do. */
    if (search->model && options->node_presolve && !search->tree.proves)
        processor.sweep = graph_sweep_create(arena, search->model);
    processor.fixed_box = ALLOCATE(arena, Interval, search->tree.variable_count);
    processor.point = ALLOCATE(arena, double, search->tree.variable_count);
    TreeProblem problem = search->tree;
    problem.box = integral_box(arena, &problem);
    problem.prefers_depth_first = true;

    Phase outer = context_enter_phase(context, PHASE_LOWER_SOLVER);
    processor.tree = tree_create(arena, &problem, options);
    processor.snapshot.arena = arena;
    tree_share(processor.tree, (Sharing){.data = &processor, .unpack_warm_start = unpack_snapshot});
    offer_start(&processor);
    TreeResult result = tree_search(processor.tree, (NodeProcessor){process_node, &processor});
    context_enter_phase(context, outer);
    if (result.status == LEADLINE_NUMERICAL_TROUBLE)
        explain_trouble(&processor, &result);
    context->statistics.iterations = context->statistics.nlp_iterations;
    arena_destroy(arena);
    return result;
}
