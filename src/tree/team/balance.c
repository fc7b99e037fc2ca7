#include "tree/team/balance.h"

#include "tree/subtree.h"

/* A worker is hungry with fewer nodes than this share of its appetite, as most nodes beget more. */
static const double HUNGRY_SHARE = 0.5;
/* All wait for a transfer. So it moves at most a few nodes and a round's worth to a hungry worker, and only this share
 * of that to one that has nodes. */
static const double MOVED_SHARE = 0.1;
enum { FEW_NODES = 4, CANDIDATES_PER_NODE = 8 };
/* Best nodes differ clearly if they lie this share of the gap apart, or this many levels. */
static const double CLEAR_SHARE_OF_GAP = 0.05, CLEAR_LEVELS = 4.0;

static bool is_depth_first(const Tree *tree) {
    return tree->queue.stacks_after == STACK_ALL;
}

static double merit_of(const Tree *tree, const Node *node) {
    if (node->bound >= tree->cutoff)
        return INFINITY;
    return is_depth_first(tree) ? node->depth : node->bound;
}

static int hunger_level(const Tree *tree, int appetite) {
    return is_depth_first(tree) ? 1 : 1 + (int)(HUNGRY_SHARE * appetite);
}

Load load_of(const Tree *tree, int appetite) {
    const Queue *queue = &tree->queue;
    Load load = {queue_count_below(queue, tree->cutoff, 4 * (FEW_NODES + appetite)), tree->node != NULL, INFINITY};
    if (load.waiting > 0 && !is_depth_first(tree))
        load.merit = queue_least_bound(queue);
    for (int k = 0; k < queue->heap.count && is_depth_first(tree); k++)
        load.merit = min_real(load.merit, merit_of(tree, queue->heap.items[k]));
    return load;
}

static int node_count(Load load) {
    return load.waiting + load.is_busy;
}

static bool is_clearly_better(const Tree *tree, double merit, double other) {
    if (is_depth_first(tree))
        return other - merit >= CLEAR_LEVELS;
    double gap = isfinite(tree->cutoff) ? tree->cutoff - merit : fabs(merit);
    return other - merit > CLEAR_SHARE_OF_GAP * gap;
}

int plan_transfers(const Tree *tree, const Load *loads, int count, int appetite, Entry *ranking, Transfer *transfers) {
    int most = is_depth_first(tree) ? 1 : FEW_NODES + appetite, planned = 0;
    for (int k = 0; k < count; k++)
        ranking[k] = (Entry){k, -node_count(loads[k])};
    sort_entries_by_value(ranking, count);
    for (; count >= 2; ranking++, count -= 2) {
        int rich = ranking[0].index, poor = ranking[count - 1].index;
        int plenty = node_count(loads[rich]), few = node_count(loads[poor]);
        if (loads[poor].waiting >= hunger_level(tree, appetite) || plenty < 2 * few + 2)
            break;
        transfers[planned++] = (Transfer){rich, poor, min_int((plenty - few) / 2, most), INFINITY};
    }

    most = min_int(most, FEW_NODES + (int)(MOVED_SHARE * appetite));
    for (int k = 0; k < count; k++)
        ranking[k].value = loads[ranking[k].index].merit;
    sort_entries_by_value(ranking, count);
    for (; count >= 2; ranking++, count -= 2) {
        Entry best = ranking[0], worst = ranking[count - 1];
        if (loads[best.index].waiting >= 2 && is_clearly_better(tree, best.value, worst.value))
            transfers[planned++] = (Transfer){best.index, worst.index, most, worst.value};
    }
    return planned;
}

int give_nodes(Packer *packer, Tree *tree, Transfer transfer) {
    Arena *arena = arena_create(tree->arena);
    Node **heap = tree->queue.heap.items, **given = ALLOCATE(arena, Node *, transfer.most);
    /* The best bounds lie near the top of the heap, but the least depths anywhere. */
    int count = tree->queue.heap.count, given_count = 0;
    if (!is_depth_first(tree))
        count = min_int(count, CANDIDATES_PER_NODE * transfer.most);
    Entry *ranking = ALLOCATE(arena, Entry, count);
    for (int k = 0; k < count; k++)
        ranking[k] = (Entry){k, heap[k] == tree->plunge ? INFINITY : merit_of(tree, heap[k])};
    sort_entries_by_value(ranking, count);
    for (int k = 0; k < count && given_count < transfer.most && ranking[k].value < transfer.limit; k += 2)
        given[given_count++] = heap[ranking[k].index];
    pack_subtree(packer, tree, given, given_count, true);
    for (int k = 0; k < given_count; k++)
        tree_remove_node(tree, given[k]);
    arena_destroy(arena);
    return given_count;
}
