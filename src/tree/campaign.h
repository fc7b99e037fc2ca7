/* What a tree needs from the solve around it, to be shared among workers and saved.
 *
 * A worker shares no memory with the search that hired it. It sets up the same search from an assignment, with the
 * ordinary constructors, and tree_search then serves its leader in place of starting at the root. */
#ifndef TREE_CAMPAIGN_H
#define TREE_CAMPAIGN_H

#include "model/job.h"
#include "tree/team/crew.h"

typedef struct Campaign {
    /* Points travel in the user's variables, and `offer` checks each on arrival. */
    const Result *result;
    int point_size;
    void (*offer)(void *data, const double *x);

    /* Packs all that a worker needs. Without it workers read `data`, and so can only be threads. */
    void (*assign)(void *data, Packer *assignment);
    WorkerBody *work; /* NULL to hire none */
    void *data;

    /* The method's own record of how the problem was changed before its tree began, as by restarts. A worker and a
     * resumed search find it filled in, and must repeat those changes. */
    Packer preamble;
    int64_t first_work;   /* the context's count when the method began, plus what its earlier trees took */
    int64_t counted_work; /* how much of the context's count the statistics have */

    struct Saving *saving; /* NULL without checkpoints */
    Seat *seat;            /* these two only in a worker */
    int worker;
} Campaign;

/* A worker's first step: starts its clock, and fills in the seat, the number and the preamble. Returns the assignment.
 */
Unpacker campaign_join(Campaign *campaign, Arena *arena, Seat *seat);

#endif
