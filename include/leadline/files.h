/* Writing models, and writing, reading and checking solutions.
 *
 * A file is replaced whole or not at all, and is compressed if its name ends in .gz. A point has one value for each
 * variable of the model. */
#ifndef LEADLINE_FILES_H
#define LEADLINE_FILES_H

#include "leadline/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The format is "nl", "mps" or "lp", or NULL for the one that the path's extension tells. What a format cannot hold is
 * refused by name, with LEADLINE_ERROR_UNSUPPORTED. The names of STUB.nl go to STUB.col and STUB.row. */
LEADLINE_API leadline_error leadline_model_write(leadline_model *model, const char *path, const char *format);

/* Writes a name and a value on each line. A point of NULL stands for that of the last solve. */
LEADLINE_API leadline_error leadline_model_write_solution(leadline_model *model, const char *path, const double *x);
/* Fills the point from such a file, or a list of values, or the JSON of a solve, or a solution file of AMPL, SCIP or
 * HiGHS. A variable that is left out is 0. */
LEADLINE_API leadline_error leadline_model_read_solution(leadline_model *model, const char *path, double *x);
/* Makes that point the start of the next solves. */
LEADLINE_API leadline_error leadline_model_read_start(leadline_model *model, const char *path);

/* How a point fares in a model. */
typedef struct leadline_check leadline_check;

typedef enum leadline_violation_kind {
    LEADLINE_VIOLATED_BOUND,       /* of a variable */
    LEADLINE_VIOLATED_INTEGRALITY, /* of a variable */
    LEADLINE_VIOLATED_CONSTRAINT,
    LEADLINE_VIOLATED_ORDERED_SET,
    LEADLINE_VIOLATED_CONE,
    LEADLINE_UNDEFINED_CONSTRAINT,
    LEADLINE_UNDEFINED_CONE,
    LEADLINE_UNDEFINED_OBJECTIVE
} leadline_violation_kind;

/* Judges a point of finite values by the rules that admit a solver's. The check belongs to the model, and lasts until
 * the model is checked again or destroyed. */
LEADLINE_API leadline_error leadline_model_check(leadline_model *model, const double *x, const leadline_check **check);

/* NaN where it is undefined, and for NULL. */
LEADLINE_API double leadline_check_objective(const leadline_check *check);
/* The number of violations, which is 0 for a feasible point. They come by kind, and then in the model's order. */
LEADLINE_API int leadline_check_count(const leadline_check *check);
/* The name of the variable, constraint, set or cone that is violated, or NULL for a bad index. `item` is its number in
 * the model. The amount is how far the point is off, and INFINITY where a function is undefined. Any of the pointers to
 * be filled may be NULL. */
LEADLINE_API const char *leadline_check_violation(const leadline_check *check, int index, leadline_violation_kind *kind,
                                                  int *item, double *amount);
/* A phrase for people that follows the name, such as "is 7.5, above its upper bound 4"; NULL for a bad index. */
LEADLINE_API const char *leadline_check_description(const leadline_check *check, int index);
/* A static string, as in the JSON output: "bound" or "undefined_constraint", for example. */
LEADLINE_API const char *leadline_violation_kind_name(leadline_violation_kind kind);

#ifdef __cplusplus
}
#endif
#endif
