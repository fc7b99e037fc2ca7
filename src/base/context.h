/* What stands in place of globals: the error trap, the deadline, counted work, the log and the statistics.
 *
 * An error (no memory, bad input) unwinds to the nearest context_protect, which every public call sits inside. All
 * memory belongs to arenas, so the caller's one clean-up path is to destroy its arena. A solver's failure is not an
 * error: it is a status, and is returned. A context serves one thread at a time. */
#ifndef BASE_CONTEXT_H
#define BASE_CONTEXT_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/statistics.h"
#include "leadline/callbacks.h"
#include "leadline/status.h"

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

enum { MESSAGE_CAPACITY = 1024 };

/* Lets the running solver fill in the progress report, and keep its table moving during long work. */
typedef struct Heartbeat {
    void (*beat)(void *data, leadline_progress *progress);
    void *data;
} Heartbeat;

/* Called at every poll, and so at counts of work that repeat from run to run. It must neither raise nor poll. */
typedef struct Pulse {
    void (*call)(void *data);
    void *data;
} Pulse;

typedef struct Context {
    jmp_buf *trap;
    leadline_error error;
    char message[MESSAGE_CAPACITY];

    size_t bytes_in_use, overhead_bytes; /* what was asked for, and what it takes to keep track of that */
    size_t memory_limit;                 /* the solve stops when their sum passes this; 0 for none */
    int64_t allocations;
    int64_t failing_allocation; /* tests make the allocation with this number fail; 0 for none */

    double start_time, deadline, next_heartbeat;
    int64_t work; /* one unit is about one nonzero touched */
    int64_t next_poll;
    int64_t work_limit; /* the solve stops at the first poll past this count; 0 for none */
    bool stopped;
    leadline_status stop_status; /* why, once stopped */

    leadline_callbacks callbacks;
    leadline_log_level log_level;
    Heartbeat heartbeat;
    Pulse pulse;
    struct Recorder *recorder; /* takes the history of a solve that is to be explained; else NULL */

    Statistics statistics;
    Phase phase;
    double phase_start, phase_seconds[PHASE_COUNT];
} Context;

/* A silent context with no deadline. */
void context_init(Context *context);

/* Runs body(data). Returns LEADLINE_OK, or the error raised inside, whose text is in context->message. Calls nest. */
leadline_error context_protect(Context *context, void (*body)(void *data), void *data);
_Noreturn void context_raise(Context *context, leadline_error error, const char *format, ...) PRINTF_LIKE(3);

/* Restarts the clock, the work count and the statistics. The limit may be INFINITY; callbacks may be NULL. */
void context_begin_solve(Context *context, double time_limit, const leadline_callbacks *callbacks);
/* Drops the deadline, the callbacks and any request to stop. The statistics stay. */
void context_end_solve(Context *context);
double context_seconds(const Context *context);

/* Ends the solve at the next poll. The first reason given stands. */
void context_stop(Context *context, leadline_status status);
/* Reads the clock and calls the progress callback if it is due. Returns whether to stop. */
bool context_poll(Context *context);
/* The same for a thread that is waiting: it has no effect on when the next poll comes. */
void context_watch_clock(Context *context);

/* In megabytes; INFINITY changes nothing. The limit lasts until the solve ends. */
void context_limit_memory(Context *context, double megabytes);

static inline size_t context_memory(const Context *context) {
    return context->bytes_in_use + context->overhead_bytes;
}

/* Counts work and returns whether to stop. Cheap enough for every loop: the clock is read only now and then. */
static inline bool context_spend(Context *context, int64_t work) {
    context->work += work;
    return context->work >= context->next_poll ? context_poll(context) : context->stopped;
}

/* Takes the time since the last change of phase off the clock, as no part of the solve. Returns it. */
double context_skip_time(Context *context);
/* Charges time to this phase from now on. Returns the phase before it, for the caller to restore. */
Phase context_enter_phase(Context *context, Phase phase);

bool context_logs(const Context *context, leadline_log_level level);
void context_log(Context *context, leadline_log_level level, const char *format, ...) PRINTF_LIKE(3);

#endif
