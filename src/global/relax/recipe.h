/* A cut that depends on the box is kept as the recipe that makes it, so that it tightens by itself as the box shrinks,
 * and a waiting node stores a few words for it. Any other cut is stored once and shared by counting references. */
#ifndef GLOBAL_RELAX_RECIPE_H
#define GLOBAL_RELAX_RECIPE_H

#include "global/relax/cut.h"

typedef struct StoredCut {
    int references;
    int count;
    int root_number; /* its place, from 1, among the root's cuts that all workers know; else 0 */
    bool is_in_lp;
    double limit;
    Entry entries[];
} StoredCut;

typedef enum RecipeKind {
    RECIPE_STORED,
    RECIPE_MCCORMICK,  /* of a term; bit i of the variant picks operand i's upper bound */
    RECIPE_ESTIMATOR,  /* of a term, at a point; the variant is the side */
    RECIPE_CURVE,      /* at a point */
    RECIPE_ROW_PRODUCT /* bit 0 of the variant picks the multiplier's upper bound, and bit 1 the row's upper side */
} RecipeKind;

typedef struct Recipe {
    uint8_t kind, variant;
    uint8_t state; /* in the LP's basis; only in a waiting node */
    uint8_t age;   /* nodes in a row at which the cut was slack */
    int source;    /* the term, the curve or the row product */
    union {
        double point[2];
        StoredCut *stored;
    };
} Recipe;

/* The ranges that a recipe's cut depends on. It must be made again when they change. */
typedef struct Ingredients {
    Interval ranges[MAX_ARITY];
} Ingredients;

Ingredients recipe_ingredients(const Lifted *lifted, const Recipe *recipe, const Interval *box);
/* Returns false if the recipe gives no cut on this box. */
bool recipe_make(const Lifted *lifted, const Recipe *recipe, const Interval *box, Cut *cut);

bool recipes_match(const Recipe *a, const Recipe *b);
uint64_t recipe_hash(const Recipe *recipe);

/* With no references yet. */
StoredCut *stored_cut_create(Arena *arena, const Cut *cut);
void stored_cut_release(Arena *arena, StoredCut *stored);

/* The side of the product that a McCormick variant bounds: like ends give an underestimate. */
static inline Side mccormick_side(int variant) {
    return variant == 0 || variant == 3 ? SIDE_BELOW : SIDE_ABOVE;
}

#endif
