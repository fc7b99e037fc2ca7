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

typedef struct Graph {
    Arena *arena;
    LIST(GraphNode) nodes;
    OperandList operands;
    /* Where nodes are looked up. Each holds index + 1, and 0 where empty. A table is slow once it outgrows the cache,
     * so it only has what the two lists cannot hold. */
    IntList variables;   /* by their index */
    IntList first_users; /* for each node, the first that has it as its newest operand */
    Expr *table;         /* open addressing */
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

/* Replaces `reached` by the nodes under the roots, roots included, in increasing order. `marks` has one entry a node,
 * all false before and after. The cost follows the number reached, not the graph's size. */
void graph_reach(Arena *arena, const Graph *graph, const Expr *roots, int root_count, bool *marks, IntList *reached);

#endif
