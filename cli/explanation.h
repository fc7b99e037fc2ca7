/* The explanation, the pool, the history and the report of a solve, for people and for programs. */
#ifndef CLI_EXPLANATION_H
#define CLI_EXPLANATION_H

#include "json_writer.h"
#include "report.h"

/* Without an explanation, a solve that ended badly gets a hint to ask for one. */
void print_explanation(FILE *stream, const leadline_result *result);
/* Adds a key to the open object for each part that the result has. */
void print_explanation_json(Json *json, const leadline_result *result);
/* Lets a script's own plot option write its file, as it would for a model. */
void allow_plot_file(leadline_options *options);

static inline bool report_is_lost(const leadline_result *result) {
    return leadline_result_report(result) && !leadline_result_report_path(result);
}

#endif
