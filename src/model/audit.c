#include "model/audit.h"

#include <stdio.h>

#include "base/text.h"
#include "model/cone_check.h"

enum { DESCRIPTION_CAPACITY = 400, MOST_NAMED_MEMBERS = 4 };

typedef struct Auditor {
    Arena *arena;
    const Model *model;
    Checker *checker;
    Audit audit;
    Text description; /* of the violation to be added next */
    char buffer[DESCRIPTION_CAPACITY], name[NAME_CAPACITY];
} Auditor;

static void describe(Auditor *auditor, const char *words, double value) {
    text_append(&auditor->description, "%s", words);
    text_append_real(&auditor->description, value + 0.0);
}

static void add_violation(Auditor *auditor, leadline_violation_kind kind, int item, double amount, const char *name) {
    Violation violation = {kind, item, amount, arena_string(auditor->arena, name),
                           arena_string(auditor->arena, auditor->buffer)};
    LIST_PUSH(auditor->arena, auditor->audit.violations, violation);
    auditor->description = text_start(auditor->buffer, sizeof auditor->buffer);
}

/* Returns how far the value is outside. */
static double describe_range(Auditor *auditor, double value, double lower, double upper) {
    describe(auditor, "is ", value);
    if (lower == upper)
        describe(auditor, ", but must equal ", lower);
    else if (lower - value > value - upper)
        describe(auditor, ", below its lower bound ", lower);
    else
        describe(auditor, ", above its upper bound ", upper);
    return max_real(lower - value, value - upper);
}

static double *audit_variables(Auditor *auditor, const double *given) {
    const Model *model = auditor->model;
    double *x = DUPLICATE(auditor->arena, double, given, model->variables.count);
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *variable = &model->variables.items[j];
        bool is_near_whole = variable->is_integer && distance_to_integer(x[j]) <= INTEGRALITY_TOLERANCE;
        if (is_near_whole)
            x[j] = rint(x[j]);
        if (max_real(variable->lower - x[j], x[j] - variable->upper) > FEASIBILITY_TOLERANCE)
            add_violation(auditor, LEADLINE_VIOLATED_BOUND, j,
                          describe_range(auditor, x[j], variable->lower, variable->upper),
                          model_variable_name(model, j, auditor->name));
        else if (!variable->is_integer)
            snap_to_variable(variable, &x[j]);
    }
    for (int j = 0; j < model->variables.count; j++) {
        if (!model->variables.items[j].is_integer || is_whole(x[j]))
            continue;
        describe(auditor, "is ", x[j]);
        text_append(&auditor->description, ", but must be a whole number");
        add_violation(auditor, LEADLINE_VIOLATED_INTEGRALITY, j, distance_to_integer(x[j]),
                      model_variable_name(model, j, auditor->name));
    }
    return x;
}

static void audit_constraints(Auditor *auditor) {
    const Model *model = auditor->model;
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *constraint = &model->constraints.items[i];
        double value = auditor->checker->values[constraint->body];
        if (isfinite(value) && constraint_violation(auditor->checker, constraint) > FEASIBILITY_TOLERANCE)
            add_violation(auditor, LEADLINE_VIOLATED_CONSTRAINT, i,
                          describe_range(auditor, value, constraint->lower, constraint->upper),
                          model_constraint_name(model, i, auditor->name));
    }
}

static void describe_set(Auditor *auditor, const OrderedSet *set, const double *x) {
    text_append(&auditor->description, "allows %s, but has",
                set->order == 1 ? "one nonzero member" : "two neighbouring nonzero members");
    int named = 0;
    for (const Entry *member = set->members; member < set->members + set->count; member++)
        if (fabs(x[member->index]) > FEASIBILITY_TOLERANCE && named++ < MOST_NAMED_MEMBERS)
            text_append(&auditor->description, "%s %.60s", named > 1 ? "," : "",
                        model_variable_name(auditor->model, member->index, auditor->name));
    if (named > MOST_NAMED_MEMBERS)
        text_append(&auditor->description, " and %d more", named - MOST_NAMED_MEMBERS);
}

static void audit_sets(Auditor *auditor, const double *x) {
    for (int k = 0; k < auditor->model->ordered_sets.count; k++) {
        const OrderedSet *set = &auditor->model->ordered_sets.items[k];
        double amount = ordered_set_violation(set, x);
        if (amount <= FEASIBILITY_TOLERANCE)
            continue;
        describe_set(auditor, set, x);
        (void)snprintf(auditor->name, sizeof auditor->name, "set[%d]", k);
        add_violation(auditor, LEADLINE_VIOLATED_ORDERED_SET, k, amount, auditor->name);
    }
}

/* NO_EXPR if every entry is defined. */
static Expr undefined_entry(const Auditor *auditor, const ConicConstraint *cone) {
    for (int e = 0; e < cone->count; e++)
        if (!isfinite(auditor->checker->values[cone->entries[e].body]))
            return cone->entries[e].body;
    return NO_EXPR;
}

static void audit_cones(Auditor *auditor) {
    Checker *checker = auditor->checker;
    for (int k = 0; k < auditor->model->cones.count; k++) {
        const ConicConstraint *cone = &auditor->model->cones.items[k];
        if (cone->is_cut || undefined_entry(auditor, cone) != NO_EXPR ||
            cone_violation(checker, cone) <= FEASIBILITY_TOLERANCE)
            continue;
        double margin = cone_margin(checker->context, cone, checker->values, checker->dense);
        if (cone->kind == CONE_SEMIDEFINITE)
            describe(auditor, "is not positive semidefinite: its least eigenvalue is ", margin);
        else
            describe(auditor, "has a norm that exceeds its bound by ", -margin);
        add_violation(auditor, LEADLINE_VIOLATED_CONE, k, isnan(margin) ? INFINITY : -margin,
                      model_cone_name(auditor->model, k, auditor->name));
    }
}

/* One that makes the node undefined; NO_EXPR if the fault is the node's own. */
static Expr undefined_operand(const Auditor *auditor, Expr expr) {
    const double *values = auditor->checker->values;
    const GraphNode *node = graph_node(auditor->model->graph, expr);
    for (int i = 0; i < node->count; i++) {
        const Operand *operands = graph_operands(auditor->model->graph, expr);
        bool is_needed = node->op != OP_IF || i == 0 || (i == 1) == (values[operands[0].node] != 0.0);
        if (is_needed && !isfinite(values[operands[i].node]))
            return operands[i].node;
    }
    return NO_EXPR;
}

static void add_undefined(Auditor *auditor, leadline_violation_kind kind, int item, Expr expr, const char *name) {
    const Graph *graph = auditor->model->graph;
    for (Expr operand = expr; operand != NO_EXPR; operand = undefined_operand(auditor, expr))
        expr = operand;
    const GraphNode *node = graph_node(graph, expr);
    if (node->op <= OP_SUM) {
        text_append(&auditor->description, "is undefined: a sum overflows");
    } else {
        text_append(&auditor->description, "is undefined: %s(", operator_name(node->op));
        for (int i = 0; i < node->count; i++)
            describe(auditor, i > 0 ? ", " : "", auditor->checker->values[graph_operands(graph, expr)[i].node]);
        if (node->op == OP_POWER)
            describe(auditor, ", ", node->parameter);
        text_append(&auditor->description, ") has no finite value");
    }
    add_violation(auditor, kind, item, INFINITY, name);
}

static void audit_domains(Auditor *auditor) {
    const Model *model = auditor->model;
    const double *values = auditor->checker->values;
    for (int i = 0; i < model->constraints.count; i++)
        if (!model->constraints.items[i].is_cut && !isfinite(values[model->constraints.items[i].body]))
            add_undefined(auditor, LEADLINE_UNDEFINED_CONSTRAINT, i, model->constraints.items[i].body,
                          model_constraint_name(model, i, auditor->name));
    for (int k = 0; k < model->cones.count; k++) {
        Expr entry = undefined_entry(auditor, &model->cones.items[k]);
        if (!model->cones.items[k].is_cut && entry != NO_EXPR)
            add_undefined(auditor, LEADLINE_UNDEFINED_CONE, k, entry, model_cone_name(model, k, auditor->name));
    }
    if (isfinite(values[model->objective]))
        auditor->audit.objective = values[model->objective];
    else
        add_undefined(auditor, LEADLINE_UNDEFINED_OBJECTIVE, 0, model->objective, "objective");
}

Audit audit_point(Arena *arena, const Model *model, const double *given) {
    Arena *scratch = arena_create(arena);
    Auditor auditor = {arena, model, checker_create(scratch, model), .audit.objective = NAN};
    auditor.description = text_start(auditor.buffer, sizeof auditor.buffer);
    double *x = audit_variables(&auditor, given);
    checker_evaluate(auditor.checker, x);
    audit_constraints(&auditor);
    audit_sets(&auditor, x);
    audit_cones(&auditor);
    audit_domains(&auditor);
    arena_free(arena, x);
    arena_destroy(scratch);
    return auditor.audit;
}
