/* What C cannot ask of the interpreter through the MEX API: Ctrl-C, and the C++ exceptions that a callback may end in.
 */
#ifndef OCTAVE_INTERPRETER_H
#define OCTAVE_INTERPRETER_H

#include <mex.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Whether Ctrl-C has been pressed. The interpreter then forgets that it was. */
bool interpreter_take_interrupt(void);

typedef enum CallOutcome { CALL_RETURNED, CALL_INTERRUPTED, CALL_ABANDONED } CallOutcome;

/* feval, through which nothing unwinds. */
CallOutcome interpreter_call(int answer_count, mxArray **answers, int input_count, mxArray **inputs);
/* Throws again what made a call be abandoned, such as `exit`. Returns if there is nothing to throw. */
void interpreter_resume_unwinding(void);

#ifdef __cplusplus
}
#endif
#endif
