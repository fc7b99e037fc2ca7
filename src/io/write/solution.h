/* Writes a point so that io/point.h reads it back exactly. */
#ifndef IO_WRITE_SOLUTION_H
#define IO_WRITE_SOLUTION_H

#include "model/model.h"

/* The objective goes into a comment, unless it is NaN. */
void write_solution_file(Arena *arena, const char *path, const Model *model, const double *x, double objective);

#endif
