/* Who gives nodes to whom. A worker that is about to run out gets some from one that has many; and one whose best node
 * is clearly worse than another's gets some of that one's best, so that all work near the bound. */
#ifndef TREE_TEAM_BALANCE_H
#define TREE_TEAM_BALANCE_H

#include "tree/state.h"

typedef struct Load {
    int waiting;  /* nodes that can still beat the cutoff; the count stops at plenty */
    bool is_busy; /* with one more */
    double merit; /* of its best waiting node: the bound or, in a depth-first search, the depth */
} Load;

/* Every second one of the donor's best nodes, as far as their merit is below the limit. */
typedef struct Transfer {
    int donor, receiver, most;
    double limit;
} Transfer;

/* `appetite` is about the number of nodes that a worker takes in a round. */
Load load_of(const Tree *tree, int appetite);
/* Returns the number of transfers, in which no worker has two parts. `ranking` is scratch for one entry a worker. */
int plan_transfers(const Tree *tree, const Load *loads, int count, int appetite, Entry *ranking, Transfer *transfers);
/* Packs the nodes, and takes them out of the tree. Returns their number. */
int give_nodes(Packer *packer, Tree *tree, Transfer transfer);

#endif
