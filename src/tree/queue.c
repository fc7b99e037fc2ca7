#include "tree/queue.h"

static bool precedes(const Queue *queue, const Node *a, const Node *b) {
    if (queue_is_stacked(queue, a) || queue_is_stacked(queue, b))
        return a->serial > b->serial;
    if (a->bound != b->bound)
        return a->bound < b->bound;
    /* Among equals the newest goes first, unless its branch may never end: with no bound at all, or in a continuum. */
    if (a->is_continuous != b->is_continuous && !isinf(a->bound))
        return b->is_continuous;
    return isinf(a->bound) || a->is_continuous ? a->serial < b->serial : a->serial > b->serial;
}

static void place(Queue *queue, Node *node, int position) {
    queue->heap.items[position] = node;
    node->position = position;
}

static void settle(Queue *queue, Node *node, int position) {
    Node **heap = queue->heap.items;
    while (position > 0 && precedes(queue, node, heap[(position - 1) / 2])) {
        place(queue, heap[(position - 1) / 2], position);
        position = (position - 1) / 2;
    }
    for (int child = 2 * position + 1; child < queue->heap.count; child = 2 * position + 1) {
        if (child + 1 < queue->heap.count && precedes(queue, heap[child + 1], heap[child]))
            child++;
        if (!precedes(queue, heap[child], node))
            break;
        place(queue, heap[child], position);
        position = child;
    }
    place(queue, node, position);
}

void queue_push(Queue *queue, Arena *arena, Node *node) {
    LIST_PUSH(arena, queue->heap, node);
    settle(queue, node, queue->heap.count - 1);
}

void queue_remove(Queue *queue, Node *node) {
    Node *last = queue->heap.items[--queue->heap.count];
    if (last != node)
        settle(queue, last, node->position);
    node->position = -1;
}

/* The next position in a walk of the heap from the top, or −1 at its end. Skips what lies below this one unless told.
 */
static int walk_on(const Queue *queue, int position, bool descends) {
    if (descends && position < queue->heap.count / 2)
        return 2 * position + 1;
    while (position > 0 && (position % 2 == 0 || position + 1 == queue->heap.count))
        position = (position - 1) / 2;
    return position > 0 ? position + 1 : -1;
}

double queue_least_bound(const Queue *queue) {
    double least = INFINITY;
    for (int position = 0; position >= 0 && position < queue->heap.count;) {
        const Node *node = queue->heap.items[position];
        least = min_real(least, node->bound);
        position = walk_on(queue, position, queue_is_stacked(queue, node));
    }
    return least;
}

int queue_count_below(const Queue *queue, double cutoff, int most) {
    int count = 0;
    for (int position = 0; position >= 0 && position < queue->heap.count && count < most;) {
        const Node *node = queue->heap.items[position];
        count += node->bound < cutoff;
        position = walk_on(queue, position, node->bound < cutoff || queue_is_stacked(queue, node));
    }
    return count;
}
