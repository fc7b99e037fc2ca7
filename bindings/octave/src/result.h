/* A leadline_result as a struct. */
#ifndef OCTAVE_RESULT_H
#define OCTAVE_RESULT_H

#include "session.h"

mxArray *describe_result(const Session *session, const leadline_result *result);

#endif
