#include "global/outer_approximation.h"

#include "global/cuts/separation.h"
#include "global/heuristics/heuristics.h"

static const int64_t LOCAL_WORK = 20000000;
/* Separators need a violated point, so they get one this share of the way from the NLP's solution to the LP's. */
static const double STEP = 1e-2, LEAST_VIOLATION = 1e-9;

int cut_at_local_optimum(Search *search) {
    const Lifted *lifted = search->lifted;
    if (!lifted->is_convex || search->integer_count == 0 || search->conic ||
        lifted->relaxed_count == lifted->variable_count)
        return 0;
    search->heuristics->local_optimum = NULL;
    solve_locally(search, search->x, lifted->box.items, search->context->work + LOCAL_WORK, "local solve");
    if (!search->heuristics->local_optimum)
        return 0;
    Arena *arena = arena_create(search->arena);
    double *point = ALLOCATE(arena, double, lifted->columns.count);
    lift_point(lifted, search->heuristics->local_optimum, ALLOCATE(arena, double, lifted->graph->nodes.count), point);
    for (int j = 0; j < lifted->relaxed_count; j++)
        point[j] = isnan(point[j]) ? search->x[j] : point[j] + STEP * (search->x[j] - point[j]);
    int count = separate(search, &(Round){.x = point, .least_violation = LEAST_VIOLATION});
    arena_destroy(arena);
    return count;
}
