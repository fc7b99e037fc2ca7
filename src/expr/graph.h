/* The expression graph. Equal nodes are stored once, and a node's operands come before it, so a loop over increasing
 * indices visits operands first and nothing needs recursion. Building never simplifies: see simplify.h. */
#ifndef EXPR_GRAPH_H
#define EXPR_GRAPH_H

#include "base/arena.h"
#include "expr/operator.h"

typedef int Expr;
enum { NO_EXPR = -1 };

typedef struct Operand {
    Expr node;
    double weight; /* in a sum; 1 elsewhere */
} Operand;

typedef LIST(Operand) OperandList;

typedef struct GraphNode {
    Op op;
    int count; /* of operands */
    int first; /* where they start in the graph's list; for a variable, its index */
    uint32_t hash;
    double parameter; /* a constant's value, a sum's constant, or the operator's parameter */
} GraphNode;

/* Where a node is listed. The hash spares most lookups a visit to the node. */
typedef struct NodeSlot {
    int number; /* the node's index + 1, and 0 where empty */
    uint32_t hash;
} NodeSlot;

typedef struct Graph {
    Arena *arena;
    LIST(GraphNode) nodes;
    OperandList operands;
    /* A table is slow once it outgrows the cache, so it only has what the two lists cannot hold. */
    LIST(NodeSlot) variables;   /* by their index */
    LIST(NodeSlot) first_users; /* for each node, the first that has it as its newest operand */
    NodeSlot *table;            /* open addressing */
    int table_size, table_count;
    /* A graph may also serve as a dictionary, with operands that are not its own nodes. From the size that it had at
     * the first of those, operands list no user. */
    int listed_limit;
} Graph;

Graph *graph_create(Arena *arena);
Graph *graph_copy(Arena *arena, const Graph *graph);
/* Takes back the nodes from this index on. Allocates nothing. */
void graph_truncate(Graph *graph, int node_count);

/* Each of these may move the graph's storage, and leaves the graph unchanged on an error. */
Expr graph_constant(Graph *graph, double value);
Expr graph_variable(Graph *graph, int index);
/* constant + Σ weight · node. The terms may lie in the graph's own storage. */
Expr graph_sum(Graph *graph, double constant, const Operand *terms, int count);
Expr graph_apply(Graph *graph, Op op, double parameter, const Expr *operands);
Expr graph_unary(Graph *graph, Op op, double parameter, Expr operand);
Expr graph_binary(Graph *graph, Op op, Expr left, Expr right);

static inline const GraphNode *graph_node(const Graph *graph, Expr expr) {
    return &graph->nodes.items[expr];
}

/* Only for a node that has operands. */
static inline const Operand *graph_operands(const Graph *graph, Expr expr) {
    return graph->operands.items + graph->nodes.items[expr].first;
}

static inline int graph_variable_index(const Graph *graph, Expr expr) {
    return graph->nodes.items[expr].first;
}

/* A sweep over a large graph reads what it knows of operands at random, and would wait for memory at every node. So it
 * asks ahead, in an array with one item a node, for the operands of the node this many places on. */
enum { LOOKAHEAD = 16 };
#define PREFETCH_OPERANDS(graph, expr, array) graph_prefetch(graph, expr, array, sizeof *(array))

/* The node may lie outside the graph. GCC would drop a call that only prefetches, unless it is inlined first. */
__attribute__((always_inline)) static inline void graph_prefetch(const Graph *graph, Expr expr, const void *items,
                                                                 size_t size) {
    for (int i = 0; expr >= 0 && expr < graph->nodes.count && i < min_int(graph_node(graph, expr)->count, 2); i++)
        __builtin_prefetch((const char *)items + size * (size_t)graph_operands(graph, expr)[i].node);
}

/* Replaces `reached` by the nodes under the roots, roots included, in increasing order. `marks` has one entry a node,
 * all false before and after. The cost follows the number reached, not the graph's size. */
void graph_reach(Arena *arena, const Graph *graph, const Expr *roots, int root_count, bool *marks, IntList *reached);

#endif
