/* Three passes over the source: upward to find its constants, downward to plan which nodes are built, and upward to
 * build them. A sum or product with one parent of its own kind is absorbed into that parent and never built, so the
 * cost is linear however deep the nesting. */
#include "expr/simplify.h"

#include "expr/evaluate.h"
#include "expr/normal/builder.h"

/* Shared sums and products are copied into their parents until the copies are this many times the source, and more. */
enum { FILL_PER_OPERAND = 10, LEAST_FILL = 1000000 };

/* A multiple is one operand times a constant, and can be part of a sum or of a product. */
typedef enum Kind { KIND_OTHER, KIND_SUM, KIND_PRODUCT, KIND_MULTIPLE } Kind;

typedef struct Plan {
    unsigned char uses;   /* by what is put in normal form, counted up to 2 */
    unsigned char kind;   /* a Kind */
    unsigned char within; /* the Kind of what the parent is part of */
    bool is_absorbed, is_copied, is_multiplier;
    Expr copy; /* as written, for use under a jump */
} Plan;

typedef struct Simplifier {
    Builder builder;
    const Graph *source;
    double *values; /* NaN unless the node is a constant */
    Plan *plans;
    Affine *images;
    EntryList stack;
} Simplifier;

bool operator_jumps(Op op) {
    return op == OP_FLOOR || op == OP_CEIL || op == OP_LESS || op == OP_LESS_EQUAL || op == OP_EQUAL;
}

bool node_is_total(const Graph *graph, Expr expr, const Interval *ranges) {
    const GraphNode *node = graph_node(graph, expr);
    if (node->op <= OP_SUM)
        return true;
    Interval box[MAX_ARITY] = {0};
    for (int i = 0; i < node->count; i++) {
        box[i] = ranges[graph_operands(graph, expr)[i].node];
        if (interval_is_empty(box[i]))
            return false;
    }
    return operator_is_total(node->op, node->parameter, box);
}

Affine variable_image(const VariableFacts *facts, int variable) {
    Affine image = facts->replacements ? facts->replacements[variable] : affine_of(variable);
    if (image.node != NO_EXPR && facts->box[image.node].lower == facts->box[image.node].upper)
        return affine_constant(image.weight * facts->box[image.node].lower + image.constant);
    return image;
}

static bool is_constant(const Simplifier *simplifier, Expr expr) {
    return !isnan(simplifier->values[expr]);
}

static void find_constants(Simplifier *simplifier) {
    const Graph *source = simplifier->source;
    for (Expr expr = 0; expr < source->nodes.count; expr++) {
        const GraphNode *node = graph_node(source, expr);
        PREFETCH_OPERANDS(source, expr + LOOKAHEAD, simplifier->values);
        if (node->op == OP_VARIABLE) {
            Affine image = variable_image(simplifier->builder.facts, graph_variable_index(source, expr));
            simplifier->images[expr] = image;
            simplifier->values[expr] = image.node == NO_EXPR ? image.constant : NAN;
            continue;
        }
        int known = 0;
        while (known < node->count && is_constant(simplifier, graph_operands(source, expr)[known].node))
            known++;
        simplifier->values[expr] = known == node->count ? evaluate_node(source, expr, NULL, simplifier->values) : NAN;
        simplifier->images[expr] = affine_constant(simplifier->values[expr]);
    }
}

/* The operand and weight of a node that is a multiple; NO_EXPR for any other. */
static Operand as_multiple(const Simplifier *simplifier, Expr expr) {
    const GraphNode *node = graph_node(simplifier->source, expr);
    const Operand *operands = graph_operands(simplifier->source, expr);
    const double *values = simplifier->values;
    if (node->op == OP_SUM && node->count == 1 && node->parameter == 0.0)
        return operands[0];
    if (node->op == OP_MULTIPLY && is_constant(simplifier, operands[0].node))
        return (Operand){operands[1].node, values[operands[0].node]};
    if (node->op == OP_MULTIPLY && is_constant(simplifier, operands[1].node))
        return (Operand){operands[0].node, values[operands[1].node]};
    if (node->op == OP_DIVIDE && isfinite(1.0 / values[operands[1].node]))
        return (Operand){operands[0].node, 1.0 / values[operands[1].node]};
    return (Operand){NO_EXPR, 0.0};
}

static Kind kind_of(const Simplifier *simplifier, Expr expr) {
    Op op = graph_node(simplifier->source, expr)->op;
    if (as_multiple(simplifier, expr).node != NO_EXPR)
        return KIND_MULTIPLE;
    if (op == OP_MULTIPLY || op == OP_DIVIDE)
        return KIND_PRODUCT;
    return op == OP_SUM ? KIND_SUM : KIND_OTHER;
}

static void plan_node(Simplifier *simplifier, Expr expr) {
    const GraphNode *node = graph_node(simplifier->source, expr);
    Plan *plan = &simplifier->plans[expr];
    PREFETCH_OPERANDS(simplifier->source, expr - LOOKAHEAD, simplifier->plans);
    PREFETCH_OPERANDS(simplifier->source, expr - LOOKAHEAD, simplifier->values);
    plan->kind = kind_of(simplifier, expr);
    plan->is_absorbed =
        plan->uses == 1 && plan->within != KIND_OTHER && (plan->kind == plan->within || plan->kind == KIND_MULTIPLE);
    plan->is_copied |= operator_jumps(node->op);
    Kind whole = plan->kind;
    if (plan->kind == KIND_MULTIPLE)
        whole = plan->is_absorbed ? plan->within : KIND_OTHER;

    for (int i = 0; i < node->count; i++) {
        Plan *operand = &simplifier->plans[graph_operands(simplifier->source, expr)[i].node];
        bool is_condition = node->op == OP_IF && i == 0;
        operand->is_copied |= plan->is_copied || is_condition;
        if (plan->uses == 0 || is_condition || operator_jumps(node->op))
            continue;
        operand->uses = operand->uses == 0 ? 1 : 2;
        /* A denominator is built on its own, since a / (b / c) must keep c from zero. */
        operand->within = node->op == OP_DIVIDE && i == 1 ? KIND_OTHER : whole;
        operand->is_multiplier |= plan->kind == KIND_MULTIPLE ? plan->is_multiplier : node->op == OP_MULTIPLY;
    }
}

static bool needs_building(const Simplifier *simplifier, Expr expr) {
    const Plan *plan = &simplifier->plans[expr];
    return (plan->uses > 0 || plan->is_copied) && !is_constant(simplifier, expr) &&
           graph_node(simplifier->source, expr)->count > 0;
}

static Expr copy_of(Simplifier *simplifier, Expr expr) {
    if (needs_building(simplifier, expr))
        return simplifier->plans[expr].copy;
    return affine_node(simplifier->builder.graph, simplifier->images[expr]);
}

static Expr copy_node(Simplifier *simplifier, Expr expr) {
    Builder *builder = &simplifier->builder;
    const GraphNode *node = graph_node(simplifier->source, expr);
    Expr nodes[MAX_ARITY] = {0};
    builder->operands.count = 0;
    for (int i = 0; i < node->count; i++) {
        Operand operand = graph_operands(simplifier->source, expr)[i];
        operand.node = copy_of(simplifier, operand.node);
        if (node->op == OP_SUM)
            LIST_PUSH(builder->arena, builder->operands, operand);
        else
            nodes[i] = operand.node;
    }
    if (node->op == OP_SUM)
        return graph_sum(builder->graph, node->parameter, builder->operands.items, node->count);
    return graph_apply(builder->graph, node->op, node->parameter, nodes);
}

static Affine build_jump(Builder *builder, Expr copy) {
    const GraphNode *node = graph_node(builder->graph, copy);
    const Operand *operands = graph_operands(builder->graph, copy);
    bool compares_equals = node->count == 2 && operands[0].node == operands[1].node;
    Interval range = compares_equals ? interval_point(node->op != OP_LESS) : builder_range(builder, copy);
    if (range.lower != range.upper)
        return affine_of(copy);
    return build_with_domain(builder, affine_constant(range.lower), affine_of(copy));
}

static void push(Simplifier *simplifier, Expr expr, double value) {
    LIST_PUSH(simplifier->builder.arena, simplifier->stack, (Entry){expr, value});
}

/* The stack holds nodes with their weights. */
static Affine build_sum(Simplifier *simplifier, Expr root) {
    Builder *builder = &simplifier->builder;
    push(simplifier, root, 1.0);
    while (simplifier->stack.count > 0) {
        Entry term = simplifier->stack.items[--simplifier->stack.count];
        const Plan *plan = &simplifier->plans[term.index];
        if (term.index != root && !plan->is_absorbed) {
            sum_add(builder, term.value, simplifier->images[term.index]);
        } else if (plan->kind == KIND_MULTIPLE) {
            Operand multiple = as_multiple(simplifier, term.index);
            push(simplifier, multiple.node, term.value * multiple.weight);
        } else {
            const GraphNode *node = graph_node(simplifier->source, term.index);
            const Operand *operands = graph_operands(simplifier->source, term.index);
            sum_add(builder, term.value, affine_constant(node->parameter));
            for (int i = node->count - 1; i >= 0; i--)
                push(simplifier, operands[i].node, term.value * operands[i].weight);
        }
    }
    return sum_finish(builder);
}

/* The stack holds nodes with their exponents, which are 1 for all that are absorbed. */
static Affine build_product(Simplifier *simplifier, Expr root) {
    Builder *builder = &simplifier->builder;
    push(simplifier, root, 1.0);
    while (simplifier->stack.count > 0) {
        Entry factor = simplifier->stack.items[--simplifier->stack.count];
        const Plan *plan = &simplifier->plans[factor.index];
        if (factor.index != root && !plan->is_absorbed) {
            product_multiply(builder, simplifier->images[factor.index], factor.value);
        } else if (plan->kind == KIND_MULTIPLE) {
            Operand multiple = as_multiple(simplifier, factor.index);
            product_multiply(builder, affine_constant(multiple.weight), 1.0);
            push(simplifier, multiple.node, 1.0);
        } else {
            const Operand *operands = graph_operands(simplifier->source, factor.index);
            bool is_quotient = graph_node(simplifier->source, factor.index)->op == OP_DIVIDE;
            push(simplifier, operands[1].node, is_quotient ? -1.0 : 1.0);
            push(simplifier, operands[0].node, 1.0);
        }
    }
    return product_finish(builder);
}

static Affine build_image(Simplifier *simplifier, Expr expr) {
    const GraphNode *node = graph_node(simplifier->source, expr);
    const Plan *plan = &simplifier->plans[expr];
    if (plan->kind == KIND_PRODUCT)
        return build_product(simplifier, expr);
    if (plan->kind != KIND_OTHER)
        return build_sum(simplifier, expr);
    if (operator_jumps(node->op))
        return build_jump(&simplifier->builder, plan->copy);

    Affine images[MAX_ARITY] = {0};
    for (int i = 0; i < node->count; i++) {
        Expr operand = graph_operands(simplifier->source, expr)[i].node;
        bool is_copied_condition = node->op == OP_IF && i == 0 && needs_building(simplifier, operand);
        images[i] = is_copied_condition ? affine_of(simplifier->plans[operand].copy) : simplifier->images[operand];
    }
    return build_function(&simplifier->builder, node->op, node->parameter, images);
}

/* In two stages: what is known of the operands, and then the nodes that they have become. */
__attribute__((always_inline)) static inline void prefetch_for_building(const Simplifier *simplifier, Expr expr) {
    const Graph *source = simplifier->source, *target = simplifier->builder.graph;
    PREFETCH_OPERANDS(source, expr + 2 * LOOKAHEAD, simplifier->images);
    PREFETCH_OPERANDS(source, expr + 2 * LOOKAHEAD, simplifier->plans);
    PREFETCH_OPERANDS(source, expr + 2 * LOOKAHEAD, simplifier->values);
    Expr ahead = min_int(expr + LOOKAHEAD, source->nodes.count - 1);
    for (int i = 0; i < min_int(graph_node(source, ahead)->count, 2); i++) {
        Expr image = simplifier->images[graph_operands(source, ahead)[i].node].node;
        if (image == NO_EXPR)
            continue;
        __builtin_prefetch(graph_node(target, image));
        __builtin_prefetch(&target->first_users.items[image]);
    }
}

static void build_node(Simplifier *simplifier, Expr expr) {
    prefetch_for_building(simplifier, expr);
    Builder *builder = &simplifier->builder;
    Plan *plan = &simplifier->plans[expr];
    if (plan->is_copied)
        plan->copy = copy_node(simplifier, expr);
    if (plan->uses == 0 || plan->is_absorbed)
        return;
    Affine image = simplifier->images[expr] = build_image(simplifier, expr);
    if (plan->is_multiplier && plan->kind == KIND_SUM && plan->uses > 1)
        builder_mark_multiplier(builder, affine_node(builder->graph, image));
}

void simplify(Arena *arena, const Graph *source, const VariableFacts *facts, const Expr *roots, int root_count,
              Graph *target, Affine *results) {
    Arena *scratch = arena_create(arena);
    int count = source->nodes.count;
    Simplifier simplifier = {.builder = {.arena = scratch, .graph = target, .facts = facts, .coefficient = 1.0},
                             .source = source,
                             .values = ALLOCATE(scratch, double, count),
                             .plans = ALLOCATE(scratch, Plan, count),
                             .images = ALLOCATE(scratch, Affine, count)};
    simplifier.builder.fill_left = LEAST_FILL + FILL_PER_OPERAND * (int64_t)source->operands.count;
    for (int j = 0; j < facts->count; j++)
        graph_variable(target, j);

    find_constants(&simplifier);
    for (int i = 0; i < root_count; i++)
        simplifier.plans[roots[i]].uses = 2;
    for (Expr expr = count - 1; expr >= 0; expr--)
        if (needs_building(&simplifier, expr))
            plan_node(&simplifier, expr);
    for (Expr expr = 0; expr < count; expr++)
        if (needs_building(&simplifier, expr))
            build_node(&simplifier, expr);
    for (int i = 0; i < root_count; i++)
        results[i] = simplifier.images[roots[i]];

    context_spend(arena_context(arena), 10 * ((int64_t)count + source->operands.count));
    arena_destroy(scratch);
}
