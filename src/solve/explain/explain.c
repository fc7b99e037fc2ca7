#include "solve/explain/explain.h"

#include "model/quadratic_program.h"
#include "solve/duals.h"
#include "solve/explain/diagnosis.h"

/* A solve that has used up its time still gets this share of it again, and at most these seconds. */
static const double GRACE_SHARE = 0.05, MOST_GRACE = 1.0;
/* The rest of the time is the relaxation's. */
static const double CONFLICT_SHARE_OF_TIME = 0.75;

static void keep_series(Diagnosis *diagnosis) {
    Recorder *recorder = diagnosis->job->recorder;
    const Result *result = &diagnosis->job->result;
    leadline_progress end = {.nodes = result->nodes,
                             .open_nodes = (int64_t)recorder->latest.values[SERIES_OPEN],
                             .objective = result->objective,
                             .bound = result->bound,
                             .seconds = context_seconds(diagnosis->context)};
    record_progress(recorder, &end, true);
    Account *account = diagnosis->account;
    account->series_length = recorder->samples.count;
    for (int series = 0; series < SERIES_COUNT; series++) {
        account->series[series] = ALLOCATE(diagnosis->kept, double, account->series_length);
        for (int k = 0; k < account->series_length; k++)
            account->series[series][k] = recorder->samples.items[k].values[series];
    }
}

static Ending ending_of(const Result *result) {
    switch (result->status) {
    case LEADLINE_INFEASIBLE:
    case LEADLINE_LOCALLY_INFEASIBLE:
        return ENDING_INFEASIBLE;
    case LEADLINE_UNBOUNDED:
        return ENDING_UNBOUNDED;
    case LEADLINE_OPTIMAL:
    case LEADLINE_LOCAL_OPTIMAL:
    case LEADLINE_TARGET_REACHED:
        return result->has_point ? ENDING_SOLVED : ENDING_NOT_CLOSED;
    default:
        return ENDING_NOT_CLOSED;
    }
}

static void explain_infeasible(Diagnosis *diagnosis) {
    allow_share_of_time(diagnosis, CONFLICT_SHARE_OF_TIME);
    if (find_conflict(diagnosis) || !diagnosis->explanation->point)
        find_least_relaxation(diagnosis);
}

static void explain_not_closed(Diagnosis *diagnosis) {
    leadline_status status = diagnosis->job->result.status;
    if (status == LEADLINE_TARGET_REACHED) {
        add_note(diagnosis, "The search found no point, but it looked only for those that beat the option cutoff.");
        return;
    }
    if (status == LEADLINE_EVALUATION_ERROR)
        describe_undefined_start(diagnosis);
    describe_stall(diagnosis);
    describe_gap(diagnosis);
    describe_coefficients(diagnosis);
    describe_homogeneity(diagnosis);
}

static void explain_solved(Diagnosis *diagnosis) {
    Census census = model_census(diagnosis->arena, diagnosis->model);
    recover_duals(diagnosis->job, continuous_solver(&census));
    describe_solution(diagnosis);
    if (diagnosis->job->result.status == LEADLINE_LOCAL_OPTIMAL)
        add_note(diagnosis, "The point is a local optimum. The solver auto would look for a better one, and prove it.");
}

static void explain_ending(Diagnosis *diagnosis) {
    switch (diagnosis->explanation->ending) {
    case ENDING_INFEASIBLE:
        explain_infeasible(diagnosis);
        break;
    case ENDING_UNBOUNDED:
        if (diagnosis->job->result.has_point)
            find_runaway(diagnosis);
        else
            add_note(diagnosis, "The method kept no feasible point to start from. The solver auto does.");
        break;
    case ENDING_NOT_CLOSED:
        explain_not_closed(diagnosis);
        break;
    case ENDING_SOLVED:
        explain_solved(diagnosis);
        break;
    }
}

static double deadline_of(const Job *job, double now) {
    const Options *options = job->options;
    if (!isnan(options->explain_time_limit))
        return now + options->explain_time_limit;
    return max_real(job->context->deadline, now + min_real(GRACE_SHARE * options->time_limit, MOST_GRACE));
}

static void diagnose(void *data) {
    Diagnosis *diagnosis = data;
    Job *job = diagnosis->job;
    allow_share_of_time(diagnosis, 1.0);
    if (wants_explanation(job->options)) {
        diagnosis->members = members_create(diagnosis->arena, job->model, diagnosis->statements);
        diagnosis->explanation = diagnosis->account->explanation = ALLOCATE(diagnosis->kept, Explanation, 1);
        diagnosis->explanation->ending = ending_of(&job->result);
        explain_ending(diagnosis);
    }
    if (pool_capacity(job->options) > 0 && job->result.has_point && job->result.status != LEADLINE_UNBOUNDED)
        fill_pool(diagnosis);
    if (diagnosis->explanation)
        word_explanation(diagnosis);
}

/* Moves the clock back to where the solve left it. Returns the seconds since then. */
static double restore_context(Context *context, const Context *solved) {
    context->phase = solved->phase;
    context->phase_start = solved->phase_start;
    context->statistics = solved->statistics;
    COPY(context->phase_seconds, solved->phase_seconds, PHASE_COUNT);
    context->deadline = solved->deadline;
    context->callbacks = solved->callbacks;
    context->heartbeat = solved->heartbeat;
    context->work_limit = solved->work_limit;
    context->stopped = solved->stopped;
    context->stop_status = solved->stop_status;
    return context_skip_time(context);
}

Account *explain_solve(Arena *kept, Job *job, StatementList statements) {
    Context *context = job->context;
    Diagnosis diagnosis = {.arena = arena_create(job->arena),
                           .kept = kept,
                           .context = context,
                           .job = job,
                           .model = job->model,
                           .statements = statements,
                           .recorder = job->recorder,
                           .account = ALLOCATE(kept, Account, 1),
                           .solve_work = context->work};
    keep_series(&diagnosis);
    context->recorder = job->recorder = NULL;
    context_enter_phase(context, context->phase);
    const Context solved = *context;
    diagnosis.deadline = deadline_of(job, solved.phase_start);
    leadline_error error = context_protect(context, diagnose, &diagnosis);
    double seconds = restore_context(context, &solved);
    if (error != LEADLINE_OK) { /* which must not cost the result */
        context_log(context, LEADLINE_LOG_WARNING, "the solve could not be explained: %s", context->message);
        diagnosis.account->explanation = NULL;
    }
    if (diagnosis.explanation)
        diagnosis.explanation->seconds = seconds;
    arena_destroy(diagnosis.arena);
    return diagnosis.account;
}
