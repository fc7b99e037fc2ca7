/* Linear interpolation in a table, written with min and max. Convex or concave data give a line plus one hinge for
 * each change of slope, whose curvature is recognised. Other data give a tree of clamped sums, with tight enclosures.
 */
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
