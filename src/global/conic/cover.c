/* Finds the cover as a weighted vertex cover, greedily, of the graph that joins columns that multiply each other. */
#include "global/conic/cover.h"

/* What a column costs in the cover. A held one is likely to be one of many, an unbounded one has no bound factors, and
 * an integer must be branched on anyway. */
static const double HELD_COST = 10.0, UNBOUNDED_COST = 3.0, INTEGER_COST = 0.5;
/* Limits on the graph, and on the columns of a first-order relaxation. */
enum { MOST_EDGES = 200000, MOST_MOMENTS = 3000 };

typedef struct Edge {
    int ends[2];
} Edge;

typedef struct Finder {
    Arena *scratch;
    const Lifted *lifted;
    Cover *cover;
    IntList *supports; /* the leaves under each column, sorted */
    LIST(Edge) edges;
} Finder;

static const Term *term_of(const Lifted *lifted, int column) {
    int term = lifted->columns.items[column].term;
    return term >= 0 ? &lifted->terms.items[term] : NULL;
}

static bool is_polynomial(const Term *term) {
    return term->op == OP_MULTIPLY || (term->op == OP_POWER && term->parameter == rint(term->parameter) &&
                                       term->parameter >= 2.0 && term->parameter <= HIGHEST_DEGREE);
}

static bool is_convex_square(const Term *term) {
    return is_square(term) && !(term->enforced & ~term->convex);
}

static Role first_role(const Lifted *lifted, int column) {
    int row = lifted->columns.items[column].row;
    const Term *term = term_of(lifted, column);
    if (row >= 0 && lifted->rows.items[row].is_relaxed)
        return ROLE_SUM;
    return term && term->enforced != NO_SIDES && is_polynomial(term) ? ROLE_PRODUCT : ROLE_BASE;
}

static int followed_parts(const Finder *finder, int column) {
    Role role = finder->cover->roles[column];
    return role == ROLE_SUM || role == ROLE_PRODUCT ? part_count(finder->lifted, column) : 0;
}

static void order_columns(Arena *arena, Finder *finder) {
    int count = finder->lifted->relaxed_count;
    int *next_part = ALLOCATE(finder->scratch, int, count), *stack = ALLOCATE(finder->scratch, int, count);
    bool *is_seen = ALLOCATE(finder->scratch, bool, count);
    for (int root = 0; root < count; root++) {
        int height = !is_seen[root];
        is_seen[stack[0] = root] = true;
        while (height > 0) {
            int column = stack[height - 1];
            if (next_part[column] == followed_parts(finder, column)) {
                LIST_PUSH(arena, finder->cover->order, stack[--height]);
                continue;
            }
            int part = part_of(finder->lifted, column, next_part[column]++).index;
            if (part >= 0 && !is_seen[part])
                is_seen[stack[height++] = part] = true;
        }
    }
}

static IntList support_of(const Finder *finder, int column) {
    return column >= 0 ? finder->supports[column] : (IntList){0};
}

static bool find_supports(Finder *finder) {
    int64_t total = 0;
    for (int i = 0; i < finder->cover->order.count && total <= MOST_EDGES; i++) {
        int column = finder->cover->order.items[i];
        IntList leaves = {0};
        if (finder->cover->roles[column] == ROLE_BASE)
            LIST_PUSH(finder->scratch, leaves, column);
        for (int k = 0; k < followed_parts(finder, column); k++) {
            IntList part = support_of(finder, part_of(finder->lifted, column, k).index);
            for (int l = 0; l < part.count; l++)
                LIST_PUSH(finder->scratch, leaves, part.items[l]);
        }
        sort_ints(leaves.items, leaves.count);
        int kept = 0;
        for (int l = 0; l < leaves.count; l++)
            if (kept == 0 || leaves.items[l] != leaves.items[kept - 1])
                leaves.items[kept++] = leaves.items[l];
        total += (leaves.count = kept) - 1;
        finder->supports[column] = leaves;
    }
    return total <= MOST_EDGES;
}

/* A convex square needs no cover, unless it is itself a factor of something that does. */
static bool find_edges(Finder *finder) {
    bool *is_factor = ALLOCATE(finder->scratch, bool, finder->lifted->relaxed_count);
    for (int i = finder->cover->order.count - 1; i >= 0; i--) {
        int column = finder->cover->order.items[i];
        const Term *term = term_of(finder->lifted, column);
        bool multiplies =
            finder->cover->roles[column] == ROLE_PRODUCT && (is_factor[column] || !is_convex_square(term));
        for (int k = 0; k < followed_parts(finder, column); k++)
            if (part_of(finder->lifted, column, k).index >= 0)
                is_factor[part_of(finder->lifted, column, k).index] |= multiplies || is_factor[column];
        if (!multiplies)
            continue;
        IntList left = support_of(finder, term->operands[0].column);
        IntList right = support_of(finder, term->operands[term->arity - 1].column);
        if (finder->edges.count + (int64_t)left.count * right.count > MOST_EDGES)
            return false;
        for (int a = 0; a < left.count; a++)
            for (int b = 0; b < right.count; b++)
                LIST_PUSH(finder->scratch, finder->edges, (Edge){{left.items[a], right.items[b]}});
    }
    return true;
}

static bool is_linear(const Finder *finder, const ConicBlock *block) {
    for (int k = 0; k < sparse_entry_count(&block->terms); k++)
        if (finder->cover->roles[block->terms.entries[k].index] == ROLE_PRODUCT)
            return false;
    return true;
}

static void find_held_columns(Finder *finder) {
    for (int m = 0; m < finder->lifted->matrices.count; m++) {
        const ConicBlock *block = &finder->lifted->matrices.items[m].block;
        for (int p = is_linear(finder, block) ? 0 : block->count; p < block->count; p++)
            if (sparse_line_length(&block->terms, p) == 1)
                finder->cover->is_held[sparse_line(&block->terms, p)->index] = true;
    }
}

static double cost_of(const Finder *finder, int column) {
    return (finder->cover->is_held[column] ? HELD_COST : 1.0) *
           (interval_is_bounded(finder->lifted->box.items[column]) ? 1.0 : UNBOUNDED_COST) *
           (finder->lifted->columns.items[column].is_integer ? INTEGER_COST : 1.0);
}

/* A column that multiplies itself, or else the one that covers the most edges for its cost; −1 once none is left. */
static int next_member(const Finder *finder, int *degrees) {
    const Role *roles = finder->cover->roles;
    CLEAR(degrees, finder->lifted->relaxed_count);
    for (int e = 0; e < finder->edges.count; e++) {
        const int *ends = finder->edges.items[e].ends;
        if (roles[ends[0]] == ROLE_COVER || roles[ends[1]] == ROLE_COVER)
            continue;
        if (ends[0] == ends[1])
            return ends[0];
        degrees[ends[0]]++;
        degrees[ends[1]]++;
    }
    int best = -1;
    for (int j = 0; j < finder->lifted->relaxed_count; j++)
        if (degrees[j] > 0 && (best < 0 || degrees[j] / cost_of(finder, j) > degrees[best] / cost_of(finder, best)))
            best = j;
    return best;
}

static bool is_needed(const Finder *finder, int member) {
    for (int e = 0; e < finder->edges.count; e++) {
        const int *ends = finder->edges.items[e].ends;
        int other = ends[0] == member ? ends[1] : ends[0];
        if ((ends[0] == member || ends[1] == member) && (other == member || finder->cover->roles[other] != ROLE_COVER))
            return true;
    }
    return false;
}

static bool choose_members(Arena *arena, Finder *finder) {
    Cover *cover = finder->cover;
    int *degrees = ALLOCATE(finder->scratch, int, finder->lifted->relaxed_count), chosen[2 * LARGEST_COVER], count = 0;
    for (int member = next_member(finder, degrees); member >= 0; member = next_member(finder, degrees)) {
        if (count == COUNT_OF(chosen))
            return false;
        cover->roles[chosen[count++] = member] = ROLE_COVER;
    }
    for (int i = 0; i < count; i++) {
        if (is_needed(finder, chosen[i]))
            LIST_PUSH(arena, cover->members, chosen[i]);
        else
            cover->roles[chosen[i]] = ROLE_BASE;
    }
    sort_ints(cover->members.items, cover->members.count);
    return cover->members.count <= LARGEST_COVER;
}

static bool lies_in_cover(const Finder *finder, int column) {
    IntList leaves = support_of(finder, column);
    for (int l = 0; l < leaves.count; l++)
        if (finder->cover->roles[leaves.items[l]] != ROLE_COVER)
            return false;
    return true;
}

static void tie(Finder *finder, int column) {
    Cover *cover = finder->cover;
    IntList leaves = cover->roles[column] == ROLE_SQUARE ? (IntList){&column, 1, 1} : finder->supports[column];
    for (int l = 0; l < leaves.count; l++) {
        int leaf = leaves.items[l];
        cover->tied_count += is_base(cover->roles[leaf]) && !cover->is_tied[leaf];
        cover->is_tied[leaf] = is_base(cover->roles[leaf]);
    }
}

/* Sets aside the squares that stay convex constraints, and returns whether the rest is small enough. */
static bool settle_roles(Finder *finder) {
    Cover *cover = finder->cover;
    int *degrees = ALLOCATE(finder->scratch, int, finder->lifted->relaxed_count);
    for (int i = 0; i < cover->order.count; i++) {
        int column = cover->order.items[i];
        const Term *term = term_of(finder->lifted, column);
        if (cover->roles[column] == ROLE_PRODUCT && is_square(term) && !lies_in_cover(finder, column))
            cover->roles[column] = ROLE_SQUARE;
        bool is_product = cover->roles[column] == ROLE_PRODUCT;
        degrees[column] = cover->roles[column] == ROLE_COVER;
        for (int k = 0; k < followed_parts(finder, column); k++) {
            int degree =
                part_of(finder->lifted, column, k).index >= 0 ? degrees[part_of(finder->lifted, column, k).index] : 0;
            degrees[column] = is_product ? degrees[column] + degree : max_int(degrees[column], degree);
        }
        degrees[column] *= is_product && term->op == OP_POWER ? (int)term->parameter : 1;
        if (degrees[column] > HIGHEST_DEGREE)
            return false;
        if (is_product)
            tie(finder, column);
    }
    for (int m = 0; m < finder->lifted->matrices.count; m++) {
        const SparseMatrix *terms = &finder->lifted->matrices.items[m].block.terms;
        bool has_cover = false;
        for (int k = 0; k < sparse_entry_count(terms); k++)
            has_cover |= degrees[terms->entries[k].index] > 0;
        for (int k = 0; has_cover && k < sparse_entry_count(terms); k++)
            tie(finder, terms->entries[k].index);
    }
    return (cover->members.count + 1) * cover->tied_count <= MOST_MOMENTS;
}

static void do_without_cover(Finder *finder) {
    Cover *cover = finder->cover;
    cover->members.count = cover->tied_count = 0;
    for (int j = 0; j < finder->lifted->relaxed_count; j++) {
        cover->is_tied[j] = false;
        cover->roles[j] = first_role(finder->lifted, j);
        if (cover->roles[j] == ROLE_PRODUCT)
            cover->roles[j] = is_convex_square(term_of(finder->lifted, j)) ? ROLE_SQUARE : ROLE_BASE;
    }
}

/* A term that is only estimated can still have a domain to keep, unless it is a polynomial. */
static bool takes_every_term(const Lifted *lifted, const Cover *cover) {
    for (int j = 0; j < lifted->relaxed_count; j++) {
        const Term *term = term_of(lifted, j);
        bool matters = term && (is_polynomial(term) ? term->enforced : term->estimated) != NO_SIDES;
        if (matters && cover->roles[j] != ROLE_PRODUCT && cover->roles[j] != ROLE_SQUARE)
            return false;
    }
    return lifted->convex_functions.count == 0;
}

Cover *cover_create(Arena *arena, const Lifted *lifted) {
    int count = lifted->relaxed_count;
    Cover *cover = ALLOCATE(arena, Cover, 1);
    cover->roles = ALLOCATE(arena, Role, count);
    cover->is_held = ALLOCATE(arena, bool, count);
    cover->is_tied = ALLOCATE(arena, bool, count);
    Finder finder = {.scratch = arena_create(arena), .lifted = lifted, .cover = cover};
    finder.supports = ALLOCATE(finder.scratch, IntList, count);
    for (int j = 0; j < count; j++)
        cover->roles[j] = first_role(lifted, j);
    order_columns(arena, &finder);
    find_held_columns(&finder);
    if (!find_supports(&finder) || !find_edges(&finder) || !choose_members(arena, &finder) || !settle_roles(&finder))
        do_without_cover(&finder);
    cover->is_whole = takes_every_term(lifted, cover);
    context_spend(arena_context(arena), 50 * ((int64_t)count + finder.edges.count));
    arena_destroy(finder.scratch);
    return cover;
}
