#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */
#include "base/arena.h"

#include <limits.h>
#include <stdalign.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* The header of every block, and of every child arena: a link in its owner's ring. */
typedef struct Link {
    alignas(max_align_t) struct Link *previous;
    struct Link *next;
    size_t bytes;
    bool is_arena;
} Link;

/* A block's header, and about what malloc adds to it. */
static const size_t BLOCK_OVERHEAD = sizeof(Link) + 2 * sizeof(size_t);

enum { LEAST_HUGE_BLOCK = 4 << 20 };

struct Arena {
    Link in_parent;
    Link members;
    Context *context;
};

static void link_after(Link *place, Link *link) {
    link->previous = place;
    link->next = place->next;
    place->next->previous = link;
    place->next = link;
}

static void unlink_from_ring(Link *link) {
    link->previous->next = link->next;
    link->next->previous = link->previous;
}

static bool may_allocate(Context *context) {
    return ++context->allocations != context->failing_allocation;
}

static _Noreturn void out_of_memory(Context *context) {
    context_raise(context, LEADLINE_ERROR_MEMORY, "out of memory, with %zu MB in use", context->bytes_in_use >> 20);
}

Arena *arena_create_root(Context *context) {
    Arena *arena = may_allocate(context) ? malloc(sizeof *arena) : NULL;
    if (!arena)
        return NULL;
    arena->in_parent = (Link){&arena->in_parent, &arena->in_parent, 0, true};
    arena->members = (Link){&arena->members, &arena->members, 0, false};
    arena->context = context;
    return arena;
}

Arena *arena_create(Arena *parent) {
    Arena *arena = arena_create_root(parent->context);
    if (!arena)
        out_of_memory(parent->context);
    link_after(&parent->members, &arena->in_parent);
    return arena;
}

void arena_destroy(Arena *arena) {
    if (!arena)
        return;
    unlink_from_ring(&arena->in_parent);
    Link *link = arena->members.next;
    while (link != &arena->members) {
        Link *next = link->next;
        if (link->is_arena && ((Arena *)link)->members.next != &((Arena *)link)->members) {
            /* A child's members join this ring, so that no recursion is needed. */
            Link *members = &((Arena *)link)->members;
            members->previous->next = next;
            next = members->next;
        }
        arena->context->bytes_in_use -= link->bytes;
        arena->context->overhead_bytes -= link->is_arena ? 0 : BLOCK_OVERHEAD;
        free(link);
        link = next;
    }
    free(arena);
}

Context *arena_context(const Arena *arena) {
    return arena->context;
}

static size_t checked_bytes(Context *context, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX - sizeof(Link) || !may_allocate(context))
        out_of_memory(context);
    return bytes;
}

/* The arrays of a large model are read at random, and on small pages most of those reads also miss the page tables. */
static void ask_for_huge_pages(Link *link, size_t bytes) {
#ifdef MADV_HUGEPAGE
    if (bytes < LEAST_HUGE_BLOCK)
        return;
    size_t offset = (uintptr_t)link % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)link - offset, offset + sizeof(Link) + bytes, MADV_HUGEPAGE);
#else
    (void)link;
    (void)bytes;
#endif
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
    size_t bytes = checked_bytes(arena->context, count, size);
    Link *link = calloc(1, sizeof(Link) + bytes);
    if (!link)
        out_of_memory(arena->context);
    ask_for_huge_pages(link, bytes);
    link->bytes = bytes;
    arena->context->bytes_in_use += bytes;
    arena->context->overhead_bytes += BLOCK_OVERHEAD;
    link_after(&arena->members, link);
    return link + 1;
}

void *arena_resize(Arena *arena, void *block, size_t count, size_t size) {
    if (!block)
        return arena_allocate(arena, count, size);
    size_t bytes = checked_bytes(arena->context, count, size);
    Link *link = realloc((Link *)block - 1, sizeof(Link) + bytes);
    if (!link)
        out_of_memory(arena->context);
    link->previous->next = link->next->previous = link;
    ask_for_huge_pages(link, bytes);
    if (bytes > link->bytes)
        memset((char *)(link + 1) + link->bytes, 0, bytes - link->bytes);
    arena->context->bytes_in_use += bytes - link->bytes;
    link->bytes = bytes;
    return link + 1;
}

void arena_free(Arena *arena, void *block) {
    if (!block)
        return;
    Link *link = (Link *)block - 1;
    arena->context->bytes_in_use -= link->bytes;
    arena->context->overhead_bytes -= BLOCK_OVERHEAD;
    unlink_from_ring(link);
    free(link);
}

void *arena_duplicate(Arena *arena, const void *source, size_t count, size_t size) {
    void *copy = arena_allocate(arena, count, size);
    copy_items(copy, source, count, size);
    return copy;
}

char *arena_string(Arena *arena, const char *text) {
    return text ? arena_duplicate(arena, text, strlen(text) + 1, 1) : NULL;
}

void *arena_grow(Arena *arena, void *block, int *capacity, int64_t needed, size_t size) {
    if (needed <= *capacity)
        return block;
    if (needed > INT_MAX)
        out_of_memory(arena->context);
    int64_t grown = *capacity + *capacity / 2 + (int64_t)8;
    if (grown < needed || grown > INT_MAX)
        grown = needed;
    block = arena_resize(arena, block, (size_t)grown, size);
    *capacity = (int)grown;
    return block;
}
