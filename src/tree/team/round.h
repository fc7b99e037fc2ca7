/* What the leader and the members say to each other, and the part of a round that is the same for both. */
#ifndef TREE_TEAM_ROUND_H
#define TREE_TEAM_ROUND_H

#include "tree/leaves.h"
#include "tree/team/balance.h"

/* The first count of a request's common part. What follows it there, in the member's own part, and in the reply: */
typedef enum RequestKind {
    /* Blocks with the root (the first time), a point, changes to the root's box and pseudocosts, and then a worker and
     * a block for each piece of news; Orders and a subtree; a Report, blocks with a point, pseudocosts, news and
     * leaves, and the texts of warnings. */
    REQUEST_WORK,
    REQUEST_GIVE,   /* nothing; a Transfer or nothing; a block with a subtree, and the number of its nodes */
    REQUEST_SAVE,   /* nothing; nothing; a subtree */
    REQUEST_LEAVES, /* nothing; nothing; a block with the leaves that are left */
    REQUEST_KINDS
} RequestKind;

typedef struct Orders {
    int64_t work, nodes; /* the round ends at this much work, or when this many nodes are done */
    size_t memory_limit, memory_reserve;
    int appetite;
    LeafOrders leaves;
} Orders;

typedef struct Report {
    Load load;
    int64_t work, nodes, unresolved_nodes; /* of this round */
    int64_t open_nodes;
    size_t memory, node_bytes;
    double open_bound, discarded_bound, unresolved_bound;
    bool is_stopped, is_concluded;
    leadline_status status; /* of either */
    Statistics statistics;  /* of this round */
} Report;

/* One worker's round in hand, and what it has heard that must wait for the end of its node. */
typedef struct Shift {
    Tree *tree;
    Orders orders;
    int64_t first_work, first_nodes, first_unresolved;
    void (*end)(void *data); /* ends a round, and begins the next unless it sets is_over */
    void *data;
    bool is_over;
    leadline_error error; /* that `end` raised during a poll */

    Pseudocosts agreed;    /* as all had them when the round began */
    double told_objective; /* the best that the other side knows of */
    double *waiting_point, waiting_objective;
    Packer waiting_news;
} Shift;

void shift_init(Shift *shift, Tree *tree, void (*end)(void *data), void *data);
void shift_begin_round(Shift *shift, Orders orders);
/* Works round after round, until it is over. */
void shift_run(Shift *shift);
/* All but the statistics. */
Report shift_report(const Shift *shift);

/* Each packs a block. The first is empty unless the point is better than the other side knows. */
void shift_pack_point(Packer *packer, Shift *shift);
void shift_pack_pseudocosts(Packer *packer, const Shift *shift);
void shift_pack_news(Packer *packer, const Shift *shift);
void shift_hear_point(Shift *shift, Unpacker block);
void shift_hear_news(Shift *shift, Parcel news);
/* Between nodes: takes in the point and the news that have been heard. */
void shift_catch_up(Shift *shift);

#endif
