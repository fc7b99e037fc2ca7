#include "tree/leaves.h"

#include "model/record/recorder.h"
#include "tree/state.h"

/* A waiting node's box has to be rebuilt from its path. So this many are, and one more for so many nodes processed. */
enum { LEAST_SAMPLE = 2000, NODES_PER_SAMPLED = 50 };

typedef struct Leaves {
    Recorder *recorder; /* NULL in a worker */
    Interval *box;      /* scratch */
    LeafOrders orders;
    Packer packer;
} Leaves;

static Leaves *create_leaves(Tree *tree, Recorder *recorder) {
    Leaves *leaves = tree->leaves = ALLOCATE(tree->arena, Leaves, 1);
    *leaves =
        (Leaves){recorder, ALLOCATE(tree->arena, Interval, tree->problem.variable_count), .packer.arena = tree->arena};
    return leaves;
}

void leaves_begin(Tree *tree) {
    Recorder *recorder = tree->context->recorder;
    if (!recorder)
        return;
    create_leaves(tree, recorder);
    if (tree->is_below_root)
        record_root(recorder, tree->problem.box, tree->root_box);
}

static bool takes_boxes(const Tree *tree) {
    return tree->leaves && (!tree->leaves->recorder || tree->leaves->recorder->boxes);
}

static void add_leaf(Leaves *leaves, const Interval *box, Fate fate, double weight) {
    if (leaves->recorder) {
        box_map_add(leaves->recorder->boxes, box, fate, weight);
        return;
    }
    Leaf leaf = {.fate = fate, .weight = weight};
    for (int way = 0; way < 2; way++)
        leaf.ranges[way] = box[max_int(leaves->orders.columns[way], 0)];
    pack_raw(&leaves->packer, &leaf, sizeof leaf);
}

static void note_visit(Tree *tree) {
    Recorder *recorder = tree->leaves->recorder;
    if (!tree->node->parent)
        record_root(recorder, tree->box_at_start, tree->visit.box);
    if (recorder_wants_progress(recorder, tree_node_count(tree))) {
        leadline_progress progress = {.seconds = context_seconds(tree->context)};
        tree_describe(tree, &progress);
        record_progress(recorder, &progress, false);
    }
}

void leaves_note_split(Tree *tree, const Split *split) {
    Leaves *leaves = tree->leaves;
    if (!leaves)
        return;
    note_visit(tree);
    record_split(leaves->recorder, split->variable);
    if (leaves->recorder && leaves->recorder->boxes)
        box_map_observe(leaves->recorder->boxes, tree->visit.box);
    for (int direction = DOWN; direction <= UP && takes_boxes(tree); direction++) {
        if (max_real(split->bound[direction], tree->visit.bound) < tree->cutoff)
            continue;
        Node child = {.subject = max_int(split->variable, split->set),
                      .limit = split->limit[direction],
                      .direction = (uint8_t)direction,
                      .is_of_set = split->set >= 0};
        COPY(leaves->box, tree->visit.box, tree->problem.variable_count);
        node_apply_split(&child, &tree->problem, leaves->box);
        add_leaf(leaves, leaves->box, split->bound[direction] == INFINITY ? FATE_INFEASIBLE : FATE_BOUNDED, 1.0);
    }
}

void leaves_note_end(Tree *tree, NodeOutcome outcome) {
    if (!tree->leaves)
        return;
    if (outcome == NODE_INFEASIBLE && !tree->node->parent) /* what is left of its box may be empty */
        COPY(tree->visit.box, tree->box_at_start, tree->problem.variable_count);
    note_visit(tree);
    Fate fate = outcome == NODE_INFEASIBLE ? FATE_INFEASIBLE : outcome == NODE_BOUNDED ? FATE_BOUNDED : FATE_UNRESOLVED;
    if (takes_boxes(tree))
        add_leaf(tree->leaves, tree->box_at_start, fate, 1.0);
}

static void note_waiting(Tree *tree, const Node *node, double weight) {
    Interval *box = tree->leaves->box;
    COPY(box, tree->root_box, tree->problem.variable_count);
    node_apply_path(node, &tree->problem, box);
    add_leaf(tree->leaves, box, node->bound >= tree->cutoff ? FATE_BOUNDED : FATE_OPEN, weight);
}

void leaves_note_beaten(Tree *tree, const Node *node) {
    if (takes_boxes(tree))
        note_waiting(tree, node, 1.0);
}

void leaves_note_queue(Tree *tree) {
    if (tree->leaves && tree->nodes <= 1 && !tree->is_below_root && tree->queue.heap.count > 0)
        record_root(tree->leaves->recorder, tree->problem.box, tree->nodes > 0 ? tree->visit.box : tree->root_box);
    if (!takes_boxes(tree))
        return;
    int count = tree->queue.heap.count, stride = 1 + (int)(count / (LEAST_SAMPLE + tree->nodes / NODES_PER_SAMPLED));
    for (int k = 0; k < count; k += stride)
        note_waiting(tree, tree->queue.heap.items[k], min_int(stride, count - k));
    if (tree->node)
        add_leaf(tree->leaves, tree->box_at_start, FATE_OPEN, 1.0);
}

LeafOrders leaves_orders(Tree *tree) {
    if (!takes_boxes(tree))
        return (LeafOrders){0};
    const MapAxis *axes = box_map_axes(tree->leaves->recorder->boxes);
    return (LeafOrders){true, {axes[0].column, axes[1].column}};
}

void leaves_unpack(Tree *tree, Unpacker block) {
    while (block.rest.size > 0) {
        Leaf leaf;
        unpack_into(&block, &leaf, sizeof leaf);
        box_map_add_leaf(tree->leaves->recorder->boxes, leaf);
    }
}

void leaves_obey(Tree *tree, LeafOrders orders) {
    if (orders.is_wanted && !tree->leaves)
        create_leaves(tree, NULL)->orders = orders;
}

void leaves_pack(Packer *packer, Tree *tree) {
    pack_block(packer, tree->leaves ? packed(&tree->leaves->packer) : (Parcel){0});
    if (tree->leaves)
        tree->leaves->packer.size = 0;
}
