#include "tree/slab.h"

/* Most trees are tiny, so the large blocks start small and double. */
enum { FIRST_SIZE = SLAB_GRAIN * SLAB_SIZES, LARGEST_SIZE = 1 << 16 };

static size_t grains_of(size_t size) {
    return (size + SLAB_GRAIN - 1) / SLAB_GRAIN;
}

static void *cut(Slab *slab, size_t size) {
    if (slab->uncut_size < size) {
        size_t next_size = slab->next_size > 0 ? slab->next_size : FIRST_SIZE;
        slab->uncut = ALLOCATE(slab->arena, char, next_size);
        slab->uncut_size = next_size;
        slab->next_size = next_size < LARGEST_SIZE ? 2 * next_size : next_size;
    }
    slab->uncut_size -= size;
    return slab->uncut + slab->uncut_size;
}

void *slab_take(Slab *slab, size_t size) {
    size_t grains = grains_of(size);
    void *block = NULL;
    if (grains > SLAB_SIZES)
        block = ALLOCATE(slab->arena, char, size);
    else if ((block = slab->spare[grains]))
        memcpy(&slab->spare[grains], block, sizeof block);
    else
        block = cut(slab, grains * SLAB_GRAIN);
    slab->bytes_in_use += grains * SLAB_GRAIN;
    return block;
}

void slab_give_back(Slab *slab, void *block, size_t size) {
    size_t grains = grains_of(size);
    slab->bytes_in_use -= grains * SLAB_GRAIN;
    if (grains > SLAB_SIZES) {
        arena_free(slab->arena, block);
        return;
    }
    memcpy(block, &slab->spare[grains], sizeof block);
    slab->spare[grains] = block;
}
