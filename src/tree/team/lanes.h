/* One task in several threads at once, for the long steps of a search that has no team yet, such as those of its root.
 */
#ifndef TREE_TEAM_LANES_H
#define TREE_TEAM_LANES_H

#include "tree/tree.h"

typedef struct LaneTask {
    void *data;
    /* The caller's share, which is lane 0. It must change nothing that the other lanes read. */
    void (*lead)(void *data);
    /* In another thread, with the arena's context. A lane that cannot start, or runs out of memory, is left out. */
    void (*help)(void *data, int lane, Arena *arena, Packer *findings);
    /* For each other lane in order, once all have ended. */
    void (*gather)(void *data, Unpacker *findings);
} LaneTask;

/* How many lanes the tree's search may use now, the caller's included: 1 until it has proved large. */
int lanes_available(Tree *tree);
void lanes_run(Tree *tree, int count, LaneTask task);

#endif
