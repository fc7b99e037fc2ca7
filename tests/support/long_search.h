/* Models whose trees are large enough for threads and checkpoints, solved through the public API. */
#ifndef SUPPORT_LONG_SEARCH_H
#define SUPPORT_LONG_SEARCH_H

#include "leadline/leadline.h"
#include "support/testing.h"

#define SPLIT_MODEL TEST_DATA "/tree/split.lp"   /* a convex MIQP */
#define SPREAD_MODEL TEST_DATA "/tree/spread.lp" /* nonconvex, and maximised */
#define BMI_MODEL TEST_DATA "/tree/eigenvalue.m"
#define ENDLESS_MODEL TEST_DATA "/tree/endless.lp" /* like the first, but it would take hours */

#define SPLIT_OPTIMUM 71.0
#define SPREAD_OPTIMUM 0.6103515625

enum { SEARCH_LOG_CAPACITY = 1 << 14 };

typedef struct Found {
    leadline_error error;
    leadline_status status;
    double objective, bound;
    int64_t nodes, workers, moved_nodes, open_nodes, node_bytes, work, critical_work;
    char log[SEARCH_LOG_CAPACITY]; /* or the error's message */
} Found;

typedef struct LongSearch {
    const char *path;
    const char *settings; /* "name=value name=value" */
    const leadline_cluster *cluster;
    const leadline_callbacks *callbacks; /* NULL collects the log */
} LongSearch;

/* NULL for a bad setting. */
leadline_options *options_from(const char *settings);
Found found_in(const leadline_result *result);
/* Asserts nothing, so that any thread may call it. */
Found run_search(LongSearch search);
/* Fails the test on an error. */
Found solve_with(const char *path, const char *settings);

/* To within the default gap. */
#define assert_proved(found, optimum) check_proved(&(found), optimum, __FILE__, __LINE__)
void check_proved(const Found *found, double optimum, const char *file, int line);

#endif
