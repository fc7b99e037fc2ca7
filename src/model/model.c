#include "model/model.h"

#include <stdio.h>
#include <stdlib.h>

Model *model_create(Arena *arena) {
    Model *model = ALLOCATE(arena, Model, 1);
    model->arena = arena;
    model->graph = graph_create(arena);
    model->objective = graph_constant(model->graph, 0.0);
    return model;
}

Model *model_copy(Arena *arena, const Model *original) {
    Model *model = ALLOCATE(arena, Model, 1);
    *model = (Model){arena, graph_copy(arena, original->graph), .objective = original->objective,
                     .maximize = original->maximize};
    for (int j = 0; j < original->variables.count; j++) {
        Variable variable = original->variables.items[j];
        variable.name = arena_string(arena, variable.name);
        LIST_PUSH(arena, model->variables, variable);
    }
    for (int i = 0; i < original->constraints.count; i++) {
        Constraint constraint = original->constraints.items[i];
        constraint.name = arena_string(arena, constraint.name);
        LIST_PUSH(arena, model->constraints, constraint);
    }
    for (int k = 0; k < original->cones.count; k++) {
        ConicConstraint cone = original->cones.items[k];
        cone.name = arena_string(arena, cone.name);
        cone.entries = DUPLICATE(arena, ConeEntry, cone.entries, cone.count);
        LIST_PUSH(arena, model->cones, cone);
    }
    for (int k = 0; k < original->ordered_sets.count; k++) {
        const OrderedSet *set = &original->ordered_sets.items[k];
        model_add_ordered_set(model, set->order, set->priority, set->members, set->count);
    }
    return model;
}

int model_add_variable(Model *model, double lower, double upper, bool is_integer, const char *name) {
    Variable variable = {lower, upper, .start = NAN, .is_integer = is_integer,
                         .name = arena_string(model->arena, name)};
    LIST_PUSH(model->arena, model->variables, variable);
    return model->variables.count - 1;
}

int model_add_constraint(Model *model, Expr body, double lower, double upper, const char *name) {
    Constraint constraint = {body, lower, upper, .dual_start = NAN, .name = arena_string(model->arena, name)};
    LIST_PUSH(model->arena, model->constraints, constraint);
    return model->constraints.count - 1;
}

int model_add_ordered_set(Model *model, int order, int priority, const Entry *members, int count) {
    OrderedSet set = {order, priority, count, DUPLICATE(model->arena, Entry, members, count)};
    sort_entries_by_value(set.members, count);
    LIST_PUSH(model->arena, model->ordered_sets, set);
    return model->ordered_sets.count - 1;
}

static int compare_places(const void *left, const void *right) {
    const ConeEntry *a = left, *b = right;
    return a->row != b->row ? a->row - b->row : a->column - b->column;
}

int model_add_cone(Model *model, ConeKind kind, int size, const ConeEntry *entries, int count, const char *name) {
    ConicConstraint cone = {kind, size, count, DUPLICATE(model->arena, ConeEntry, entries, count),
                            .name = arena_string(model->arena, name)};
    qsort(cone.entries, (size_t)count, sizeof(ConeEntry), compare_places);
    LIST_PUSH(model->arena, model->cones, cone);
    return model->cones.count - 1;
}

static const char *name_or_index(const char *name, char letter, int index, char buffer[NAME_CAPACITY]) {
    if (name)
        return name;
    (void)snprintf(buffer, NAME_CAPACITY, "%c[%d]", letter, index);
    return buffer;
}

int model_add_norm_row(Model *model, const ConicConstraint *cone) {
    Graph *graph = model->graph;
    Operand *squares = ALLOCATE(model->arena, Operand, cone->count), sides[2];
    int square_count = 0, side_count = 0;
    for (int e = 0; e < cone->count; e++) {
        if (cone->entries[e].row == 0)
            sides[side_count++] = (Operand){cone->entries[e].body, 1.0};
        else
            squares[square_count++] = (Operand){graph_unary(graph, OP_POWER, 2.0, cone->entries[e].body), 1.0};
    }
    if (square_count > 0)
        sides[side_count++] =
            (Operand){graph_unary(graph, OP_SQRT, 0.0, graph_sum(graph, 0.0, squares, square_count)), -1.0};
    int row = model_add_constraint(model, graph_sum(graph, 0.0, sides, side_count), 0.0, INFINITY, cone->name);
    model->constraints.items[row].is_cut = cone->is_cut;
    return row;
}

const char *model_variable_name(const Model *model, int index, char buffer[NAME_CAPACITY]) {
    return name_or_index(model->variables.items[index].name, 'x', index, buffer);
}

const char *model_constraint_name(const Model *model, int index, char buffer[NAME_CAPACITY]) {
    return name_or_index(model->constraints.items[index].name, 'c', index, buffer);
}

const char *model_cone_name(const Model *model, int index, char buffer[NAME_CAPACITY]) {
    return name_or_index(model->cones.items[index].name, 'G', index, buffer);
}

Interval *model_box(Arena *arena, const Model *model) {
    Interval *box = ALLOCATE(arena, Interval, model->variables.count);
    for (int j = 0; j < model->variables.count; j++)
        box[j] = (Interval){model->variables.items[j].lower, model->variables.items[j].upper};
    return box;
}

bool model_is_discrete(const Model *model) {
    for (int j = 0; j < model->variables.count; j++)
        if (model->variables.items[j].is_integer)
            return true;
    return model->ordered_sets.count > 0;
}

bool model_has_cuts(const Model *model) {
    for (int i = 0; i < model->constraints.count; i++)
        if (model->constraints.items[i].is_cut)
            return true;
    for (int k = 0; k < model->cones.count; k++)
        if (model->cones.items[k].is_cut)
            return true;
    return false;
}

void cone_dense_value(const ConicConstraint *cone, const double *node_values, double *dense) {
    size_t size = (size_t)cone->size;
    CLEAR(dense, cone_dense_count(cone));
    for (int e = 0; e < cone->count; e++) {
        size_t row = (size_t)cone->entries[e].row, column = (size_t)cone->entries[e].column;
        dense[column * size + row] = node_values[cone->entries[e].body];
        if (cone->kind == CONE_SEMIDEFINITE)
            dense[row * size + column] = dense[column * size + row];
    }
}
