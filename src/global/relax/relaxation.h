/* The LP of the node in hand: the lifted problem's rows, which never change, and after them the cuts. */
#ifndef GLOBAL_RELAX_RELAXATION_H
#define GLOBAL_RELAX_RELAXATION_H

#include "global/relax/recipe.h"
#include "lp/lp.h"
#include "tree/tree.h"

typedef struct ActiveCut {
    Recipe recipe;
    Ingredients made_from;
} ActiveCut;

typedef struct Relaxation {
    Arena *arena;
    const Lifted *lifted;
    Lp *lp;
    int fixed_row_count;
    double slack;         /* by which the model's own rows have been loosened */
    LIST(ActiveCut) cuts; /* cut i is row fixed_row_count + i */
    Interval *box;        /* what the LP's bounds were last set from */
    Sides *faint_pull;    /* for each column: the bound that its cost favours, if that cost is tiny */
    Cut cut;              /* scratch for anyone who makes one */

    LIST(bool) is_deleted;
    LIST(uint8_t) states;
    LIST(Recipe) snapshot;
    IntList table, origins;
} Relaxation;

Relaxation *relaxation_create(Arena *arena, const Lifted *lifted);
/* Moves the sides of the model's own rows outward, for the rest of the search. */
void relaxation_loosen_constraints(Relaxation *relaxation, double slack);
/* Gives the LP the lifted problem's objective, less its constant. */
void relaxation_set_objective(Relaxation *relaxation);

/* Each returns whether the LP changed. The first leaves the cuts alone, so it suits a box that is only being tried. */
bool relaxation_set_bounds(Relaxation *relaxation, const Interval *box);
bool relaxation_move_to(Relaxation *relaxation, const Interval *box);

/* Returns false if the recipe gives no cut on the box. */
bool relaxation_add(Relaxation *relaxation, Recipe recipe, const Interval *box);
/* Whether the LP's row holds on the whole root box, and not just on the node's. */
bool relaxation_row_is_global(const Relaxation *relaxation, int row);
/* After a solve: counts a round of age for each slack cut, and drops those that are older than the limit. */
void relaxation_age_cuts(Relaxation *relaxation, int age_limit);
/* Deletes the cuts flagged in is_deleted, which has an entry for every row. */
void relaxation_delete_flagged(Relaxation *relaxation);

/* The basis and the cuts worth keeping, valid until the next call. Once a tree holds a copy, relaxation_retain must be
 * called for it, and relaxation_release when the tree lets it go. */
Payload relaxation_snapshot(Relaxation *relaxation);
int snapshot_recipe_count(Payload snapshot);
const Recipe *snapshot_recipes(Payload snapshot);
void relaxation_retain(Payload snapshot);
void relaxation_release(Relaxation *relaxation, Payload snapshot);
void relaxation_restore(Relaxation *relaxation, Payload snapshot, const Interval *box);

#endif
