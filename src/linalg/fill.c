/* Elimination in the quotient graph, with the approximate degrees of Amestoy, Davis and Duff. An eliminated node
 * becomes an element: the clique of its neighbours, which absorbs the elements that it touched. */
#include "linalg/fill.h"

#include "base/numbers.h"

/* A node with this many times √size neighbours is set aside, and taken for a neighbour of every other. */
static const double DENSE_FACTOR = 10.0;

typedef enum Kind { KIND_VARIABLE, KIND_ELEMENT, KIND_GONE } Kind;

typedef struct Node {
    Kind kind;
    int *list, count; /* a variable's neighbouring variables and elements, or an element's variables */
    int stamp;        /* the step that saw it last */
    int outside;      /* of an element: its variables that are not in the newest element */
    int degree, previous, next;
} Node;

typedef struct Elimination {
    Arena *arena;
    Node *nodes;
    int *heads, least_degree; /* of the lists of variables by degree */
    int *clique;
    int step, remaining, dense;
} Elimination;

static void enlist(Elimination *state, int index, int degree) {
    Node *node = &state->nodes[index];
    node->degree = min_int(degree, state->remaining);
    node->previous = -1;
    node->next = state->heads[node->degree];
    if (node->next >= 0)
        state->nodes[node->next].previous = index;
    state->heads[node->degree] = index;
    state->least_degree = min_int(state->least_degree, node->degree);
}

static void delist(Elimination *state, int index) {
    const Node *node = &state->nodes[index];
    *(node->previous >= 0 ? &state->nodes[node->previous].next : &state->heads[node->degree]) = node->next;
    if (node->next >= 0)
        state->nodes[node->next].previous = node->previous;
}

static Elimination begin(Arena *arena, int size, const Link *links, int link_count) {
    Elimination state = {arena, ALLOCATE(arena, Node, size), ALLOCATE(arena, int, (int64_t)size + 1),
                         .clique = ALLOCATE(arena, int, size), .remaining = size};
    Node *nodes = state.nodes;
    for (int k = 0; k < link_count; k++) {
        nodes[links[k].first].degree++;
        nodes[links[k].second].degree++;
    }
    int *room = ALLOCATE(arena, int, 2 * (int64_t)link_count);
    for (int i = 0; i < size; i++) {
        nodes[i].list = room;
        room += nodes[i].degree;
        nodes[i].kind = nodes[i].degree > DENSE_FACTOR * sqrt(size) ? KIND_GONE : KIND_VARIABLE;
        state.dense += nodes[i].kind == KIND_GONE;
    }
    for (int k = 0; k < link_count; k++) {
        Node *first = &nodes[links[k].first], *second = &nodes[links[k].second];
        if (first->kind == KIND_GONE || second->kind == KIND_GONE)
            continue;
        first->list[first->count++] = links[k].second;
        second->list[second->count++] = links[k].first;
    }
    state.remaining -= state.dense;
    memset(state.heads, -1, ((size_t)size + 1) * sizeof *state.heads);
    for (int i = 0; i < size; i++)
        if (nodes[i].kind == KIND_VARIABLE)
            enlist(&state, i, nodes[i].count);
    return state;
}

static void absorb(Elimination *state, Node *element) {
    arena_free(state->arena, element->list);
    element->kind = KIND_GONE;
}

static void make_element(Elimination *state, Node *pivot) {
    int size = 0;
    pivot->kind = KIND_GONE;
    for (int k = 0; k < pivot->count; k++) {
        Node *neighbour = &state->nodes[pivot->list[k]];
        bool is_element = neighbour->kind == KIND_ELEMENT;
        const int *members = is_element ? neighbour->list : &pivot->list[k];
        for (int p = 0; p < (is_element ? neighbour->count : 1); p++) {
            Node *member = &state->nodes[members[p]];
            if (member->kind == KIND_VARIABLE && member->stamp != state->step)
                state->clique[size++] = members[p];
            member->stamp = state->step;
        }
        if (is_element)
            absorb(state, neighbour);
    }
    pivot->list = DUPLICATE(state->arena, int, state->clique, size);
    pivot->count = size;
}

/* Returns the work. */
static int64_t count_outside(Elimination *state, const Node *pivot) {
    int64_t work = 0;
    for (int k = 0; k < pivot->count; k++) {
        const Node *member = &state->nodes[pivot->list[k]];
        for (int p = 0; p < member->count; p++) {
            Node *element = &state->nodes[member->list[p]];
            if (element->kind != KIND_ELEMENT)
                continue;
            element->outside = (element->stamp == state->step ? element->outside : element->count) - 1;
            element->stamp = state->step;
        }
        work += member->count;
    }
    return work;
}

/* The member loses the pivot or an absorbed element, which makes room for the new one. */
static void update_member(Elimination *state, int index, int pivot) {
    Node *member = &state->nodes[index];
    int64_t degree = state->nodes[pivot].count - 1;
    int kept = 0;
    for (int p = 0; p < member->count; p++) {
        Node *other = &state->nodes[member->list[p]];
        if (other->kind == KIND_ELEMENT && other->outside == 0)
            absorb(state, other);
        if (other->kind == KIND_GONE || (other->kind == KIND_VARIABLE && other->stamp == state->step))
            continue;
        degree += other->kind == KIND_ELEMENT ? other->outside : 1;
        member->list[kept++] = member->list[p];
    }
    member->list[kept] = pivot;
    member->count = kept + 1;
    delist(state, index);
    enlist(state, index, degree < state->remaining ? (int)degree : state->remaining);
}

static double dense_cost(double size) {
    return size * size * size / 3;
}

static bool eliminate_within(Elimination *state, double operations) {
    while (dense_cost(state->remaining + state->dense) > operations) {
        if (state->remaining == 0)
            return false;
        while (state->heads[state->least_degree] < 0)
            state->least_degree++;
        int index = state->heads[state->least_degree];
        Node *pivot = &state->nodes[index];
        delist(state, index);
        state->step++;
        state->remaining--;
        make_element(state, pivot);
        double size = pivot->count + state->dense;
        operations -= size * size;
        if (dense_cost(size) > operations ||
            context_spend(arena_context(state->arena), 20 + 8 * count_outside(state, pivot)))
            return false;
        for (int k = 0; k < pivot->count; k++)
            update_member(state, pivot->list[k], index);
        pivot->kind = KIND_ELEMENT;
    }
    return true;
}

bool factorisation_is_within(Arena *arena, int size, const Link *links, int link_count, double operations) {
    if (dense_cost(size) <= operations)
        return true;
    Arena *scratch = arena_create(arena);
    Elimination state = begin(scratch, size, links, link_count);
    bool is_within = eliminate_within(&state, operations);
    arena_destroy(scratch);
    return is_within;
}
