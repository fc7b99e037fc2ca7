#include "io/write/nl_plan.h"

#include "expr/quadratic.h"
#include "io/build.h"
#include "io/write/nl_spelling.h"

/* A shared node of up to this many records is repeated, which suits readers that evaluate every defined variable, even
 * one in a branch that is not taken. Larger ones could make the file grow exponentially. */
enum { LARGEST_REPEATED_NODE = 64 };

typedef struct Planner {
    NlPlan *plan;
    Arena *arena;
    Model *model;
    Expander *expander;
    int *parent_counts; /* in the model's graph */
    Expr *images;       /* in the plan's graph; NO_EXPR until a function needs the node */
    bool *marks;
    OperandList pending, linear, nonlinear, operands;
    IntList reached;
} Planner;

static int *count_parents(Arena *arena, const Graph *graph) {
    int *counts = ALLOCATE(arena, int, graph->nodes.count);
    for (Expr expr = 0; expr < graph->nodes.count; expr++)
        for (int i = 0; i < graph_node(graph, expr)->count; i++)
            counts[graph_operands(graph, expr)[i].node]++;
    return counts;
}

/* Sorts the body's terms into linear and nonlinear ones. Nested sums are opened where that rounds no weight. */
static double sort_terms(Planner *planner, Expr body) {
    const Graph *graph = planner->model->graph;
    double constant = 0.0;
    planner->linear.count = planner->nonlinear.count = 0;
    LIST_PUSH(planner->arena, planner->pending, (Operand){body, 1.0});
    while (planner->pending.count > 0) {
        Operand term = planner->pending.items[--planner->pending.count];
        const GraphNode *node = graph_node(graph, term.node);
        bool is_unshared = term.node == body || planner->parent_counts[term.node] == 1;
        if (expander_degree(planner->expander, term.node) <= DEGREE_LINEAR) {
            LIST_PUSH(planner->arena, planner->linear, term);
        } else if (node->op == OP_SUM && is_unshared && fabs(term.weight) == 1.0) {
            constant += term.weight * node->parameter;
            for (int i = node->count - 1; i >= 0; i--) {
                Operand inner = graph_operands(graph, term.node)[i];
                LIST_PUSH(planner->arena, planner->pending, (Operand){inner.node, term.weight * inner.weight});
            }
        } else {
            LIST_PUSH(planner->arena, planner->nonlinear, term);
        }
    }
    return constant;
}

static Expr translate_node(Planner *planner, Expr expr) {
    const Graph *source = planner->model->graph;
    Graph *graph = planner->plan->graph;
    const GraphNode *node = graph_node(source, expr);
    if (node->op == OP_VARIABLE)
        return graph_variable(graph, graph_variable_index(source, expr));
    Expr images[MAX_ARITY] = {0};
    planner->operands.count = 0;
    for (int i = 0; i < node->count; i++) {
        Operand operand = graph_operands(source, expr)[i];
        operand.node = planner->images[operand.node];
        if (node->op == OP_SUM)
            LIST_PUSH(planner->arena, planner->operands, operand);
        else
            images[i] = operand.node;
    }
    if (node->op == OP_SUM || node->op == OP_CONSTANT)
        return build_sum(graph, node->parameter, planner->operands.items, node->count);
    return nl_spell(graph, node->op, node->parameter, images);
}

/* Moves the nonlinear terms to the plan's graph, and lists their variables. */
static void translate_terms(Planner *planner, NlFunction *function, const char *role) {
    const Graph *source = planner->model->graph;
    Expr *roots = ALLOCATE(planner->arena, Expr, planner->nonlinear.count);
    for (int k = 0; k < planner->nonlinear.count; k++)
        roots[k] = planner->nonlinear.items[k].node;
    graph_reach(planner->arena, source, roots, planner->nonlinear.count, planner->marks, &planner->reached);
    for (int k = 0; k < planner->reached.count; k++) {
        Expr expr = planner->reached.items[k];
        Op op = graph_node(source, expr)->op;
        if (op == OP_VARIABLE)
            LIST_PUSH(planner->arena, function->linear, (Entry){graph_variable_index(source, expr), 0.0});
        if (planner->images[expr] == NO_EXPR && (planner->images[expr] = translate_node(planner, expr)) == NO_EXPR)
            export_refuse(planner->plan->export, "%s, which uses the operator %s", role, operator_name(op));
    }
    for (int k = 0; k < planner->nonlinear.count; k++)
        planner->nonlinear.items[k].node = planner->images[roots[k]];
    arena_free(planner->arena, roots);
}

static NlFunction split_function(Planner *planner, Expr body, const Constraint *constraint) {
    Graph *source = planner->model->graph;
    char buffer[ROLE_CAPACITY];
    const char *role = describe_role(constraint ? constraint->name : NULL, buffer);
    NlFunction function = {constraint, .lower = constraint ? constraint->lower : 0.0,
                           .upper = constraint ? constraint->upper : 0.0};
    double constant = sort_terms(planner, body);
    translate_terms(planner, &function, role);

    Expr linear_part = build_sum(source, constant, planner->linear.items, planner->linear.count);
    const Quadratic *expansion = expand_quadratic(planner->expander, linear_part, 0);
    constant = expansion->constant;
    bool is_finite = isfinite(constant) && expander_degree(planner->expander, linear_part) <= DEGREE_LINEAR;
    for (int k = 0; k < expansion->linear.count && is_finite; k++) {
        Entry term = expansion->linear.items[k];
        LIST_PUSH(planner->arena, function.linear, (Entry){graph_variable_index(source, term.index), term.value});
        is_finite = isfinite(term.value);
    }
    /* Readers expect no constant in a linear constraint. */
    if (constraint && planner->nonlinear.count == 0) {
        function.lower -= constant;
        function.upper -= constant;
        constant = 0.0;
    }
    if (!is_finite || function.lower == INFINITY || function.upper == -INFINITY)
        export_refuse(planner->plan->export, "%s, whose coefficients overflow when they are gathered", role);
    function.nonlinear = build_sum(planner->plan->graph, constant, planner->nonlinear.items, planner->nonlinear.count);
    return function;
}

static bool is_nonlinear(const NlPlan *plan, const NlFunction *function) {
    return graph_node(plan->graph, function->nonlinear)->op != OP_CONSTANT;
}

static void split_functions(NlPlan *plan) {
    Arena *arena = plan->export->arena;
    Model *model = plan->export->model;
    int node_count = model->graph->nodes.count, count = model->constraints.count;
    Planner planner = {plan,
                       arena,
                       model,
                       expander_create(arena, model->graph),
                       count_parents(arena, model->graph),
                       ALLOCATE(arena, Expr, node_count),
                       .marks = ALLOCATE(arena, bool, node_count)};
    for (Expr expr = 0; expr < node_count; expr++)
        planner.images[expr] = NO_EXPR;
    plan->objective = split_function(&planner, model->objective, NULL);
    NlFunction *functions = ALLOCATE(arena, NlFunction, count);
    for (int i = 0; i < count; i++) {
        functions[i] = split_function(&planner, model->constraints.items[i].body, &model->constraints.items[i]);
        plan->nonlinear_constraint_count += is_nonlinear(plan, &functions[i]);
    }
    plan->constraints = ALLOCATE(arena, NlFunction, count);
    for (int i = 0, nonlinear = 0, linear = plan->nonlinear_constraint_count; i < count; i++)
        plan->constraints[is_nonlinear(plan, &functions[i]) ? nonlinear++ : linear++] = functions[i];
}

/* Also counts a use as a whole function among a node's parents. */
static NlUse *find_uses(const NlPlan *plan, int *parent_counts) {
    const Graph *graph = plan->graph;
    NlUse *uses = ALLOCATE(plan->export->arena, NlUse, graph->nodes.count);
    for (int i = -1; i < plan->nonlinear_constraint_count; i++) {
        Expr root = i < 0 ? plan->objective.nonlinear : plan->constraints[i].nonlinear;
        uses[root] |= i < 0 ? USED_IN_OBJECTIVE : USED_IN_CONSTRAINTS;
        parent_counts[root]++;
    }
    for (Expr expr = graph->nodes.count - 1; expr >= 0; expr--)
        for (int i = 0; i < graph_node(graph, expr)->count; i++)
            uses[graph_operands(graph, expr)[i].node] |= uses[expr];
    return uses;
}

static NlGroup group_of(const Variable *variable, NlUse use) {
    static const NlGroup FIRST[] = {GROUP_LINEAR, GROUP_CONSTRAINTS, GROUP_OBJECTIVE, GROUP_BOTH};
    if (use == USED_NOWHERE && variable->is_integer && (variable->lower != 0.0 || variable->upper != 1.0))
        return GROUP_LINEAR_INTEGER;
    return FIRST[use] + variable->is_integer;
}

static void order_variables(NlPlan *plan, const NlUse *node_uses) {
    Arena *arena = plan->export->arena;
    const Model *model = plan->export->model;
    int count = model->variables.count, next = 0;
    NlUse *uses = ALLOCATE(arena, NlUse, count);
    for (Expr expr = 0; expr < plan->graph->nodes.count; expr++)
        if (graph_node(plan->graph, expr)->op == OP_VARIABLE)
            uses[graph_variable_index(plan->graph, expr)] = node_uses[expr];
    plan->variables = ALLOCATE(arena, int, count);
    plan->places = ALLOCATE(arena, int, count);
    for (NlGroup group = 0; group < NL_GROUP_COUNT; group++)
        for (int j = 0; j < count; j++)
            if (group_of(&model->variables.items[j], uses[j]) == group) {
                plan->variables[next] = j;
                plan->places[j] = next++;
                plan->group_sizes[group]++;
            }
}

/* A variable may be listed twice: with its coefficient, and with 0 for the nonlinear part. */
static void renumber(const NlPlan *plan, EntryList *linear) {
    for (int k = 0; k < linear->count; k++)
        linear->items[k].index = plan->places[linear->items[k].index];
    sort_entries_by_index(linear->items, linear->count);
    int kept = 0;
    for (int k = 0; k < linear->count; k++)
        if (kept > 0 && linear->items[kept - 1].index == linear->items[k].index)
            linear->items[kept - 1].value += linear->items[k].value;
        else
            linear->items[kept++] = linear->items[k];
    linear->count = kept;
}

/* An operand is used wherever its parent is, so the order by use still defines each variable before it is needed. */
static void define_shared_nodes(NlPlan *plan, const NlUse *uses, const int *parent_counts) {
    static const NlUse ORDER[] = {USED_IN_BOTH, USED_IN_CONSTRAINTS, USED_IN_OBJECTIVE};
    Arena *arena = plan->export->arena;
    const Graph *graph = plan->graph;
    int64_t *sizes = ALLOCATE(arena, int64_t, graph->nodes.count);
    bool *is_defined = ALLOCATE(arena, bool, graph->nodes.count);
    plan->references = ALLOCATE(arena, int, graph->nodes.count);
    for (Expr expr = 0; expr < graph->nodes.count; expr++) {
        const GraphNode *node = graph_node(graph, expr);
        for (int i = 0; i < node->count; i++)
            sizes[expr] += 1 + sizes[graph_operands(graph, expr)[i].node];
        is_defined[expr] = parent_counts[expr] > 1 && sizes[expr] > LARGEST_REPEATED_NODE;
        if (is_defined[expr])
            sizes[expr] = 0;
        plan->references[expr] = node->op == OP_VARIABLE ? plan->places[graph_variable_index(graph, expr)] : -1;
    }
    for (int k = 0; k < COUNT_OF(ORDER); k++)
        for (Expr expr = 0; expr < graph->nodes.count; expr++)
            if (is_defined[expr] && uses[expr] == ORDER[k]) {
                plan->references[expr] = plan->export->model->variables.count + plan->defined.count;
                LIST_PUSH(arena, plan->defined, expr);
                plan->defined_counts[ORDER[k]]++;
            }
}

NlPlan *nl_plan(const Export *export) {
    Model *model = export->model;
    for (int k = 0; k < model->cones.count; k++)
        model_add_norm_row(model, &model->cones.items[k]);
    NlPlan *plan = ALLOCATE(export->arena, NlPlan, 1);
    *plan = (NlPlan){export, .graph = graph_create(export->arena)};
    split_functions(plan);
    int *parent_counts = count_parents(export->arena, plan->graph);
    const NlUse *uses = find_uses(plan, parent_counts);
    order_variables(plan, uses);
    renumber(plan, &plan->objective.linear);
    for (int i = 0; i < model->constraints.count; i++)
        renumber(plan, &plan->constraints[i].linear);
    define_shared_nodes(plan, uses, parent_counts);
    return plan;
}
