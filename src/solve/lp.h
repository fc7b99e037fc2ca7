/* A model's linear program, as the simplex method takes it. */
#ifndef SOLVE_LP_H
#define SOLVE_LP_H

#include "lp/lp.h"
#include "model/quadratic_program.h"

Lp *linear_program_load(Arena *arena, const QuadraticProgram *program);

#endif
