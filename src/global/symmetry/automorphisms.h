/* Generators of a graph's automorphism group, by individualisation and refinement (McKay). */
#ifndef GLOBAL_SYMMETRY_AUTOMORPHISMS_H
#define GLOBAL_SYMMETRY_AUTOMORPHISMS_H

#include "global/symmetry/labelled_graph.h"

/* Each is an array of images. */
typedef LIST(int *) PermutationList;

/* Only what they do to the first `count` vertices is kept, which `order` lists. Those that fix a beginning of the order
 * generate all automorphisms that do, unless the work runs out. Each has been checked on every label and arc. */
PermutationList find_automorphisms(Arena *arena, const LabelledGraph *graph, const int *order, int count,
                                   int64_t work_limit);

#endif
