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

static Expr reciprocal(Graph *graph, Expr x) {
    return graph_binary(graph, OP_DIVIDE, graph_constant(graph, 1.0), x);
}

static Expr logistic(Graph *graph, Expr x) {
    return reciprocal(graph, graph_sum(graph, 1.0, &(Operand){apply(graph, OP_EXP, negated(graph, x)), 1.0}, 1));
}

static Expr inverse_cotangent(Graph *graph, Expr x) {
    Expr at_zero = graph_constant(graph, M_PI_2), elsewhere = apply(graph, OP_ATAN, reciprocal(graph, x));
    return choose(graph, compare_with_zero(graph, OP_EQUAL, x), at_zero, elsewhere);
}

/* x · factor for x > 0. At x = 0 it is 0, provided that `edge` >= 0. The square roots only give it that domain. */
static Expr closed_product(Graph *graph, Expr x, Expr factor, Expr edge) {
    Expr roots[] = {apply(graph, OP_SQRT, x), apply(graph, OP_SQRT, edge)};
    Expr inside = graph_binary(graph, OP_MULTIPLY, x, factor),
         zero = graph_binary(graph, OP_MULTIPLY, roots[0], roots[1]);
    return choose(graph, compare_with_zero(graph, OP_LESS_EQUAL, x), zero, inside);
}

static Expr perspective(Graph *graph, Op op, Expr x, Expr y) {
    Expr factor = op == OP_CROSS_ENTROPY      ? negated(graph, apply(graph, OP_LOG, y))
                  : op == OP_RELATIVE_ENTROPY ? apply(graph, OP_LOG, graph_binary(graph, OP_DIVIDE, x, y))
                                              : apply(graph, OP_EXP, graph_binary(graph, OP_DIVIDE, y, x));
    return closed_product(graph, x, factor, op == OP_PERSPECTIVE_EXP ? negated(graph, y) : y);
}

Expr nl_spell(Graph *graph, Op op, double parameter, const Expr *operands) {
    static const Op RECIPROCAL_OF[OP_COUNT] = {[OP_SEC] = OP_COS,   [OP_CSC] = OP_SIN,   [OP_COT] = OP_TAN,
                                               [OP_SECH] = OP_COSH, [OP_CSCH] = OP_SINH, [OP_COTH] = OP_TANH};
    static const Op OF_RECIPROCAL[OP_COUNT] = {
        [OP_ASEC] = OP_ACOS, [OP_ACSC] = OP_ASIN, [OP_ASECH] = OP_ACOSH, [OP_ACSCH] = OP_ASINH, [OP_ACOTH] = OP_ATANH};
    Expr x = operands[0];
    if (RECIPROCAL_OF[op])
        return reciprocal(graph, apply(graph, RECIPROCAL_OF[op], x));
    if (OF_RECIPROCAL[op])
        return apply(graph, OF_RECIPROCAL[op], reciprocal(graph, x));
    switch (op) {
    case OP_SIGNED_POWER:
        return signed_power(graph, x, parameter);
    case OP_XLOGX:
        return graph_binary(graph, OP_MULTIPLY, x, apply(graph, OP_LOG, x));
    case OP_LOGISTIC:
        return logistic(graph, x);
    case OP_ACOT:
        return inverse_cotangent(graph, x);
    case OP_RELATIVE_ENTROPY:
    case OP_CROSS_ENTROPY:
    case OP_PERSPECTIVE_EXP:
        return perspective(graph, op, x, operands[1]);
    default:
        return nl_opcode(op) == NO_OPCODE ? NO_EXPR : graph_apply(graph, op, parameter, operands);
    }
}
