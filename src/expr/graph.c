#include "expr/graph.h"

#include <assert.h>
#include <limits.h>
#include <stdlib.h>

#include "base/random.h"
#include "base/sort.h"

enum { FIRST_TABLE_SIZE = 64, SCANNED_PER_SORTED = 16 };

Graph *graph_create(Arena *arena) {
    Graph *graph = ALLOCATE(arena, Graph, 1);
    graph->arena = arena;
    graph->table = ALLOCATE(arena, NodeSlot, FIRST_TABLE_SIZE);
    graph->table_size = FIRST_TABLE_SIZE;
    graph->listed_limit = INT_MAX;
    LIST_RESERVE(arena, graph->operands, FIRST_TABLE_SIZE);
    return graph;
}

Graph *graph_copy(Arena *arena, const Graph *graph) {
    Graph *copy = DUPLICATE(arena, Graph, graph, 1);
    copy->arena = arena;
    copy->nodes.items = DUPLICATE(arena, GraphNode, graph->nodes.items, graph->nodes.capacity);
    copy->operands.items = DUPLICATE(arena, Operand, graph->operands.items, graph->operands.capacity);
    copy->variables.items = DUPLICATE(arena, NodeSlot, graph->variables.items, graph->variables.capacity);
    copy->first_users.items = DUPLICATE(arena, NodeSlot, graph->first_users.items, graph->first_users.capacity);
    copy->table = DUPLICATE(arena, NodeSlot, graph->table, graph->table_size);
    return copy;
}

static uint32_t hash_node(const GraphNode *node, const Operand *operands) {
    uint64_t hash = hash_real(node->op, node->parameter);
    for (int i = 0; i < node->count; i++)
        hash = hash_real(hash_integer(hash, (uint64_t)operands[i].node), operands[i].weight);
    return (uint32_t)mix_bits(hash);
}

static bool holds_node(const Graph *graph, NodeSlot slot, const GraphNode *node, const Operand *operands) {
    if (slot.hash != node->hash)
        return false;
    Expr expr = slot.number - 1;
    const GraphNode *stored = graph_node(graph, expr);
    if (stored->op != node->op || stored->count != node->count || stored->parameter != node->parameter)
        return false;
    const Operand *theirs = graph_operands(graph, expr);
    for (int i = 0; i < node->count; i++)
        if (theirs[i].node != operands[i].node || theirs[i].weight != operands[i].weight)
            return false;
    return true;
}

/* The entry of the lists that would hold the node, unless another does. NULL for a constant. */
static NodeSlot *listed_place(const Graph *graph, const GraphNode *node, const Operand *operands) {
    if (node->op == OP_VARIABLE)
        return &graph->variables.items[node->first];
    Expr newest = NO_EXPR;
    for (int i = 0; i < node->count; i++)
        newest = max_int(newest, operands[i].node);
    return newest == NO_EXPR || newest >= graph->listed_limit ? NULL : &graph->first_users.items[newest];
}

static NodeSlot *listed_place_of(const Graph *graph, Expr expr) {
    const GraphNode *node = graph_node(graph, expr);
    return listed_place(graph, node, node->count > 0 ? graph_operands(graph, expr) : NULL);
}

static void enter_in_table(Graph *graph, NodeSlot entry) {
    uint32_t mask = (uint32_t)graph->table_size - 1, slot = entry.hash & mask;
    while (graph->table[slot].number)
        slot = (slot + 1) & mask;
    graph->table[slot] = entry;
}

void graph_truncate(Graph *graph, int node_count) {
    if (node_count == graph->nodes.count)
        return;
    while (graph->nodes.count > node_count) {
        Expr expr = --graph->nodes.count;
        NodeSlot *place = listed_place_of(graph, expr);
        if (place && place->number == expr + 1)
            place->number = 0;
        graph->operands.count -= graph_node(graph, expr)->count;
    }
    graph->first_users.count = node_count;
    CLEAR(graph->table, graph->table_size);
    graph->table_count = 0;
    for (Expr expr = 0; expr < node_count; expr++) {
        const NodeSlot *place = listed_place_of(graph, expr);
        if (place && place->number == expr + 1)
            continue;
        enter_in_table(graph, (NodeSlot){expr + 1, graph_node(graph, expr)->hash});
        graph->table_count++;
    }
}

static void grow_table(Graph *graph) {
    NodeSlot *old = graph->table;
    graph->table = ALLOCATE(graph->arena, NodeSlot, 2 * (int64_t)graph->table_size);
    graph->table_size *= 2;
    for (int slot = 0; slot < graph->table_size / 2; slot++)
        if (old[slot].number)
            enter_in_table(graph, old[slot]);
    arena_free(graph->arena, old);
}

/* Appends the operands past the end of the graph's list, without counting them yet. */
static void stage_operands(Graph *graph, const Operand *operands, int count) {
    int64_t needed = (int64_t)graph->operands.count + count;
    Operand *saved = NULL;
    if (needed > graph->operands.capacity)
        operands = saved = DUPLICATE(graph->arena, Operand, operands, count);
    LIST_RESERVE(graph->arena, graph->operands, needed);
    COPY(graph->operands.items + graph->operands.count, operands, count);
    arena_free(graph->arena, saved);
}

/* The entry that holds the node, or the empty one that is to. */
static NodeSlot *table_place(Graph *graph, const GraphNode *node, const Operand *operands) {
    if (graph->table_count >= graph->table_size / 2)
        grow_table(graph);
    uint32_t mask = (uint32_t)graph->table_size - 1, slot = node->hash & mask;
    while (graph->table[slot].number && !holds_node(graph, graph->table[slot], node, operands))
        slot = (slot + 1) & mask;
    return &graph->table[slot];
}

static Expr find_or_add(Graph *graph, GraphNode node, const Operand *operands) {
    LIST_RESERVE(graph->arena, graph->first_users, (int64_t)graph->nodes.count + 1);
    for (int i = 0; i < node.count; i++)
        if (operands[i].node >= graph->nodes.count)
            graph->listed_limit = min_int(graph->listed_limit, graph->nodes.count);
    node.hash = hash_node(&node, operands);
    NodeSlot *place = listed_place(graph, &node, operands);
    bool needs_table =
        !place || (place->number && node.op != OP_VARIABLE && !holds_node(graph, *place, &node, operands));
    if (needs_table)
        place = table_place(graph, &node, operands);
    if (place->number)
        return place->number - 1;

    stage_operands(graph, operands, node.count);
    if (node.op != OP_VARIABLE)
        node.first = graph->operands.count;
    LIST_PUSH(graph->arena, graph->nodes, node);
    graph->first_users.items[graph->first_users.count++] = (NodeSlot){0};
    graph->operands.count += node.count;
    graph->table_count += needs_table;
    *place = (NodeSlot){graph->nodes.count, node.hash};
    return graph->nodes.count - 1;
}

Expr graph_constant(Graph *graph, double value) {
    return find_or_add(graph, (GraphNode){.op = OP_CONSTANT, .parameter = value}, NULL);
}

Expr graph_variable(Graph *graph, int index) {
    while (graph->variables.count <= index)
        LIST_PUSH(graph->arena, graph->variables, (NodeSlot){0});
    return find_or_add(graph, (GraphNode){.op = OP_VARIABLE, .first = index}, NULL);
}

Expr graph_sum(Graph *graph, double constant, const Operand *terms, int count) {
    if (count == 0)
        return graph_constant(graph, constant);
    return find_or_add(graph, (GraphNode){.op = OP_SUM, .count = count, .parameter = constant}, terms);
}

Expr graph_apply(Graph *graph, Op op, double parameter, const Expr *operands) {
    assert(op > OP_SUM && op < OP_COUNT);
    Operand weighted[MAX_ARITY];
    int count = operator_arity(op);
    for (int i = 0; i < count; i++)
        weighted[i] = (Operand){operands[i], 1.0};
    return find_or_add(graph, (GraphNode){.op = op, .count = count, .parameter = parameter}, weighted);
}

Expr graph_unary(Graph *graph, Op op, double parameter, Expr operand) {
    assert(operator_arity(op) == 1);
    return graph_apply(graph, op, parameter, (Expr[MAX_ARITY]){operand});
}

Expr graph_binary(Graph *graph, Op op, Expr left, Expr right) {
    assert(operator_arity(op) == 2);
    return graph_apply(graph, op, 0.0, (Expr[MAX_ARITY]){left, right});
}

static void visit(Arena *arena, Expr expr, bool *marks, IntList *reached) {
    if (marks[expr])
        return;
    LIST_PUSH(arena, *reached, expr);
    marks[expr] = true;
}

void graph_reach(Arena *arena, const Graph *graph, const Expr *roots, int root_count, bool *marks, IntList *reached) {
    reached->count = 0;
    for (int i = 0; i < root_count; i++)
        visit(arena, roots[i], marks, reached);
    for (int next = 0; next < reached->count; next++) {
        Expr expr = reached->items[next];
        for (int i = 0; i < graph_node(graph, expr)->count; i++)
            visit(arena, graph_operands(graph, expr)[i].node, marks, reached);
    }
    /* Where much of the graph is reached, reading the marks in order is cheaper than sorting. */
    if (reached->count > graph->nodes.count / SCANNED_PER_SORTED) {
        for (Expr expr = 0, k = 0; k < reached->count; expr++)
            if (marks[expr])
                reached->items[k++] = expr;
    } else {
        sort_ints(reached->items, reached->count);
    }
    for (int i = 0; i < reached->count; i++)
        marks[reached->items[i]] = false;
}
