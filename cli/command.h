/* The command line, parsed. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <stdbool.h>

#include <leadline/leadline.h>

typedef enum Action {
    ACTION_SOLVE,
    ACTION_HELP,
    ACTION_MANUAL,
    ACTION_VERSION,
    ACTION_OPTIONS,
    ACTION_OPTIONS_PAGE
} Action;

typedef struct Command {
    Action action;
    const char *file;     /* in AMPL mode, the stub */
    const char *log_file; /* or NULL */
    /* Each of these may be NULL. */
    const char *start_file, *solution_output, *checked_file, *model_output, *format;
    int chosen_solve; /* the one of a script that they concern, from 1; 0 if none is chosen */
    bool ampl, json, quiet;
    leadline_options *options;
} Command;

/* Fills in the command, whose options must exist. On bad usage it prints the error and returns false. It may write
 * into the arguments. */
bool command_parse(Command *command, int count, char **arguments);

#endif
