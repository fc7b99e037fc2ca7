/* Passes down through the graph the directions in which each node may gain. */
#include "model/matrix/norms.h"

#include "expr/evaluate.h"
#include "model/matrix/impose.h"
#include "model/matrix/matrix.h"
#include "model/matrix/usage.h"

enum { WANTS_LOW = 1, WANTS_HIGH = 2, WANTS_EITHER = 3 };

static int impose_eigenvalue(Algebra *algebra, const SpectralNorm *norm) {
    Matrix body = matrix_scale(algebra, -1.0, norm->argument);
    Affine bound = {1.0, graph_variable(algebra->model->graph, norm->variable), 0.0};
    for (int i = 0; i < body.rows; i++)
        *matrix_at(body, i, i) = scalar_add(algebra, bound, 1.0, *matrix_at(body, i, i));
    return impose_relation(algebra, &(Relation){RELATION_SEMIDEFINITE, .body = body, .name = "lambda_max"}, false).cone;
}

int impose_spectral_norm(Algebra *algebra, const SpectralNorm *norm) {
    if (norm->is_eigenvalue)
        return impose_eigenvalue(algebra, norm);
    Matrix argument = norm->argument;
    Matrix body = matrix_zeros(algebra, argument.rows + argument.columns, argument.rows + argument.columns);
    for (int i = 0; i < body.rows; i++)
        *matrix_at(body, i, i) = (Affine){1.0, graph_variable(algebra->model->graph, norm->variable), 0.0};
    for (int j = 0; j < argument.columns; j++)
        for (int i = 0; i < argument.rows; i++)
            *matrix_at(body, argument.columns + i, j) = *matrix_at(argument, i, j);
    return impose_relation(algebra, &(Relation){RELATION_SEMIDEFINITE, .body = body, .name = "norm"}, false).cone;
}

static int through(int wants, Trend trend) {
    int reversed = (wants & WANTS_LOW ? WANTS_HIGH : 0) | (wants & WANTS_HIGH ? WANTS_LOW : 0);
    return (trend & TREND_DECREASING ? 0 : wants) | (trend & TREND_INCREASING ? 0 : reversed);
}

/* A domain is a constraint too, and may want anything. */
static void pass_down(const Graph *graph, Expr expr, const Interval *ranges, unsigned char *wants) {
    const GraphNode *node = graph_node(graph, expr);
    const Operand *operands = graph_operands(graph, expr);
    if (node->op == OP_SUM) {
        for (int i = 0; i < node->count; i++)
            wants[operands[i].node] |=
                through(wants[expr], operands[i].weight > 0.0 ? TREND_INCREASING : TREND_DECREASING);
        return;
    }
    Interval box[MAX_ARITY] = {0};
    for (int i = 0; i < node->count; i++)
        box[i] = ranges[operands[i].node];
    Shape shape =
        operator_is_total(node->op, node->parameter, box) ? operator_shape(node->op, node->parameter, box) : (Shape){0};
    for (int i = 0; i < node->count; i++)
        wants[operands[i].node] |= through(wants[expr], shape.trend[i]);
}

static bool defines_norm(const Algebra *algebra, int cone) {
    for (int k = 0; k < algebra->norms.count; k++)
        if (algebra->norms.items[k].cone == cone)
            return true;
    return false;
}

/* The largest eigenvalue rises with the diagonal. Any other entry may gain either way. */
static void note_argument(const SpectralNorm *norm, unsigned char *wants) {
    for (int j = 0; j < norm->argument.columns; j++)
        for (int i = 0; i < norm->argument.rows; i++) {
            Affine entry = *matrix_at(norm->argument, i, j);
            int on_diagonal = entry.weight > 0.0 ? WANTS_LOW : WANTS_HIGH;
            if (!scalar_is_number(entry))
                wants[entry.node] |= norm->is_eigenvalue && i == j ? on_diagonal : WANTS_EITHER;
        }
}

static void note_roots(const Algebra *algebra, unsigned char *wants) {
    const Model *model = algebra->model;
    wants[model->objective] |= model->maximize ? WANTS_HIGH : WANTS_LOW;
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *row = &model->constraints.items[i];
        if (!row->is_cut)
            wants[row->body] |= (isfinite(row->lower) ? WANTS_HIGH : 0) | (isfinite(row->upper) ? WANTS_LOW : 0);
    }
    for (int k = 0; k < model->cones.count; k++) {
        const ConicConstraint *cone = &model->cones.items[k];
        if (cone->is_cut || defines_norm(algebra, k))
            continue;
        for (const ConeEntry *entry = cone->entries; entry < cone->entries + cone->count; entry++)
            wants[entry->body] |= entry->row == entry->column ? WANTS_HIGH : WANTS_EITHER;
    }
    for (int k = 0; k < algebra->norms.count; k++)
        note_argument(&algebra->norms.items[k], wants);
}

static void require_sound_use(const Algebra *algebra, const SpectralNorm *norm, int wants) {
    double least = norm->is_eigenvalue ? -INFINITY : 0.0;
    if ((wants & WANTS_HIGH) || algebra->model->variables.items[norm->variable].lower > least)
        context_raise(algebra->context, LEADLINE_ERROR_UNSUPPORTED, "%s",
                      norm->is_eigenvalue ? "the largest eigenvalue can only be minimised or bounded from above, "
                                            "and the least only maximised or bounded from below"
                                          : "the 2-norm of a matrix can only be minimised or bounded from above; "
                                            "the Frobenius norm can be used anywhere");
}

void require_sound_norms(Algebra *algebra) {
    const Model *model = algebra->model;
    const Graph *graph = model->graph;
    if (algebra->norms.count == 0)
        return;
    unsigned char *wants = ALLOCATE(algebra->arena, unsigned char, graph->nodes.count);
    Interval *ranges = ALLOCATE(algebra->arena, Interval, graph->nodes.count);
    enclose_graph(graph, model_box(algebra->arena, model), ranges);
    note_roots(algebra, wants);
    for (Expr expr = graph->nodes.count - 1; expr >= 0; expr--) {
        const SpectralNorm *norm = node_spectral_norm(algebra, expr);
        if (norm)
            require_sound_use(algebra, norm, wants[expr]);
        if (wants[expr] && graph_node(graph, expr)->count > 0)
            pass_down(graph, expr, ranges, wants);
    }
}
