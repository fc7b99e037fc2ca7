#include "global/relax/relaxation.h"

/* A cost below this share of the largest can be lost in the LP's dual tolerance. */
static const double FAINT_COST_SHARE = 1e-6;

static void find_faint_costs(Relaxation *relaxation) {
    const Entry *costs = sparse_line(&relaxation->lifted->matrix, OBJECTIVE_ROW);
    int count = sparse_line_length(&relaxation->lifted->matrix, OBJECTIVE_ROW);
    double largest = 0.0;
    for (int k = 0; k < count; k++)
        largest = max_real(largest, fabs(costs[k].value));
    relaxation->faint_pull = ALLOCATE(relaxation->arena, Sides, relaxation->lifted->relaxed_count);
    for (int k = 0; k < count; k++)
        if (fabs(costs[k].value) < FAINT_COST_SHARE * largest)
            relaxation->faint_pull[costs[k].index] = costs[k].value > 0.0 ? BELOW : ABOVE;
}

/* Propagation turns a row with one entry into a bound. */
static bool is_in_lp(const Lifted *lifted, int row) {
    return lifted->rows.items[row].is_relaxed && sparse_line_length(&lifted->matrix, row) > 1;
}

Relaxation *relaxation_create(Arena *arena, const Lifted *lifted) {
    Relaxation *relaxation = ALLOCATE(arena, Relaxation, 1);
    *relaxation = (Relaxation){.arena = arena, .lifted = lifted, .cut = {.arena = arena}};
    relaxation->lp = lp_create(arena, lifted->relaxed_count);
    relaxation->box = ALLOCATE(arena, Interval, lifted->relaxed_count);
    for (int j = 0; j < lifted->relaxed_count; j++)
        relaxation->box[j] = INTERVAL_ALL;
    for (int i = 0; i < lifted->rows.count; i++) {
        LiftedRow row = lifted->rows.items[i];
        int length = sparse_line_length(&lifted->matrix, i);
        if (is_in_lp(lifted, i))
            lp_add_row(relaxation->lp, sparse_line(&lifted->matrix, i), length, row.sides.lower, row.sides.upper);
    }
    relaxation->fixed_row_count = lp_row_count(relaxation->lp);
    find_faint_costs(relaxation);
    relaxation_set_objective(relaxation);
    return relaxation;
}

void relaxation_loosen_constraints(Relaxation *relaxation, double slack) {
    relaxation->slack = slack;
    const Lifted *lifted = relaxation->lifted;
    for (int i = 0, lp_index = 0; i < lifted->rows.count; i++) {
        LiftedRow row = lifted->rows.items[i];
        if (is_in_lp(lifted, i) && row.is_constraint)
            lp_set_sides(relaxation->lp, lp_index, row.sides.lower - slack, row.sides.upper + slack);
        lp_index += is_in_lp(lifted, i);
    }
}

void relaxation_set_objective(Relaxation *relaxation) {
    const SparseMatrix *matrix = &relaxation->lifted->matrix;
    lp_clear_costs(relaxation->lp);
    for (int k = 0; k < sparse_line_length(matrix, OBJECTIVE_ROW); k++)
        lp_set_cost(relaxation->lp, sparse_line(matrix, OBJECTIVE_ROW)[k].index,
                    sparse_line(matrix, OBJECTIVE_ROW)[k].value);
}

/* Against a missing bound the safe bound counts a faint cost as zero, so the LP must see the bound that one pulls to.
 */
static double usable_lower(double bound, bool is_pulled_to) {
    return bound <= -HUGE_BOUND && !is_pulled_to ? -INFINITY : min_real(bound, HUGE_BOUND * HUGE_BOUND);
}

bool relaxation_set_bounds(Relaxation *relaxation, const Interval *box) {
    bool changed = false;
    for (int j = 0; j < relaxation->lifted->relaxed_count; j++) {
        if (box[j].lower == relaxation->box[j].lower && box[j].upper == relaxation->box[j].upper)
            continue;
        relaxation->box[j] = box[j];
        lp_set_bounds(relaxation->lp, j, usable_lower(box[j].lower, relaxation->faint_pull[j] & BELOW),
                      -usable_lower(-box[j].upper, relaxation->faint_pull[j] & ABOVE));
        changed = true;
    }
    arena_context(relaxation->arena)->work += relaxation->lifted->relaxed_count;
    return changed;
}

static bool same_ingredients(const Ingredients *a, const Ingredients *b) {
    for (int i = 0; i < MAX_ARITY; i++)
        if (a->ranges[i].lower != b->ranges[i].lower || a->ranges[i].upper != b->ranges[i].upper)
            return false;
    return true;
}

bool relaxation_row_is_global(const Relaxation *relaxation, int row) {
    if (row < relaxation->fixed_row_count)
        return true;
    const ActiveCut *active = &relaxation->cuts.items[row - relaxation->fixed_row_count];
    Ingredients at_root = recipe_ingredients(relaxation->lifted, &active->recipe, relaxation->lifted->box.items);
    return same_ingredients(&at_root, &active->made_from);
}

bool relaxation_move_to(Relaxation *relaxation, const Interval *box) {
    bool changed = relaxation_set_bounds(relaxation, box);
    Cut *cut = &relaxation->cut;
    Context *context = arena_context(relaxation->arena);
    for (int i = 0; i < relaxation->cuts.count; i++) {
        ActiveCut *active = &relaxation->cuts.items[i];
        if (active->recipe.kind == RECIPE_STORED)
            continue;
        Ingredients ingredients = recipe_ingredients(relaxation->lifted, &active->recipe, box);
        if (same_ingredients(&ingredients, &active->made_from))
            continue;
        active->made_from = ingredients;
        int row = relaxation->fixed_row_count + i;
        if (recipe_make(relaxation->lifted, &active->recipe, box, cut))
            lp_rewrite_row(relaxation->lp, row, cut->entries.items, cut->entries.count, -INFINITY, cut->limit);
        else
            lp_set_sides(relaxation->lp, row, -INFINITY, INFINITY);
        context->work += 100;
        changed = true;
    }
    context->work += 10 * relaxation->cuts.count;
    return changed;
}

bool relaxation_add(Relaxation *relaxation, Recipe recipe, const Interval *box) {
    Cut *cut = &relaxation->cut;
    if (!recipe_make(relaxation->lifted, &recipe, box, cut))
        return false;
    lp_add_row(relaxation->lp, cut->entries.items, cut->entries.count, -INFINITY, cut->limit);
    LIST_PUSH(relaxation->arena, relaxation->cuts,
              (ActiveCut){recipe, recipe_ingredients(relaxation->lifted, &recipe, box)});
    if (recipe.kind == RECIPE_STORED) {
        recipe.stored->references++;
        recipe.stored->is_in_lp = true;
    }
    arena_context(relaxation->arena)->work += 100 + 2 * cut->entries.count;
    return true;
}

void relaxation_delete_flagged(Relaxation *relaxation) {
    const bool *is_deleted = relaxation->is_deleted.items + relaxation->fixed_row_count;
    int kept = 0;
    for (int i = 0; i < relaxation->cuts.count; i++) {
        Recipe *recipe = &relaxation->cuts.items[i].recipe;
        if (!is_deleted[i]) {
            relaxation->cuts.items[kept++] = relaxation->cuts.items[i];
        } else if (recipe->kind == RECIPE_STORED) {
            recipe->stored->is_in_lp = false;
            stored_cut_release(relaxation->arena, recipe->stored);
        }
    }
    if (kept < relaxation->cuts.count)
        lp_delete_rows(relaxation->lp, relaxation->is_deleted.items);
    relaxation->cuts.count = kept;
}

void relaxation_age_cuts(Relaxation *relaxation, int age_limit) {
    int first = relaxation->fixed_row_count, old_count = 0;
    LIST_RESERVE(relaxation->arena, relaxation->is_deleted, first + relaxation->cuts.count + 1);
    for (int i = 0; i < relaxation->cuts.count; i++) {
        Recipe *recipe = &relaxation->cuts.items[i].recipe;
        bool is_slack = lp_row_state(relaxation->lp, first + i) == LP_BASIC;
        recipe->age = is_slack ? (uint8_t)min_int(recipe->age + 1, UINT8_MAX) : 0;
        relaxation->is_deleted.items[first + i] = recipe->age > age_limit;
        old_count += recipe->age > age_limit;
    }
    /* Deleting rows costs a factorisation, so it waits until there are enough of them. */
    if (10 * old_count > first + relaxation->cuts.count)
        relaxation_delete_flagged(relaxation);
}
