/* What a waiting node keeps of its parent's LP: one header, the recipes of the cuts that were tight of late, and the
 * basis states of the columns and the fixed rows. */
#include "global/relax/relaxation.h"

/* A cut that has been slack for more nodes than this is left out. */
enum { OLDEST_KEPT = 2 };

/* The header is a recipe whose source is their number. */
int snapshot_recipe_count(Payload snapshot) {
    return snapshot.size > 0 ? ((const Recipe *)snapshot.bytes)->source : 0;
}

const Recipe *snapshot_recipes(Payload snapshot) {
    return (const Recipe *)snapshot.bytes + 1;
}

static int fixed_state_count(const Relaxation *relaxation) {
    return relaxation->lifted->relaxed_count + relaxation->fixed_row_count;
}

Payload relaxation_snapshot(Relaxation *relaxation) {
    int fixed = fixed_state_count(relaxation), cut_count = relaxation->cuts.count;
    LIST_RESERVE(relaxation->arena, relaxation->states, fixed + cut_count + 1);
    LIST_RESERVE(relaxation->arena, relaxation->snapshot, 2 + cut_count + fixed / (int)sizeof(Recipe));
    lp_get_basis(relaxation->lp, relaxation->states.items);
    Recipe *recipes = relaxation->snapshot.items;
    int count = 0;
    for (int i = 0; i < cut_count; i++) {
        Recipe recipe = relaxation->cuts.items[i].recipe;
        recipe.state = relaxation->states.items[fixed + i];
        if (recipe.state != LP_BASIC || recipe.age <= OLDEST_KEPT)
            recipes[++count] = recipe;
    }
    recipes[0] = (Recipe){.source = count};
    COPY((uint8_t *)(recipes + 1 + count), relaxation->states.items, fixed);
    return (Payload){recipes, (size_t)(1 + count) * sizeof(Recipe) + (size_t)fixed};
}

void relaxation_retain(Payload snapshot) {
    for (int k = 0; k < snapshot_recipe_count(snapshot); k++)
        if (snapshot_recipes(snapshot)[k].kind == RECIPE_STORED)
            snapshot_recipes(snapshot)[k].stored->references++;
}

void relaxation_release(Relaxation *relaxation, Payload snapshot) {
    for (int k = 0; k < snapshot_recipe_count(snapshot); k++)
        if (snapshot_recipes(snapshot)[k].kind == RECIPE_STORED)
            stored_cut_release(relaxation->arena, snapshot_recipes(snapshot)[k].stored);
}

/* Sets origins[i] to the snapshot's recipe that matches the LP's cut i, or −1, and returns which recipes matched. */
static uint8_t *match_cuts(Relaxation *relaxation, const Recipe *recipes, int count) {
    int size = 4;
    while (size < 2 * count)
        size *= 2;
    LIST_RESERVE(relaxation->arena, relaxation->table, size);
    LIST_RESERVE(relaxation->arena, relaxation->origins, relaxation->cuts.count + count + 1);
    int *table = relaxation->table.items;
    uint8_t *is_matched = relaxation->states.items;
    CLEAR(table, size);
    CLEAR(is_matched, count);
    for (int k = 0; k < count; k++) {
        int slot = (int)(recipe_hash(&recipes[k]) & (uint64_t)(size - 1));
        while (table[slot] != 0)
            slot = (slot + 1) & (size - 1);
        table[slot] = k + 1;
    }
    for (int i = 0; i < relaxation->cuts.count; i++) {
        const Recipe *own = &relaxation->cuts.items[i].recipe;
        int slot = (int)(recipe_hash(own) & (uint64_t)(size - 1));
        while (table[slot] != 0 && (is_matched[table[slot] - 1] || !recipes_match(own, &recipes[table[slot] - 1])))
            slot = (slot + 1) & (size - 1);
        relaxation->origins.items[i] = table[slot] - 1;
        if (table[slot] != 0)
            is_matched[table[slot] - 1] = true;
    }
    return is_matched;
}

void relaxation_restore(Relaxation *relaxation, Payload snapshot, const Interval *box) {
    int fixed = fixed_state_count(relaxation), first = relaxation->fixed_row_count,
        count = snapshot_recipe_count(snapshot);
    const Recipe *recipes = snapshot_recipes(snapshot);
    LIST_RESERVE(relaxation->arena, relaxation->states, fixed + count + 1);
    LIST_RESERVE(relaxation->arena, relaxation->is_deleted, first + relaxation->cuts.count + 1);
    const uint8_t *is_matched = match_cuts(relaxation, recipes, count);
    int *origins = relaxation->origins.items, kept = 0;
    for (int i = 0; i < relaxation->cuts.count; i++) {
        relaxation->is_deleted.items[first + i] = origins[i] < 0;
        if (origins[i] >= 0)
            origins[kept++] = origins[i];
    }
    relaxation_delete_flagged(relaxation);
    relaxation_move_to(relaxation, box);
    for (int k = 0; k < count; k++)
        if (!is_matched[k] && relaxation_add(relaxation, recipes[k], box))
            origins[kept++] = k;

    uint8_t *states = relaxation->states.items;
    COPY(states, (const uint8_t *)(recipes + count), fixed);
    for (int i = 0; i < kept; i++) {
        states[fixed + i] = recipes[origins[i]].state;
        relaxation->cuts.items[i].recipe.age = recipes[origins[i]].age;
    }
    lp_set_basis(relaxation->lp, states);
}
