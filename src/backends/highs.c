/* The interface is declared here, so that HiGHS's headers are not needed. Each solve has an instance of its own, which
 * no error can leak. */
#include "backends/highs.h"

#include <limits.h>
#include <stdio.h>
#include <time.h>

#include "base/numbers.h"

/* `interrupt` is the first member of a larger structure. */
typedef void Callback(int kind, const char *message, const void *progress, int *interrupt, void *data);

enum { STATUS_ERROR = -1, FORMAT_BY_ROWS = 2, SENSE_MINIMISE = 1, SIMPLEX_INTERRUPT_CALLBACK = 1, BASIS_IS_VALID = 1 };
/* The least that HiGHS accepts for these two options. */
static const double LEAST_TOLERANCE = 1e-10, LEAST_MATRIX_VALUE = 1e-12;
/* A thread that waits for the lock looks at its clock this often. */
enum { NANOSECONDS_BETWEEN_LOOKS = 20000000, NANOSECONDS_PER_SECOND = 1000000000 };

static Library highs_file = {
    .name = "HiGHS",
    .path = LEADLINE_HIGHS_LIBRARY,
    .remedy = "Install it (Debian 13: libhighs-dev; conda-forge: highs), then configure leadline again, with "
              "-DCMAKE_PREFIX_PATH=DIR if it is not a system library, and build.",
    .lock = PTHREAD_MUTEX_INITIALIZER};

static struct {
    void *(*create)(void);
    void (*destroy)(void *instance);
    int (*integer_size)(const void *instance);
    int (*set_switch)(void *instance, const char *option, int value);
    int (*set_integer)(void *instance, const char *option, int value);
    int (*set_real)(void *instance, const char *option, double value);
    int (*set_text)(void *instance, const char *option, const char *value);
    int (*set_callback)(void *instance, Callback *callback, void *data);
    int (*start_callback)(void *instance, int kind);
    int (*pass)(void *instance, int column_count, int row_count, int entry_count, int format, int sense,
                double constant, const double *cost, const double *lower, const double *upper, const double *row_lower,
                const double *row_upper, const int *start, const int *index, const double *value);
    int (*set_basis)(void *instance, const int *columns, const int *rows);
    int (*run)(void *instance);
    int (*get_integer)(const void *instance, const char *name, int *value);
    int (*get_basis)(const void *instance, int *columns, int *rows);
} highs;

static void load(void) {
    const Symbol symbols[] = {
        {"Highs_create", &highs.create},
        {"Highs_destroy", &highs.destroy},
        {"Highs_getSizeofHighsInt", &highs.integer_size},
        {"Highs_setBoolOptionValue", &highs.set_switch},
        {"Highs_setIntOptionValue", &highs.set_integer},
        {"Highs_setDoubleOptionValue", &highs.set_real},
        {"Highs_setStringOptionValue", &highs.set_text},
        {"Highs_setCallback", &highs.set_callback},
        {"Highs_startCallback", &highs.start_callback},
        {"Highs_passLp", &highs.pass},
        {"Highs_setBasis", &highs.set_basis},
        {"Highs_run", &highs.run},
        {"Highs_getIntInfoValue", &highs.get_integer},
        {"Highs_getBasis", &highs.get_basis},
    };
    library_load(&highs_file, symbols, COUNT_OF(symbols));
    if (*highs_file.failure)
        return;
    void *instance = highs.create();
    if (highs.integer_size(instance) != (int)sizeof(int))
        (void)snprintf(highs_file.failure, sizeof highs_file.failure,
                       "at %s has 64-bit indices, where 32 bits are needed", highs_file.path);
    highs.destroy(instance);
}

const Library *highs_library(void) {
    static pthread_once_t highs_once = PTHREAD_ONCE_INIT;
    pthread_once(&highs_once, load);
    return &highs_file;
}

bool highs_is_available(void) {
    return *highs_library()->failure == '\0';
}

/* Destroying an instance resets HiGHS's scheduler, which is unsafe while another one runs. Returns false if the context
 * stops first. */
static bool take_lock(Context *context) {
    while (!context->stopped) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += NANOSECONDS_BETWEEN_LOOKS;
        until.tv_sec += until.tv_nsec / NANOSECONDS_PER_SECOND;
        until.tv_nsec %= NANOSECONDS_PER_SECOND;
        if (pthread_mutex_timedlock(&highs_file.lock, &until) == 0)
            return true;
        context_watch_clock(context);
    }
    return false;
}

static void watch_clock(void *context) {
    context_watch_clock(context);
}

/* A poll could wait for other threads, which may be waiting for the lock. */
static void interrupt_if_stopped(int kind, const char *message, const void *progress, int *interrupt, void *data) {
    (void)kind, (void)message, (void)progress;
    Shield *shield = data;
    *interrupt = !shield_call(shield, watch_clock, shield->context) || shield->context->stopped;
}

/* Its presolve calls nothing back, but knows the time limit. */
static void set_options(void *instance, const HighsTask *task, Shield *shield) {
    const Context *context = shield->context;
    highs.set_switch(instance, "output_flag", false);
    highs.set_integer(instance, "threads", 1);
    highs.set_text(instance, "solver", "simplex");
    highs.set_integer(instance, "simplex_iteration_limit",
                      task->iteration_limit < INT_MAX ? (int)task->iteration_limit : INT_MAX);
    highs.set_real(instance, "time_limit",
                   max_real(context->deadline - context->start_time - context_seconds(context), 0.0));
    highs.set_real(instance, "objective_bound", task->cutoff);
    highs.set_real(instance, "primal_feasibility_tolerance", max_real(task->feasibility_tolerance, LEAST_TOLERANCE));
    highs.set_real(instance, "small_matrix_value", LEAST_MATRIX_VALUE);
    highs.set_callback(instance, interrupt_if_stopped, shield);
    highs.start_callback(instance, SIMPLEX_INTERRUPT_CALLBACK);
}

static bool find_basis(void *instance, HighsTask *task) {
    int n = task->column_count, iterations = 0, validity = 0;
    if (highs.pass(instance, n, task->row_count, task->start[task->row_count], FORMAT_BY_ROWS, SENSE_MINIMISE, 0.0,
                   task->cost, task->lower, task->upper, task->lower + n, task->upper + n, task->start, task->index,
                   task->value) == STATUS_ERROR)
        return false;
    if (task->is_warm)
        highs.set_basis(instance, task->states, task->states + n);
    if (highs.run(instance) == STATUS_ERROR)
        return false;
    highs.get_integer(instance, "simplex_iteration_count", &iterations);
    highs.get_integer(instance, "basis_validity", &validity);
    task->iterations = max_int(iterations, 0);
    return validity == BASIS_IS_VALID && highs.get_basis(instance, task->states, task->states + n) != STATUS_ERROR;
}

bool highs_solve(Context *context, HighsTask *task) {
    if (!take_lock(context))
        return false;
    context->statistics.highs_solves++;
    Shield shield = {context, LEADLINE_OK};
    void *instance = highs.create();
    set_options(instance, task, &shield);
    bool has_basis = find_basis(instance, task);
    highs.destroy(instance);
    pthread_mutex_unlock(&highs_file.lock);
    shield_lower(&shield);
    return has_basis;
}
