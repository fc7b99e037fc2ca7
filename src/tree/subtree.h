/* Open nodes with their ancestors, as bytes: the one encoding in which they pass between threads, between ranks and
 * into a checkpoint. docs/checkpoints.md defines it. */
#ifndef TREE_SUBTREE_H
#define TREE_SUBTREE_H

#include "tree/state.h"

/* The nodes stay in the tree. Warm starts are for the same build only. */
void pack_subtree(Packer *packer, Tree *tree, Node *const *nodes, int count, bool with_warm_starts);
/* All the open nodes, the one in hand included, oldest first and with no warm starts. */
void pack_open_nodes(Packer *packer, Tree *tree);
/* Takes the rest of the unpacker's bytes, and queues the open nodes. */
void unpack_subtree(Unpacker *unpacker, Tree *tree);

/* What every node presupposes: the root's box, the pseudocosts, and what the processor learned at the root. */
void pack_root(Packer *packer, Tree *tree);
void unpack_root(Unpacker *unpacker, Tree *tree);

#endif
