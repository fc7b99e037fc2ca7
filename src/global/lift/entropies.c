/* Finds relative entropies v log(v/s) in a sum, as free energies of mixtures have them. Each is convex, although it is
 * written as v (c + log v − log s), or as the two terms v log v and −v log s. */
#include "global/lift/lifter.h"

/* Pairing is quadratic in the number of terms. */
enum { LONGEST_SUM = 2000 };

static Op op_of(const Lifter *lifter, Expr expr) {
    return graph_node(lifter->lifted->graph, expr)->op;
}

static Expr operand_of(const Lifter *lifter, Expr expr, int i) {
    return graph_operands(lifter->lifted->graph, expr)[i].node;
}

static bool is_nonnegative(const Lifter *lifter, Expr expr) {
    return expr < lifter->ranges.count && lifter->ranges.items[expr].lower >= 0.0;
}

/* factor · term as an entropy, if the term is log(factor) or log(factor / s); else NO_EXPR. */
static Expr entropy_of(const Lifter *lifter, Expr factor, Expr term) {
    if (op_of(lifter, term) != OP_LOG)
        return NO_EXPR;
    Graph *graph = lifter->lifted->graph;
    Expr argument = operand_of(lifter, term, 0);
    if (argument == factor)
        return graph_unary(graph, OP_XLOGX, 0.0, factor);
    if (op_of(lifter, argument) == OP_DIVIDE && operand_of(lifter, argument, 0) == factor)
        return graph_binary(graph, OP_RELATIVE_ENTROPY, factor, operand_of(lifter, argument, 1));
    return NO_EXPR;
}

/* Multiplies factor · sum out, if that shows an entropy. */
static bool distribute(Lifter *lifter, OperandList *terms, Operand product, int sum_operand) {
    Graph *graph = lifter->lifted->graph;
    Expr factor = operand_of(lifter, product.node, 1 - sum_operand),
         sum = operand_of(lifter, product.node, sum_operand);
    GraphNode node = *graph_node(graph, sum);
    bool has_entropy = false;
    for (int i = 0; node.op == OP_SUM && is_nonnegative(lifter, factor) && i < node.count; i++)
        has_entropy |= entropy_of(lifter, factor, operand_of(lifter, sum, i)) != NO_EXPR;
    for (int i = 0; has_entropy && i < node.count; i++) {
        Operand term = graph_operands(graph, sum)[i];
        Expr entropy = entropy_of(lifter, factor, term.node);
        Expr expr = entropy != NO_EXPR ? entropy : graph_binary(graph, OP_MULTIPLY, factor, term.node);
        LIST_PUSH(lifter->scratch, *terms, (Operand){expr, product.weight * term.weight});
    }
    if (has_entropy && node.parameter != 0.0)
        LIST_PUSH(lifter->scratch, *terms, (Operand){factor, product.weight * node.parameter});
    return has_entropy;
}

/* The s of a term factor · log s, or NO_EXPR. */
static Expr partner_in(const Lifter *lifter, Expr term, Expr factor) {
    for (int i = 0; i < 2 && op_of(lifter, term) == OP_MULTIPLY; i++)
        if (operand_of(lifter, term, i) == factor && op_of(lifter, operand_of(lifter, term, 1 - i)) == OP_LOG)
            return operand_of(lifter, operand_of(lifter, term, 1 - i), 0);
    return NO_EXPR;
}

/* Moves weight from the term v log v, and from terms −v log s, to their relative entropies. */
static bool pair_with_partners(Lifter *lifter, OperandList *terms, int own, double sign) {
    Expr factor = operand_of(lifter, terms->items[own].node, 0);
    bool is_paired = false;
    for (int k = 0, count = terms->count; k < count; k++) {
        double shared = sign * min_real(sign * terms->items[own].weight, -sign * terms->items[k].weight);
        Expr partner = sign * shared > 0.0 ? partner_in(lifter, terms->items[k].node, factor) : NO_EXPR;
        if (partner == NO_EXPR)
            continue;
        terms->items[own].weight -= shared;
        terms->items[k].weight += shared;
        Expr entropy = graph_binary(lifter->lifted->graph, OP_RELATIVE_ENTROPY, factor, partner);
        LIST_PUSH(lifter->scratch, *terms, (Operand){entropy, shared});
        is_paired = true;
    }
    context_spend(arena_context(lifter->arena), 5 * (int64_t)terms->count);
    return is_paired;
}

Expr gather_entropies(Lifter *lifter, Expr expr, Side side) {
    Graph *graph = lifter->lifted->graph;
    GraphNode node = *graph_node(graph, expr);
    OperandList *terms = &lifter->entropies;
    int count = node.op == OP_SUM ? node.count : 1;
    bool is_changed = false;
    terms->count = 0;
    for (int i = 0; i < count; i++) {
        Operand term = node.op == OP_SUM ? graph_operands(graph, expr)[i] : (Operand){expr, 1.0};
        if (term.weight == 0.0) /* it is there for its domain, which the new sum would lose */
            return expr;
        if (op_of(lifter, term.node) == OP_MULTIPLY &&
            (distribute(lifter, terms, term, 0) || distribute(lifter, terms, term, 1)))
            is_changed = true;
        else
            LIST_PUSH(lifter->scratch, *terms, term);
    }
    for (int k = 0, known = terms->count; k < known && known <= LONGEST_SUM; k++)
        if (op_of(lifter, terms->items[k].node) == OP_XLOGX)
            is_changed |= pair_with_partners(lifter, terms, k, side == SIDE_BELOW ? 1.0 : -1.0);
    int kept = 0;
    for (int k = 0; k < terms->count; k++)
        if (terms->items[k].weight != 0.0)
            terms->items[kept++] = terms->items[k];
    Expr sum = is_changed ? graph_sum(graph, node.op == OP_SUM ? node.parameter : 0.0, terms->items, kept) : expr;
    lifter_note_new_nodes(lifter);
    return sum;
}
