#include "global/quadratic/functions.h"

#include <limits.h>

static bool expand(Arena *arena, Expander *expander, Expr expr, Quadratic *body) {
    if (expander_degree(expander, expr) > DEGREE_QUADRATIC)
        return false;
    *body = *expand_quadratic(expander, expr, INT_MAX);
    body->linear.items = DUPLICATE(arena, Entry, body->linear.items, body->linear.count);
    body->products.items = DUPLICATE(arena, Product, body->products.items, body->products.count);
    body->linear.capacity = body->linear.count;
    body->products.capacity = body->products.count;
    return !arena_context(arena)->stopped;
}

bool find_quadratic_functions(Arena *arena, const Model *model, QuadraticFunctions *functions) {
    if (model->cones.count > 0 || model->ordered_sets.count > 0)
        return false;
    Arena *scratch = arena_create(arena);
    Expander *expander = expander_create(scratch, model->graph);
    *functions = (QuadraticFunctions){0};
    bool is_quadratic = expand(arena, expander, model->objective, &functions->objective.body);
    for (int i = 0; is_quadratic && i < model->constraints.count; i++) {
        const Constraint *constraint = &model->constraints.items[i];
        QuadraticFunction row = {.sides = {constraint->lower, constraint->upper}};
        is_quadratic = expand(arena, expander, constraint->body, &row.body);
        if (row.body.products.count > 0)
            LIST_PUSH(arena, functions->quadratic_rows, row);
        else
            LIST_PUSH(arena, functions->linear_rows, row);
    }
    arena_destroy(scratch);
    return is_quadratic;
}
