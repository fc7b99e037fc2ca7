/* The public result, which a handle embeds and fills in when a solve ends. */
#ifndef API_RESULT_H
#define API_RESULT_H

#include "leadline/result.h"
#include "model/account.h"
#include "model/job.h"

struct leadline_result {
    Result found; /* its arrays are the solver's own, not copies */
    int variable_count, constraint_count, cone_count;
    const Account *account; /* or NULL */
    Statistics statistics;
    double seconds, phase_seconds[PHASE_COUNT];
};

/* Takes the statistics and the times from the context. Allocates nothing. */
void result_publish(leadline_result *result, Context *context, const Result *found, int variable_count,
                    int constraint_count);

#endif
