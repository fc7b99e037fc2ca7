/* The objective and the constraints of a model, multiplied out, for as many as are at most quadratic. */
#ifndef GLOBAL_QUADRATIC_FUNCTIONS_H
#define GLOBAL_QUADRATIC_FUNCTIONS_H

#include "expr/quadratic.h"
#include "model/model.h"

/* Indices are variables. */
typedef struct QuadraticFunction {
    Quadratic body;
    Interval sides;
} QuadraticFunction;

typedef struct QuadraticFunctions {
    QuadraticFunction objective;
    LIST(QuadraticFunction) linear_rows, quadratic_rows;
} QuadraticFunctions;

/* The model is in the normal form of simplify.h. Returns false unless its objective and all its constraints are
 * quadratic, and it has no cones or ordered sets. */
bool find_quadratic_functions(Arena *arena, const Model *model, QuadraticFunctions *functions);

#endif
