/* What a tree tells the recorder of a solve that is to be explained: its progress, its splits, and the box and the fate
 * of each leaf. A worker has no recorder. It packs two ranges of each leaf, and its leader records them. */
#ifndef TREE_LEAVES_H
#define TREE_LEAVES_H

#include "base/parcel.h"
#include "model/record/box_map.h"
#include "tree/node.h"

/* The two columns to be packed, each −1 if there is none. */
typedef struct LeafOrders {
    bool is_wanted;
    int columns[2];
} LeafOrders;

/* Each of these does nothing for a tree that is not recorded. */
void leaves_begin(Tree *tree);
/* For the node in hand, before it is split and when it ends otherwise. */
void leaves_note_split(Tree *tree, const Split *split);
void leaves_note_end(Tree *tree, NodeOutcome outcome);
/* For a waiting node that its bound closes. */
void leaves_note_beaten(Tree *tree, const Node *node);
/* When the search ends. Of a long queue it takes a sample. */
void leaves_note_queue(Tree *tree);

/* In the leader. */
LeafOrders leaves_orders(Tree *tree);
void leaves_unpack(Tree *tree, Unpacker block);
/* In a worker. The second packs a block with the leaves since the last. */
void leaves_obey(Tree *tree, LeafOrders orders);
void leaves_pack(Packer *packer, Tree *tree);

#endif
