/* A first path singles out vertices until the partition is discrete. Then, from its last step back to its first, each
 * other vertex of that step's cell is tried in its place, unless the generators so far already take it there. A leaf
 * below with the same traces is matched with the first leaf, position by position. */
#include "global/symmetry/automorphisms.h"

#include "base/disjoint_sets.h"
#include "global/symmetry/partition.h"

typedef struct Level {
    int vertex, cell; /* of the first path */
    int cell_count;   /* before the step */
    uint64_t trace;
    int favourite, last_tried; /* of the path in hand; −1 before the first of each */
} Level;

typedef struct Explorer {
    Arena *arena, *scratch;
    const LabelledGraph *graph;
    Partition *partition;
    int count; /* of the vertices that matter */
    int64_t last_work;
    LIST(Level) levels;
    int *first_leaf, *images;
    int *orbits; /* as disjoint sets */
    double *arc_labels;
    PermutationList found;
} Explorer;

static bool may_go_on(const Explorer *explorer) {
    Context *context = explorer->partition->context;
    return !context_spend(context, 1) && context->work < explorer->last_work;
}

static bool same_label(Label a, Label b) {
    return a.kind == b.kind && a.detail == b.detail && a.values[0] == b.values[0] && a.values[1] == b.values[1];
}

static bool keeps_arcs(const Explorer *explorer, int vertex) {
    const SparseMatrix *arcs = &explorer->graph->arcs;
    int image = explorer->images[vertex], count = sparse_line_length(arcs, vertex);
    if (count != sparse_line_length(arcs, image))
        return false;
    const Entry *own = sparse_line(arcs, vertex), *other = sparse_line(arcs, image);
    for (int k = 0; k < count; k++)
        explorer->arc_labels[other[k].index] = other[k].value;
    bool is_kept = true;
    for (int k = 0; k < count; k++)
        is_kept &= explorer->arc_labels[explorer->images[own[k].index]] == own[k].value;
    for (int k = 0; k < count; k++)
        explorer->arc_labels[other[k].index] = NAN;
    return is_kept;
}

static bool leaf_is_automorphism(Explorer *explorer) {
    const Partition *partition = explorer->partition;
    const Label *labels = explorer->graph->labels.items;
    partition->context->work += 2 * ((int64_t)partition->size + sparse_entry_count(&explorer->graph->arcs));
    for (int k = 0; k < partition->size; k++)
        explorer->images[explorer->first_leaf[k]] = partition->vertices[k];
    for (int vertex = 0; vertex < partition->size; vertex++)
        if (!same_label(labels[vertex], labels[explorer->images[vertex]]) || !keeps_arcs(explorer, vertex))
            return false;
    return true;
}

static void keep_generator(Explorer *explorer) {
    LIST_PUSH(explorer->arena, explorer->found, DUPLICATE(explorer->arena, int, explorer->images, explorer->count));
    for (int vertex = 0; vertex < explorer->count; vertex++) {
        int root = find_root(explorer->orbits, explorer->images[vertex]);
        explorer->orbits[find_root(explorer->orbits, vertex)] = root;
    }
}

/* The vertex that moves the fewest: the first path's own, or else the one whose place that has taken. */
static int favourite_of(const Explorer *explorer, const Level *level) {
    const Partition *partition = explorer->partition;
    int vertex = level->vertex;
    for (int step = 0; step < explorer->levels.count && cell_size(partition, partition->cell_of[vertex]) == 1; step++)
        vertex = explorer->first_leaf[partition->position[vertex]];
    return partition->cell_of[vertex] == level->cell ? vertex : partition->vertices[level->cell];
}

/* After the favourite, the others by number, as their positions change. −1 if none is left. */
static int next_candidate(const Explorer *explorer, Level *level) {
    const Partition *partition = explorer->partition;
    if (partition->cell_of[partition->vertices[level->cell]] != level->cell || cell_size(partition, level->cell) == 1)
        return -1;
    if (level->favourite < 0)
        return level->favourite = favourite_of(explorer, level);
    int next = partition->size;
    for (int k = level->cell; k < partition->cell_end[level->cell]; k++)
        if (partition->vertices[k] > level->last_tried && partition->vertices[k] != level->favourite)
            next = min_int(next, partition->vertices[k]);
    partition->context->work += cell_size(partition, level->cell);
    level->last_tried = next;
    return next < partition->size ? next : -1;
}

/* Depth first below the level `top`, with the vertex in the first path's place there. */
static bool find_leaf(Explorer *explorer, int top, int vertex) {
    Level *levels = explorer->levels.items;
    int depth = top;
    while (may_go_on(explorer)) {
        bool matches = vertex >= 0 && partition_single_out(explorer->partition, vertex) == levels[depth].trace;
        if (matches && depth + 1 == explorer->levels.count && leaf_is_automorphism(explorer))
            return true;
        if (matches && depth + 1 < explorer->levels.count) {
            depth++;
            levels[depth].favourite = levels[depth].last_tried = -1;
        }
        depth -= vertex < 0;
        if (depth == top)
            return false;
        partition_undo(explorer->partition, levels[depth].cell_count);
        vertex = next_candidate(explorer, &levels[depth]);
    }
    return false;
}

static void explore_level(Explorer *explorer, int depth) {
    Partition *partition = explorer->partition;
    Level level = explorer->levels.items[depth];
    partition_undo(partition, level.cell_count);
    int count = cell_size(partition, level.cell);
    int *others = DUPLICATE(explorer->scratch, int, partition->vertices + level.cell, count);
    sort_ints(others, count);
    for (int k = 0; k < count && others[k] < explorer->count && may_go_on(explorer); k++) {
        if (find_root(explorer->orbits, others[k]) == find_root(explorer->orbits, level.vertex))
            continue;
        if (find_leaf(explorer, depth, others[k]))
            keep_generator(explorer);
        partition_undo(partition, level.cell_count);
    }
    arena_free(explorer->scratch, others);
}

/* Returns whether a vertex that matters was singled out, and the leaf was reached. */
static bool follow_first_path(Explorer *explorer, const int *order) {
    Partition *partition = explorer->partition;
    for (int k = 0; k < partition->size && (k < explorer->count || explorer->levels.count > 0); k++) {
        int vertex = k < explorer->count ? order[k] : k;
        Level level = {.vertex = vertex, .cell = partition->cell_of[vertex], .cell_count = partition->cell_count};
        if (cell_size(partition, level.cell) == 1)
            continue;
        if (!may_go_on(explorer))
            return false;
        level.trace = partition_single_out(partition, vertex);
        LIST_PUSH(explorer->scratch, explorer->levels, level);
    }
    return explorer->levels.count > 0;
}

PermutationList find_automorphisms(Arena *arena, const LabelledGraph *graph, const int *order, int count,
                                   int64_t work_limit) {
    Arena *scratch = arena_create(arena);
    Explorer explorer = {.arena = arena, .scratch = scratch, .graph = graph, .count = count};
    explorer.last_work = arena_context(arena)->work + work_limit;
    explorer.partition = partition_create(scratch, graph);
    if (follow_first_path(&explorer, order)) {
        int size = graph->labels.count;
        explorer.first_leaf = DUPLICATE(scratch, int, explorer.partition->vertices, size);
        explorer.images = ALLOCATE(scratch, int, size);
        explorer.orbits = ALLOCATE(scratch, int, size);
        explorer.arc_labels = ALLOCATE(scratch, double, size);
        for (int vertex = 0; vertex < size; vertex++) {
            explorer.orbits[vertex] = vertex;
            explorer.arc_labels[vertex] = NAN;
        }
        for (int depth = explorer.levels.count - 1; depth >= 0 && may_go_on(&explorer); depth--)
            if (explorer.levels.items[depth].vertex < count)
                explore_level(&explorer, depth);
    }
    arena_destroy(scratch);
    return explorer.found;
}
