#include "tree/subtree.h"

#include "tree/changes.h"

typedef enum RecordKind { RECORD_ROOT, RECORD_SPLIT, RECORD_OPEN, RECORD_OPEN_AND_WARM, RECORD_KINDS } RecordKind;

/* A split node that has a record. Records refer to it by its place in the list of these. */
typedef struct Ancestor {
    Node *node;
    Node *open_child; /* the first that has a record */
} Ancestor;

typedef struct Lineage {
    Arena *arena;
    LIST(Ancestor) ancestors;
    LIST(Node *) path;
} Lineage;

/* A position that is left over from an earlier packing does not lead back to the node. */
static bool has_record(const Lineage *lineage, const Node *split) {
    return split->position >= 0 && split->position < lineage->ancestors.count &&
           lineage->ancestors.items[split->position].node == split;
}

static void pack_origin(Packer *packer, const Lineage *lineage, RecordKind kind, const Node *node) {
    pack_count(packer, kind);
    if (kind == RECORD_ROOT)
        return;
    pack_count(packer, (uint64_t)(lineage->ancestors.count - 1 - node->parent->position));
    pack_count(packer, (uint64_t)node->subject << 2 | (uint64_t)node->is_of_set << 1 | node->direction);
    pack_real(packer, node->limit);
}

static void pack_ancestors(Packer *packer, Lineage *lineage, const Node *open) {
    for (Node *split = open->parent; split && !has_record(lineage, split); split = split->parent)
        LIST_PUSH(lineage->arena, lineage->path, split);
    while (lineage->path.count > 0) {
        Node *split = lineage->path.items[--lineage->path.count];
        pack_origin(packer, lineage, split->parent ? RECORD_SPLIT : RECORD_ROOT, split);
        pack_real(packer, split->relaxation);
        pack_count(packer, split->change_size);
        pack_raw(packer, split->changes, split->change_size);
        split->position = lineage->ancestors.count;
        LIST_PUSH(lineage->arena, lineage->ancestors, (Ancestor){split, NULL});
    }
}

static void pack_warm_start(Packer *packer, const Sharing *sharing, Payload warm_start) {
    size_t begun = pack_block_begin(packer);
    if (sharing->pack_warm_start)
        sharing->pack_warm_start(sharing->data, warm_start, packer);
    else
        pack_raw(packer, warm_start.bytes, warm_start.size);
    pack_block_end(packer, begun);
}

void pack_subtree(Packer *packer, Tree *tree, Node *const *nodes, int count, bool with_warm_starts) {
    Lineage lineage = {.arena = arena_create(tree->arena)};
    LIST_RESERVE(lineage.arena, lineage.ancestors, count + 1);
    for (int k = 0; k < count; k++) {
        Node *node = nodes[k];
        pack_ancestors(packer, &lineage, node);
        Ancestor *parent = &lineage.ancestors.items[node->parent->position];
        bool is_warm = with_warm_starts && !parent->open_child && node->parent->warm_start;
        parent->open_child = node;
        pack_origin(packer, &lineage, is_warm ? RECORD_OPEN_AND_WARM : RECORD_OPEN, node);
        pack_real(packer, node == tree->node ? tree->visit.bound : node->bound);
        pack_real(packer, node->distance);
        if (is_warm)
            pack_warm_start(packer, &tree->sharing, node_warm_start(node->parent));
    }
    arena_destroy(lineage.arena);
}

void pack_open_nodes(Packer *packer, Tree *tree) {
    Arena *arena = arena_create(tree->arena);
    int count = tree->queue.heap.count;
    Entry *ages = ALLOCATE(arena, Entry, count);
    Node **nodes = ALLOCATE(arena, Node *, count + 1);
    for (int k = 0; k < count; k++)
        ages[k] = (Entry){k, (double)tree->queue.heap.items[k]->serial};
    sort_entries_by_value(ages, count);
    for (int k = 0; k < count; k++)
        nodes[k] = tree->queue.heap.items[ages[k].index];
    nodes[count] = tree->node;
    pack_subtree(packer, tree, nodes, count + (tree->node != NULL), false);
    arena_destroy(arena);
}

static void unpack_split(Unpacker *unpacker, const TreeProblem *problem, Node *node) {
    uint64_t head = unpack_count(unpacker);
    node->direction = head & 1;
    node->is_of_set = head >> 1 & 1;
    if (head >> 2 >= (uint64_t)(node->is_of_set ? problem->set_count : problem->variable_count))
        unpack_refuse(unpacker);
    node->subject = (int)(head >> 2);
    node->is_continuous = !node->is_of_set && !problem->is_integer[node->subject];
    node->limit = unpack_number(unpacker);
    if (node->is_of_set && !(node->limit >= 0.0 && node->limit < problem->sets[node->subject].count))
        unpack_refuse(unpacker);
}

/* Returns the parent's entry, or NULL for a root. */
static Ancestor *unpack_origin(Unpacker *unpacker, const Tree *tree, const Lineage *lineage, int kind, Node *node) {
    *node = (Node){.subject = -1, .position = -1};
    if (kind == RECORD_ROOT)
        return NULL;
    int count = lineage->ancestors.count;
    if (count == 0)
        unpack_refuse(unpacker);
    Ancestor *parent = &lineage->ancestors.items[count - 1 - unpack_index(unpacker, count)];
    if (parent->node->living_children++ >= 2)
        unpack_refuse(unpacker);
    node->parent = parent->node;
    node->depth = parent->node->depth + 1;
    unpack_split(unpacker, &tree->problem, node);
    return parent;
}

static void unpack_ancestor(Unpacker *unpacker, Tree *tree, Lineage *lineage, Node *node) {
    double relaxation = unpack_real(unpacker);
    size_t size = (size_t)unpack_length(unpacker);
    Unpacker changes = {unpacker->context, unpacker->source, {unpack_raw(unpacker, size), size}};
    node_become_split(node, &tree->slab, relaxation, unpack_changes(&changes, tree->problem.variable_count));
    LIST_PUSH(lineage->arena, lineage->ancestors, (Ancestor){node, NULL});
}

static void unpack_warm_start(Unpacker *unpacker, Tree *tree, Node *parent) {
    const Sharing *sharing = &tree->sharing;
    /* A file is no source of raw state. */
    if (!tree->team && !tree->member)
        unpack_refuse(unpacker);
    Unpacker block = unpack_block(unpacker);
    Payload warm_start = {block.rest.bytes, block.rest.size};
    if (sharing->unpack_warm_start)
        warm_start = sharing->unpack_warm_start(sharing->data, &block);
    parent->warm_start = arena_duplicate(tree->slab.arena, warm_start.bytes, warm_start.size, 1);
    parent->warm_start_size = (uint32_t)warm_start.size;
}

static void unpack_open_node(Unpacker *unpacker, Tree *tree, Ancestor *parent, Node *node) {
    node->bound = unpack_number(unpacker);
    node->distance = unpack_real(unpacker);
    node->serial = ++tree->serial;
    node->sibling = parent->open_child;
    if (node->sibling)
        node->sibling->sibling = node;
    parent->open_child = node;
    parent->node->waiting_children++;
    queue_push(&tree->queue, tree->slab.arena, node);
}

void unpack_subtree(Unpacker *unpacker, Tree *tree) {
    Lineage lineage = {.arena = arena_create(tree->arena)};
    while (unpacker->rest.size > 0) {
        int kind = unpack_index(unpacker, RECORD_KINDS);
        Node *node = slab_take(&tree->slab, sizeof *node);
        if (node == tree->last_split) /* which has been freed, and this is another */
            tree->last_split = NULL;
        Ancestor *parent = unpack_origin(unpacker, tree, &lineage, kind, node);
        if (kind == RECORD_ROOT || kind == RECORD_SPLIT)
            unpack_ancestor(unpacker, tree, &lineage, node);
        else
            unpack_open_node(unpacker, tree, parent, node);
        if (kind == RECORD_OPEN_AND_WARM)
            unpack_warm_start(unpacker, tree, node->parent);
    }
    arena_destroy(lineage.arena);
}

void pack_root(Packer *packer, Tree *tree) {
    size_t begun = pack_block_begin(packer);
    pack_changes(packer, NULL, tree->root_box, tree->problem.variable_count);
    pack_block_end(packer, begun);
    begun = pack_block_begin(packer);
    pack_pseudocosts(packer, NULL, &tree->pseudocosts);
    pack_block_end(packer, begun);
    begun = pack_block_begin(packer);
    if (tree->sharing.pack_root)
        tree->sharing.pack_root(tree->sharing.data, packer);
    pack_block_end(packer, begun);
}

void unpack_root(Unpacker *unpacker, Tree *tree) {
    Unpacker box = unpack_block(unpacker), pseudocosts = unpack_block(unpacker), knowledge = unpack_block(unpacker);
    apply_changes(unpack_changes(&box, tree->problem.variable_count), tree->root_box);
    unpack_pseudocosts(&pseudocosts, &tree->pseudocosts);
    if (tree->sharing.unpack_root)
        tree->sharing.unpack_root(tree->sharing.data, &knowledge);
    tree->is_below_root = true;
}
