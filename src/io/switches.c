#include "io/switches.h"

#include "base/numbers.h"
#include "io/build.h"

/* Above this, the round-off of a big-M row would come near the feasibility tolerance. */
static const double LARGEST_BIG_M = 1e6;

void make_semicontinuous(Model *model, int variable) {
    Graph *graph = model->graph;
    Variable *range = &model->variables.items[variable];
    if (range->lower > range->upper)
        range->lower = range->upper = 0.0;
    if (range->lower <= 0.0 && range->upper >= 0.0)
        return;
    /* With s the sign of the range and g its distance from 0, either s x <= 0 or g − s x <= 0. */
    double sign = range->lower > 0.0 ? 1.0 : -1.0, gap = min_real(fabs(range->lower), fabs(range->upper));
    range->lower = min_real(range->lower, 0.0);
    range->upper = max_real(range->upper, 0.0);
    Expr x = graph_variable(graph, variable);
    Expr from_zero = build_sum(graph, 0.0, &(Operand){x, sign}, 1);
    Expr from_range = build_sum(graph, gap, &(Operand){x, -sign}, 1);
    model_add_constraint(model, graph_binary(graph, OP_MIN, from_zero, from_range), -INFINITY, 0.0, range->name);
}

int find_semicontinuous(const Model *model, const Constraint *constraint, double *least) {
    const Graph *graph = model->graph;
    if (graph_node(graph, constraint->body)->op != OP_MIN || constraint->lower > -INFINITY || constraint->upper != 0.0)
        return -1;
    Expr x = graph_operands(graph, constraint->body)[0].node,
         from_range = graph_operands(graph, constraint->body)[1].node;
    const GraphNode *sum = graph_node(graph, from_range);
    if (graph_node(graph, x)->op != OP_VARIABLE || sum->op != OP_SUM || sum->count != 1)
        return -1;
    const Operand *term = graph_operands(graph, from_range);
    const Variable *variable = &model->variables.items[graph_variable_index(graph, x)];
    *least = sum->parameter;
    bool fits =
        term->node == x && term->weight == -1.0 && variable->lower == 0.0 && 0.0 < *least && *least <= variable->upper;
    return fits ? graph_variable_index(graph, x) : -1;
}

/* A whole number that sign · (body − bound) does not exceed within the variables' bounds; INFINITY if the body is not
 * linear or has no such limit. */
static double largest_excess(const Model *model, Expr body, double bound, double sign) {
    const Graph *graph = model->graph;
    const GraphNode *node = graph_node(graph, body);
    bool is_sum = node->op == OP_SUM;
    const Operand *terms = is_sum ? graph_operands(graph, body) : &(Operand){body, 1.0};
    int count = is_sum ? node->count : 1;
    double constant = is_sum ? node->parameter : 0.0;
    double excess = sign * (constant - bound), magnitude = fabs(constant) + fabs(bound);
    for (int k = 0; k < count; k++) {
        if (graph_node(graph, terms[k].node)->op != OP_VARIABLE)
            return INFINITY;
        const Variable *variable = &model->variables.items[graph_variable_index(graph, terms[k].node)];
        double weight = sign * terms[k].weight, most = weight * (weight > 0.0 ? variable->upper : variable->lower);
        excess += most;
        magnitude += fabs(most);
    }
    return isfinite(magnitude) ? ceil(max_real(excess, 0.0) + (count + 2) * DBL_EPSILON * magnitude) : INFINITY;
}

/* One side of the constraint: an upper bound if the sign is 1, a lower bound if it is −1. A big-M row keeps the model
 * linear; where none is safe, the excess is multiplied by the switch. */
static Constraint conditional_side(Model *model, Constraint row, double sign, int indicator, bool value) {
    Graph *graph = model->graph;
    Expr z = graph_variable(graph, indicator);
    double bound = sign > 0.0 ? row.upper : row.lower, big_m = largest_excess(model, row.body, bound, sign);
    if (big_m <= LARGEST_BIG_M) {
        Operand terms[] = {{row.body, 1.0}, {z, value ? sign * big_m : -sign * big_m}};
        row.body = graph_sum(graph, value ? -sign * big_m : 0.0, terms, 2);
    } else {
        Expr is_on = value ? z : graph_sum(graph, 1.0, &(Operand){z, -1.0}, 1);
        row.body = graph_binary(graph, OP_MULTIPLY, is_on, build_shifted(graph, row.body, -bound));
        bound = 0.0;
    }
    row.lower = sign > 0.0 ? -INFINITY : bound;
    row.upper = sign > 0.0 ? bound : INFINITY;
    return row;
}

void make_conditional(Model *model, int constraint, int indicator, bool value) {
    Constraint row = model->constraints.items[constraint];
    if (!isfinite(row.lower) && !isfinite(row.upper))
        return;
    model->constraints.items[constraint] = conditional_side(model, row, isfinite(row.upper) ? 1 : -1, indicator, value);
    if (isfinite(row.lower) && isfinite(row.upper)) {
        Constraint second = conditional_side(model, row, -1.0, indicator, value);
        model_add_constraint(model, second.body, second.lower, second.upper, row.name);
    }
}
