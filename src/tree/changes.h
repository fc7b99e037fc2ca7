/* How one box differs from another, in a few bytes for each bound. The same bytes serve in a node, in a message and in
 * a checkpoint. */
#ifndef TREE_CHANGES_H
#define TREE_CHANGES_H

#include "base/parcel.h"
#include "interval/interval.h"

/* `before` may be NULL, for a box with no bounds. */
void pack_changes(Packer *packer, const Interval *before, const Interval *after, int count);
/* Takes the rest of the unpacker's bytes, and refuses them unless they are changes to a box of this size. */
Parcel unpack_changes(Unpacker *unpacker, int count);
/* Imposes each bound that is tighter than the box's own. */
void apply_changes(Parcel changes, Interval *box);

#endif
