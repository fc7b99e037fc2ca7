/* A node of the tree stores its changes to its parent's box, and lives for as long as any descendant is open. */
#ifndef TREE_NODE_H
#define TREE_NODE_H

#include "tree/slab.h"
#include "tree/tree.h"

/* 64 bytes. */
typedef struct Node {
    struct Node *parent;
    int depth;

    /* The split that made it. */
    int subject; /* the variable or the set; −1 at the root */
    double limit;
    uint8_t direction;
    bool is_of_set : 1, is_continuous : 1;

    uint8_t living_children, waiting_children;
    int position; /* in the queue, or −1; once it is split, scratch for packing */
    union {
        struct { /* while it is open */
            double bound, distance;
            int64_t serial;
            struct Node *sibling; /* while that is open too */
        };
        struct {               /* once it is split */
            double relaxation; /* NaN if none was reported */
            uint8_t *changes;
            void *warm_start; /* freed when the last child has been processed */
            uint32_t change_size, warm_start_size;
        };
    };
} Node;

static inline int node_variable(const Node *node) {
    return node->is_of_set ? -1 : node->subject;
}

static inline Parcel node_changes(const Node *split) {
    return (Parcel){split->changes, split->change_size};
}

static inline Payload node_warm_start(const Node *split) {
    return (Payload){split->warm_start, split->warm_start_size};
}

/* Shrinks the box by the split that made the node. */
void node_apply_split(const Node *node, const TreeProblem *problem, Interval *box);
/* Shrinks the root's box to that of an open node. */
void node_apply_path(const Node *node, const TreeProblem *problem, Interval *box);

/* For a node that ceases to be open. */
void node_leave_sibling(Node *node);
/* Turns an open node into a split one, with a copy of the changes and no warm start. An error leaves it open. */
void node_become_split(Node *node, Slab *slab, double relaxation, Parcel changes);
/* Frees a node with no children, and each ancestor that this leaves with none. */
void node_release(Node *node, bool is_split, Slab *slab);

#endif
