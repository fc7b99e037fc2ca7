/* The expression graph, freed of what depends on the variables' numbers: the order of factors, the sign of a row, and
 * the sign of a sum under an even function. Vertices are numbered as they are first needed, and described in turn. */
#include "global/symmetry/labelled_graph.h"

#include "expr/simplify.h"

/* A larger model is not worth the memory: its tree will be too shallow for symmetry to matter. */
enum { MOST_ARCS = 1000000 };
/* Operators are their own kinds. */
enum { KIND_INTEGER = OP_COUNT, KIND_PINNED, KIND_OBJECTIVE, KIND_ROW, KIND_CUT, KIND_CONE, KIND_SET, KIND_PLACE };

typedef enum Role { OF_NODE, OF_SIGNED_SUM, OF_PLACE, OF_CONE, OF_SET } Role;

/* A vertex whose arcs are still to be made. */
typedef struct Source {
    Role role;
    int index; /* a node, a cone or a set */
    double sign;
} Source;

typedef struct Drawing {
    Arena *arena;
    const Model *model;
    LabelledGraph graph;
    LIST(Source) sources;
    int *vertex_of; /* for each node; 0 until it has one */
    EntryList arcs;
    IntList factors;
} Drawing;

static int add_vertex(Drawing *drawing, Label label, Source source) {
    LIST_PUSH(drawing->arena, drawing->graph.labels, label);
    LIST_PUSH(drawing->arena, drawing->sources, source);
    return drawing->sources.count - 1;
}

/* Under a jump, even the order of a sum's terms can matter. */
static bool is_opaque(Op op) {
    return op == OP_IF || operator_jumps(op);
}

static int vertex_of(Drawing *drawing, Expr expr) {
    const GraphNode *node = graph_node(drawing->model->graph, expr);
    if (node->op == OP_VARIABLE)
        return graph_variable_index(drawing->model->graph, expr);
    if (drawing->vertex_of[expr] == 0) {
        Label label = {(int)node->op, is_opaque(node->op) ? expr : 0, {node->parameter}};
        drawing->vertex_of[expr] = add_vertex(drawing, label, (Source){OF_NODE, expr, 1.0});
    }
    return drawing->vertex_of[expr];
}

static void add_arc(Drawing *drawing, int head, double label) {
    LIST_PUSH(drawing->arena, drawing->arcs, (Entry){head, label});
}

/* sign · expr, as a sum whose constant is the label's first value. */
static int add_signed_sum(Drawing *drawing, int kind, Expr expr, double sign, double limit) {
    const GraphNode *node = graph_node(drawing->model->graph, expr);
    double constant = node->op == OP_SUM ? sign * node->parameter : 0.0;
    return add_vertex(drawing, (Label){kind, 0, {constant, limit}}, (Source){OF_SIGNED_SUM, expr, sign});
}

static void draw_terms(Drawing *drawing, Expr expr, double sign) {
    const Graph *graph = drawing->model->graph;
    if (graph_node(graph, expr)->op != OP_SUM)
        add_arc(drawing, vertex_of(drawing, expr), sign);
    for (int i = 0; graph_node(graph, expr)->op == OP_SUM && i < graph_node(graph, expr)->count; i++)
        add_arc(drawing, vertex_of(drawing, graph_operands(graph, expr)[i].node),
                sign * graph_operands(graph, expr)[i].weight);
}

static void draw_factors(Drawing *drawing, Expr product) {
    const Graph *graph = drawing->model->graph;
    IntList *pending = &drawing->factors;
    LIST_PUSH(drawing->arena, *pending, product);
    while (pending->count > 0) {
        Expr expr = pending->items[--pending->count];
        if (graph_node(graph, expr)->op != OP_MULTIPLY)
            add_arc(drawing, vertex_of(drawing, expr), 1.0);
        for (int i = 0; i < 2 && graph_node(graph, expr)->op == OP_MULTIPLY; i++)
            LIST_PUSH(drawing->arena, *pending, graph_operands(graph, expr)[i].node);
    }
}

static bool is_even(const GraphNode *node) {
    return node->op == OP_ABS || node->op == OP_COS || node->op == OP_COSH ||
           (node->op == OP_POWER && is_whole(0.5 * node->parameter));
}

/* An operand's arc has a bit for each place that it takes. */
static void draw_node(Drawing *drawing, Expr expr) {
    const Graph *graph = drawing->model->graph;
    const GraphNode *node = graph_node(graph, expr);
    if (node->count == 0 || is_opaque(node->op))
        return;
    const Operand *operands = graph_operands(graph, expr);
    if (node->op == OP_SUM) {
        draw_terms(drawing, expr, 1.0);
        return;
    }
    if (node->op == OP_MULTIPLY) {
        draw_factors(drawing, expr);
    } else if (is_even(node) && graph_node(graph, operands[0].node)->op == OP_SUM) {
        add_arc(drawing, add_signed_sum(drawing, OP_SUM, operands[0].node, 1.0, 0.0), 1.0);
        add_arc(drawing, add_signed_sum(drawing, OP_SUM, operands[0].node, -1.0, 0.0), 1.0);
    } else {
        for (int i = 0; i < node->count; i++)
            add_arc(drawing, vertex_of(drawing, operands[i].node),
                    node->op == OP_MIN || node->op == OP_MAX ? 1 : 1 << i);
    }
    drawing->arcs.count = merge_entries(drawing->arcs.items, drawing->arcs.count);
}

static void add_place(Drawing *drawing, int row, int column, Expr expr) {
    add_arc(drawing, add_vertex(drawing, (Label){KIND_PLACE, 0, {row, column}}, (Source){OF_PLACE, expr, 1.0}), 1.0);
}

/* The members of a norm may change places, and the entries of a matrix may not. */
static void draw_cone(Drawing *drawing, const ConicConstraint *cone) {
    for (int e = 0; e < cone->count; e++) {
        ConeEntry entry = cone->entries[e];
        add_place(drawing, cone->kind == CONE_SECOND_ORDER ? entry.row > 0 : entry.row, entry.column, entry.body);
    }
}

/* In the normal form, variable j is node j. */
static void draw_set(Drawing *drawing, const OrderedSet *set) {
    for (int i = 0; i < set->count; i++)
        add_place(drawing, set->order == 1 ? 0 : i, 0, set->members[i].index);
}

static void draw(Drawing *drawing, Source source) {
    if (source.role == OF_NODE)
        draw_node(drawing, source.index);
    else if (source.role == OF_SIGNED_SUM)
        draw_terms(drawing, source.index, source.sign);
    else if (source.role == OF_PLACE)
        add_arc(drawing, vertex_of(drawing, source.index), 1.0);
    else if (source.role == OF_CONE)
        draw_cone(drawing, &drawing->model->cones.items[source.index]);
    else
        draw_set(drawing, &drawing->model->ordered_sets.items[source.index]);
}

static void add_variables(Drawing *drawing) {
    const Graph *graph = drawing->model->graph;
    bool *is_pinned = ALLOCATE(drawing->arena, bool, graph->nodes.count);
    for (Expr expr = graph->nodes.count - 1; expr >= 0; expr--)
        for (int i = 0; i < graph_node(graph, expr)->count; i++)
            is_pinned[graph_operands(graph, expr)[i].node] |= is_pinned[expr] || is_opaque(graph_node(graph, expr)->op);
    for (int j = 0; j < drawing->model->variables.count; j++) {
        const Variable *variable = &drawing->model->variables.items[j];
        Label label = {
            variable->is_integer ? KIND_INTEGER : OP_VARIABLE, variable->priority, {variable->lower, variable->upper}};
        add_vertex(drawing, is_pinned[j] ? (Label){KIND_PINNED, j, {0.0}} : label, (Source){OF_NODE, j, 1.0});
    }
}

/* Each side of a row is a vertex, and a row without sides has one for its domain. */
static void add_roots(Drawing *drawing) {
    const Model *model = drawing->model;
    add_signed_sum(drawing, KIND_OBJECTIVE, model->objective, 1.0, 0.0);
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *row = &model->constraints.items[i];
        int kind = row->is_cut ? KIND_CUT : KIND_ROW;
        if (row->upper < INFINITY || row->lower == -INFINITY)
            add_signed_sum(drawing, kind, row->body, 1.0, row->upper);
        if (row->lower > -INFINITY)
            add_signed_sum(drawing, kind, row->body, -1.0, -row->lower);
    }
    for (int k = 0; k < model->cones.count; k++) {
        const ConicConstraint *cone = &model->cones.items[k];
        add_vertex(drawing, (Label){KIND_CONE, cone->size, {cone->kind, cone->is_cut}}, (Source){OF_CONE, k, 1.0});
    }
    for (int k = 0; k < model->ordered_sets.count; k++) {
        const OrderedSet *set = &model->ordered_sets.items[k];
        add_vertex(drawing, (Label){KIND_SET, set->priority, {set->order}}, (Source){OF_SET, k, 1.0});
    }
}

LabelledGraph graph_of_model(Arena *arena, const Model *model) {
    Drawing drawing = {.arena = arena, .model = model, .vertex_of = ALLOCATE(arena, int, model->graph->nodes.count)};
    add_variables(&drawing);
    add_roots(&drawing);
    for (int vertex = 0; vertex < drawing.sources.count; vertex++) {
        drawing.arcs.count = 0;
        draw(&drawing, drawing.sources.items[vertex]);
        sparse_append_line(arena, &drawing.graph.arcs, drawing.arcs.items, drawing.arcs.count);
        if (context_spend(arena_context(arena), 5 + drawing.arcs.count) ||
            sparse_entry_count(&drawing.graph.arcs) > MOST_ARCS)
            return (LabelledGraph){0};
    }
    return drawing.graph;
}
