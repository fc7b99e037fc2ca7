/* Reads a value for every variable of a model: a solution to check, to start from, or to trace. */
#ifndef IO_POINT_H
#define IO_POINT_H

#include "io/span.h"
#include "model/model.h"

/* The file holds the values in the variables' order, or "name value" lines (a variable left out is 0), or the JSON
 * output of a solve, or it is a solution file of AMPL, SCIP or HiGHS. Returns a new array, or raises
 * LEADLINE_ERROR_INPUT. */
double *read_point_file(Arena *arena, const char *path, const Model *model);

/* Whether a "name value" line can carry this name. */
bool point_takes_name(const char *text);

#endif
