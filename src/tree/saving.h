/* Writing checkpoints of a search, and going on from one. */
#ifndef TREE_SAVING_H
#define TREE_SAVING_H

#include "tree/checkpoint.h"
#include "tree/state.h"

typedef struct Saving {
    Arena *arena;
    const Options *options;
    const char *path, *earlier_path; /* to write, and that was resumed; either may be NULL */
    /* What the solve went on from, or else a blank with the model's fingerprint. Its frontier is emptied once it has
     * been used or found unfit, and its nodes are those that no tree has counted. */
    Checkpoint earlier;
    uint64_t method; /* as in a Frontier */
    double next_seconds;
    bool is_final;   /* the file needs no more writing */
    bool is_failing; /* the last write failed, and the log has said so */
} Saving;

/* Until the next checkpoint, in a run of this age. */
double saving_interval(const Options *options, double seconds);
/* What holds of the user's model. The bound is minimised, and the nodes are this run's. */
Checkpoint saving_summary(const Campaign *campaign, double bound, int64_t nodes);
/* A failure is a warning: the search is worth more than its checkpoint. */
void saving_write(Saving *saving, const Checkpoint *checkpoint);
/* Says why the earlier run's nodes are of no use. */
void saving_drop_frontier(Saving *saving, const char *reason);

/* The rest do nothing for a tree that has no checkpoints, and only the first raises errors. */
void resume_search(Tree *tree);
/* With a team, only between rounds. */
void save_if_due(void *tree);
Pulse saving_pulse(Tree *tree);
void save_finally(Tree *tree);
/* Leaves the last checkpoint in place, as it is better than what could be written now. */
void forgo_final_checkpoint(Tree *tree);

#endif
