/* Finds the generators, and adds more of their group: first their conjugates, which for interchangeable blocks are the
 * swaps of any two, and then products, which complete a small group. */
#include "global/symmetry/symmetry.h"

#include <limits.h>

#include "base/random.h"
#include "global/symmetry/automorphisms.h"

/* The search for generators may spend this much for each vertex and arc, within these limits. */
enum { WORK_PER_ENTRY = 2000, MOST_WORK = 30000000 };
/* Permutations beyond the generators are bounded in number, and by the numbers that storing them takes. */
enum { MOST_PERMUTATIONS = 256, MOST_WITH_PRODUCTS = 48, MOST_IMAGES = 1000000 };

typedef struct Group {
    Arena *arena;
    int size; /* the number of variables */
    PermutationList members;
    LIST(uint64_t) hashes;
    int *candidate;
} Group;

/* What the tree is likely to fix first: integers, by priority, and then by how often a variable occurs. */
static int *order_variables(Arena *arena, const Model *model, const LabelledGraph *graph) {
    int count = model->variables.count, *order = ALLOCATE(arena, int, count);
    Entry *ranking = ALLOCATE(arena, Entry, count);
    int *uses = ALLOCATE(arena, int, graph->labels.count);
    for (int k = 0; k < sparse_entry_count(&graph->arcs); k++)
        uses[graph->arcs.entries[k].index]++;
    for (int j = 0; j < count; j++) {
        const Variable *variable = &model->variables.items[j];
        double priority = variable->is_integer ? variable->priority : INT_MIN - 1.0;
        ranking[j] = (Entry){j, 1.0 / (2.0 + uses[j]) - priority};
    }
    sort_entries_by_value(ranking, count);
    for (int k = 0; k < count; k++)
        order[k] = ranking[k].index;
    return order;
}

static uint64_t hash_images(const int *images, int count) {
    uint64_t hash = 0;
    for (int j = 0; j < count; j++)
        hash += images[j] == j ? 0 : mix_bits((uint64_t)j << 32 | (uint64_t)images[j]);
    return hash;
}

/* The identity has the hash 0. A collision would only leave a member out. */
static void admit_candidate(Group *group) {
    uint64_t hash = hash_images(group->candidate, group->size);
    bool is_new = hash != 0;
    for (int k = 0; k < group->hashes.count && is_new; k++)
        is_new = group->hashes.items[k] != hash;
    arena_context(group->arena)->work += 2 * group->size + group->hashes.count;
    if (is_new) {
        LIST_PUSH(group->arena, group->hashes, hash);
        LIST_PUSH(group->arena, group->members, DUPLICATE(group->arena, int, group->candidate, group->size));
    }
}

static void extend(Group *group, int generator_count, bool by_conjugates, int most) {
    Context *context = arena_context(group->arena);
    int64_t last_work = context->work + MOST_WORK / 10;
    most = min_int(most, MOST_IMAGES / group->size);
    for (int m = 0; m < group->members.count; m++)
        for (int g = 0; g < generator_count && group->members.count < most && context->work < last_work; g++) {
            const int *member = group->members.items[m], *generator = group->members.items[g];
            for (int j = 0; j < group->size; j++)
                group->candidate[by_conjugates ? generator[j] : j] = generator[member[j]];
            admit_candidate(group);
        }
}

static Permutation list_moves(Arena *arena, const int *images, const int *order, int size) {
    int count = 0;
    for (int j = 0; j < size; j++)
        count += images[j] != j;
    Move *moves = ALLOCATE(arena, Move, count);
    for (int k = 0, next = 0; k < size; k++)
        if (images[order[k]] != order[k])
            moves[next++] = (Move){order[k], images[order[k]]};
    return (Permutation){moves, count};
}

static Symmetry *describe_group(Arena *arena, Arena *scratch, PermutationList generators, const int *order, int size) {
    Group group = {.arena = scratch, .size = size, .candidate = ALLOCATE(scratch, int, size)};
    for (int g = 0; g < generators.count; g++) {
        COPY(group.candidate, generators.items[g], size);
        admit_candidate(&group);
    }
    Symmetry *symmetry = ALLOCATE(arena, Symmetry, 1);
    symmetry->generator_count = group.members.count;
    symmetry->scratch = ALLOCATE(arena, double, size);
    extend(&group, symmetry->generator_count, true, MOST_PERMUTATIONS);
    extend(&group, symmetry->generator_count, false, MOST_WITH_PRODUCTS);
    for (int m = 0; m < group.members.count; m++)
        LIST_PUSH(arena, symmetry->permutations, list_moves(arena, group.members.items[m], order, size));
    return symmetry;
}

static Symmetry *search_graph(Arena *arena, Arena *scratch, const Model *model, const LabelledGraph *graph) {
    int size = model->variables.count;
    const int *order = order_variables(scratch, model, graph);
    int64_t entries = (int64_t)graph->labels.count + sparse_entry_count(&graph->arcs);
    int64_t work = entries < MOST_WORK / WORK_PER_ENTRY ? WORK_PER_ENTRY * entries : MOST_WORK;
    PermutationList generators = find_automorphisms(scratch, graph, order, size, work);
    return generators.count > 0 ? describe_group(arena, scratch, generators, order, size) : NULL;
}

Symmetry *find_symmetry(Arena *arena, const Model *model) {
    if (model->variables.count < 2)
        return NULL;
    Arena *scratch = arena_create(arena);
    LabelledGraph graph = graph_of_model(scratch, model);
    Symmetry *symmetry = graph.labels.count > 0 ? search_graph(arena, scratch, model, &graph) : NULL;
    arena_destroy(scratch);
    return symmetry;
}
