/* Lifting imposes the domain of every term, but the branch of an if-then-else that is not chosen may be undefined. So
 * inside a branch, each operand that can leave its operator's domain is replaced by a harmless constant wherever the
 * branch is not chosen: if c then log(x) becomes if c then log(if c then x else 1). The value does not change.
 *
 * The walk goes from the roots down, and folds the conditions on its way into one, so a chain of them costs its length.
 */
#include "expr/evaluate.h"
#include "global/lift/lifter.h"

/* Where a node is needed: where the truth of the condition is `when`, or everywhere for NO_EXPR. */
typedef struct Path {
    Expr condition;
    bool when;
} Path;

/* A node that waits for its operands, whose images gather on the stack from `first` on. */
typedef struct Frame {
    Expr expr;
    Path path;
    int first, visit;
} Frame;

typedef struct Guards {
    Arena *arena;
    Graph *graph;
    const Interval *box;
    LIST(Interval) ranges;
    bool *is_risky; /* for each of the original nodes: it, or one under it, may be undefined */
    Graph *visits;  /* used only to number the pairs of a node and a path */
    IntList images; /* of each pair */
    LIST(Frame) frames;
    OperandList operands;
} Guards;

static Interval range_of(Guards *guards, Expr expr) {
    while (guards->ranges.count <= expr) {
        Interval range = enclose_node(guards->graph, guards->ranges.count, guards->box, guards->ranges.items);
        LIST_PUSH(guards->arena, guards->ranges, range);
    }
    return guards->ranges.items[expr];
}

static bool may_be_undefined(Guards *guards, GraphNode node, const Operand *operands) {
    if (node.op == OP_SUM || node.op == OP_IF)
        return false;
    Interval ranges[MAX_ARITY];
    for (int i = 0; i < node.count; i++) {
        ranges[i] = range_of(guards, operands[i].node);
        if (interval_is_empty(ranges[i]))
            return true;
    }
    return !operator_is_total(node.op, node.parameter, ranges);
}

static void find_risks(Guards *guards) {
    const Graph *graph = guards->graph;
    bool *is_risky = guards->is_risky = ALLOCATE(guards->arena, bool, graph->nodes.count);
    for (Expr expr = 0; expr < graph->nodes.count; expr++) {
        const GraphNode *node = graph_node(graph, expr);
        for (int i = 0; i < node->count; i++)
            is_risky[expr] |= is_risky[graph_operands(graph, expr)[i].node];
        is_risky[expr] |= node->count > 0 && may_be_undefined(guards, *node, graph_operands(graph, expr));
    }
}

/* The expression on the path, and the constant off it. */
static Expr on_path(Graph *graph, Path path, Expr expr, double constant) {
    if (path.condition == NO_EXPR)
        return expr;
    Expr other = graph_constant(graph, constant);
    return graph_apply(graph, OP_IF, 0.0, (Expr[]){path.condition, path.when ? expr : other, path.when ? other : expr});
}

/* Pushes the node's image if that is known, and otherwise a frame that will. */
static void enter(Guards *guards, Expr expr, Path path) {
    Expr image = expr;
    if (guards->is_risky[expr]) {
        int visit = graph_sum(guards->visits, path.when, (Operand[]){{0, expr}, {0, path.condition}}, 2);
        while (guards->images.count <= visit)
            LIST_PUSH(guards->arena, guards->images, NO_EXPR);
        image = guards->images.items[visit];
        if (image == NO_EXPR)
            LIST_PUSH(guards->arena, guards->frames, (Frame){expr, path, guards->operands.count, visit});
    }
    if (image != NO_EXPR)
        LIST_PUSH(guards->arena, guards->operands, (Operand){image, 1.0});
}

static void enter_operand(Guards *guards, Frame frame, int index) {
    Expr operand = graph_operands(guards->graph, frame.expr)[index].node;
    Path path = frame.path;
    if (graph_node(guards->graph, frame.expr)->op == OP_IF && index > 0 && guards->is_risky[operand]) {
        bool when = index == 1;
        path = (Path){on_path(guards->graph, frame.path, guards->operands.items[frame.first].node, !when), when};
    }
    enter(guards, operand, path);
}

/* The domain is judged on the guarded operands, since off the path they take values that the originals never do. */
static Expr rebuild(Guards *guards, Frame frame) {
    Graph *graph = guards->graph;
    GraphNode node = *graph_node(graph, frame.expr);
    Operand *operands = guards->operands.items + frame.first;
    if (node.op == OP_SUM) {
        for (int i = 0; i < node.count; i++)
            operands[i].weight = graph_operands(graph, frame.expr)[i].weight;
        return graph_sum(graph, node.parameter, operands, node.count);
    }
    bool needs_guards = frame.path.condition != NO_EXPR && may_be_undefined(guards, node, operands);
    double harmless = node.op == OP_ATANH || node.op == OP_ERFINV ? 0.0 : node.op == OP_ACOTH ? 2.0 : 1.0;
    Expr nodes[MAX_ARITY] = {0};
    for (int i = 0; i < node.count; i++)
        nodes[i] = needs_guards ? on_path(graph, frame.path, operands[i].node, harmless) : operands[i].node;
    return graph_apply(graph, node.op, node.parameter, nodes);
}

/* NO_EXPR if the context stops. */
static Expr guard_root(Guards *guards, Expr root) {
    enter(guards, root, (Path){NO_EXPR, true});
    while (guards->frames.count > 0) {
        if (context_spend(arena_context(guards->arena), 20))
            return NO_EXPR;
        Frame frame = guards->frames.items[guards->frames.count - 1];
        int ready = guards->operands.count - frame.first;
        if (ready < graph_node(guards->graph, frame.expr)->count) {
            enter_operand(guards, frame, ready);
            continue;
        }
        Expr image = guards->images.items[frame.visit] = rebuild(guards, frame);
        guards->frames.count--;
        guards->operands.count = frame.first;
        LIST_PUSH(guards->arena, guards->operands, (Operand){image, 1.0});
    }
    return guards->operands.items[--guards->operands.count].node;
}

void guard_branches(Arena *arena, Graph *graph, const Interval *box, Expr *roots, int root_count) {
    Expr first = 0;
    while (first < graph->nodes.count && graph_node(graph, first)->op != OP_IF)
        first++;
    if (first == graph->nodes.count)
        return;
    Guards guards = {.arena = arena, .graph = graph, .box = box, .visits = graph_create(arena)};
    guards.ranges.capacity = graph->nodes.count;
    guards.ranges.items = ALLOCATE(arena, Interval, guards.ranges.capacity);
    guards.images = (IntList){ALLOCATE(arena, int, 1), 0, 1};
    graph_constant(guards.visits, 0.0); /* the pairs are sums over this node */
    find_risks(&guards);
    for (int i = 0; i < root_count; i++) {
        Expr guarded = guard_root(&guards, roots[i]);
        if (guarded == NO_EXPR) /* no node will be processed */
            return;
        roots[i] = guarded;
    }
}
