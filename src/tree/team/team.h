/* One search on several workers, in rounds of counted work.
 *
 * Each worker has a tree of its own. When it has done a round's work it stops, in the midst of a node if need be, and
 * reports to the leader, which is worker 0 and runs on the caller's thread. The leader merges the reports in the order
 * of the workers, moves nodes to those that lack good ones, and starts the next round. Time plays no part in any of
 * this, so a run repeats exactly. */
#ifndef TREE_TEAM_TEAM_H
#define TREE_TEAM_TEAM_H

#include "tree/state.h"

/* hiring.c */
void team_plan(Tree *tree);
bool team_hire(Tree *tree);

/* Whether the tree has proved large enough to pay for workers. They have then been sent for. */
static inline bool team_is_due(Tree *tree) {
    return tree->context->work >= tree->hiring_work && team_hire(tree);
}

/* leader.c */
/* Returns when the search has been concluded, or no worker has a node left, or the workers could not start. */
void team_lead(Tree *tree);
/* Between rounds: a block with each member's open nodes. */
void team_pack_open_nodes(Packer *packer, Tree *tree);
/* A point that a member has found and the leader has not yet taken, or NULL. */
const double *team_waiting_point(const Tree *tree);
/* After an error, which may have lost nodes: falls back on the bound of the last round. */
void team_give_up(Tree *tree);
/* Does nothing without a team. */
void team_dismiss(Tree *tree);

/* member.c. The whole search of a worker, which ends with its context stopped. */
void team_follow(Tree *tree);

#endif
