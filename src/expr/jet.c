#include "expr/jet.h"

static Interval sum_of_products(Interval a, Interval b, Interval c, Interval d) {
    return interval_add(interval_multiply(a, b), interval_multiply(c, d));
}

static Jet jet_product(Jet a, Jet b) {
    Interval cross = interval_scale(interval_multiply(a.first, b.first), 2.0);
    return (Jet){interval_multiply(a.value, b.value), sum_of_products(a.first, b.value, a.value, b.first),
                 interval_add(cross, sum_of_products(a.second, b.value, a.value, b.second))};
}

Jet jet_sum(const Jet *jets, double constant, const Operand *terms, int count) {
    Jet sum = {.value = interval_point(constant)};
    for (int i = 0; i < count; i++) {
        Jet term = jets[terms[i].node];
        sum = (Jet){interval_add(sum.value, interval_scale(term.value, terms[i].weight)),
                    interval_add(sum.first, interval_scale(term.first, terms[i].weight)),
                    interval_add(sum.second, interval_scale(term.second, terms[i].weight))};
    }
    return sum;
}

static bool jet_compose(Op op, double parameter, Jet inner, Jet *out) {
    Interval first, second;
    if (!operator_enclose_derivatives(op, parameter, inner.value, &first, &second))
        return false;
    Interval squared = operator_enclose(OP_POWER, 2.0, &inner.first);
    *out = (Jet){operator_enclose(op, parameter, &inner.value), interval_multiply(first, inner.first),
                 sum_of_products(second, squared, first, inner.second)};
    return true;
}

bool jet_of_node(const Graph *graph, Expr expr, Jet *jets) {
    const GraphNode *node = graph_node(graph, expr);
    const Operand *operands = graph_operands(graph, expr);
    switch (node->op) {
    case OP_SUM:
        jets[expr] = jet_sum(jets, node->parameter, operands, node->count);
        return true;
    case OP_MULTIPLY:
        jets[expr] = jet_product(jets[operands[0].node], jets[operands[1].node]);
        return true;
    case OP_DIVIDE:
        if (!jet_compose(OP_POWER, -1.0, jets[operands[1].node], &jets[expr]))
            return false;
        jets[expr] = jet_product(jets[operands[0].node], jets[expr]);
        return true;
    default:
        return node->count == 1 && jet_compose(node->op, node->parameter, jets[operands[0].node], &jets[expr]);
    }
}
