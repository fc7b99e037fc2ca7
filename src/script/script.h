/* Runs a model script: the part of MATLAB that YALMIP models are written in. docs/scripts.md defines the subset. */
#ifndef SCRIPT_SCRIPT_H
#define SCRIPT_SCRIPT_H

#include "model/account.h"
#include "model/matrix/impose.h"

/* What one call of sdpvar, binvar or intvar made, at a solve's point. */
typedef struct NamedVariable {
    const char *name;
    int rows, columns;
    double *values; /* by columns; NaN without a point, and for entries that the solve did not use */
} NamedVariable;

typedef struct ScriptSolve {
    Arena *arena; /* holds all of this */
    Job *job;
    LIST(NamedVariable) variables;
    StatementList statements; /* only if the solve is to be explained */
    const Account *account;   /* the host's to set */
} ScriptSolve;

/* What a script needs from its surroundings. */
typedef struct ScriptHost {
    const Options *options;
    const bool *is_fixed; /* for each row of the option table, whether the script may not change it; or NULL */
    leadline_callbacks callbacks;
    void *data;
    void (*solve)(void *data, ScriptSolve *solve);
    /* These two return whether to end the script. A solve lasts until the next has ended, or the script's arena goes.
     */
    bool (*solved)(void *data, const ScriptSolve *solve);
    bool (*print)(void *data, const char *text);
} ScriptHost;

/* Raises errors as "NAME:LINE:COLUMN: what is wrong", and logs notes in that form as warnings. */
void script_run(Arena *arena, const char *name, const char *text, const ScriptHost *host);

#endif
