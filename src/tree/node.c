#include "tree/node.h"

#include "tree/changes.h"

static void zero_members(const OrderedSet *set, int first, int end, Interval *box) {
    for (int i = first; i < end; i++)
        box[set->members[i].index] = interval_intersect(box[set->members[i].index], (Interval){0.0, 0.0});
}

void node_apply_split(const Node *node, const TreeProblem *problem, Interval *box) {
    if (node->is_of_set) {
        const OrderedSet *set = &problem->sets[node->subject];
        if (node->direction == DOWN)
            zero_members(set, (int)node->limit + 1, set->count, box);
        else
            zero_members(set, 0, (int)node->limit, box);
    } else if (node->subject >= 0) {
        Interval half =
            node->direction == DOWN ? (Interval){-INFINITY, node->limit} : (Interval){node->limit, INFINITY};
        box[node->subject] = interval_intersect(box[node->subject], half);
    }
}

/* Every change is an intersection, so the order does not matter and the path is walked upwards. */
void node_apply_path(const Node *node, const TreeProblem *problem, Interval *box) {
    for (; node->parent; node = node->parent) {
        node_apply_split(node, problem, box);
        apply_changes(node_changes(node->parent), box);
    }
}

void node_leave_sibling(Node *node) {
    if (node->sibling)
        node->sibling->sibling = NULL;
    node->sibling = NULL;
}

void node_become_split(Node *node, Slab *slab, double relaxation, Parcel changes) {
    uint8_t *copy = changes.size > 0 ? slab_take(slab, changes.size) : NULL;
    COPY(copy, changes.bytes, changes.size);
    node_leave_sibling(node);
    node->relaxation = relaxation;
    node->changes = copy;
    node->change_size = (uint32_t)changes.size;
    node->warm_start = NULL;
    node->warm_start_size = 0;
}

void node_release(Node *node, bool is_split, Slab *slab) {
    if (!is_split)
        node_leave_sibling(node);
    for (; node && node->living_children == 0; is_split = true) {
        Node *parent = node->parent;
        if (parent)
            parent->living_children--;
        if (is_split && node->changes)
            slab_give_back(slab, node->changes, node->change_size);
        slab_give_back(slab, node, sizeof *node);
        node = parent;
    }
}
