/* When a search turns to elimination, which solves the whole model at once and so closes every node. */
#ifndef GLOBAL_ELIMINATION_NODE_H
#define GLOBAL_ELIMINATION_NODE_H

#include "global/search.h"

typedef struct Elimination Elimination;

/* NULL if the model is not of that kind. */
Elimination *elimination_create(Search *search);
/* Returns false if the node in hand is still to be processed. */
bool settle_by_elimination(Search *search, NodeOutcome *outcome);

#endif
