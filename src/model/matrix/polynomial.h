/* Expressions multiplied out into polynomials, whose unknowns are variables and the nodes that are no polynomial. */
#ifndef MODEL_MATRIX_POLYNOMIAL_H
#define MODEL_MATRIX_POLYNOMIAL_H

#include "model/matrix/algebra.h"

/* The highest degree that multiplying it out would meet. It costs only one pass. */
double matrix_degree(Algebra *algebra, Matrix matrix);

/* Whether it is square, and its expanded entries agree with their mirror images to round-off. */
bool matrix_is_symmetric(Algebra *algebra, Matrix matrix);

/* In MATLAB's notation, expanded, by increasing degree: -1+2*x+x*y^2+sin(x). Variables have the model's names. */
const char *scalar_text(Algebra *algebra, Affine scalar);

#endif
