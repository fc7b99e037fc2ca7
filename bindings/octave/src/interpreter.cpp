#include "interpreter.h"

#include <exception>
#include <utility>

#ifdef HAVE_OCTAVE
#include <quit.h>

/* Octave takes SIGINT on a thread of its own and counts it here. The count is negative while it unwinds. */
bool interpreter_take_interrupt(void) {
    if (octave_interrupt_state == 0)
        return false;
    octave_interrupt_state = 0;
    return true;
}
#else
/* From MATLAB's libut. */
extern "C" bool utIsInterruptPending(void);
extern "C" bool utSetInterruptPending(bool);

bool interpreter_take_interrupt(void) {
    if (!utIsInterruptPending())
        return false;
    utSetInterruptPending(false);
    return true;
}
#endif

static std::exception_ptr held;

CallOutcome interpreter_call(int answer_count, mxArray **answers, int input_count, mxArray **inputs) {
    try {
        return mexCallMATLABWithTrap(answer_count, answers, input_count, inputs, "feval") ? CALL_ABANDONED
                                                                                          : CALL_RETURNED;
    } catch (...) {
        if (interpreter_take_interrupt())
            return CALL_INTERRUPTED;
        held = std::current_exception();
        return CALL_ABANDONED;
    }
}

void interpreter_resume_unwinding(void) {
    if (held)
        std::rethrow_exception(std::exchange(held, nullptr));
}
