/* Lifting imposes the domain of every term, but the branch of an if-then-else that is not chosen may be undefined. So
 * inside a branch, each operand that can leave its operator's domain is replaced by a harmless constant wherever the
 * branch is not chosen: if c then log(x) becomes if c then log(if c then x else 1). The value does not change. */
#include "expr/evaluate.h"
#include "global/lift/lifter.h"

typedef struct Guards {
    Arena *arena;
    Graph *graph;
    const Interval *box;
    LIST(Interval) ranges;
    LIST(bool) marks;
    IntList images, reached;
    OperandList operands;
} Guards;

static void note_new_nodes(Guards *guards) {
    for (Expr expr = guards->ranges.count; expr < guards->graph->nodes.count; expr++) {
        Interval range = enclose_node(guards->graph, expr, guards->box, guards->ranges.items);
        LIST_PUSH(guards->arena, guards->ranges, range);
        LIST_PUSH(guards->arena, guards->marks, false);
        LIST_PUSH(guards->arena, guards->images, expr);
    }
}

static void load_operands(Guards *guards, Expr expr, const Expr *images) {
    guards->operands.count = 0;
    for (int i = 0; i < graph_node(guards->graph, expr)->count; i++) {
        Operand operand = graph_operands(guards->graph, expr)[i];
        LIST_PUSH(guards->arena, guards->operands, (Operand){images[operand.node], operand.weight});
    }
}

static Expr rebuild(Guards *guards, Expr expr, const Operand *operands) {
    GraphNode node = *graph_node(guards->graph, expr);
    if (node.count == 0)
        return expr;
    if (node.op == OP_SUM)
        return graph_sum(guards->graph, node.parameter, operands, node.count);
    Expr nodes[MAX_ARITY];
    for (int i = 0; i < node.count; i++)
        nodes[i] = operands[i].node;
    return graph_apply(guards->graph, node.op, node.parameter, nodes);
}

static bool may_be_undefined(Guards *guards, Expr expr) {
    const GraphNode *node = graph_node(guards->graph, expr);
    if (node->count == 0 || node->op == OP_SUM || node->op == OP_IF)
        return false;
    Interval ranges[MAX_ARITY];
    for (int i = 0; i < node->count; i++) {
        ranges[i] = guards->ranges.items[graph_operands(guards->graph, expr)[i].node];
        if (interval_is_empty(ranges[i]))
            return true;
    }
    return !operator_is_total(node->op, node->parameter, ranges);
}

static Expr guard_branch(Guards *guards, Expr branch, Expr condition, bool when) {
    Graph *graph = guards->graph;
    note_new_nodes(guards);
    graph_reach(guards->arena, graph, &branch, 1, guards->marks.items, &guards->reached);
    for (int k = 0; k < guards->reached.count; k++) {
        Expr expr = guards->reached.items[k];
        load_operands(guards, expr, guards->images.items);
        Op op = graph_node(graph, expr)->op;
        for (int i = 0; may_be_undefined(guards, expr) && i < guards->operands.count; i++) {
            Expr *operand = &guards->operands.items[i].node;
            Expr harmless = graph_constant(graph, op == OP_ATANH || op == OP_ERFINV ? 0.0 : op == OP_ACOTH ? 2.0 : 1.0);
            *operand = graph_apply(graph, OP_IF, 0.0,
                                   (Expr[]){condition, when ? *operand : harmless, when ? harmless : *operand});
        }
        guards->images.items[expr] = rebuild(guards, expr, guards->operands.items);
    }
    context_spend(arena_context(guards->arena), 20 * (int64_t)guards->reached.count);
    return guards->images.items[branch];
}

void guard_branches(Arena *arena, Graph *graph, const Interval *box, Expr *roots, int root_count) {
    int count = graph->nodes.count;
    Expr first = 0;
    while (first < count && graph_node(graph, first)->op != OP_IF)
        first++;
    if (first == count)
        return;
    Guards guards = {.arena = arena, .graph = graph, .box = box};
    guards.operands = (OperandList){ALLOCATE(arena, Operand, MAX_ARITY), 0, MAX_ARITY};
    Expr *guarded = ALLOCATE(arena, Expr, count);
    for (Expr expr = 0; expr < count; expr++) {
        if (arena_context(arena)->stopped) /* no node will be processed */
            return;
        if (graph_node(graph, expr)->op != OP_IF) {
            load_operands(&guards, expr, guarded);
            guarded[expr] = rebuild(&guards, expr, guards.operands.items);
            continue;
        }
        const Operand *operands = graph_operands(graph, expr);
        Expr parts[3] = {guarded[operands[0].node], guarded[operands[1].node], guarded[operands[2].node]};
        parts[1] = guard_branch(&guards, parts[1], parts[0], true);
        parts[2] = guard_branch(&guards, parts[2], parts[0], false);
        guarded[expr] = graph_apply(graph, OP_IF, 0.0, parts);
    }
    for (int i = 0; i < root_count; i++)
        roots[i] = guarded[roots[i]];
}
