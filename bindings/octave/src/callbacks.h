/* Calls from a solve back into the interpreter, and Ctrl-C.
 *
 * Nothing may unwind through the library. So a function handle is called through the request's `trap`, which returns an
 * error as a value. Ctrl-C breaks off any callback that is running, and stops the solve. */
#ifndef OCTAVE_CALLBACKS_H
#define OCTAVE_CALLBACKS_H

#include "session.h"

typedef leadline_error Solve(Session *session, const leadline_callbacks *callbacks);

/* Runs the solve with the request's `log`, and with Ctrl-C caught. */
void run_watched(Session *session, Solve *solve);

/* Calls the request's function `name` on arguments that it then destroys, for `count` values. Returns 0, or else 1 and
 * stops the solve. */
int call_function(Session *session, const char *name, int argument_count, mxArray **arguments, double *values,
                  int count);

#endif
