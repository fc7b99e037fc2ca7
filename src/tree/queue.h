/* The open nodes, in a binary heap. Those made after a certain moment form a stack on top, newest first, and the others
 * follow by least bound. So a depth-first search stacks them all, and a search can turn depth-first at any time. */
#ifndef TREE_QUEUE_H
#define TREE_QUEUE_H

#include "tree/node.h"

#define STACK_ALL ((int64_t)-1)
#define STACK_NONE INT64_MAX

typedef struct Queue {
    LIST(Node *) heap;
    /* A serial. It may change only while no node in the queue is stacked, and only so that none becomes stacked. */
    int64_t stacks_after;
} Queue;

void queue_push(Queue *queue, Arena *arena, Node *node);
void queue_remove(Queue *queue, Node *node);
/* INFINITY if the queue is empty. */
double queue_least_bound(const Queue *queue);
/* Of the nodes whose bound is below the cutoff; it stops at `most`. */
int queue_count_below(const Queue *queue, double cutoff, int most);

static inline Node *queue_first(const Queue *queue) {
    return queue->heap.count > 0 ? queue->heap.items[0] : NULL;
}

static inline bool queue_is_stacked(const Queue *queue, const Node *node) {
    return node->serial > queue->stacks_after;
}

#endif
