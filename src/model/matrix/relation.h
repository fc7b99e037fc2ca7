/* Constraints as values: made from matrices, collected in lists, and imposed on a model later (see assembly.h). */
#ifndef MODEL_MATRIX_RELATION_H
#define MODEL_MATRIX_RELATION_H

#include "model/matrix/algebra.h"

typedef enum Comparison { COMPARE_AT_LEAST, COMPARE_AT_MOST, COMPARE_EQUAL } Comparison;

typedef enum RelationKind {
    RELATION_NONNEGATIVE,  /* each entry of the body is >= 0 */
    RELATION_ZERO,         /* each is 0 */
    RELATION_SEMIDEFINITE, /* the body is symmetric, and ⪰ 0 */
    RELATION_SECOND_ORDER, /* the body is a column, with body[0] >= ‖body[1 ..]‖ */
    RELATION_SOS1,         /* the body is a column of variables, in their order */
    RELATION_SOS2,
    RELATION_ANY_NONNEGATIVE /* at least one entry of the body, an affine column, is >= 0 */
} RelationKind;

typedef struct Relation {
    RelationKind kind;
    Matrix body;
    const char *name; /* may be NULL */
    bool is_cut;
    bool continues; /* one operator made it and the relation before it, which the user sees as one constraint */
    /* An inequality between square matrices that are not symmetric, and so elementwise: worth a warning. */
    bool is_lopsided;
    /* A matrix inequality such as P >= 1, whose scalar stands for a full matrix, not a multiple of I: also worth one.
     */
    bool repeats_scalar;
} Relation;

typedef LIST(Relation) RelationList;

/* An inequality whose sides differ by a symmetric matrix of two rows or more is a matrix inequality.
 * Anything else holds for each entry. The body is the larger side less the
 * smaller, or left − right for an equality. */
Relation relation_compare(Algebra *algebra, Matrix left, Comparison comparison, Matrix right);
/* Always for each entry. */
Relation relation_elementwise(Algebra *algebra, Matrix left, Comparison comparison, Matrix right);
/* Raises unless the matrix is symmetric. */
Relation relation_semidefinite(Algebra *algebra, Matrix matrix);
/* ‖vector‖ <= bound, over all its entries. */
Relation relation_second_order(Algebra *algebra, Matrix vector, Affine bound);
/* Of order 1 or 2. The weights are distinct numbers that order the variables, or empty for the order given. */
Relation relation_ordered_set(Algebra *algebra, int order, Matrix variables, Matrix weights);

/* By how much it holds at x, as for matrix_value: the least entry or eigenvalue; negative where it is violated. */
double relation_margin(Algebra *algebra, const Relation *relation, const double *x);

#endif
