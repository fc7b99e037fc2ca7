/* The reductions, each in its file under reductions/. Each makes one pass over a refreshed problem, and may allocate in
 * the scratch arena. All keep the optimal value, and all but the dual ones keep every feasible point. */
#ifndef PRESOLVE_REDUCTIONS_H
#define PRESOLVE_REDUCTIONS_H

#include "presolve/problem.h"

void reduce_singleton_rows(Problem *problem, Arena *scratch);
void reduce_fixed_variables(Problem *problem, Arena *scratch);
void reduce_ordered_sets(Problem *problem, Arena *scratch);
void reduce_cone_blocks(Problem *problem, Arena *scratch);
void reduce_singleton_columns(Problem *problem, Arena *scratch);
void reduce_doubletons(Problem *problem, Arena *scratch);
void reduce_implied_free_columns(Problem *problem, Arena *scratch);
void reduce_domains(Problem *problem, Arena *scratch);
void reduce_redundant_rows(Problem *problem, Arena *scratch);
void reduce_by_locks(Problem *problem, Arena *scratch);
void reduce_defining_equalities(Problem *problem, Arena *scratch);
void reduce_by_propagation(Problem *problem, Arena *scratch);
void reduce_defined_operands(Problem *problem, Arena *scratch);
void reduce_integer_rows(Problem *problem, Arena *scratch);
void reduce_parallel_rows(Problem *problem, Arena *scratch);
void reduce_binary_functions(Problem *problem, Arena *scratch);
void reduce_coefficients(Problem *problem, Arena *scratch);
void reduce_concave_variables(Problem *problem, Arena *scratch);
void reduce_by_shaving(Problem *problem, Arena *scratch);
void reduce_by_probing(Problem *problem, Arena *scratch);

#endif
