/* Functions of one affine expression: the sign of the second derivative, by forward differentiation in interval
 * arithmetic, on pieces that are split until the sign is clear. */
#include "expr/curvature/analysis.h"
#include "interval/rounding.h"

enum { MAX_PIECES = 96, MAX_NODES = 64, WORK_PER_NODE = 40 };

/* An affine operand may touch the edge of the domain, as it can do so only at an end of the base's range. Any other
 * must stay clear of it, or the pieces might join in a kink or a pole. */
static bool is_clear_of_edges(const Analysis *analysis, Op op, double parameter, Expr operand) {
    Interval whole = analysis->ranges[operand], piece = analysis->jets[operand].value;
    Interval needed = is_affine_node(analysis, operand) && !is_constant_node(analysis, operand)
                          ? (Interval){next_up(whole.lower), next_down(whole.upper)}
                          : (Interval){next_down(piece.lower), next_up(piece.upper)};
    return operator_is_total(op, parameter, &needed);
}

static bool differentiate_node(const Analysis *analysis, Expr expr) {
    const GraphNode *node = graph_node(analysis->graph, expr);
    const Operand *operands = graph_operands(analysis->graph, expr);
    if (node->op == OP_DIVIDE && !is_clear_of_edges(analysis, OP_POWER, -1.0, operands[1].node))
        return false;
    if (node->op != OP_SUM && node->count == 1 &&
        !is_clear_of_edges(analysis, node->op, node->parameter, operands[0].node))
        return false;
    return jet_of_node(analysis->graph, expr, analysis->jets);
}

/* Over the nodes in `reached`. Everything, if some operator may not be smooth on the piece. */
static Interval second_derivative(const Analysis *analysis, Expr base, const Operand *terms, int count,
                                  Interval piece) {
    for (int k = 0; k < analysis->reached.count; k++) {
        Expr expr = analysis->reached.items[k];
        if (expr == base)
            analysis->jets[expr] = (Jet){.value = piece, .first = interval_point(1.0)};
        else if (is_constant_node(analysis, expr))
            analysis->jets[expr] = (Jet){.value = analysis->ranges[expr]};
        else if (analysis->bases[expr] == base && !differentiate_node(analysis, expr))
            return INTERVAL_ALL;
    }
    Interval second = jet_sum(analysis->jets, 0.0, terms, count).second;
    return interval_is_empty(second) ? INTERVAL_ALL : second;
}

/* Geometrically where the piece spans many magnitudes. */
static double split_point(Interval piece) {
    if (interval_has_inside(piece, 0.0))
        return 0.0;
    Interval size = interval_abs(piece);
    double low = max_real(size.lower, min_real(1.0, size.upper / 4)), sign = piece.upper > 0.0 ? 1.0 : -1.0;
    return sign * (isinf(size.upper) ? 4 * low : sqrt(low) * sqrt(size.upper));
}

static Curvature curvature_from(Interval second) {
    return (second.lower >= 0.0 ? CURVATURE_CONVEX : 0) | (second.upper <= 0.0 ? CURVATURE_CONCAVE : 0);
}

Curvature univariate_curvature(Analysis *analysis, Expr base, const Operand *terms, int count, Curvature wanted) {
    if (!can_afford(analysis, count))
        return CURVATURE_UNKNOWN;
    analysis->roots.count = 0;
    for (int i = 0; i < count; i++)
        LIST_PUSH(analysis->arena, analysis->roots, terms[i].node);
    graph_reach(analysis->arena, analysis->graph, analysis->roots.items, count, analysis->marks, &analysis->reached);
    if (!can_afford(analysis, analysis->reached.count) ||
        analysis->reached.count > MAX_NODES + graph_node(analysis->graph, base)->count)
        return CURVATURE_UNKNOWN;
    if (!analysis->jets)
        analysis->jets = ALLOCATE(analysis->arena, Jet, analysis->graph->nodes.count);

    /* Breadth first, so that pieces of opposite signs soon end the search. */
    Interval pieces[MAX_PIECES] = {analysis->ranges[base]};
    for (int next = 0, piece_count = 1; next < piece_count && wanted != CURVATURE_UNKNOWN; next++) {
        Interval piece = pieces[next];
        Curvature found = curvature_from(second_derivative(analysis, base, terms, count, piece));
        if (!can_afford(analysis, WORK_PER_NODE * (int64_t)analysis->reached.count))
            return CURVATURE_UNKNOWN;
        if (found != CURVATURE_UNKNOWN) {
            wanted &= found;
            continue;
        }
        double middle = split_point(piece);
        if (piece_count + 2 > MAX_PIECES || !interval_has_inside(piece, middle))
            return CURVATURE_UNKNOWN;
        pieces[piece_count++] = (Interval){piece.lower, middle};
        pieces[piece_count++] = (Interval){middle, piece.upper};
    }
    return wanted;
}
