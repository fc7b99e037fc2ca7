/* Scalar arithmetic on a model's expressions that folds constants, under the matrices of matrix.h.
 *
 * A scalar is an Affine: weight · node + constant. A number has no node, so it adds nothing to the graph and may be
 * infinite or NaN. A product with the number 0 is 0, even where the other factor is undefined. Everything in this
 * folder raises LEADLINE_ERROR_ARGUMENT on bad input, with a message that names no place: the front end adds that. */
#ifndef MODEL_MATRIX_ALGEBRA_H
#define MODEL_MATRIX_ALGEBRA_H

#include "expr/simplify.h"
#include "model/model.h"

/* Entry (i, j) is entries[j * rows + i], as in MATLAB. No function changes its arguments, and results may share their
 * entries with them: write only to one that matrix_zeros or matrix_copy has just made. */
typedef struct Matrix {
    int rows, columns;
    Affine *entries;
} Matrix;

/* A variable that stands for the largest singular value of a matrix, or for its largest eigenvalue. */
typedef struct SpectralNorm {
    int variable;
    Matrix argument;
    int cone; /* that holds it above the norm, once there is one; else −1 */
    bool is_eigenvalue;
} SpectralNorm;

typedef struct Algebra {
    Model *model; /* holds the variables and the graph */
    Context *context;
    Arena *arena; /* of new matrices and relations; the owner may change it between calls */
    LIST(SpectralNorm) norms;
    EntryList terms; /* the sum being gathered */
    OperandList operands;
    double constant;
} Algebra;

/* It lives in the model's arena, which is also its first arena for results. */
Algebra *algebra_create(Model *model);

#define ALGEBRA_REQUIRE(algebra, condition, ...)                                                                       \
    ((condition) ? (void)0 : context_raise((algebra)->context, LEADLINE_ERROR_ARGUMENT, __VA_ARGS__))

static inline Affine scalar_number(double value) {
    return (Affine){0.0, NO_EXPR, value};
}

static inline bool scalar_is_number(Affine scalar) {
    return scalar.node == NO_EXPR;
}

static inline bool scalar_is_zero(Affine scalar) {
    return scalar.node == NO_EXPR && scalar.constant == 0.0;
}

Affine scalar_of_node(const Algebra *algebra, Expr node);
/* As one node of the graph. Raises unless its numbers are finite. */
Expr scalar_node(Algebra *algebra, Affine scalar);
/* Adds a variable to the model. The name may be NULL. */
Affine scalar_new_variable(Algebra *algebra, double lower, double upper, bool is_integer, const char *name);
/* The index of the variable that the scalar is, with weight 1 and no constant; else −1. */
int scalar_variable(const Algebra *algebra, Affine scalar);

Affine scalar_scale(double factor, Affine scalar);
/* left + factor · right */
Affine scalar_add(Algebra *algebra, Affine left, double factor, Affine right);
Affine scalar_multiply(Algebra *algebra, Affine left, Affine right);
/* Any operator after OP_SUM. On numbers it follows IEEE arithmetic: 1/0 is infinite, and sqrt(−1) is NaN. */
Affine scalar_apply(Algebra *algebra, Op op, double parameter, const Affine *operands);

/* A long sum as one node: begin, add, end. Sums do not nest, but scalar_multiply may be called within one. */
void scalar_sum_begin(Algebra *algebra);
void scalar_sum_add(Algebra *algebra, double factor, Affine term);
Affine scalar_sum_end(Algebra *algebra);

#endif
