/* Splits a model into products of binaries, and tables of its other terms and constraints by interval arithmetic. */
#include "global/elimination/elimination.h"

#include "expr/evaluate.h"

enum { MOST_TABLE_VARIABLES = 12 };
/* Evaluations of a node, for all tables. It keeps the cost small where the plan then turns out too costly. */
static const int64_t MOST_EVALUATIONS = 500000;

typedef struct Splitter {
    Arena *arena, *scratch;
    const Graph *graph;
    Summands *summands;
    bool *marks;
    IntList reached; /* the nodes under the expression in hand, which start with its variables */
    Interval *box, *ranges;
    int64_t evaluations;
} Splitter;

static Summand begin_summand(Splitter *splitter, Expr expr) {
    graph_reach(splitter->scratch, splitter->graph, &expr, 1, splitter->marks, &splitter->reached);
    int count = 0;
    while (count < splitter->reached.count && splitter->reached.items[count] < splitter->summands->variable_count)
        count++;
    return (Summand){.count = count, .variables = DUPLICATE(splitter->arena, int, splitter->reached.items, count)};
}

static bool is_product(const Splitter *splitter, Summand summand) {
    for (int k = summand.count; k < splitter->reached.count; k++) {
        const GraphNode *node = graph_node(splitter->graph, splitter->reached.items[k]);
        if (node->op != OP_MULTIPLY && !(node->op == OP_POWER && node->parameter > 0.0))
            return false;
    }
    return true;
}

static bool begin_table(Splitter *splitter, Summand *summand) {
    if (summand->count > MOST_TABLE_VARIABLES)
        return false;
    int64_t evaluations = (int64_t)splitter->reached.count << summand->count;
    splitter->evaluations += evaluations;
    if (splitter->evaluations > MOST_EVALUATIONS || context_spend(arena_context(splitter->arena), 20 * evaluations))
        return false;
    summand->table = ALLOCATE(splitter->arena, double, 1 << summand->count);
    return true;
}

static Interval enclose_at(Splitter *splitter, Summand summand, int index) {
    const IntList *reached = &splitter->reached;
    for (int k = 0; k < summand.count; k++)
        splitter->box[summand.variables[k]] = interval_point((index >> k) & 1);
    for (int k = 0; k < reached->count; k++)
        splitter->ranges[reached->items[k]] =
            enclose_node(splitter->graph, reached->items[k], splitter->box, splitter->ranges);
    return splitter->ranges[reached->items[reached->count - 1]];
}

static bool add_term(Splitter *splitter, Operand term) {
    Summand summand = begin_summand(splitter, term.node);
    summand.weight = term.weight;
    double largest = 0.0;
    if (is_product(splitter, summand))
        largest = fabs(term.weight);
    else if (!begin_table(splitter, &summand))
        return false;
    for (int index = 0; summand.table && index < 1 << summand.count; index++) {
        Interval range = enclose_at(splitter, summand, index);
        summand.table[index] = interval_is_empty(range) ? INFINITY : interval_scale(range, term.weight).lower;
        largest = interval_is_empty(range) ? largest : max_real(largest, fabs(summand.table[index]));
    }
    splitter->summands->magnitude += largest;
    splitter->summands->degree = max_int(splitter->summands->degree, summand.count);
    LIST_PUSH(splitter->arena, splitter->summands->list, summand);
    return isfinite(splitter->summands->magnitude);
}

static bool add_objective(Splitter *splitter, Expr objective) {
    const GraphNode *node = graph_node(splitter->graph, objective);
    if (node->op != OP_SUM)
        return add_term(splitter, (Operand){objective, 1.0});
    LIST_PUSH(splitter->arena, splitter->summands->list, (Summand){.weight = node->parameter});
    splitter->summands->magnitude += fabs(node->parameter);
    for (int k = 0; k < node->count; k++)
        if (!add_term(splitter, graph_operands(splitter->graph, objective)[k]))
            return false;
    return true;
}

/* Data is often rounded, so a point is allowed if the checker may admit it. */
static bool add_constraint(Splitter *splitter, const Constraint *constraint) {
    Summand summand = begin_summand(splitter, constraint->body);
    if (!begin_table(splitter, &summand))
        return false;
    Interval sides = {constraint->lower - FEASIBILITY_TOLERANCE, constraint->upper + FEASIBILITY_TOLERANCE};
    for (int index = 0; index < 1 << summand.count; index++)
        summand.table[index] = interval_meets(enclose_at(splitter, summand, index), sides) ? 0.0 : INFINITY;
    LIST_PUSH(splitter->arena, splitter->summands->list, summand);
    return true;
}

static bool is_binary_model(const Model *model) {
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *variable = &model->variables.items[j];
        if (!variable->is_integer || variable->lower != 0.0 || variable->upper != 1.0)
            return false;
    }
    return model->cones.count == 0 && model->ordered_sets.count == 0;
}

bool find_summands(Arena *arena, const Model *model, Summands *summands) {
    if (!is_binary_model(model))
        return false;
    *summands = (Summands){.variable_count = model->variables.count};
    Arena *scratch = arena_create(arena);
    Splitter splitter = {.arena = arena,
                         .scratch = scratch,
                         .graph = model->graph,
                         .summands = summands,
                         .marks = ALLOCATE(scratch, bool, model->graph->nodes.count),
                         .box = ALLOCATE(scratch, Interval, model->variables.count),
                         .ranges = ALLOCATE(scratch, Interval, model->graph->nodes.count)};
    bool is_split = true;
    for (int i = 0; is_split && i < model->constraints.count; i++)
        is_split = model->constraints.items[i].is_cut || add_constraint(&splitter, &model->constraints.items[i]);
    is_split = is_split && add_objective(&splitter, model->objective);
    arena_destroy(scratch);
    return is_split;
}
