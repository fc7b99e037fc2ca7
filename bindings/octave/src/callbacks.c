#include "callbacks.h"

#include <string.h>

#include "arrays.h"
#include "interpreter.h"

enum { MOST_ARGUMENTS = 3 };

/* A callback may start another solve, and Ctrl-C stops them all. */
static int running_solves;
static bool is_interrupted;

static bool has_failed(const Session *session) {
    return session->failure || session->got_bad_answer;
}

static void take_answers(Session *session, mxArray **answers, double *values, int count) {
    if (!mxIsEmpty(answers[1]))
        session->failure = mxDuplicateArray(answers[1]);
    else if (!is_full_real(answers[0]) || count_of(answers[0]) != count)
        session->got_bad_answer = true;
    else if (count > 0)
        memcpy(values, mxGetPr(answers[0]), (size_t)count * sizeof *values);
    mxDestroyArray(answers[0]);
    mxDestroyArray(answers[1]);
}

static void call_trapped(Session *session, const char *name, int argument_count, mxArray **arguments, double *values,
                         int count) {
    mxArray *answers[2] = {NULL, NULL};
    mxArray *inputs[2 + MOST_ARGUMENTS] = {mxGetField(session->request, 0, "trap"),
                                           mxGetField(session->request, 0, name)};
    for (int k = 0; k < argument_count; k++)
        inputs[2 + k] = arguments[k];
    CallOutcome outcome = interpreter_call(2, answers, 2 + argument_count, inputs);
    if (outcome == CALL_INTERRUPTED)
        is_interrupted = true;
    else if (outcome == CALL_ABANDONED || !answers[0] || !answers[1])
        session->got_bad_answer = true;
    else
        take_answers(session, answers, values, count);
}

int call_function(Session *session, const char *name, int argument_count, mxArray **arguments, double *values,
                  int count) {
    bool wants_values = count > 0;
    if (!has_failed(session) && !(is_interrupted && wants_values))
        call_trapped(session, name, argument_count, arguments, values, count);
    for (int k = 0; k < argument_count; k++)
        mxDestroyArray(arguments[k]);
    session->lost_values |= is_interrupted && wants_values;
    return has_failed(session) || is_interrupted;
}

static int log_line(void *data, leadline_log_level level, const char *line) {
    return call_function(data, "log", 2, (mxArray *[]){mxCreateDoubleScalar(level), mxCreateString(line)}, NULL, 0);
}

static int must_stop(void *data, const leadline_progress *progress) {
    (void)progress;
    is_interrupted |= interpreter_take_interrupt();
    return is_interrupted || has_failed(data);
}

void run_watched(Session *session, Solve *solve) {
    bool logs = !mxIsEmpty(field(session, session->request, "log"));
    (void)field(session, session->request, "trap");
    leadline_callbacks callbacks = {.data = session, .log = logs ? log_line : NULL, .progress = must_stop};
    if (running_solves++ == 0)
        is_interrupted = false;
    leadline_error error = solve(session, &callbacks);
    running_solves--;
    if (session->got_bad_answer) {
        session_close(session);
        interpreter_resume_unwinding();
        session_fail(session, "callback", "a callback did not return the numbers that were asked for");
    }
    session_check(session, error);
}
