/* One step of branch and bound: choose a node, best bound first with plunging or depth first, visit it, and queue its
 * children. Running out of memory at any point leaves every open node in the queue or in hand. */
#include "tree/changes.h"
#include "tree/leaves.h"
#include "tree/state.h"

/* A plunge goes on while its bound lies in this lower share of the gap. */
static const double PLUNGE_SHARE_OF_GAP = 0.3;
/* Better points lie beyond that, so this share of the nodes goes to deep plunges, as all do while there is no
 * incumbent. One ends after this many nodes, and as many more as there are variables. */
static const double DEEP_SHARE_OF_NODES = 0.15;
enum { DEEP_PLUNGE_LENGTH = 10 };

void tree_plant_root(Tree *tree) {
    Node *root = slab_take(&tree->slab, sizeof *root);
    *root = (Node){.bound = -INFINITY, .subject = -1};
    queue_push(&tree->queue, tree->slab.arena, root);
}

size_t tree_node_bytes(const Tree *tree) {
    return tree->slab.bytes_in_use + (size_t)tree->queue.heap.count * sizeof(Node *);
}

static void drop_warm_start(Tree *tree, Node *split) {
    if (tree->release && split->warm_start)
        tree->release(tree->release_data, node_warm_start(split));
    arena_free(tree->slab.arena, split->warm_start);
    split->warm_start = NULL;
}

static void retire(Tree *tree, Node *node, bool is_split) {
    if (node->parent && --node->parent->waiting_children == 0)
        drop_warm_start(tree, node->parent);
    if (is_split && node->waiting_children == 0)
        drop_warm_start(tree, node);
    node_release(node, is_split, &tree->slab);
}

void tree_remove_node(Tree *tree, Node *node) {
    if (tree->plunge == node)
        tree->plunge = NULL;
    queue_remove(&tree->queue, node);
    retire(tree, node, false);
}

/* Returns NULL for a child that its bound closes. */
static Node *make_child(Tree *tree, const Split *split, int direction) {
    double bound = max_real(split->bound[direction], tree->visit.bound);
    if (bound >= tree->cutoff) {
        tree->closed_bound = min_real(tree->closed_bound, bound);
        return NULL;
    }
    Node *child = slab_take(&tree->slab, sizeof *child);
    *child = (Node){.parent = tree->node,
                    .depth = tree->node->depth + 1,
                    .serial = ++tree->serial,
                    .bound = bound,
                    .subject = split->set >= 0 ? split->set : split->variable,
                    .is_of_set = split->set >= 0,
                    .is_continuous = split->set < 0 && !tree->problem.is_integer[split->variable],
                    .direction = (uint8_t)direction,
                    .limit = split->limit[direction],
                    .distance = split->distance[direction]};
    return child;
}

/* The root's changes go to the box that every node starts from. */
static Parcel gather_changes(Tree *tree) {
    int count = tree->problem.variable_count;
    tree->changes.size = 0;
    if (tree->node->parent)
        pack_changes(&tree->changes, tree->box_at_start, tree->visit.box, count);
    for (int j = 0; !tree->node->parent && j < count; j++)
        tree->root_box[j] = interval_intersect(tree->root_box[j], tree->visit.box[j]);
    return packed(&tree->changes);
}

NodeOutcome tree_split(Tree *tree, const Split *split, Payload warm_start) {
    Node *node = tree->node, *sibling = node->sibling, *children[2];
    Arena *arena = tree->slab.arena;
    leaves_note_split(tree, split);
    children[0] = make_child(tree, split, 1 - split->first);
    children[1] = make_child(tree, split, split->first);
    void *copy = warm_start.size > 0 ? arena_duplicate(arena, warm_start.bytes, warm_start.size, 1) : NULL;
    LIST_RESERVE(arena, tree->queue.heap, (int64_t)tree->queue.heap.count + 2);
    node_become_split(node, &tree->slab, tree->relaxation, gather_changes(tree));
    node->warm_start = copy;
    node->warm_start_size = (uint32_t)warm_start.size;
    tree->plunge = sibling;
    for (int k = 0; k < 2; k++) {
        if (!children[k])
            continue;
        children[k]->sibling = children[1 - k];
        node->living_children++;
        node->waiting_children++;
        queue_push(&tree->queue, arena, children[k]);
        tree->plunge = children[k];
    }
    tree->node = NULL;
    tree->is_below_root = true;
    tree->last_split = node;
    retire(tree, node, true);
    return NODE_SPLIT;
}

static bool plunge_goes_on(const Tree *tree) {
    const Node *next = tree->plunge;
    if (!next || isinf(next->bound))
        return false;
    if (isinf(tree->cutoff) || tree->plunge_is_deep)
        return tree->plunge_length < DEEP_PLUNGE_LENGTH + tree->problem.variable_count;
    double least = queue_least_bound(&tree->queue);
    return next->bound <= least + PLUNGE_SHARE_OF_GAP * (tree->cutoff - least);
}

static Node *take_next_node(Tree *tree) {
    bool plunges = tree->queue.stacks_after == STACK_NONE && plunge_goes_on(tree);
    Node *node = plunges ? tree->plunge : queue_first(&tree->queue);
    if (!plunges)
        tree->plunge_is_deep = (double)tree->deep_nodes < DEEP_SHARE_OF_NODES * (double)tree->nodes;
    tree->deep_nodes += tree->plunge_is_deep;
    tree->plunge_length = plunges ? tree->plunge_length + 1 : 0;
    tree->plunge = NULL;
    queue_remove(&tree->queue, node);
    return node;
}

/* With no margin, so that a point next to a split is followed down one side only. */
static bool holds_known_point(const Tree *tree, const Interval *box) {
    const double *known = tree->problem.known_point;
    for (int j = 0; known && j < tree->problem.variable_count; j++)
        if (!interval_contains(box[j], known[j]))
            return false;
    return known != NULL;
}

/* Returns false if the box is empty, as it can be once the root's has shrunk. */
static bool begin_visit(Tree *tree, Node *node) {
    Visit *visit = &tree->visit;
    int count = tree->problem.variable_count;
    const Node *parent = node->parent;
    bool follows_parent = parent && parent == tree->last_split;
    *visit = (Visit){visit->box, node->bound, node->depth, {0}, follows_parent, node_variable(node)};
    if (parent)
        visit->warm_start = node_warm_start(parent);
    if (follows_parent) {
        node_apply_split(node, &tree->problem, visit->box);
    } else {
        COPY(visit->box, tree->root_box, count);
        node_apply_path(node, &tree->problem, visit->box);
    }
    COPY(tree->box_at_start, visit->box, count);
    tree->node = node;
    tree->last_split = NULL;
    tree->relaxation = NAN;
    tree->is_traced = holds_known_point(tree, visit->box);
    context_spend(tree->context, 50 + count + node->depth);
    for (int j = 0; j < count; j++)
        if (interval_is_empty(visit->box[j]))
            return false;
    return true;
}

/* For a node that was not split. */
static void end_visit(Tree *tree, NodeOutcome outcome) {
    Node *node = tree->node;
    /* A solve that was cut short is no reason to give a node up for good: a resumed search can try again. */
    if (outcome == NODE_INTERRUPTED || (outcome == NODE_UNRESOLVED && tree->context->stopped)) {
        node->bound = tree->visit.bound;
        queue_push(&tree->queue, tree->slab.arena, node);
        tree->node = NULL;
        return;
    }
    leaves_note_end(tree, outcome);
    if (outcome == NODE_INFEASIBLE) {
        tree_report_relaxation(tree, tree->cutoff); /* it gained at least what was left */
        tree_trace_bound(tree, INFINITY);
    }
    if (outcome == NODE_BOUNDED)
        tree->closed_bound = min_real(tree->closed_bound, tree->visit.bound);
    if (outcome == NODE_UNRESOLVED) {
        tree->unresolved_bound = min_real(tree->unresolved_bound, tree->visit.bound);
        tree->unresolved_nodes++;
        tree->context->statistics.unresolved_nodes++;
    }
    tree->node = NULL;
    tree->plunge = node->sibling;
    retire(tree, node, false);
}

/* Frees the nodes that wait only to be closed by their bound. Those lie at the bottom of the heap. */
static void close_beaten_nodes(Tree *tree) {
    for (int position = tree->queue.heap.count - 1; position >= 0; position--) {
        Node *node = NULL;
        while (position < tree->queue.heap.count && (node = tree->queue.heap.items[position])->bound >= tree->cutoff) {
            tree->closed_bound = min_real(tree->closed_bound, node->bound);
            leaves_note_beaten(tree, node);
            tree_remove_node(tree, node);
        }
    }
}

/* Near the memory limit each node's subtree is finished before another is begun, so that the queue cannot grow. */
static void watch_memory(Tree *tree) {
    Queue *queue = &tree->queue;
    size_t wanted = context_memory(tree->context) + tree->memory_reserve;
    bool is_crowded = wanted > tree->context->memory_limit;
    if (is_crowded && queue->stacks_after == STACK_NONE) {
        queue->stacks_after = tree->serial;
        if (!tree->has_been_crowded)
            context_log(tree->context, LEADLINE_LOG_INFO, "Memory is near its limit, so the search turns depth-first.");
        tree->has_been_crowded = true;
    } else if (!is_crowded && queue->stacks_after != STACK_ALL && !queue_is_stacked(queue, queue_first(queue))) {
        queue->stacks_after = STACK_NONE;
    }
    if (is_crowded && tree->cutoff < tree->swept_cutoff) {
        tree->swept_cutoff = tree->cutoff;
        close_beaten_nodes(tree);
    }
}

bool tree_has_work_left(const Tree *tree) {
    const Node *first = queue_first(&tree->queue);
    return first && (queue_is_stacked(&tree->queue, first) || first->bound < tree->cutoff) &&
           tree->earlier_bound < tree->cutoff;
}

void tree_process_next_node(Tree *tree) {
    if (tree->memory_reserve > 0)
        watch_memory(tree);
    if (tree->queue.heap.count == 0)
        return;
    Node *node = take_next_node(tree);
    if (node->bound >= tree->cutoff) {
        tree->closed_bound = min_real(tree->closed_bound, node->bound);
        leaves_note_beaten(tree, node);
        retire(tree, node, false);
        return;
    }
    tree->nodes++;
    bool is_root = !node->parent;
    NodeProcessor processor = tree->processor;
    NodeOutcome outcome =
        begin_visit(tree, node) ? processor.process(processor.data, tree, &tree->visit) : NODE_INFEASIBLE;
    if (tree->node)
        end_visit(tree, outcome);
    if (is_root && outcome == NODE_SPLIT)
        tree_announce(tree, "root", false);
    if (is_root)
        tree->result.root_infeasible = outcome == NODE_INFEASIBLE && isinf(tree->incumbent);
}
