#include "base/context.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static const int64_t WORK_BETWEEN_POLLS = 50000;
static const double SECONDS_BETWEEN_HEARTBEATS = 0.02;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void context_init(Context *context) {
    *context = (Context){.log_level = LEADLINE_LOG_INFO};
    context_begin_solve(context, INFINITY, NULL);
}

leadline_error context_protect(Context *context, void (*body)(void *data), void *data) {
    jmp_buf trap;
    jmp_buf *outer = context->trap;
    context->trap = &trap;
    if (setjmp(trap) == 0) {
        body(data);
        context->error = LEADLINE_OK;
    }
    context->trap = outer;
    return context->error;
}

void context_raise(Context *context, leadline_error error, const char *format, ...) {
    char message[MESSAGE_CAPACITY]; /* an argument may be the previous message */
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(context->message, message, strlen(message) + 1);
    context->error = error;
    assert(context->trap && "an error was raised outside context_protect");
    longjmp(*context->trap, 1);
}

void context_begin_solve(Context *context, double time_limit, const leadline_callbacks *callbacks) {
    context->start_time = context->phase_start = now();
    context->deadline = context->start_time + time_limit;
    context->next_heartbeat = context->start_time;
    context->work = context->next_poll = context->work_limit = 0;
    context->recorder = NULL;
    context->stopped = false;
    context->callbacks = callbacks ? *callbacks : (leadline_callbacks){0};
    context->heartbeat = (Heartbeat){0};
    context->pulse = (Pulse){0};
    context->memory_limit = 0;
    context->statistics = (Statistics){0};
    context->phase = PHASE_OTHER;
    memset(context->phase_seconds, 0, sizeof context->phase_seconds);
}

void context_end_solve(Context *context) {
    context->deadline = INFINITY;
    context->work_limit = 0;
    context->recorder = NULL;
    context->stopped = false;
    context->callbacks = (leadline_callbacks){0};
    context->heartbeat = (Heartbeat){0};
    context->pulse = (Pulse){0};
    context->memory_limit = 0;
}

double context_seconds(const Context *context) {
    return now() - context->start_time;
}

void context_stop(Context *context, leadline_status status) {
    if (!context->stopped)
        context->stop_status = status;
    context->stopped = true;
}

static void report_progress(Context *context, double time) {
    leadline_progress progress = {.objective = NAN, .bound = NAN, .seconds = time - context->start_time};
    if (context->heartbeat.beat)
        context->heartbeat.beat(context->heartbeat.data, &progress);
    if (context->callbacks.progress && context->callbacks.progress(context->callbacks.data, &progress))
        context_stop(context, LEADLINE_INTERRUPTED);
}

void context_watch_clock(Context *context) {
    double time = now();
    if (time >= context->deadline)
        context_stop(context, LEADLINE_TIME_LIMIT);
    if (time >= context->next_heartbeat && !context->stopped) {
        context->next_heartbeat = time + SECONDS_BETWEEN_HEARTBEATS;
        report_progress(context, time);
    }
}

bool context_poll(Context *context) {
    context->next_poll = context->work + WORK_BETWEEN_POLLS;
    context_watch_clock(context);
    if (context->work_limit > 0 && context->work >= context->work_limit)
        context_stop(context, LEADLINE_ITERATION_LIMIT);
    if (context->memory_limit > 0 && context_memory(context) > context->memory_limit)
        context_stop(context, LEADLINE_MEMORY_LIMIT);
    if (context->pulse.call && !context->stopped)
        context->pulse.call(context->pulse.data);
    return context->stopped;
}

void context_limit_memory(Context *context, double megabytes) {
    double bytes = megabytes * 0x1p20;
    if (bytes < (double)PTRDIFF_MAX)
        context->memory_limit = (size_t)fmax(bytes, 1.0);
}

double context_skip_time(Context *context) {
    double seconds = now() - context->phase_start;
    context->start_time += seconds;
    context->phase_start += seconds;
    return seconds;
}

Phase context_enter_phase(Context *context, Phase phase) {
    Phase previous = context->phase;
    double time = now();
    context->phase_seconds[previous] += time - context->phase_start;
    context->phase_start = time;
    context->phase = phase;
    return previous;
}

bool context_logs(const Context *context, leadline_log_level level) {
    return context->callbacks.log && level <= context->log_level;
}

void context_log(Context *context, leadline_log_level level, const char *format, ...) {
    if (!context_logs(context, level))
        return;
    char line[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    /* Lines quote users' names, which must not forge a line or steer a terminal. */
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7f)
            *c = '?';
    if (context->callbacks.log(context->callbacks.data, level, line))
        context_stop(context, LEADLINE_INTERRUPTED);
}
