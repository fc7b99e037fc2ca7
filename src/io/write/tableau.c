#include "io/write/tableau.h"

#include <limits.h>
#include <stdio.h>

#include "io/draft.h"
#include "io/switches.h"

typedef struct Builder {
    Tableau *tableau;
    const Export *export;
    Expander *expander;
    bool (*takes_range)(double lower, double upper);
} Builder;

void sink_bound(Sink *sink, double bound) {
    if (isfinite(bound))
        sink_real(sink, bound + 0.0);
    else
        sink_text(sink, bound > 0.0 ? "1e30" : "-1e30");
}

/* The lowest node that is to blame for the expression being more than quadratic. */
static Expr first_nonlinear_node(const Builder *builder, Expr expr) {
    const Graph *graph = builder->export->model->graph;
    for (int i = 0; i < graph_node(graph, expr)->count;) {
        Expr operand = graph_operands(graph, expr)[i++].node;
        if (expander_degree(builder->expander, operand) == DEGREE_NONLINEAR) {
            expr = operand;
            i = 0;
        }
    }
    return expr;
}

static void require_quadratic(const Builder *builder, Expr body, const char *name) {
    if (expander_degree(builder->expander, body) < DEGREE_NONLINEAR)
        return;
    Op op = graph_node(builder->export->model->graph, first_nonlinear_node(builder, body))->op;
    char role[ROLE_CAPACITY];
    if (op == OP_MULTIPLY || op == OP_POWER || op == OP_SUM)
        export_refuse(builder->export, "%s, which is neither linear nor quadratic: write .nl instead",
                      describe_role(name, role));
    export_refuse(builder->export, "%s, which uses the operator %s: write .nl instead", describe_role(name, role),
                  operator_name(op));
}

static Quadratic multiply_out(const Builder *builder, Expr body, const char *name) {
    Arena *arena = builder->export->arena;
    const Graph *graph = builder->export->model->graph;
    require_quadratic(builder, body, name);
    Quadratic terms = *expand_quadratic(builder->expander, body, INT_MAX);
    Entry *linear = terms.linear.items = DUPLICATE(arena, Entry, terms.linear.items, terms.linear.count);
    Product *products = terms.products.items = DUPLICATE(arena, Product, terms.products.items, terms.products.count);
    bool is_finite = isfinite(terms.constant);
    for (int k = 0; k < terms.linear.count; k++) {
        linear[k].index = graph_variable_index(graph, linear[k].index);
        is_finite &= isfinite(linear[k].value) != 0;
    }
    sort_entries_by_index(linear, terms.linear.count);
    for (int k = 0; k < terms.products.count; k++) {
        int left = graph_variable_index(graph, products[k].left),
            right = graph_variable_index(graph, products[k].right);
        products[k] = (Product){min_int(left, right), max_int(left, right), products[k].weight};
        is_finite &= isfinite(2.0 * products[k].weight) != 0; /* both formats double some */
    }
    char role[ROLE_CAPACITY];
    if (!is_finite)
        export_refuse(builder->export, "%s, whose coefficients overflow when it is multiplied out",
                      describe_role(name, role));
    return terms;
}

/* A huge bound on its own side reads back as none, which is what its author means by it. */
static void require_readable_bounds(const Export *export, const char *name, double lower, double upper) {
    if (widen_bound(lower) == INFINITY || widen_bound(upper) == -INFINITY)
        export_refuse(export, "the bounds of '%.*s', since it takes 1e20 and more as infinite: write .nl instead",
                      QUOTED(span_of(name)));
}

static const char *with_suffix(Arena *arena, const char *name, const char *suffix) {
    size_t capacity = strlen(name) + strlen(suffix) + 1;
    char *joined = ALLOCATE(arena, char, capacity);
    (void)snprintf(joined, capacity, "%s%s", name, suffix);
    return joined;
}

static void add_row(const Builder *builder, Expr body, double lower, double upper, const char *name) {
    Arena *arena = builder->export->arena;
    Quadratic terms = multiply_out(builder, body, name);
    lower -= terms.constant;
    upper -= terms.constant;
    terms.constant = 0.0;
    require_readable_bounds(builder->export, name, lower, upper);
    lower = widen_bound(lower);
    upper = widen_bound(upper);
    if (!isfinite(lower) || !isfinite(upper) || lower == upper || builder->takes_range(lower, upper)) {
        LIST_PUSH(arena, builder->tableau->rows, (TableauRow){name, lower, upper, terms});
        return;
    }
    TableauRow first = {with_suffix(arena, name, "_lower"), lower, INFINITY, terms};
    TableauRow second = {with_suffix(arena, name, "_upper"), -INFINITY, upper, terms};
    LIST_PUSH(arena, builder->tableau->rows, first);
    LIST_PUSH(arena, builder->tableau->rows, second);
}

/* g[0] >= 0 and ‖g[1 ..]‖² <= g[0]², which is how solvers of these formats recognise a cone. */
static void add_cone(const Builder *builder, const ConicConstraint *cone) {
    Arena *arena = builder->export->arena;
    Graph *graph = builder->export->model->graph;
    bool has_head = cone->count > 0 && cone->entries[0].row == 0;
    if (has_head)
        add_row(builder, cone->entries[0].body, 0.0, INFINITY,
                cone->count > 1 ? with_suffix(arena, cone->name, "_head") : cone->name);
    if (cone->count == has_head)
        return;
    Operand *squares = ALLOCATE(arena, Operand, cone->count);
    for (int e = 0; e < cone->count; e++)
        squares[e] =
            (Operand){graph_unary(graph, OP_POWER, 2.0, cone->entries[e].body), has_head && e == 0 ? -1.0 : 1.0};
    add_row(builder, graph_sum(graph, 0.0, squares, cone->count), -INFINITY, 0.0, cone->name);
}

/* Undoes what the readers make of a semi-continuous variable. Returns whether the constraint was that. */
static bool restore_semicontinuous(const Builder *builder, const Constraint *constraint) {
    double least = 0.0;
    int variable = find_semicontinuous(builder->export->model, constraint, &least);
    if (variable < 0 || builder->tableau->columns[variable].is_semicontinuous || widen_bound(least) != least)
        return false;
    builder->tableau->columns[variable].lower = least;
    builder->tableau->columns[variable].is_semicontinuous = true;
    return true;
}

static void add_columns(Tableau *tableau) {
    const Model *model = tableau->export->model;
    tableau->column_count = model->variables.count;
    tableau->columns = ALLOCATE(tableau->export->arena, TableauColumn, model->variables.count);
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *variable = &model->variables.items[j];
        require_readable_bounds(tableau->export, variable->name, variable->lower, variable->upper);
        tableau->columns[j] = (TableauColumn){variable->name, widen_bound(variable->lower),
                                              widen_bound(variable->upper), .is_integer = variable->is_integer};
    }
}

static void fit_names(Tableau *tableau, const Spelling *spelling) {
    Arena *arena = tableau->export->arena;
    int row_count = tableau->rows.count;
    const char **names = ALLOCATE(arena, const char *, max_int(tableau->column_count, row_count));
    for (int j = 0; j < tableau->column_count; j++)
        names[j] = tableau->columns[j].name;
    make_labels(arena, spelling, names, tableau->column_count);
    for (int j = 0; j < tableau->column_count; j++)
        tableau->columns[j].name = names[j];

    /* The objective comes last, so that it is the one to give way. */
    for (int i = 0; i < row_count; i++)
        names[i] = tableau->rows.items[(i + 1) % row_count].name;
    make_labels(arena, spelling, names, row_count);
    for (int i = 0; i < row_count; i++)
        tableau->rows.items[(i + 1) % row_count].name = names[i];
}

Tableau *tableau_create(const Export *export, const Spelling *spelling,
                        bool (*takes_range)(double lower, double upper)) {
    const Model *model = export->model;
    Tableau *tableau = ALLOCATE(export->arena, Tableau, 1);
    tableau->export = export;
    Builder builder = {tableau, export, expander_create(export->arena, model->graph), takes_range};
    add_columns(tableau);
    TableauRow objective = {"obj", -INFINITY, INFINITY, multiply_out(&builder, model->objective, NULL)};
    LIST_PUSH(export->arena, tableau->rows, objective);
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *constraint = &model->constraints.items[i];
        if (!restore_semicontinuous(&builder, constraint))
            add_row(&builder, constraint->body, constraint->lower, constraint->upper, constraint->name);
    }
    for (int k = 0; k < model->cones.count; k++)
        add_cone(&builder, &model->cones.items[k]);
    fit_names(tableau, spelling);
    return tableau;
}
