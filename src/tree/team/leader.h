/* The leader's state, shared by the files of this folder alone. Worker 0 is the leader, and worker k the crew's member
 * k − 1. */
#ifndef TREE_TEAM_LEADER_H
#define TREE_TEAM_LEADER_H

#include "tree/team/round.h"
#include "tree/team/team.h"

typedef struct Team {
    Shift shift;
    Crew *crew;
    int size;                            /* the leader included */
    size_t memory_limit, memory_reserve; /* of each process */
    bool has_begun;                      /* the members have set up, and been told of the root */

    /* One for each worker. */
    Report *reports;
    Load *loads;
    Entry *ranking;
    Transfer *transfers;
    Packer *deliveries;  /* nodes on their way to it */
    size_t *rank_memory; /* and for each rank */

    Interval *told_box;    /* the root's, as the members know it */
    Packer news;           /* of this round, to pass on */
    LIST(uint64_t) warned; /* hashes of the members' warnings */
    int64_t round_work;
    int appetite;
    double settled_bound;        /* of the whole search, when all had last reported */
    bool has_unanswered_request; /* for a checkpoint: an error came between it and the replies */
    bool has_verdict;            /* a member has concluded the search */
} Team;

/* hiring.c. After the first round: whether every member has set up the leader's own problem. */
bool team_has_set_up(Team *team);

/* exchange.c. The three kinds of request, each with its replies. */
void team_start_round(Team *team);
void team_hear_reports(Team *team);
/* When the search has ended. */
void team_gather_leaves(Team *team);
void team_move_nodes(Team *team);
/* From the reports, for each rank. Stops the context at the limit. */
void team_sum_memory(Team *team);

#endif
