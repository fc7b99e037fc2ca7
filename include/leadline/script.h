/* Model scripts in YALMIP's notation. A script may solve any number of models. It runs no commands and touches no
 * files, and all that it prints goes to a callback. */
#ifndef LEADLINE_SCRIPT_H
#define LEADLINE_SCRIPT_H

#include "leadline/callbacks.h"
#include "leadline/model.h"
#include "leadline/options.h"
#include "leadline/result.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct leadline_script leadline_script;

/* Any member may be NULL. A callback that returns nonzero ends the script, which is no error. */
typedef struct leadline_script_callbacks {
    /* For every solve. Its log also takes the script's notes, as warnings, its progress is also called while the script
     * computes, and its data goes to the two below as well. */
    leadline_callbacks solver;
    /* From disp, fprintf and statements with no semicolon, with its own newlines. */
    int (*print)(void *data, const char *text);
    /* After each solve, which the functions below then describe. */
    int (*solved)(void *data, const leadline_script *script);
} leadline_script_callbacks;

/* Returns NULL without memory. */
LEADLINE_API leadline_script *leadline_script_create(void);
/* Takes NULL. */
LEADLINE_API void leadline_script_destroy(leadline_script *script);
/* What went wrong in the last run that failed, as "NAME:LINE:COLUMN: what is wrong". */
LEADLINE_API const char *leadline_script_message(const leadline_script *script);

/* Before each solve of later runs, calls inspect(data, model) with a copy of the solve's model: to write it, to check a
 * point, or to set starting values, which the solve takes over. Other changes have no effect. The copy belongs to the
 * script, and lasts until the next is made or the script is destroyed. A nonzero return ends the script without that
 * solve, which is no error. NULL removes the inspector. */
LEADLINE_API void leadline_script_set_inspector(leadline_script *script,
                                                int (*inspect)(void *data, leadline_model *model), void *data);

/* Each run starts with no variables. An option that the caller has set overrides the script's own choice, and a time
 * limit holds for each solve. Options and callbacks may be NULL. The file may be gzipped. */
LEADLINE_API leadline_error leadline_script_run_file(leadline_script *script, const char *path,
                                                     const leadline_options *options,
                                                     const leadline_script_callbacks *callbacks);
/* The name stands for the file in messages. */
LEADLINE_API leadline_error leadline_script_run_text(leadline_script *script, const char *name, const char *text,
                                                     const leadline_options *options,
                                                     const leadline_script_callbacks *callbacks);

/* The rest describe the run's latest solve. Pointers are valid until the next solve ends, or the next run starts. */

/* NULL before any solve. */
LEADLINE_API const leadline_result *leadline_script_result(const leadline_script *script);
/* The option verbosity, as the solve had it. */
LEADLINE_API int leadline_script_verbosity(const leadline_script *script);
/* The name of an entry of the result's x, such as "P(2,1)"; NULL for one that an operator added. */
LEADLINE_API const char *leadline_script_entry_name(const leadline_script *script, int entry);

/* The declared variables that occur in the solve, each a matrix. The name is NULL for a bad index. */
LEADLINE_API int leadline_script_variable_count(const leadline_script *script);
LEADLINE_API const char *leadline_script_variable_name(const leadline_script *script, int index);
/* By columns; NULL for a bad index. An entry is NaN without a point, or if the solve did not use it. Either size may be
 * NULL. */
LEADLINE_API const double *leadline_script_variable_values(const leadline_script *script, int index, int *rows,
                                                           int *columns);

#ifdef __cplusplus
}
#endif
#endif
