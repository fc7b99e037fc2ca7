/* Linear interpolation in a table, as a line plus one hinge max(x − knot, 0) for each change of slope. So it is seen to
 * be convex or concave where the data are, and the search branches at the knots. */
#ifndef MODEL_MATRIX_INTERPOLATION_H
#define MODEL_MATRIX_INTERPOLATION_H

#include "model/matrix/algebra.h"

/* The knots are in strictly increasing or decreasing order. */
typedef struct KnotTable {
    int count;
    const double *knots, *values;
} KnotTable;

/* For each entry. It is undefined outside the knots, where a number gives NaN. */
Matrix matrix_interpolate(Algebra *algebra, KnotTable table, Matrix matrix);

#endif
