/* The driver's own state, shared by the files of this folder alone. */
#ifndef TREE_STATE_H
#define TREE_STATE_H

#include "tree/campaign.h"
#include "tree/progress.h"
#include "tree/pseudocosts.h"
#include "tree/queue.h"

/* The part of the search that is not in this tree: as the other workers last reported it, and in earlier runs. */
typedef struct Elsewhere {
    int64_t nodes, open_nodes; /* the first is of this run */
    int64_t earlier_nodes;
    double open_bound;
} Elsewhere;

struct Tree {
    Arena *arena;
    Context *context;
    const Options *options;
    TreeProblem problem;
    Interval *root_box;
    NodeProcessor processor;
    Slab slab; /* its arena also holds the queue and the warm starts */
    Queue queue;
    Packer changes; /* scratch */
    Pseudocosts pseudocosts;
    ProgressTable table;
    EntryList candidates; /* scratch for the branching rules */

    void (*release)(void *data, Payload warm_start);
    void *release_data;

    struct Leaves *leaves; /* NULL unless the search is recorded */
    Sharing sharing;
    struct Team *team;     /* if this search has hired workers */
    struct Member *member; /* if it is one */
    Elsewhere elsewhere;
    uint64_t fingerprint;  /* 0 until it is needed */
    bool is_below_root;    /* the root has been split, here or elsewhere */
    int64_t first_work;    /* the context's count at the tree's creation */
    int64_t hiring_work;   /* and when to think of workers next */
    int lane_count;        /* 0 until it is needed */
    size_t memory_reserve; /* with less room than this under the memory limit, the search is depth-first */
    bool has_been_crowded;
    double swept_cutoff; /* no node in the queue was beyond this when it was last swept */

    bool has_point;
    double incumbent, cutoff;
    double closed_bound;     /* the least of the nodes that were closed by their bound */
    double unresolved_bound; /* and of those that were given up */
    double earlier_bound;    /* proved by an earlier run for the whole problem */
    int64_t nodes, unresolved_nodes, serial;

    Node *node; /* in hand and not yet split, or NULL */
    Visit visit;
    Interval *box_at_start;
    double relaxation; /* the last reported at this node, or NaN */
    bool is_traced;
    Node *plunge; /* the child or sibling to take next, or NULL */
    int plunge_length;
    bool plunge_is_deep;
    int64_t deep_nodes;
    const Node *last_split; /* the node before this one if it was split; it may have been freed */

    bool concluded, is_restarted;
    TreeResult result;
};

/* tree.c */
double tree_cutoff_at(const Options *options, double objective);
double tree_open_bound(const Tree *tree);
/* Below this the search has left out no point, other than in unresolved nodes. */
double tree_discarded_bound(const Tree *tree);
uint64_t tree_fingerprint(Tree *tree);
void tree_describe(const Tree *tree, leadline_progress *progress);
void tree_announce(Tree *tree, const char *event, bool is_final);
Heartbeat tree_heartbeat(Tree *tree);
void tree_trace_bound(const Tree *tree, double bound);
/* Takes the campaign's best point as the incumbent, if it is better. */
void tree_adopt_point(Tree *tree, const char *source);

/* visit.c */
void tree_plant_root(Tree *tree);
bool tree_has_work_left(const Tree *tree);
void tree_process_next_node(Tree *tree);
/* Takes a node out of the queue and frees it, leaving no trace of its bound. */
void tree_remove_node(Tree *tree, Node *node);
/* What the open nodes and their ancestors take, beyond the warm starts. */
size_t tree_node_bytes(const Tree *tree);

/* search.c */
void tree_check_limits(Tree *tree);

#endif
