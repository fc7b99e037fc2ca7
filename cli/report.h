/* The result of a solve, for people and for programs. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <stdbool.h>
#include <stdio.h>

#include <leadline/leadline.h>

/* A solve of either a model or a script. The other is NULL. */
typedef struct Solved {
    const leadline_model *model;
    const leadline_script *script;
} Solved;

static inline const leadline_result *solved_result(Solved solved) {
    return solved.model ? leadline_model_result(solved.model) : leadline_script_result(solved.script);
}

/* Of an entry of x; NULL if it has none. */
static inline const char *solved_name(Solved solved, int entry) {
    return solved.model ? leadline_model_variable_name(solved.model, entry)
                        : leadline_script_entry_name(solved.script, entry);
}

void print_summary(FILE *stream, Solved solved);
/* The solver's message of a .sol file. */
void format_ampl_message(char *buffer, size_t capacity, const leadline_result *result);
/* One object on one line. */
void print_json(FILE *stream, Solved solved);

#endif
