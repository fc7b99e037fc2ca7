/* The state of one explanation while it is made, and the steps that make it. Each step is a file of this folder. */
#ifndef SOLVE_EXPLAIN_DIAGNOSIS_H
#define SOLVE_EXPLAIN_DIAGNOSIS_H

#include "model/record/recorder.h"
#include "solve/explain/members.h"

typedef struct Diagnosis {
    Arena *arena; /* goes when the explanation is done */
    Arena *kept;  /* lasts as long as the result */
    Context *context;
    Job *job;
    const Model *model;
    StatementList statements;
    const Recorder *recorder;
    Members *members;
    Account *account;
    Explanation *explanation;
    int64_t solve_work; /* what the solve itself took, the unit of all budgets here */
    double deadline;
} Diagnosis;

/* A user who gives explaining a time limit of its own gets no lesser limit on its work. */
static inline bool is_patient(const Diagnosis *diagnosis) {
    return !isnan(diagnosis->job->options->explain_time_limit);
}

#define UNLIMITED_WORK (INT64_MAX / 16)

/* diagnosis.c */
/* Lets the next step use this share of the time that is left. An interruption stands. */
void allow_share_of_time(Diagnosis *diagnosis, double share);
/* The defaults, but for the user's gap and seed. */
Options *aside_options(Arena *arena, const Diagnosis *diagnosis);
/* Solves another model unseen by the user, for at most this much work. */
const Result *solve_aside(Arena *arena, const Model *model, const Options *options, int64_t work);

/* findings.c. Its strings last as long as the result. */
const char *phrase(Diagnosis *diagnosis, const char *format, ...) PRINTF_LIKE(2);
void add_finding(Diagnosis *diagnosis, Finding finding);
void add_note(Diagnosis *diagnosis, const char *text);
/* With the member's name, and as its quote what the name does not yet say: "x + y <= 3". */
Finding finding_of_member(Diagnosis *diagnosis, FindingKind kind, int index, double value);
Finding finding_of_variable(Diagnosis *diagnosis, FindingKind kind, int variable, double value);
/* The owner of the user's row, also where that has been restated. */
int member_of_row(const Diagnosis *diagnosis, int row);
/* The member's row or bound, with this value in place of the given side. */
const char *member_with_side(Diagnosis *diagnosis, int index, Aspect side, double value);

/* Returns false, and says why, if the model cannot be proved infeasible. */
bool find_conflict(Diagnosis *diagnosis);
void find_least_relaxation(Diagnosis *diagnosis);
void find_runaway(Diagnosis *diagnosis);
void describe_undefined_start(Diagnosis *diagnosis);
void describe_stall(Diagnosis *diagnosis);
void describe_gap(Diagnosis *diagnosis);
void describe_coefficients(Diagnosis *diagnosis);
void describe_homogeneity(Diagnosis *diagnosis);
void describe_solution(Diagnosis *diagnosis);
void fill_pool(Diagnosis *diagnosis);
void word_explanation(Diagnosis *diagnosis);

#endif
