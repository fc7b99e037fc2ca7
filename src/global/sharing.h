/* What a spatial search tells its copies in other workers and in a resumed run, which never see the root: the root's
 * box, cuts and proofs, the incumbent in the presolved variables, and new cuts as they are found. */
#ifndef GLOBAL_SHARING_H
#define GLOBAL_SHARING_H

#include "global/search.h"

/* Once the search has its tree. */
void sharing_begin(Search *search);
/* When the root has been split. */
void share_root(Search *search);
/* A cut that has entered the pool. */
void share_cut(Search *search, StoredCut *stored);

/* Sets up the LP of a node below the root that has no warm start. */
void load_cold_node(Search *search);

#endif
