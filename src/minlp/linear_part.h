/* What the linear rows and a linear objective tell a tree search before any QP: narrower ranges for the integers, and
 * the levels that the objective can take if it has only integer variables. */
#ifndef MINLP_LINEAR_PART_H
#define MINLP_LINEAR_PART_H

#include "nlp/problem.h"
#include "tree/levels.h"

typedef struct LinearPart LinearPart;

/* Without `is_used` it infers nothing. */
LinearPart *linear_part_create(Arena *arena, const NlpProblem *problem, const bool *is_integer, bool is_used);

Levels linear_part_levels(const LinearPart *part);
/* Keeps every point of the box whose objective is at most `highest`. Returns false if there is none. */
bool linear_part_tighten(LinearPart *part, double highest, Interval *box);

#endif
