#include "expr/tape.h"

#include "expr/evaluate.h"

/* What the compiler knows of a graph node. */
typedef struct NodeFacts {
    bool is_constant;
    bool is_inlined; /* an affine node that is written out in its only user */
    int users;
    int slot; /* −1 until it has one */
} NodeFacts;

typedef struct Compiler {
    Arena *scratch, *arena;
    const Graph *graph;
    Tape *tape;
    NodeFacts *facts;
    double *constants;
    OperandList pending;
} Compiler;

/* constant + Σ terms. The terms are the graph's, or `single`. */
typedef struct Affine {
    double constant;
    int count;
    const Operand *terms;
    Operand single;
} Affine;

static bool as_scaled(Affine *affine, Expr operand, double factor) {
    *affine = (Affine){.count = 1, .terms = &affine->single, .single = {operand, factor}};
    return isfinite(factor);
}

static bool as_affine(const Compiler *compiler, Expr expr, Affine *affine) {
    const GraphNode *node = graph_node(compiler->graph, expr);
    if (node->count == 0 || compiler->facts[expr].is_constant)
        return false;
    const Operand *operands = graph_operands(compiler->graph, expr);
    if (node->op == OP_SUM) {
        *affine = (Affine){.constant = node->parameter, .count = node->count, .terms = operands};
        return true;
    }
    if (node->op != OP_MULTIPLY && node->op != OP_DIVIDE)
        return false;
    Expr left = operands[0].node, right = operands[1].node;
    if (compiler->facts[right].is_constant) {
        double factor = compiler->constants[right];
        return as_scaled(affine, left, node->op == OP_DIVIDE ? 1.0 / factor : factor);
    }
    return node->op == OP_MULTIPLY && compiler->facts[left].is_constant &&
           as_scaled(affine, right, compiler->constants[left]);
}

static void fold_constants_and_count_users(Compiler *compiler, const IntList *reached) {
    for (int k = 0; k < reached->count; k++) {
        Expr expr = reached->items[k];
        const GraphNode *node = graph_node(compiler->graph, expr);
        NodeFacts *facts = &compiler->facts[expr];
        facts->is_constant = node->op != OP_VARIABLE;
        facts->slot = node->op == OP_VARIABLE ? graph_variable_index(compiler->graph, expr) : -1;
        for (int i = 0; i < node->count; i++) {
            NodeFacts *operand = &compiler->facts[graph_operands(compiler->graph, expr)[i].node];
            operand->users++;
            facts->is_constant = facts->is_constant && operand->is_constant;
        }
        if (facts->is_constant)
            compiler->constants[expr] = evaluate_node(compiler->graph, expr, NULL, compiler->constants);
    }
}

/* A weight is not spread over a difference, whose cancellation would then lose digits. */
static void choose_inlined_operands(Compiler *compiler, Expr expr) {
    Affine outer, inner;
    if (!as_affine(compiler, expr, &outer))
        return;
    for (int i = 0; i < outer.count; i++) {
        Operand term = outer.terms[i];
        if (compiler->facts[term.node].users != 1 || !as_affine(compiler, term.node, &inner))
            continue;
        bool is_multiple = inner.count == 1 && inner.constant == 0.0;
        compiler->facts[term.node].is_inlined = fabs(term.weight) == 1.0 || is_multiple;
    }
}

static unsigned curving_pairs(Op op) {
    switch (op) {
    case OP_MULTIPLY:
        return 1U << PAIR_YX;
    case OP_DIVIDE:
    case OP_CROSS_ENTROPY:
        return 1U << PAIR_YX | 1U << PAIR_YY;
    case OP_RAISE:
    case OP_ATAN2:
    case OP_RELATIVE_ENTROPY:
    case OP_PERSPECTIVE_EXP:
        return 1U << PAIR_XX | 1U << PAIR_YX | 1U << PAIR_YY;
    case OP_SUM:
    case OP_ABS:
    case OP_FLOOR:
    case OP_CEIL:
        return 0;
    default:
        return operator_arity(op) == 1 ? 1U << PAIR_XX : 0;
    }
}

/* Its edges are those from `first` to the end of the list. Returns its slot. */
static int add_step(Compiler *compiler, Op op, double parameter, int first) {
    Tape *tape = compiler->tape;
    TapeStep step = {op, first, tape->edges.count - first, curving_pairs(op), false, parameter, {0}};
    LIST_PUSH(compiler->arena, tape->steps, step);
    return tape_slot_count(tape) - 1;
}

/* A constant gets a slot only when something asks for it. */
static int slot_of(Compiler *compiler, Expr expr) {
    NodeFacts *facts = &compiler->facts[expr];
    if (facts->slot < 0)
        facts->slot = add_step(compiler, OP_SUM, compiler->constants[expr], compiler->tape->edges.count);
    return facts->slot;
}

static int compile_sum(Compiler *compiler, Expr expr) {
    int first = compiler->tape->edges.count;
    double constant = 0.0;
    LIST_PUSH(compiler->scratch, compiler->pending, (Operand){expr, 1.0});
    while (compiler->pending.count > 0) {
        Operand term = compiler->pending.items[--compiler->pending.count];
        const NodeFacts *facts = &compiler->facts[term.node];
        Affine affine;
        if (facts->is_constant) {
            constant += term.weight * compiler->constants[term.node];
        } else if ((term.node == expr || facts->is_inlined) && as_affine(compiler, term.node, &affine)) {
            constant += term.weight * affine.constant;
            for (int i = affine.count - 1; i >= 0; i--) {
                Operand inner = {affine.terms[i].node, term.weight * affine.terms[i].weight};
                LIST_PUSH(compiler->scratch, compiler->pending, inner);
            }
        } else {
            LIST_PUSH(compiler->arena, compiler->tape->edges, (Entry){facts->slot, term.weight});
        }
    }
    return add_step(compiler, OP_SUM, constant, first);
}

static int compile_operator(Compiler *compiler, Expr expr) {
    const GraphNode *node = graph_node(compiler->graph, expr);
    int slots[MAX_ARITY] = {0};
    for (int i = 0; i < node->count; i++)
        slots[i] = slot_of(compiler, graph_operands(compiler->graph, expr)[i].node);
    int first = compiler->tape->edges.count;
    for (int i = 0; i < node->count; i++)
        LIST_PUSH(compiler->arena, compiler->tape->edges, (Entry){slots[i], 0.0});
    return add_step(compiler, node->op, node->parameter, first);
}

Tape *tape_create(Arena *arena, const Graph *graph, int variable_count, const Expr *functions, int function_count) {
    Tape *tape = ALLOCATE(arena, Tape, 1);
    *tape = (Tape){.context = arena_context(arena), .variable_count = variable_count, .function_count = function_count};
    LIST_RESERVE(arena, tape->edges, 1);
    Compiler compiler = {.scratch = arena_create(arena), .arena = arena, .graph = graph, .tape = tape};
    compiler.facts = ALLOCATE(compiler.scratch, NodeFacts, graph->nodes.count);
    compiler.constants = ALLOCATE(compiler.scratch, double, graph->nodes.count);
    IntList reached = {0};
    bool *marks = ALLOCATE(compiler.scratch, bool, graph->nodes.count);
    graph_reach(compiler.scratch, graph, functions, function_count, marks, &reached);

    fold_constants_and_count_users(&compiler, &reached);
    for (int i = 0; i < function_count; i++)
        compiler.facts[functions[i]].users++;
    for (int k = 0; k < reached.count; k++)
        choose_inlined_operands(&compiler, reached.items[k]);
    for (int k = 0; k < reached.count; k++) {
        Expr expr = reached.items[k];
        NodeFacts *facts = &compiler.facts[expr];
        Affine affine;
        if (facts->slot >= 0 || facts->is_constant || facts->is_inlined)
            continue;
        facts->slot =
            as_affine(&compiler, expr, &affine) ? compile_sum(&compiler, expr) : compile_operator(&compiler, expr);
    }
    tape->functions = ALLOCATE(arena, int, function_count);
    for (int i = 0; i < function_count; i++)
        tape->functions[i] = slot_of(&compiler, functions[i]);
    tape->values = ALLOCATE(arena, double, tape_slot_count(tape));
    tape->adjoints = ALLOCATE(arena, double, tape_slot_count(tape));
    arena_destroy(compiler.scratch);
    context_spend(tape->context, 8 * tape_work(tape));
    return tape;
}

/* An operator's call, next to which an edge of a sum is one unit of work. */
enum { OPERATOR_WORK = 4 };

static void gather_arguments(const Tape *tape, const TapeStep *step, double *arguments) {
    for (int i = 0; i < step->count; i++)
        arguments[i] = tape->values[tape->edges.items[step->first + i].index];
}

/* Sums, products and squares are most of any model, so they bypass the operator table. */
static double step_value(const Tape *tape, const TapeStep *step) {
    const Entry *edges = tape->edges.items + step->first;
    const double *values = tape->values;
    if (step->op == OP_SUM) {
        double sum = step->parameter;
        for (int i = 0; i < step->count; i++)
            sum += edges[i].value * values[edges[i].index];
        return sum;
    }
    if (step->op == OP_MULTIPLY)
        return values[edges[0].index] * values[edges[1].index];
    if (step->op == OP_POWER && step->parameter == 2.0)
        return values[edges[0].index] * values[edges[0].index];
    double arguments[MAX_ARITY] = {0};
    gather_arguments(tape, step, arguments);
    return operator_value(step->op, step->parameter, arguments);
}

void tape_evaluate(Tape *tape, const double *x) {
    COPY(tape->values, x, tape->variable_count);
    double *results = tape->values + tape->variable_count;
    for (int k = 0; k < tape->steps.count; k++) {
        double value = step_value(tape, &tape->steps.items[k]);
        results[k] = isfinite(value) ? value : NAN;
    }
    tape->has_partials = false;
    context_spend(tape->context, tape_work(tape) + (int64_t)OPERATOR_WORK * tape->steps.count);
}

static bool is_at_kink(Op op, const double *arguments) {
    return op == OP_ABS ? arguments[0] == 0.0 : (op == OP_MIN || op == OP_MAX) && arguments[0] == arguments[1];
}

static void differentiate_step(Tape *tape, TapeStep *step, double value) {
    double arguments[MAX_ARITY] = {0}, first[MAX_ARITY] = {0}, second[MAX_ARITY * (MAX_ARITY + 1) / 2] = {0};
    gather_arguments(tape, step, arguments);
    bool is_singular = false;
    if (isnan(value)) {
        for (int i = 0; i < MAX_ARITY; i++)
            first[i] = second[i] = NAN;
    } else if (step->op == OP_MULTIPLY) {
        first[0] = arguments[1];
        first[1] = arguments[0];
        second[PAIR_YX] = 1.0;
    } else if (step->op == OP_POWER && step->parameter == 2.0) {
        first[0] = 2.0 * arguments[0];
        second[PAIR_XX] = 2.0;
    } else {
        operator_derivatives(step->op, step->parameter, arguments, value, first, second);
        is_singular = !isfinite(first[0] + first[1]) || is_at_kink(step->op, arguments);
    }
    step->is_singular = is_singular;
    tape->has_singular_step = tape->has_singular_step || is_singular;
    for (int i = 0; i < step->count; i++)
        tape->edges.items[step->first + i].value = first[i];
    COPY(step->second, second, PAIR_COUNT);
}

void tape_differentiate(Tape *tape) {
    if (tape->has_partials)
        return;
    tape->has_singular_step = false;
    for (int k = 0; k < tape->steps.count; k++)
        if (tape->steps.items[k].op != OP_SUM)
            differentiate_step(tape, &tape->steps.items[k], tape->values[tape->variable_count + k]);
    tape->has_partials = true;
    context_spend(tape->context, (int64_t)2 * OPERATOR_WORK * tape->steps.count);
}

void tape_reverse(Tape *tape, const double *weights) {
    tape_differentiate(tape);
    CLEAR(tape->adjoints, tape_slot_count(tape));
    for (int i = 0; i < tape->function_count; i++)
        tape->adjoints[tape->functions[i]] += weights[i];
    for (int k = tape->steps.count - 1; k >= 0; k--)
        tape_push_adjoint(tape, &tape->steps.items[k], tape->adjoints[tape->variable_count + k], tape->adjoints);
    context_spend(tape->context, tape_work(tape));
}
