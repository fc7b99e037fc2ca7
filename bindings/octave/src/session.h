/* One call of the MEX function: the request that it reads, the handles that it owns, and its way of failing.
 *
 * A MEX error does not return, so every error goes through session_fail, which first frees the library's handles. All
 * other memory comes from mxCalloc, and is freed by the interpreter. */
#ifndef OCTAVE_SESSION_H
#define OCTAVE_SESSION_H

#include <mex.h>
#include <stdbool.h>

#include "leadline/leadline.h"

typedef struct Session {
    const mxArray *request;
    leadline_options *options;
    leadline_model *model;
    leadline_qp *qp;
    leadline_minlp *minlp;
    /* What the first callback that failed had to say. No other is called after it. */
    mxArray *failure;
    bool got_bad_answer;
    /* Ctrl-C kept a function from answering. The library cannot tell that from a point outside the domain. */
    bool lost_values;
} Session;

/* Sets the options from the request's list of names and values. */
Session session_open(const mxArray *request);
void session_close(Session *session);

/* Raises the error leadline:KIND. */
_Noreturn void session_fail(Session *session, const char *kind, const char *format, ...);
/* Fails with the message of the session's problem, unless there is no error. */
void session_check(Session *session, leadline_error error);

/* The commands. Each returns a struct. */
mxArray *solve_model(Session *session);
mxArray *solve_qp(Session *session);
mxArray *solve_nlp(Session *session);

#endif
