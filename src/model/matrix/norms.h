/* The spectral norm of a matrix of expressions is a variable t with [t I, A; A', t I] ⪰ 0. That holds t above the norm
 * only, which changes nothing as long as the model never gains from a larger t. The largest eigenvalue of a symmetric
 * matrix is treated as a norm too, with t I − A ⪰ 0. */
#ifndef MODEL_MATRIX_NORMS_H
#define MODEL_MATRIX_NORMS_H

#include "model/matrix/algebra.h"

/* Adds the matrix inequality to the algebra's model, and returns the cone's index. */
int impose_spectral_norm(Algebra *algebra, const SpectralNorm *norm);

/* Raises LEADLINE_ERROR_UNSUPPORTED unless that holds for each of the algebra's norms, which have been imposed. */
void require_sound_norms(Algebra *algebra);

#endif
