/* Permutations of the variables that leave a model as it is. Of the images of a point, the search needs only the one
 * that is lexicographically largest, in one fixed order of the variables. So it may ask of every point that none of
 * the known permutations makes it larger. */
#ifndef GLOBAL_SYMMETRY_SYMMETRY_H
#define GLOBAL_SYMMETRY_SYMMETRY_H

#include "global/tighten/propagation.h"

/* A permutation puts x[follower] in the place of x[leader]. */
typedef struct Move {
    int leader, follower;
} Move;

/* The leaders are in the order of the variables. */
typedef struct Permutation {
    const Move *moves;
    int count;
} Permutation;

typedef struct Symmetry {
    int generator_count;
    LIST(Permutation) permutations; /* the generators, and as many more of their group as are cheap to propagate */
    double *scratch;                /* one entry for each variable */
} Symmetry;

/* NULL if it finds none. The model is presolved, and no dual reduction may follow. */
Symmetry *find_symmetry(Arena *arena, const Model *model);

/* A copy of the model with the cuts x[leader] >= x[follower], for the first move of each permutation. */
Model *with_symmetry_cuts(Arena *arena, const Model *model, const Symmetry *symmetry);
/* Replaces the point by an image that the cuts and the propagation keep. */
void symmetry_sort_point(const Symmetry *symmetry, double *x);
/* Propagates the box, which is at a fixed point of the propagation, to a new one. Returns false if it is empty. */
bool propagate_symmetry(const Symmetry *symmetry, const Lifted *lifted, Propagation *propagation, Interval *box);

#endif
