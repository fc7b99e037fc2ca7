/* Cuts and snapshots as bytes. The root's cuts are known to every worker, so they travel as their numbers; and a cut
 * that arrives twice is stored once, so that the LP need not swap it for its twin. */
#ifndef GLOBAL_RELAX_CUT_PACKING_H
#define GLOBAL_RELAX_CUT_PACKING_H

#include "global/relax/relaxation.h"

/* Starts with only its relaxation set. It holds a reference to each stored cut that it knows. */
typedef struct CutPost {
    Relaxation *relaxation;
    LIST(Recipe) root_cuts; /* stored cuts and estimators */
    StoredCut **recent;     /* by their hashes; made on first use */
    Cut cut;                /* scratch, as the relaxation's may be in use */
    Packer snapshot;
} CutPost;

/* Σ entries <= limit. Unpacking fills the cut, and refuses columns from the count on. */
void pack_inequality(Packer *packer, const Entry *entries, int count, double limit);
void unpack_inequality(Unpacker *unpacker, int column_count, Cut *cut);

/* Notes the cuts that the LP has now as the root's. */
void keep_root_cuts(CutPost *post);
void pack_root_cuts(Packer *packer, const CutPost *post);
void unpack_root_cuts(Unpacker *unpacker, CutPost *post);

void pack_stored_cut(Packer *packer, const StoredCut *stored);
/* The caller must take a reference before the next call, if it wants the cut to stay. */
StoredCut *unpack_stored_cut(Unpacker *unpacker, CutPost *post);

/* For the same build only. The result is retained, and valid until the next call. */
void pack_snapshot(Packer *packer, Payload snapshot);
Payload unpack_snapshot(Unpacker *unpacker, CutPost *post);

#endif
