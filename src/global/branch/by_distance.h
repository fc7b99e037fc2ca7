/* Branching for models whose integers only choose among big-M disjunctions. */
#ifndef GLOBAL_BRANCH_BY_DISTANCE_H
#define GLOBAL_BRANCH_BY_DISTANCE_H

#include "global/search.h"

/* Splits on a disjunction none of whose alternatives holds at the LP's optimum, or if it `insists` on any that is
 * undecided. Returns false if there is none, or the model is of another kind, or the user has asked for an order or a
 * rule. */
bool choose_disjunction_split(Search *search, bool insists, Split *split);

#endif
