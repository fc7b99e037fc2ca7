/* Outer approximation in a single tree (Quesada and Grossmann). Where the LP of a convex model has integral integers,
 * the NLP with those integers is solved, and the LP gets those tangents at its solution that it violates. */
#ifndef GLOBAL_OUTER_APPROXIMATION_H
#define GLOBAL_OUTER_APPROXIMATION_H

#include "global/search.h"

/* search->x has integral integers. Returns the number of cuts added. */
int cut_at_local_optimum(Search *search);

#endif
