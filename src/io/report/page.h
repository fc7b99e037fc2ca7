/* The report of a solve: one HTML page with no script, which loads nothing. Its size has a limit that does not depend
 * on the model or the search. */
#ifndef IO_REPORT_PAGE_H
#define IO_REPORT_PAGE_H

#include "model/job.h"
#include "model/record/recorder.h"

typedef struct Report {
    const char *title, *reason;
    const Model *model;
    const Options *options;
    const Result *result;
    const Account *account;
    const Recorder *recorder;
    double seconds;
    const double *phase_seconds;
} Report;

const char *report_page(Arena *arena, const Report *report);

#endif
