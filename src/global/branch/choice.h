/* Chooses between a split on an integer or an ordered set, and one on a continuous column. */
#ifndef GLOBAL_BRANCH_CHOICE_H
#define GLOBAL_BRANCH_CHOICE_H

#include "global/search.h"

/* Returns false if the relaxed point violates nothing that a split would mend. */
bool choose_split(Search *search, Split *split);

#endif
