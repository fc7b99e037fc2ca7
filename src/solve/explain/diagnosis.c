/* The solves that an explanation makes on the side, and the time that they get. */
#include "solve/explain/diagnosis.h"

#include "solve/dispatch.h"

void allow_share_of_time(Diagnosis *diagnosis, double share) {
    Context *context = diagnosis->context;
    double now = context->start_time + context_seconds(context);
    context->deadline = now + share * (diagnosis->deadline - now);
    if (context->stopped && context->stop_status != LEADLINE_INTERRUPTED)
        context->stopped = false;
    context_poll(context);
}

Options *aside_options(Arena *arena, const Diagnosis *diagnosis) {
    const Options *given = diagnosis->job->options;
    Options *options = DUPLICATE(arena, Options, &DEFAULT_OPTIONS, 1);
    options->gap = given->gap;
    options->abs_gap = given->abs_gap;
    options->seed = given->seed;
    options->threads = 1;
    return options;
}

const Result *solve_aside(Arena *arena, const Model *model, const Options *options, int64_t work) {
    Context *context = arena_context(arena);
    Job *job = job_create(arena, model, options);
    if (context->stopped)
        return &job->result;
    leadline_callbacks callbacks = context->callbacks;
    context->callbacks.log = NULL;
    context->callbacks.incumbent = NULL;
    context->work_limit = context->work + (work > 0 ? work : 1);
    dispatch(job);
    context->work_limit = 0;
    context->callbacks = callbacks;
    if (context->stopped && context->stop_status == LEADLINE_ITERATION_LIMIT)
        context->stopped = false;
    context_poll(context);
    return &job->result;
}
