/* Turns a node into a linear form over columns. A variable times a sum of variables is multiplied out, which shares
 * products between rows. A product of two longer sums, or the square of one, is not: it spans fewer dimensions. */
#include "global/lift/lifter.h"

enum { LONGEST_EXPANDED_SUM = 100 };
/* The round-off of a larger constant term would come near the tolerances. */
static const double LARGEST_EXPANDED_CONSTANT = 1e8;

/* Variables with weights, and a constant. */
typedef struct LinearFactor {
    Expr expr;
    int count; /* −1 if the node is not linear in the variables */
    double constant;
} LinearFactor;

static Operand factor_term(const Graph *graph, LinearFactor factor, int i) {
    bool is_sum = graph_node(graph, factor.expr)->op == OP_SUM;
    return is_sum ? graph_operands(graph, factor.expr)[i] : (Operand){factor.expr, 1.0};
}

static LinearFactor linear_factor(const Graph *graph, Expr expr) {
    const GraphNode *node = graph_node(graph, expr);
    LinearFactor factor =
        node->op == OP_SUM ? (LinearFactor){expr, node->count, node->parameter} : (LinearFactor){expr, 1, 0.0};
    for (int i = 0; i < factor.count; i++)
        if (graph_node(graph, factor_term(graph, factor, i).node)->op != OP_VARIABLE)
            return (LinearFactor){expr, -1, 0.0};
    return factor;
}

static void add_multiple(Lifter *lifter, LinearFactor factor, double weight) {
    const Graph *graph = lifter->lifted->graph;
    for (int i = 0; i < factor.count && weight != 0.0; i++) {
        Operand term = factor_term(graph, factor, i);
        LIST_PUSH(lifter->scratch, lifter->form.linear,
                  (Entry){graph_variable_index(graph, term.node), weight * term.weight});
    }
}

static bool expand_product(Lifter *lifter, Operand product) {
    const Graph *graph = lifter->lifted->graph;
    const GraphNode *node = graph_node(graph, product.node);
    bool squares = node->op == OP_POWER && node->parameter == 2.0;
    if (node->op != OP_MULTIPLY && !squares)
        return false;
    LinearFactor left = linear_factor(graph, graph_operands(graph, product.node)[0].node);
    LinearFactor right = squares ? left : linear_factor(graph, graph_operands(graph, product.node)[1].node);
    /* (x − c)² multiplied out would lose its accuracy near c, and so would (x − c)(y − d) for large c and d. */
    if (min_int(left.count, right.count) != 1 || max_int(left.count, right.count) > LONGEST_EXPANDED_SUM ||
        (squares && left.constant != 0.0) || fabs(left.constant * right.constant) > LARGEST_EXPANDED_CONSTANT)
        return false;
    for (int i = 0; i < left.count; i++) {
        for (int j = 0; j < right.count; j++) {
            Operand a = factor_term(graph, left, i), b = factor_term(graph, right, j);
            int first = graph_variable_index(graph, a.node), second = graph_variable_index(graph, b.node);
            LIST_PUSH(lifter->scratch, lifter->form.products,
                      (Product){min_int(first, second), max_int(first, second), product.weight * a.weight * b.weight});
        }
    }
    add_multiple(lifter, left, product.weight * right.constant);
    add_multiple(lifter, right, product.weight * left.constant);
    lifter->form.constant += product.weight * left.constant * right.constant;
    return true;
}

/* The whole exponent to which the node raises a variable, which it stores; 0 if it is no such power. */
static double exponent_of(const Graph *graph, Expr expr, Expr *base) {
    const GraphNode *node = graph_node(graph, expr);
    bool is_power = node->op == OP_POWER && node->parameter > 0.0 && node->parameter == rint(node->parameter);
    *base = is_power ? graph_operands(graph, expr)[0].node : expr;
    return graph_node(graph, *base)->op != OP_VARIABLE ? 0.0 : is_power ? node->parameter : 1.0;
}

static void add_power(Lifter *lifter, Expr base, double exponent, double weight) {
    if (weight == 0.0)
        return;
    int column =
        lifter_column(lifter, exponent == 1.0 ? base : graph_unary(lifter->lifted->graph, OP_POWER, exponent, base));
    LIST_PUSH(lifter->scratch, lifter->form.linear, (Entry){column, weight});
}

/* A power of an unbounded variable times a polynomial in it: only multiplied out does its highest power bound it. */
static bool expand_polynomial(Lifter *lifter, Operand product, int power_operand) {
    const Graph *graph = lifter->lifted->graph;
    if (graph_node(graph, product.node)->op != OP_MULTIPLY)
        return false;
    Expr base = NO_EXPR, other = NO_EXPR, sum = graph_operands(graph, product.node)[1 - power_operand].node;
    double exponent = exponent_of(graph, graph_operands(graph, product.node)[power_operand].node, &base);
    GraphNode node = *graph_node(graph, sum);
    if (exponent == 0.0 || node.op != OP_SUM ||
        isfinite(lifter->ranges.items[base].upper - lifter->ranges.items[base].lower))
        return false;
    for (int i = 0; i < node.count; i++)
        if (exponent_of(graph, graph_operands(graph, sum)[i].node, &other) == 0.0 || other != base)
            return false;
    for (int i = 0; i < node.count; i++) {
        Operand term = graph_operands(graph, sum)[i];
        add_power(lifter, base, exponent + exponent_of(graph, term.node, &other), product.weight * term.weight);
    }
    add_power(lifter, base, exponent, product.weight * node.parameter);
    return true;
}

static void add_term(Lifter *lifter, Operand term) {
    const GraphNode *node = graph_node(lifter->lifted->graph, term.node);
    if (node->op == OP_CONSTANT) {
        lifter->form.constant += term.weight * node->parameter;
    } else if (term.weight == 0.0) { /* it is there for its domain */
        lifter_demand(lifter, lifter_column(lifter, term.node), ESTIMATE(BOTH_SIDES));
    } else if (!expand_product(lifter, term) && !expand_polynomial(lifter, term, 0) &&
               !expand_polynomial(lifter, term, 1)) {
        int column = lifter_column(lifter, term.node);
        LIST_PUSH(lifter->scratch, lifter->form.linear, (Entry){column, term.weight});
    }
}

const Form *lifter_form(Lifter *lifter, Expr expr, Sides sides) {
    const Graph *graph = lifter->lifted->graph;
    Form *form = &lifter->form;
    if (sides == BELOW || sides == ABOVE)
        expr = gather_entropies(lifter, expr, sides == BELOW ? SIDE_BELOW : SIDE_ABOVE);
    GraphNode node = *graph_node(graph, expr);
    form->constant = node.op == OP_SUM ? node.parameter : 0.0;
    form->linear.count = form->products.count = 0;
    if (node.op != OP_SUM)
        add_term(lifter, (Operand){expr, 1.0});
    for (int i = 0; node.op == OP_SUM && i < node.count; i++)
        add_term(lifter, graph_operands(graph, expr)[i]);

    if (sides == BELOW || sides == ABOVE)
        factor_convex_blocks(lifter, form, sides == BELOW ? SIDE_BELOW : SIDE_ABOVE);
    for (int k = 0; k < form->products.count; k++) {
        Product product = form->products.items[k];
        int column = lifter_product(lifter, product.left, product.right);
        LIST_PUSH(lifter->scratch, form->linear, (Entry){column, product.weight});
    }
    form->products.count = 0;
    form->linear.count = merge_entries(form->linear.items, form->linear.count);
    return form;
}
