/* A monomial of positive factors is the exponential of a sum of logarithms. Where it is convex or concave, that form is
 * separable, and tangents of the logarithms do the work of very many tangents of the whole. Where it is neither, as in
 * a signomial, all monomials share the logarithms, so that only their secants are left to branch on: a geometric
 * program needs no branching at all. */
#include "global/lift/lifter.h"

enum { LEAST_CONVEX_FACTORS = 3 };

static bool is_monomial_operator(Op op) {
    return op == OP_MULTIPLY || op == OP_DIVIDE || op == OP_POWER || op == OP_SQRT;
}

/* Each base with its exponent; none if one may fail to be positive. */
static OperandList positive_factors(Lifter *lifter, Expr monomial) {
    const Graph *graph = lifter->lifted->graph;
    OperandList factors = {0};
    LIST_PUSH(lifter->scratch, factors, (Operand){monomial, 1.0});
    for (int i = 0; i < factors.count;) {
        Operand *factor = &factors.items[i];
        const GraphNode *node = graph_node(graph, factor->node);
        if (!(lifter->ranges.items[factor->node].lower > 0.0) || factors.count > graph->nodes.count ||
            context_spend(arena_context(lifter->arena), 10))
            return (OperandList){0};
        if (!is_monomial_operator(node->op)) {
            i++;
            continue;
        }
        const Operand *operands = graph_operands(graph, factor->node);
        double exponent = factor->weight;
        factor->node = operands[0].node;
        if (node->count == 1)
            factor->weight *= node->op == OP_SQRT ? 0.5 : node->parameter;
        else
            LIST_PUSH(lifter->scratch, factors,
                      (Operand){operands[1].node, node->op == OP_DIVIDE ? -exponent : exponent});
    }
    return factors;
}

static Expr sum_of_logarithms(Lifter *lifter, OperandList factors) {
    Graph *graph = lifter->lifted->graph;
    for (int i = 0; i < factors.count; i++)
        factors.items[i].node = graph_unary(graph, OP_LOG, 0.0, factors.items[i].node);
    Expr sum = graph_sum(graph, 0.0, factors.items, factors.count);
    lifter_note_new_nodes(lifter);
    return sum;
}

void take_logarithms(Lifter *lifter, Expr *body, Interval *limits) {
    const Graph *graph = lifter->lifted->graph;
    const GraphNode *node = graph_node(graph, *body);
    bool is_multiple = node->op == OP_SUM && node->count == 1 && node->parameter == 0.0;
    Operand term = is_multiple ? graph_operands(graph, *body)[0] : (Operand){*body, 1.0};
    Op op = graph_node(graph, term.node)->op;
    Interval range = interval_divide(*limits, (Interval){term.weight, term.weight});
    if ((op != OP_MULTIPLY && op != OP_DIVIDE) || term.weight == 0.0 || !(range.upper > 0.0) ||
        lifter->nodes.items[term.node].curvature == CURVATURE_UNKNOWN)
        return;
    OperandList factors = positive_factors(lifter, term.node);
    if (factors.count < LEAST_CONVEX_FACTORS)
        return;
    *body = sum_of_logarithms(lifter, factors);
    *limits = operator_enclose(OP_LOG, 0.0, &range);
}

static void tie_to_logarithms(Lifter *lifter, int column, OperandList factors, Sides sides) {
    Scaled logarithm = lifter_scaled(lifter, sum_of_logarithms(lifter, factors));
    Term term = {.op = OP_EXP, .arity = 1, .result = plain_column(column), .operands = {logarithm}};
    term.estimated = sides;
    term.convex = BELOW;
    LIST_PUSH(lifter->arena, lifter->lifted->terms, term);
    lifter_demand_scaled(lifter, logarithm, ESTIMATE(sides));
}

void add_logarithmic_form(Lifter *lifter, int column, Sides sides) {
    OperandList factors = positive_factors(lifter, lifter->lifted->columns.items[column].expr);
    if (factors.count >= LEAST_CONVEX_FACTORS)
        tie_to_logarithms(lifter, column, factors, sides);
}

/* A single power and a plain product of two have their envelopes already. */
static bool gains_by_logarithms(OperandList factors) {
    return factors.count > 2 ||
           (factors.count == 2 && (factors.items[0].weight != 1.0 || factors.items[1].weight != 1.0));
}

void add_signomial_forms(Lifter *lifter) {
    const Lifted *lifted = lifter->lifted;
    bool *is_tied = ALLOCATE(lifter->scratch, bool, lifted->columns.count); /* or part of a monomial that is */
    for (int t = 0, count = lifted->terms.count; t < count; t++) {
        Term term = lifted->terms.items[t];
        int column = term.result.column;
        Sides sides = term.enforced & ~term.convex;
        if (!is_monomial_operator(term.op) || term.enforced == NO_SIDES)
            continue;
        if (!is_tied[column] && sides != NO_SIDES) {
            OperandList factors = positive_factors(lifter, lifted->columns.items[column].expr);
            is_tied[column] = gains_by_logarithms(factors);
            if (is_tied[column])
                tie_to_logarithms(lifter, column, factors, sides);
        }
        for (int i = 0; i < term.arity && is_tied[column]; i++)
            if (term.operands[i].column >= 0)
                is_tied[term.operands[i].column] = true;
    }
    meet_demands(lifter);
}
