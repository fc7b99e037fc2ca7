#include "model/checker.h"

#include "expr/evaluate.h"
#include "model/cone_check.h"

static bool keeps_whole_numbers(const Model *model, Expr expr, const bool *is_whole) {
    const GraphNode *node = graph_node(model->graph, expr);
    if (node->op == OP_VARIABLE)
        return model->variables.items[graph_variable_index(model->graph, expr)].is_integer;
    bool keeps = node->parameter == rint(node->parameter) &&
                 (node->op == OP_CONSTANT || node->op == OP_SUM || node->op == OP_MULTIPLY ||
                  (node->op == OP_POWER && node->parameter == 2.0));
    for (int i = 0; i < node->count && keeps; i++) {
        Operand operand = graph_operands(model->graph, expr)[i];
        keeps = is_whole[operand.node] && operand.weight == rint(operand.weight);
    }
    return keeps;
}

Checker *checker_create(Arena *arena, const Model *model) {
    Checker *checker = ALLOCATE(arena, Checker, 1);
    checker->model = model;
    checker->context = arena_context(arena);
    checker->values = ALLOCATE(arena, double, model->graph->nodes.count);
    checker->magnitudes = ALLOCATE(arena, double, model->graph->nodes.count);
    checker->is_whole = ALLOCATE(arena, bool, model->graph->nodes.count);
    for (Expr expr = 0; expr < model->graph->nodes.count; expr++)
        checker->is_whole[expr] = keeps_whole_numbers(model, expr, checker->is_whole);
    size_t room = 0;
    for (int k = 0; k < model->cones.count; k++)
        if (cone_scratch_count(&model->cones.items[k]) > room)
            room = cone_scratch_count(&model->cones.items[k]);
    checker->dense = room > 0 ? ALLOCATE(arena, double, room) : NULL;
    return checker;
}

double snap_to_variable(const Variable *variable, double *value) {
    if (!isfinite(*value))
        return INFINITY;
    double lower = variable->lower, upper = variable->upper;
    if (variable->is_integer) {
        *value = rint(*value);
        lower = ceil(lower - FEASIBILITY_TOLERANCE);
        upper = floor(upper + FEASIBILITY_TOLERANCE);
    }
    *value = clamp_real(*value, lower, upper) + 0.0; /* adding 0 turns −0 into 0 */
    return isfinite(*value) ? max_real(0.0, max_real(variable->lower - *value, *value - variable->upper)) : INFINITY;
}

void checker_evaluate(Checker *checker, const double *x) {
    const Graph *graph = checker->model->graph;
    for (Expr expr = 0; expr < graph->nodes.count; expr++) {
        const GraphNode *node = graph_node(graph, expr);
        checker->values[expr] = evaluate_node(graph, expr, x, checker->values);
        double magnitude = fabs(node->op == OP_SUM ? node->parameter : checker->values[expr]);
        for (int i = 0; node->op == OP_SUM && i < node->count; i++) {
            Operand term = graph_operands(graph, expr)[i];
            magnitude += fabs(term.weight) * checker->magnitudes[term.node];
        }
        checker->magnitudes[expr] = magnitude;
    }
    context_spend(checker->context, 4 * (int64_t)graph->nodes.count + 2 * (int64_t)graph->operands.count);
}

double row_violation(double value, double magnitude, double lower, double upper) {
    if (!isfinite(value))
        return INFINITY;
    return max_real(lower - value, value - upper) - ROW_ROUND_OFF * min_real(magnitude, DBL_MAX);
}

double constraint_violation(const Checker *checker, const Constraint *constraint) {
    if (constraint->is_cut)
        return 0.0;
    Expr body = constraint->body;
    bool is_exact = checker->is_whole[body] && checker->magnitudes[body] < 0x1p53;
    return row_violation(checker->values[body], is_exact ? 0.0 : checker->magnitudes[body], constraint->lower,
                         constraint->upper);
}

double ordered_set_violation(const OrderedSet *set, const double *x) {
    int largest = 0;
    for (int i = 1; i < set->count; i++)
        if (fabs(x[set->members[i].index]) > fabs(x[set->members[largest].index]))
            largest = i;
    double least = INFINITY;
    for (int first = largest - set->order + 1; first <= largest; first++) {
        double elsewhere = 0.0;
        for (int i = 0; i < set->count; i++)
            if (i < first || i >= first + set->order)
                elsewhere = max_real(elsewhere, fabs(x[set->members[i].index]));
        least = min_real(least, elsewhere);
    }
    return least;
}

static void judge_cones(Checker *checker, Verdict *verdict) {
    for (int k = 0; k < checker->model->cones.count; k++) {
        const ConicConstraint *cone = &checker->model->cones.items[k];
        double violation = cone->is_cut ? 0.0 : cone_violation(checker, cone);
        if (violation > verdict->violation)
            *verdict = (Verdict){.violation = violation, .constraint = -1, .cone = k};
    }
}

Verdict checker_judge(Checker *checker, double *x) {
    const Model *model = checker->model;
    Verdict verdict = {.constraint = -1, .cone = -1};
    for (int j = 0; j < model->variables.count; j++)
        verdict.violation = max_real(verdict.violation, snap_to_variable(&model->variables.items[j], &x[j]));
    for (int k = 0; k < model->ordered_sets.count; k++)
        verdict.violation = max_real(verdict.violation, ordered_set_violation(&model->ordered_sets.items[k], x));

    checker_evaluate(checker, x);
    for (int i = 0; i < model->constraints.count; i++) {
        double violation = constraint_violation(checker, &model->constraints.items[i]);
        if (violation > verdict.violation) {
            verdict.violation = violation;
            verdict.constraint = i;
        }
    }
    judge_cones(checker, &verdict);
    verdict.objective = checker->values[model->objective];
    if (!isfinite(verdict.objective))
        verdict.violation = INFINITY;
    verdict.feasible = verdict.violation <= FEASIBILITY_TOLERANCE;
    return verdict;
}
