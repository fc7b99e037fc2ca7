/* Checks the explanation of an infeasible model by solving again, with none of the code that made it. It knows the
 * model's own rows, bounds, cones and sets, but nothing of operators. */
#ifndef SUPPORT_CONFLICT_CHECK_H
#define SUPPORT_CONFLICT_CHECK_H

#include "leadline/explain.h"
#include "model/model.h"

/* Each returns what is wrong, or NULL. A conflict must be infeasible alone, and feasible without any one member that is
 * said to be needed. */
const char *conflict_fault(Arena *arena, const Model *model, const leadline_explanation *explanation);
/* The explanation's point must satisfy the model once its sides have moved by the amounts. */
const char *relaxation_fault(Arena *arena, const Model *model, const leadline_explanation *explanation);

int count_findings(const leadline_explanation *explanation, const char *kind);

#endif
