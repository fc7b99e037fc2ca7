/* Small blocks with no header, cut from large ones and kept on a list for each size when they are given back. An
 * arena's own overhead on a block would nearly double a node. */
#ifndef TREE_SLAB_H
#define TREE_SLAB_H

#include "base/arena.h"

enum { SLAB_GRAIN = 8, SLAB_SIZES = 64 };

/* Starts with only its arena set. */
typedef struct Slab {
    Arena *arena;
    char *uncut;
    size_t uncut_size, next_size;
    size_t bytes_in_use;
    void *spare[SLAB_SIZES + 1];
} Slab;

/* Aligned to the grain, and not zeroed. The size is not 0. */
void *slab_take(Slab *slab, size_t size);
void slab_give_back(Slab *slab, void *block, size_t size);

#endif
