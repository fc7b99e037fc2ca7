/* Nodes of a bounded quadratic model under semidefinite bounds, and the choice between those and the LP's. */
#ifndef GLOBAL_QUADRATIC_NODE_H
#define GLOBAL_QUADRATIC_NODE_H

#include "global/search.h"

typedef struct MomentRoute MomentRoute;

/* NULL if the model is not of that kind. */
MomentRoute *moment_route_create(Search *search);
/* The outcome of the trial, so that a worker or a resumed search need not hold its own. */
void pack_moment_route(Packer *packer, const Search *search);
void unpack_moment_route(Unpacker *unpacker, Search *search);
/* Returns false if the node in hand is left to the LP. Its box may have shrunk, and its bound risen. */
bool process_moment_node(Search *search, NodeOutcome *outcome);

#endif
