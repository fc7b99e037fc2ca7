#include "io/write/nl_spelling.h"

#include "io/nl/operators.h"

int nl_opcode(Op op) {
    return nl_plain_opcode(op == OP_POWER || op == OP_EXPONENTIAL ? OP_RAISE : op);
}

static Expr apply(Graph *graph, Op op, Expr x) {
    return graph_unary(graph, op, 0.0, x);
}

static Expr negated(Graph *graph, Expr x) {
    return graph_sum(graph, 0.0, &(Operand){x, -1.0}, 1);
}

static Expr choose(Graph *graph, Expr condition, Expr if_true, Expr if_false) {
    return graph_apply(graph, OP_IF, 0.0, (Expr[]){condition, if_true, if_false});
}

static Expr compare_with_zero(Graph *graph, Op comparison, Expr x) {
    return graph_binary(graph, comparison, x, graph_constant(graph, 0.0));
}

/* Below an exponent of 1, x |x|^(p − 1) would be undefined at 0. */
static Expr signed_power(Graph *graph, Expr x, double exponent) {
    Expr size = apply(graph, OP_ABS, x);
    if (exponent >= 1.0)
        return graph_binary(graph, OP_MULTIPLY, x,
                            exponent == 2.0 ? size : graph_unary(graph, OP_POWER, exponent - 1.0, size));
    Expr power = graph_unary(graph, OP_POWER, exponent, size), opposite = negated(graph, power);
    return choose(graph, compare_with_zero(graph, OP_LESS, x), opposite, power);
}

Expr nl_spell(Graph *graph, Op op, double parameter, const Expr *operands) {
    Expr x = operands[0];
    switch (op) {
    case OP_SIGNED_POWER:
        return signed_power(graph, x, parameter);
    case OP_XLOGX:
        return graph_binary(graph, OP_MULTIPLY, x, apply(graph, OP_LOG, x));
    default:
        return nl_opcode(op) == NO_OPCODE ? NO_EXPR : graph_apply(graph, op, parameter, operands);
    }
}
