#include "presolve/locks.h"

#include "presolve/cones.h"

/* An operator whose value can pass this is kept from growing, as the checker takes an overflow for undefined. */
static const double LARGEST_SAFE_VALUE = 1e100;

Locks column_locks(const Problem *problem, Expr node, int except_row) {
    const Entry *column = sparse_line(&problem->columns, node);
    Locks locks = 0;
    for (int k = 0; k < sparse_line_length(&problem->columns, node) && locks != LOCK_BOTH; k++)
        if (column[k].index != except_row)
            locks |= term_locks(problem->rows.items[column[k].index].sides, column[k].value);
    return locks;
}

static Locks through_trend(Locks locks, Trend trend) {
    switch (trend) {
    case TREND_INCREASING:
        return locks;
    case TREND_DECREASING:
        return mirror_locks(locks);
    case TREND_CONSTANT:
        return 0;
    default:
        return locks ? LOCK_BOTH : 0;
    }
}

static Locks overflow_locks(const GraphNode *node, Interval range) {
    bool is_steep = node->op == OP_EXP || node->op == OP_SINH || node->op == OP_COSH || node->op == OP_RAISE ||
                    node->op == OP_EXPONENTIAL || node->op == OP_GAMMA || node->op == OP_ERFCX ||
                    node->op == OP_PERSPECTIVE_EXP;
    double limit = is_steep ? LARGEST_SAFE_VALUE : INFINITY;
    return (range.lower < -limit ? LOCK_DOWN : 0) | (range.upper > limit ? LOCK_UP : 0);
}

/* For an operator that is undefined somewhere in the box. */
static Locks domain_locks(const GraphNode *node) {
    bool is_root = node->op == OP_SQRT || (node->op == OP_POWER && node->parameter != rint(node->parameter));
    return is_root || node->op == OP_LOG || node->op == OP_XLOGX || node->op == OP_ACOSH ? LOCK_DOWN : LOCK_BOTH;
}

static void lock_operands(const Problem *problem, Expr expr, Locks own, Locks *locks) {
    const GraphNode *node = graph_node(problem->graph, expr);
    const Operand *operands = graph_operands(problem->graph, expr);
    if (node->op == OP_SUM) {
        for (int i = 0; i < node->count; i++)
            if (operands[i].weight != 0.0)
                locks[operands[i].node] |= operands[i].weight > 0.0 ? own : mirror_locks(own);
        return;
    }
    Interval box[MAX_ARITY] = {0};
    bool is_opaque = node->op == OP_IF; /* the condition also decides whether the value is defined */
    for (int i = 0; i < node->count; i++) {
        box[i] = problem->ranges[operands[i].node];
        is_opaque |= interval_is_empty(box[i]);
    }
    Locks always = is_opaque ? LOCK_BOTH : 0;
    if (!is_opaque && !problem->facts[expr].is_total && !operator_is_total(node->op, node->parameter, box))
        always = domain_locks(node);
    own |= overflow_locks(node, problem->ranges[expr]);
    Shape shape = always == LOCK_BOTH ? (Shape){0} : operator_shape(node->op, node->parameter, box);
    for (int i = 0; i < node->count; i++)
        locks[operands[i].node] |= always | through_trend(own, shape.trend[i]);
}

Locks *find_nested_locks(Arena *arena, const Problem *problem) {
    const Graph *graph = problem->graph;
    Locks *locks = ALLOCATE(arena, Locks, graph->nodes.count);
    add_root_locks(arena, problem, locks);
    for (Expr expr = graph->nodes.count - 1; expr >= problem->variable_count; expr--) {
        if (!problem->facts[expr].is_used || graph_node(graph, expr)->count == 0)
            continue;
        Locks own = locks[expr] | cost_locks(problem->cost[expr]) | column_locks(problem, expr, -1);
        lock_operands(problem, expr, own, locks);
    }
    for (int j = 0; j < problem->variable_count; j++)
        if (problem->is_in_set[j])
            locks[j] = LOCK_BOTH;
    context_spend(problem->context, graph->nodes.count + 4 * (int64_t)graph->operands.count);
    return locks;
}
