/* The checkpoint file. docs/checkpoints.md defines its format, which every later release must go on reading. */
#ifndef TREE_CHECKPOINT_H
#define TREE_CHECKPOINT_H

#include "base/parcel.h"

enum { CHECKPOINT_VERSION = 1 };

/* The open nodes, which mean something only in the problem that was searched. Values are minimised. */
typedef struct Frontier {
    uint64_t method, problem; /* fingerprints: of the release, solver and options; and of what they made of the model */
    double discarded_bound;   /* no point below this was left out, other than in unresolved nodes */
    double unresolved_bound;
    int64_t unresolved_nodes;
    Parcel preamble; /* see Campaign */
    Parcel tree;     /* the root and blocks of subtrees; empty if there is no frontier */
} Frontier;

/* All but the frontier is in terms of the user's model. */
typedef struct Checkpoint {
    uint64_t model; /* its fingerprint */
    int64_t nodes;
    double seconds;
    Statistics statistics;
    double bound;           /* minimised; −INFINITY if none is proved */
    bool assumes_convexity; /* the bound rests on the user's word */
    int variable_count;
    const double *point; /* may be NULL */
    Frontier frontier;
} Checkpoint;

/* Whole or not at all. Raises LEADLINE_ERROR_OUTPUT. */
void checkpoint_write(Arena *arena, const char *path, const Checkpoint *checkpoint);
/* Raises LEADLINE_ERROR_INPUT for a file that is missing, damaged, of a later version, or no checkpoint. */
Checkpoint checkpoint_read(Arena *arena, const char *path);
/* Raises that error if the path holds something other than a checkpoint, which writing one would destroy. */
void checkpoint_require_replaceable(Context *context, const char *path);

#endif
