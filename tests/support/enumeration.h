/* Seeded polynomial models on small boxes, and their feasible points by enumeration. */
#ifndef SUPPORT_ENUMERATION_H
#define SUPPORT_ENUMERATION_H

#include "base/random.h"
#include "model/job.h"

/* A sum of products of up to `degree` variables, each product within `reach` consecutive ones, with whole weights. */
Expr random_polynomial(Model *model, Random *random, int term_count, int degree, int reach);

/* Steps x through the box: integers by 1, and others from end to end in `parts` parts. After the last point it returns
 * false, with x at the first again. */
double *first_box_point(Arena *arena, const Model *model);
bool next_box_point(const Model *model, int parts, double *x);

/* The best of those points that the checker admits. */
Result best_box_point(Arena *arena, const Model *model, int parts);

/* Solves by `global` with the tracer on the best point, which must be optimal, and compares. Returns the job. */
Job *assert_global_finds(Arena *arena, const Model *model, const Options *options, const Result *best);

#endif
