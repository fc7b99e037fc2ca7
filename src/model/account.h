/* What a solve tells beyond its answer: the explanation, the pool, the history and the report. */
#ifndef MODEL_ACCOUNT_H
#define MODEL_ACCOUNT_H

#include "base/options.h"
#include "leadline/explain.h"
#include "model/model.h"

typedef enum FindingKind {
    FINDING_CONFLICT,
    FINDING_RELAXATION,
    FINDING_RUNAWAY,
    FINDING_STALL,
    FINDING_GAP_TERM,
    FINDING_BRANCHING,
    FINDING_WIDE_VARIABLE,
    FINDING_SCALING,
    FINDING_BIG_M,
    FINDING_HOMOGENEOUS,
    FINDING_ACTIVE,
    FINDING_VIOLATION,
    FINDING_EIGENVALUE,
    FINDING_NOTE,
    FINDING_KIND_COUNT
} FindingKind;

typedef enum Subject {
    SUBJECT_SOLVE,
    SUBJECT_OBJECTIVE,
    SUBJECT_CONSTRAINT,
    SUBJECT_VARIABLE,
    SUBJECT_CONE,
    SUBJECT_ORDERED_SET
} Subject;

/* The part of its subject that a finding is about. */
typedef enum Aspect { ASPECT_WHOLE, ASPECT_LOWER, ASPECT_UPPER, ASPECT_INTEGER, ASPECT_BINARY } Aspect;

typedef enum Ending { ENDING_INFEASIBLE, ENDING_UNBOUNDED, ENDING_NOT_CLOSED, ENDING_SOLVED } Ending;

/* leadline/explain.h describes the fields of this and the next. */
typedef struct leadline_finding {
    FindingKind kind;
    Subject subject;
    int index;
    Aspect aspect;
    const char *name;
    double value;
    /* What was found, and the subject as a formula or a script's line. Either may be NULL. The text joins them. */
    const char *remark, *quote, *text;
} Finding;

typedef struct leadline_explanation {
    Ending ending;
    LIST(Finding) findings;
    const char *headings[FINDING_KIND_COUNT]; /* a sentence over the findings of each kind */
    bool conflict_is_minimal, relaxation_is_least, ray_is_proved;
    const double *point, *direction;
    const char *text;
    double seconds;
} Explanation;

typedef struct PoolPoint {
    double objective;
    double *x;
} PoolPoint;

typedef LIST(PoolPoint) PoolPointList;

typedef enum Series { SERIES_SECONDS, SERIES_OBJECTIVE, SERIES_BOUND, SERIES_NODES, SERIES_OPEN, SERIES_COUNT } Series;

typedef struct Account {
    Explanation *explanation; /* or NULL */
    PoolPointList pool;
    double *series[SERIES_COUNT];
    int series_length;
    const char *report, *report_path; /* or NULL */
} Account;

/* How many findings from this one on are under its heading. A note stands alone. */
int count_alike(const Explanation *explanation, int first);

/* The largest difference of any variable, relative to its range, or to its size where that is smaller. It stops looking
 * once that is more than enough. */
double distance_between(const Model *model, const double *a, const double *b, double enough);
/* Those that differ visibly by that measure, of which the MOST_DIFFERENCES largest come first, in the model's order. */
enum { MOST_DIFFERENCES = 4 };
EntryList differing_variables(Arena *arena, const Model *model, const double *a, const double *b);

static inline bool wants_report(const Options *options) {
    return options->report[0] || options->plot;
}

static inline bool wants_explanation(const Options *options) {
    return options->explain || wants_report(options);
}

/* The most points in the pool. */
static inline int pool_capacity(const Options *options) {
    enum { USUAL_POOL_SIZE = 10 };
    return options->pool_size == 0 && wants_explanation(options) ? USUAL_POOL_SIZE : (int)options->pool_size;
}

#endif
