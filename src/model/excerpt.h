/* The start of an expression as the user would write it, for messages. Unlike matrix/polynomial.h it multiplies nothing
 * out, and its cost does not grow with the expression. */
#ifndef MODEL_EXCERPT_H
#define MODEL_EXCERPT_H

#include "model/model.h"

/* Of sign · expr, ending in "..." if it is long. The graph's variable j is the model's variable places[j], or j itself
 * if `places` is NULL. */
const char *expression_excerpt(Arena *arena, const Graph *graph, Expr expr, double sign, const Model *model,
                               const int *places);

/* Whether the first term that would be written has a minus sign. */
bool starts_with_minus(const Graph *graph, Expr expr);

#endif
