/* What a tree knows of its search: the incumbent, the bounds and the counts. */
#include "base/random.h"
#include "model/fingerprint.h"
#include "tree/state.h"

/* Nodes are closed a little inside the gap, so that round-off between a reduced objective and the user's cannot
 * reopen it. */
static const double SHARE_OF_GAP = 0.995;
/* Known points are given to about this accuracy. */
static const double TRACE_TOLERANCE = 1e-5;

Tree *tree_create(Arena *arena, const TreeProblem *problem, const Options *options) {
    Tree *tree = ALLOCATE(arena, Tree, 1);
    *tree = (Tree){.arena = arena, .context = arena_context(arena), .options = options, .problem = *problem};
    tree->slab.arena = arena_create(arena);
    tree->changes.arena = arena;
    tree->root_box = DUPLICATE(arena, Interval, problem->box, problem->variable_count);
    tree->visit.box = ALLOCATE(arena, Interval, problem->variable_count);
    tree->box_at_start = ALLOCATE(arena, Interval, problem->variable_count);
    pseudocosts_init(&tree->pseudocosts, arena, problem);
    bool is_depth_first = options->node_selection == SELECT_DEPTH_FIRST ||
                          (options->node_selection == SELECT_AUTO && problem->prefers_depth_first);
    tree->queue.stacks_after = is_depth_first ? STACK_ALL : STACK_NONE;
    tree->incumbent = tree->cutoff = isnan(options->cutoff) ? INFINITY : problem->sign * options->cutoff;
    tree->closed_bound = tree->unresolved_bound = tree->swept_cutoff = tree->elsewhere.open_bound = INFINITY;
    tree->earlier_bound = -INFINITY;
    tree->first_work = tree->context->work;
    tree_plant_root(tree);
    return tree;
}

double tree_incumbent(const Tree *tree) {
    return tree->incumbent;
}

double tree_cutoff(const Tree *tree) {
    return tree->cutoff;
}

bool tree_has_point(const Tree *tree) {
    return tree->has_point;
}

int64_t tree_node_count(const Tree *tree) {
    return tree->nodes + tree->elsewhere.nodes + tree->elsewhere.earlier_nodes;
}

void tree_on_release(Tree *tree, void (*release)(void *data, Payload warm_start), void *data) {
    tree->release = release;
    tree->release_data = data;
}

void tree_share(Tree *tree, Sharing sharing) {
    tree->sharing = sharing;
}

int tree_worker(const Tree *tree) {
    return tree->problem.campaign ? tree->problem.campaign->worker : 0;
}

bool tree_is_shared(const Tree *tree) {
    return tree->team || tree->member;
}

uint64_t tree_fingerprint(Tree *tree) {
    const TreeProblem *problem = &tree->problem;
    if (tree->fingerprint == 0) {
        uint64_t hash = problem->model ? fingerprint_model(tree->arena, problem->model) : 0;
        hash = hash_integer(hash_integer(hash, (uint64_t)problem->variable_count), problem->proves);
        tree->fingerprint =
            hash_integer(hash, tree->sharing.fingerprint ? tree->sharing.fingerprint(tree->sharing.data) : 0);
    }
    return tree->fingerprint;
}

Interval *tree_root_box(Tree *tree) {
    return tree->root_box;
}

Pseudocosts *tree_pseudocosts(Tree *tree) {
    return &tree->pseudocosts;
}

double tree_open_bound(const Tree *tree) {
    return min_real(queue_least_bound(&tree->queue), tree->node ? tree->visit.bound : INFINITY);
}

double tree_discarded_bound(const Tree *tree) {
    return min_real(tree->closed_bound, tree->incumbent);
}

double tree_bound(const Tree *tree) {
    double open = min_real(tree_open_bound(tree), tree->elsewhere.open_bound);
    double own = min_real(open, min_real(tree->closed_bound, tree->unresolved_bound));
    return min_real(max_real(own, tree->earlier_bound), tree->incumbent);
}

void tree_describe(const Tree *tree, leadline_progress *progress) {
    progress->nodes = tree_node_count(tree);
    progress->open_nodes = tree->queue.heap.count + (tree->node != NULL) + tree->elsewhere.open_nodes;
    progress->objective = tree->has_point ? tree->problem.sign * tree->incumbent : NAN;
    progress->bound = tree->problem.proves ? tree->problem.sign * tree_bound(tree) : NAN;
}

static void beat(void *data, leadline_progress *progress) {
    Tree *tree = data;
    tree_describe(tree, progress);
    progress_table_update(&tree->table, tree->context, progress, NULL, false);
}

Heartbeat tree_heartbeat(Tree *tree) {
    return (Heartbeat){beat, tree};
}

void tree_announce(Tree *tree, const char *event, bool is_final) {
    if (tree->problem.is_silent)
        return;
    leadline_progress progress = {.seconds = context_seconds(tree->context)};
    tree_describe(tree, &progress);
    progress_table_update(&tree->table, tree->context, &progress, event, is_final);
}

void tree_conclude(Tree *tree, leadline_status status, const char *reason) {
    if (!tree->concluded)
        tree->result = (TreeResult){.status = status, .reason = reason};
    tree->concluded = true;
}

void tree_end_for_restart(Tree *tree) {
    tree_conclude(tree, LEADLINE_INTERRUPTED, NULL);
    tree->is_restarted = true;
}

void tree_inherit_bound(Tree *tree, double bound) {
    tree->earlier_bound = max_real(bound, tree->earlier_bound);
}

bool tree_is_stopping(const Tree *tree) {
    return tree->concluded || tree->context->stopped;
}

double tree_cutoff_at(const Options *options, double objective) {
    return objective - SHARE_OF_GAP * max_real(options->abs_gap, options->gap * fabs(objective));
}

void tree_report_point(Tree *tree, double objective, const char *source) {
    const Options *options = tree->options;
    if (objective > tree->incumbent || (tree->has_point && objective == tree->incumbent))
        return;
    tree->has_point = true;
    tree->incumbent = objective;
    tree->cutoff = tree_cutoff_at(options, objective);
    tree_announce(tree, source, false);
    if (objective <= tree->problem.sign * options->target)
        tree_conclude(tree, LEADLINE_TARGET_REACHED, "a point reached the target");
    else if (options->first_point)
        tree_conclude(tree, LEADLINE_TARGET_REACHED, "the first feasible point was found");
}

void tree_adopt_point(Tree *tree, const char *source) {
    const Result *result = tree->problem.campaign->result;
    if (!result->has_point)
        return;
    tree_report_point(tree, tree->problem.sign * result->objective, source);
    if (tree->sharing.note_point)
        tree->sharing.note_point(tree->sharing.data);
}

static double trace_margin(double value) {
    return TRACE_TOLERANCE * max_real(1.0, fabs(value));
}

const double *tree_traced_point(const Tree *tree) {
    double known = tree->problem.known_objective;
    return tree->is_traced && tree->cutoff > known + trace_margin(known) ? tree->problem.known_point : NULL;
}

void tree_trace_bound(const Tree *tree, double bound) {
    double known = tree->problem.known_objective;
    if (tree_traced_point(tree) && bound > known + trace_margin(known))
        context_raise(tree->context, LEADLINE_ERROR_CUT_OFF,
                      "node %lld holds the known solution, of value %.10g, but was given the bound %.10g",
                      (long long)tree_node_count(tree), tree->problem.sign * known, tree->problem.sign * bound);
}

bool tree_raise_bound(Tree *tree, double bound) {
    tree_trace_bound(tree, bound);
    tree->visit.bound = max_real(bound, tree->visit.bound);
    return tree->visit.bound >= tree->cutoff;
}

void tree_forgo(Tree *tree, double value) {
    tree->closed_bound = min_real(tree->closed_bound, value);
}

void tree_report_relaxation(Tree *tree, double value) {
    const Node *node = tree->node;
    if (isnan(tree->relaxation) && node && node_variable(node) >= 0)
        pseudocosts_observe(&tree->pseudocosts, node->subject, node->direction, node->distance,
                            value - node->parent->relaxation);
    tree->relaxation = value;
}
