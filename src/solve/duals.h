/* Multipliers for a point that a tree search found. */
#ifndef SOLVE_DUALS_H
#define SOLVE_DUALS_H

#include "model/job.h"
#include "model/quadratic_program.h"

/* Fixes the point's discrete choices and solves what remains locally, starting there. The result gets the multipliers
 * if they belong to its point, which this may improve. Does nothing without a point, or if there are duals already. */
void recover_duals(Job *job, Solver solver);

/* The solver for the model once its integers are fixed. */
static inline Solver continuous_solver(const Census *census) {
    return census->is_conic_program ? SOLVER_SDP : census->model_class == CLASS_LINEAR ? SOLVER_LP : SOLVER_SQP;
}

/* The model with its integers, and the zeros of its ordered sets, fixed as in x, which becomes its start. It shares
 * the graph and the constraints with the original. */
Model *model_with_choices_fixed(Arena *arena, const Model *original, const double *x);

#endif
