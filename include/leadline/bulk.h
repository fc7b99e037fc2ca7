/* Building a model in few calls, for front ends in which each call is costly. An array of names may be NULL, and so may
 * each name in it. */
#ifndef LEADLINE_BULK_H
#define LEADLINE_BULK_H

#include "leadline/matrix.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Adds variables, and returns them as a column. NULL types are all continuous, and NULL bounds are missing ones. */
LEADLINE_API leadline_matrix leadline_model_add_variables(leadline_model *model, int count,
                                                          const leadline_variable_type *types, const double *lower,
                                                          const double *upper, const char *const *names);
/* leadline_model_set_start, for every variable. */
LEADLINE_API leadline_error leadline_model_set_starts(leadline_model *model, const double *x);

/* A sparse linear map of the entries of some matrices: any selection, stack, sum along an axis, or product with a
 * sparse matrix. Entries are numbered by rows, and those of the parts one part after another. Term k adds weights[k]
 * times entry sources[k] of the parts to entry targets[k] of the result. NULL targets are 0, 1, 2, ... and NULL weights
 * all 1.
 */
LEADLINE_API leadline_matrix leadline_matrix_combine(leadline_model *model, int rows, int columns, int part_count,
                                                     const leadline_matrix *parts, int term_count, const int *targets,
                                                     const int *sources, const double *weights);

/* leadline_model_impose for one comparison, with a name for each of its entries, by rows. Each constraint bounds left −
 * right, so that of LEADLINE_AT_MOST has an upper bound. Unless it is NULL, `constraints` receives the number of each
 * entry's constraint: −1 for an entry that always holds, and one number for both mirror images in a symmetric equation.
 */
LEADLINE_API leadline_error leadline_model_impose_entries(leadline_model *model, leadline_relation comparison,
                                                          const char *const *names, int *constraints);

#ifdef __cplusplus
}
#endif
#endif
