/* One solve of one model: what it was given, and its result so far. Every method fills in a job. */
#ifndef MODEL_JOB_H
#define MODEL_JOB_H

#include "base/options.h"
#include "model/checker.h"

/* A point that was the best when it was found. */
typedef struct Incumbent {
    double objective, seconds;
    double *x;
} Incumbent;

/* Values are in the model's own sense. Arrays are allocated from the start; the flags say which hold anything. */
typedef struct Result {
    leadline_status status;
    const char *reason; /* a static phrase that says more than the status does, or NULL */
    bool has_point, has_duals;
    double objective; /* NaN without a point */
    double bound;     /* proved; NaN or infinite where nothing is */
    double *x;
    /* The rate at which the objective changes with the active side of each constraint, and bound of each variable. */
    double *duals, *reduced_costs;
    /* One dense multiplier Z for each cone (see cone_dense_count), or NULL where it is zero: job_cone_dual makes it. It
     * lies in the cone whatever the sense: sign · objective − Σ ⟨Z, G⟩ is stationary, up to the rows and bounds. */
    double **cone_duals;
    LIST(Incumbent) history; /* oldest first; only with the option save_history */
    double kkt_residual;     /* of a local method; else NaN */
    int64_t nodes;
} Result;

typedef struct Job {
    Arena *arena;
    Context *context;
    const Model *model; /* as the user wrote it */
    const Options *options;
    const double *known_point; /* for the tracer: an optimal point of the model, or NULL */
    Checker *checker;
    double *candidate;
    struct Recorder *recorder; /* hears of each feasible point; NULL unless this is the user's own job */
    struct Campaign *campaign; /* lets its tree search use threads and checkpoints; NULL in a job within a job */
    Result result;
} Job;

typedef enum Admission { POINT_INFEASIBLE, POINT_NO_BETTER, POINT_IMPROVES } Admission;

Job *job_create(Arena *arena, const Model *model, const Options *options);

/* The only way for a point to enter the result. It is checked, kept if it is the best so far, and announced. */
Admission job_offer_point(Job *job, const double *x);

/* The result's multiplier of a cone, to be filled in. It starts as zero. */
double *job_cone_dual(Job *job, int cone);

/* How far below this objective a bound may lie for the status to be optimal. */
double job_allowed_gap(const Job *job, double objective);
/* Whether the result has a point and a bound that meet. */
bool job_gap_is_closed(const Job *job);

#endif
