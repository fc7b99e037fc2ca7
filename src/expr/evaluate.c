#include "expr/evaluate.h"

double evaluate_node(const Graph *graph, Expr expr, const double *x, const double *values) {
    const GraphNode *node = graph_node(graph, expr);
    if (node->op == OP_CONSTANT)
        return node->parameter;
    if (node->op == OP_VARIABLE)
        return x[node->first];
    const Operand *operands = graph_operands(graph, expr);
    if (node->op == OP_SUM) {
        double sum = node->parameter;
        for (int i = 0; i < node->count; i++)
            sum += operands[i].weight * values[operands[i].node];
        return isfinite(sum) ? sum : NAN;
    }
    double arguments[MAX_ARITY] = {0};
    for (int i = 0; i < node->count; i++)
        arguments[i] = values[operands[i].node];
    return operator_value(node->op, node->parameter, arguments);
}

void evaluate_graph(const Graph *graph, const double *x, double *values) {
    for (Expr expr = 0; expr < graph->nodes.count; expr++)
        values[expr] = evaluate_node(graph, expr, x, values);
}

Interval enclose_node(const Graph *graph, Expr expr, const Interval *box, const Interval *ranges) {
    const GraphNode *node = graph_node(graph, expr);
    if (node->op == OP_VARIABLE)
        return box[node->first];
    const Operand *operands = graph_operands(graph, expr);
    if (node->op == OP_CONSTANT || node->op == OP_SUM) {
        Interval sum = {node->parameter, node->parameter};
        for (int i = 0; i < node->count; i++)
            sum = interval_add(sum, interval_scale(ranges[operands[i].node], operands[i].weight));
        return sum;
    }
    Interval arguments[MAX_ARITY] = {0};
    for (int i = 0; i < node->count; i++)
        arguments[i] = ranges[operands[i].node];
    return operator_enclose(node->op, node->parameter, arguments);
}

void enclose_graph(const Graph *graph, const Interval *box, Interval *ranges) {
    for (Expr expr = 0; expr < graph->nodes.count; expr++) {
        PREFETCH_OPERANDS(graph, expr + LOOKAHEAD, ranges);
        ranges[expr] = enclose_node(graph, expr, box, ranges);
    }
}
