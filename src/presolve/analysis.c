/* What is derived from the rows and the graph: enclosures, facts about nodes, rows that keep domains, and columns. */
#include "expr/evaluate.h"
#include "presolve/cones.h"

static bool keeps_integrality(const GraphNode *node) {
    switch (node->op) {
    case OP_CONSTANT:
    case OP_SUM:
        return is_whole(node->parameter);
    case OP_POWER:
    case OP_SIGNED_POWER:
        return is_whole(node->parameter) && node->parameter > 0.0;
    default:
        return node->op == OP_MULTIPLY || node->op == OP_ABS || node->op == OP_MIN || node->op == OP_MAX;
    }
}

static void analyse_upward(Problem *problem) {
    const Graph *graph = problem->graph;
    for (int j = 0; j < problem->variable_count; j++)
        problem->facts[j] = (NodeFacts){.is_total = true, .is_integral = problem->variables[j].is_integer};
    for (Expr expr = problem->variable_count; expr < graph->nodes.count; expr++) {
        const GraphNode *node = graph_node(graph, expr);
        NodeFacts *facts = &problem->facts[expr];
        PREFETCH_OPERANDS(graph, expr + LOOKAHEAD, problem->ranges);
        PREFETCH_OPERANDS(graph, expr + LOOKAHEAD, problem->facts);
        problem->ranges[expr] = enclose_node(graph, expr, problem->ranges, problem->ranges);
        facts->is_total = node_is_total(graph, expr, problem->ranges);
        facts->is_integral = keeps_integrality(node);
        for (int i = 0; i < node->count; i++) {
            Operand operand = graph_operands(graph, expr)[i];
            facts->is_total &= problem->facts[operand.node].is_total;
            facts->is_integral &= problem->facts[operand.node].is_integral && is_whole(operand.weight);
        }
        facts->is_integral |= operator_jumps(node->op);
    }
}

/* Gives the node a row without sides if its own operator limits the domain, and else leaves that to its operands. */
static void keep_domain(Problem *problem, Expr expr, bool *needs_domain) {
    const Graph *graph = problem->graph;
    const GraphNode *node = graph_node(graph, expr);
    if (node->op != OP_IF && node_is_total(graph, expr, problem->ranges)) {
        for (int i = 0; i < node->count; i++)
            needs_domain[graph_operands(graph, expr)[i].node] = true;
        return;
    }
    LIST_PUSH(problem->arena, problem->rows, (Row){INTERVAL_ALL, FEASIBILITY_TOLERANCE, -1});
    sparse_append_line(problem->derived, &problem->terms, &(Entry){expr, 1.0}, 1);
    problem->facts[expr].is_required = true;
}

static void pass_facts_down(Problem *problem, Expr expr) {
    const GraphNode *node = graph_node(problem->graph, expr);
    const NodeFacts *facts = &problem->facts[expr];
    bool is_natural_power = node->op == OP_POWER && keeps_integrality(node);
    problem->is_polynomial &=
        node->op == OP_CONSTANT || node->op == OP_SUM || node->op == OP_MULTIPLY || is_natural_power;
    for (int i = 0; i < node->count; i++) {
        NodeFacts *operand = &problem->facts[graph_operands(problem->graph, expr)[i].node];
        operand->is_used = operand->is_nested = true;
        operand->is_required |= facts->is_required && (node->op != OP_IF || i == 0);
        operand->is_under_jump |= facts->is_under_jump || operator_jumps(node->op) || (node->op == OP_IF && i == 0);
        operand->is_delicate |= facts->is_delicate || !facts->is_total || operand->is_under_jump;
    }
}

static void mark_roots(Problem *problem) {
    RootList roots = problem_roots(problem->derived, problem);
    for (int k = 0; k < roots.count; k++) {
        NodeFacts *facts = &problem->facts[*roots.items[k].node];
        facts->is_used = facts->is_nested = facts->is_root = true;
        facts->is_required |= !roots.items[k].is_cut;
    }
}

static void analyse_downward(Problem *problem, bool *needs_domain) {
    mark_roots(problem);
    for (int k = 0; k < sparse_entry_count(&problem->terms); k++)
        problem->facts[problem->terms.entries[k].index].is_required = true;
    problem->is_polynomial = true;
    for (Expr expr = problem->graph->nodes.count - 1; expr >= 0; expr--) {
        NodeFacts *facts = &problem->facts[expr];
        PREFETCH_OPERANDS(problem->graph, expr - LOOKAHEAD, problem->facts);
        facts->is_required |= problem->cost[expr] != 0.0;
        if (needs_domain[expr] && !facts->is_required && !facts->is_total)
            keep_domain(problem, expr, needs_domain);
        facts->is_used |= facts->is_required;
        problem->is_infeasible |= facts->is_required && interval_is_empty(problem->ranges[expr]);
        if (facts->is_used && expr >= problem->variable_count)
            pass_facts_down(problem, expr);
    }
}

/* A variable is whole if an equality makes it a whole combination of terms that are. */
static void find_implied_integer(Problem *problem, int row) {
    const Entry *terms = row_terms(problem, row), *defined = NULL;
    int count = row_length(problem, row);
    for (int k = 0; k < count; k++) {
        if (problem->facts[terms[k].index].is_integral)
            continue;
        if (defined)
            return;
        defined = &terms[k];
    }
    if (!defined || defined->index >= problem->variable_count ||
        !is_nearly_whole(problem->rows.items[row].sides.lower / defined->value))
        return;
    for (int k = 0; k < count; k++)
        if (!is_nearly_whole(terms[k].value / defined->value))
            return;
    problem->facts[defined->index].is_integral = true;
}

void problem_analyse(Problem *problem, bool *needs_domain) {
    problem->facts = ALLOCATE(problem->derived, NodeFacts, problem->graph->nodes.count);
    analyse_upward(problem);
    analyse_downward(problem, needs_domain);
    for (int i = 0; i < problem->rows.count; i++)
        if (interval_is_point(problem->rows.items[i].sides))
            find_implied_integer(problem, i);
    problem->columns = (SparseMatrix){0};
    sparse_transpose(problem->derived, &problem->terms, problem->graph->nodes.count, &problem->columns);
}
