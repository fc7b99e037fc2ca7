#include "solve/explain/misses.h"

#include "expr/evaluate.h"
#include "model/cone_check.h"

static Miss miss_of_sides(double value, double lower, double upper) {
    bool is_low = lower - value >= value - upper;
    return (Miss){is_low ? lower - value : value - upper, is_low ? ASPECT_LOWER : ASPECT_UPPER, value};
}

static Miss miss_of_cone(Arena *arena, const ConicConstraint *cone, const double *values) {
    Context unstoppable;
    context_init(&unstoppable);
    double *scratch = ALLOCATE(arena, double, cone_scratch_count(cone));
    double margin = cone_margin(&unstoppable, cone, values, scratch);
    arena_free(arena, scratch);
    return (Miss){0.0 - margin, ASPECT_WHOLE, margin};
}

static Miss miss_of_member(Arena *arena, const Model *model, const Member *member, const double *x,
                           const double *values) {
    int index = member->index;
    if (member->is_compound)
        return (Miss){0.0, ASPECT_WHOLE, NAN};
    if (member->subject == SUBJECT_CONSTRAINT) {
        const Constraint *row = &model->constraints.items[index];
        return miss_of_sides(values[row->body], row->lower, row->upper);
    }
    if (member->subject == SUBJECT_CONE)
        return miss_of_cone(arena, &model->cones.items[index], values);
    if (member->subject == SUBJECT_ORDERED_SET)
        return (Miss){ordered_set_violation(&model->ordered_sets.items[index], x), ASPECT_WHOLE, NAN};
    if (member->aspect == ASPECT_LOWER)
        return (Miss){member->bound - x[index], ASPECT_LOWER, x[index]};
    if (member->aspect == ASPECT_UPPER)
        return (Miss){x[index] - member->bound, ASPECT_UPPER, x[index]};
    return (Miss){-INFINITY, ASPECT_WHOLE, NAN};
}

Miss *measure_misses(Arena *arena, const Members *members, const double *x) {
    const Model *model = members->model;
    Miss *misses = ALLOCATE(arena, Miss, members->list.count);
    double *values = ALLOCATE(arena, double, model->graph->nodes.count);
    evaluate_graph(model->graph, x, values);
    for (int m = 0; m < members->list.count; m++)
        misses[m] = miss_of_member(arena, model, &members->list.items[m], x, values);
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *row = &model->constraints.items[i];
        int owner = members->row_owners[i];
        if (owner >= 0 && members->list.items[owner].is_compound)
            misses[owner].amount += max_real(miss_of_sides(values[row->body], row->lower, row->upper).amount, 0.0);
    }
    arena_free(arena, values);
    return misses;
}
