#include "flags.h"

#include <string.h>

#include "command.h"

#define OPTION(name, value, help)                                                                                      \
    { name, value, help, FLAG_OPTION, 0, NULL }
#define TEXT(name, value, field, help)                                                                                 \
    { name, value, help, FLAG_TEXT, offsetof(Command, field), NULL }
#define SWITCH(name, short_name, field, help)                                                                          \
    { name, NULL, help, FLAG_SWITCH, offsetof(Command, field), short_name }
#define ACTION(name, short_name, action, help)                                                                         \
    { name, NULL, help, FLAG_ACTION, action, short_name }

const Flag FLAGS[] = {
    OPTION("--solver", "NAME", "auto (default), global, lp, qp, sqp, miqp, minlp, minlp-early, sdp or bisection"),
    OPTION("--time-limit", "SECONDS", "stop after this much wall time"),
    OPTION("--node-limit", "N", "stop after this many nodes"),
    OPTION("--gap", "REL",
           "optimal means that |objective - bound| is at most max(ABS, REL * |objective|); default 1e-4"),
    OPTION("--abs-gap", "ABS", "the absolute part of that gap; default 1e-6"),
    OPTION("--threads", "N", "use at most this many threads; by default, one for each available core"),
    OPTION("--memory-limit", "MB", "search depth-first near this much memory, and stop at it"),
    OPTION("--checkpoint", "FILE", "save the solve to this file at least every minute, and when it ends or is stopped"),
    OPTION("--resume", "FILE", "go on from this checkpoint"),
    OPTION("--seed", "N", "seed the random starts and perturbations"),
    {"--set", "NAME=VALUE", "set any option; --NAME VALUE does the same", FLAG_ASSIGNMENT, 0, NULL},

    TEXT("--start", "FILE", start_file, "start from the solution in this file"),
    TEXT("--write-solution", "FILE", solution_output, "write the best point to this file, by name"),
    TEXT("--check", "FILE", checked_file, "list what the solution in this file violates, and do not solve"),
    TEXT("--write", "FILE", model_output, "write the model as .nl, .mps or .lp, each also as .gz, and do not solve"),
    TEXT("--format", "NAME", format, "nl, mps or lp, where the name after --write does not tell it"),
    {"--which-solve", "N",
     "the solve of a script that --start, --write-solution, --check and --write concern; default 1", FLAG_ORDINAL,
     offsetof(Command, chosen_solve), NULL},

    OPTION("--explain", NULL,
           "say why the model is infeasible, unbounded or not closed, or what holds at its solution"),
    OPTION("--report", "FILE", "write the solve and its explanation as one HTML page"),
    SWITCH("--json", NULL, json, "print the result as one line of JSON, and the log on standard error"),
    SWITCH("--quiet", "-q", quiet, "print only warnings and the result"),
    TEXT("--log", "FILE", log_file, "write the log and the result to this file too"),

    ACTION("--options", NULL, ACTION_OPTIONS, "list every option"),
    ACTION("--version", "-v", ACTION_VERSION, "print the version"),
    ACTION("--help", "-h", ACTION_HELP, "print the usage"),
    ACTION("--help=man", NULL, ACTION_MANUAL, NULL),
    ACTION("--options=markdown", NULL, ACTION_OPTIONS_PAGE, NULL),
    /* What modelling systems expect of a solver. */
    SWITCH("-AMPL", NULL, ampl, NULL),
    ACTION("-=", NULL, ACTION_OPTIONS, NULL),
    ACTION("-?", NULL, ACTION_HELP, NULL),
    {0},
};

const Flag *flag_find(const char *name) {
    for (const Flag *flag = FLAGS; flag->name; flag++)
        if (strcmp(name, flag->name) == 0 || (flag->short_name && strcmp(name, flag->short_name) == 0))
            return flag;
    return NULL;
}
