/* Takes notes during a solve, for its explanation, pool, history and report. Its memory is bounded whatever the length
 * of the search, and it counts no work, so a recorded solve takes the same path as any other. Every function that takes
 * a note also takes a NULL recorder. */
#ifndef MODEL_RECORD_RECORDER_H
#define MODEL_RECORD_RECORDER_H

#include "model/account.h"
#include "model/model.h"
#include "model/record/box_map.h"

typedef struct Sample {
    double values[SERIES_COUNT];
} Sample;

enum { MOST_TERM_VARIABLES = 8 };

/* A nonconvex term that the relaxations got wrong. */
typedef struct GapTerm {
    const char *text;
    Op op;
    double share;
    int count; /* of its variables, as far as there is room */
    /* For each of the user's variables, a bit for each of the term's that it depends on through presolve. */
    uint8_t *masks;
} GapTerm;

typedef struct Recorder {
    Arena *arena;
    const Model *model;
    const Options *options;

    LIST(Sample) samples;
    Sample latest;
    int64_t next_node; /* whose end is to be sampled */

    PoolPointList candidates; /* good feasible points that lie apart, best first */
    int most_candidates;
    PoolPointList incumbents; /* a few, oldest first; only for a report */

    /* Of the search, by the user's variables. */
    IntList places;     /* the user's variable for each of the tree's first columns */
    Interval *root_box; /* as far as the root narrowed it */
    double *splits, split_count;
    LIST(GapTerm) terms; /* the largest share first */
    double *term_shares; /* of the terms that each variable is in; NaN for one that is in no nonconvex term */
    BoxMap *boxes;       /* or NULL */
} Recorder;

/* NULL unless the options ask for something that needs it. */
Recorder *recorder_create(Arena *arena, const Model *model, const Options *options);

/* A point that the checker has accepted. */
void record_point(Recorder *recorder, double objective, const double *x, bool improves);
/* It keeps a share of these, which thins out as the solve goes on, and all that are events. */
void record_progress(Recorder *recorder, const leadline_progress *progress, bool is_event);

static inline bool recorder_wants_progress(const Recorder *recorder, int64_t nodes) {
    return recorder && nodes >= recorder->next_node;
}

/* Before a search, or its restart: which of the user's variables its first columns are. NULL stands for all of them, in
 * order. */
void record_variables(Recorder *recorder, const int *places, int count);
/* The root's box before it was processed, and after. */
void record_root(Recorder *recorder, const Interval *before, const Interval *after);
/* The column is −1 for an ordered set. */
void record_split(Recorder *recorder, int column);

#endif
