/* The one branch-and-bound driver. It minimises, and knows nothing of how a node is solved: a node processor bounds
 * each box, reports the points that it finds, and says where to split. The driver keeps the queue, the incumbent's
 * value, the pseudocosts, the limits and the progress table. It also shares the search among threads and ranks
 * (team/), and saves and resumes it (saving.h). */
#ifndef TREE_TREE_H
#define TREE_TREE_H

#include "base/parcel.h"
#include "model/job.h"

typedef struct Tree Tree;

/* The arrays are borrowed until the search ends. */
typedef struct TreeProblem {
    int variable_count;
    const Interval *box;
    const bool *is_integer;
    const int *priority; /* may be NULL */
    const OrderedSet *sets;
    int set_count;
    double sign; /* the user's objective is this times ours: it turns targets, the cutoff and the log */
    /* Whether the processor's bounds and infeasibility are proofs. If not, the search reports no bound, and ends as
     * locally optimal or locally infeasible. */
    bool proves;
    bool prefers_depth_first;  /* what node_selection=auto means */
    bool is_silent;            /* a search inside another leaves the log and the progress reports to that one */
    const double *known_point; /* for the tracer, with its objective; may be NULL */
    double known_objective;
    /* The user's problem is unbounded if this one has a point, so its bounds are not worth saving. */
    bool only_decides_feasibility;
    const Model *model;        /* what is searched, if it is a model: open nodes are tied to its fingerprint */
    struct Campaign *campaign; /* NULL for a search that stays on its thread and is never saved */
} TreeProblem;

/* A warm start, in any form that the processor likes. The tree copies it, with malloc's alignment. */
typedef struct Payload {
    const void *bytes;
    size_t size;
} Payload;

/* The node in hand. */
typedef struct Visit {
    Interval *box; /* the processor may shrink it, and the children inherit that */
    double bound;  /* inherited, then raised by tree_raise_bound */
    int depth;
    Payload warm_start;    /* the parent's; empty at the root, and in a node that comes from a checkpoint */
    bool follows_parent;   /* its parent was the node before it, so the processor's state is still the parent's */
    int branched_variable; /* −1 at the root and below a set */
} Visit;

typedef enum NodeOutcome {
    NODE_INFEASIBLE, /* holds no point that beats the incumbent */
    NODE_BOUNDED,    /* done with, at the visit's bound, which stays in the reported one */
    NODE_SPLIT,      /* tree_split was called */
    NODE_UNRESOLVED, /* could be neither solved nor split; it keeps its bound */
    NODE_INTERRUPTED /* the context stopped; the node goes back in the queue */
} NodeOutcome;

typedef struct NodeProcessor {
    NodeOutcome (*process)(void *data, Tree *tree, Visit *visit);
    void *data;
} NodeProcessor;

enum { DOWN, UP };

/* Two children: variable <= limit[DOWN] and variable >= limit[UP]; or, for an ordered set, the members after position
 * limit[DOWN] are zero and those before position limit[UP] are zero. */
typedef struct Split {
    int variable, set; /* one of them is −1 */
    double limit[2];
    double distance[2]; /* from the relaxed point, the unit of the pseudocosts; 0 leaves them alone */
    double bound[2];    /* on each child: −INFINITY if none is known, INFINITY if it is infeasible */
    int first;          /* the child to take next */
} Split;

typedef struct TreeResult {
    leadline_status status;
    const char *reason; /* static, or NULL */
    double bound;       /* in the user's sense; NaN unless the processor proves */
    int64_t nodes;
    bool root_infeasible; /* as opposed to infeasible only once split */
    bool was_unwound;     /* memory ran out inside the processor, whose state may be half changed */
} TreeResult;

Tree *tree_create(Arena *arena, const TreeProblem *problem, const Options *options);
/* Once for each tree. Points may be reported before it. */
TreeResult tree_search(Tree *tree, NodeProcessor processor);

/* The box, integers, priorities, sets and sign of a model. */
TreeProblem tree_problem_of_model(Arena *arena, const Model *model);
/* Copies the status, reason, bound and nodes. */
void tree_report_to_job(const TreeResult *result, Job *job);

/* The rest is for processors. All values are in the minimised sense. */

/* A checked point, which the processor keeps. `source` is a static word for the log. */
void tree_report_point(Tree *tree, double objective, const char *source);
/* The best point's value or the user's cutoff, whichever is less; INFINITY with neither. */
double tree_incumbent(const Tree *tree);
/* A node whose bound reaches this is closed: the incumbent less the allowed gap. */
double tree_cutoff(const Tree *tree);
bool tree_has_point(const Tree *tree);
/* Over the whole tree, the node in hand included. */
double tree_bound(const Tree *tree);
int64_t tree_node_count(const Tree *tree);

/* Returns whether the node's bound now reaches the cutoff, so that NODE_BOUNDED is the outcome. */
bool tree_raise_bound(Tree *tree, double bound);
/* Says that points above this value, which is at least the cutoff, may be discarded from now on although they beat the
 * incumbent. The reported bound then stays at most this. */
void tree_forgo(Tree *tree, double value);
/* The value of the node's relaxation, proved or not. The first one at a node teaches the pseudocosts what the split
 * above it gained; the last one is what its children are measured against. */
void tree_report_relaxation(Tree *tree, double value);
NodeOutcome tree_split(Tree *tree, const Split *split, Payload warm_start);

/* For warm starts that refer to memory of the processor's: `release` is called before each is freed. */
void tree_on_release(Tree *tree, void (*release)(void *data, Payload warm_start), void *data);

/* How a processor's own knowledge reaches its copies in other workers, and in a resumed search. Those never see the
 * root. Any function may be NULL. The unpacking of a warm start, and all packing, may happen at any poll of the
 * context, in the midst of a node, and must not count work; the rest happens between nodes. */
typedef struct Sharing {
    void *data;
    /* Of what the tree's variables mean, beyond the problem's model. */
    uint64_t (*fingerprint)(void *data);
    /* For warm starts that are more than plain bytes. The tree copies the result, and will release it. */
    void (*pack_warm_start)(void *data, Payload warm_start, Packer *packer);
    Payload (*unpack_warm_start)(void *data, Unpacker *unpacker);
    /* What a copy needs before its first node. Checkpoints hold it, so packing changes nothing and unpacking checks. */
    void (*pack_root)(void *data, Packer *packer);
    void (*unpack_root)(void *data, Unpacker *unpacker);
    /* What has been learned since the last call, such as cuts. */
    void (*pack_news)(void *data, Packer *packer);
    void (*unpack_news)(void *data, Unpacker *unpacker);
    /* The incumbent has been replaced by one from elsewhere. */
    void (*note_point)(void *data);
} Sharing;

void tree_share(Tree *tree, Sharing sharing);
/* 0 for the search that the user called, and from 1 for the workers that help it. */
int tree_worker(const Tree *tree);
/* Whether there are workers to hear of news. */
bool tree_is_shared(const Tree *tree);

/* The box that every node starts from. A processor may shrink it by what holds for the whole problem. */
Interval *tree_root_box(Tree *tree);
/* Ends the search after the node in hand, with a verdict of the processor's own, such as LEADLINE_UNBOUNDED. */
void tree_conclude(Tree *tree, leadline_status status, const char *reason);
/* Ends the search at its root, which is then to be NODE_INTERRUPTED, for another of the same problem to follow. */
void tree_end_for_restart(Tree *tree);
/* A bound on the whole problem that an earlier search has proved. */
void tree_inherit_bound(Tree *tree, double bound);
/* Whether the search is ending, for any reason. Long work at a node should then return NODE_INTERRUPTED. */
bool tree_is_stopping(const Tree *tree);
/* The known point, if the node in hand held it when it began and the incumbent is worse; else NULL. */
const double *tree_traced_point(const Tree *tree);

#endif
