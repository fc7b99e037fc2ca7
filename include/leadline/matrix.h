/* Matrices of expressions, and the constraints made from them: matrix inequalities, cones and modelling operators.
 *
 * Like expressions, matrices and relations are small values that belong to their model and need no freeing. A call that
 * fails returns one that carries the error to whatever is built on it. Indices start at 0, and arrays run by rows.
 * Numbers are folded, so a product of constant matrices is constant, and a product with the number 0 is 0. */
#ifndef LEADLINE_MATRIX_H
#define LEADLINE_MATRIX_H

#include "leadline/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The members of both are private. A relation is a list of constraints, which holds once it is imposed. */
typedef struct leadline_matrix {
    leadline_model *model;
    int index;
    leadline_error error;
} leadline_matrix;

typedef struct leadline_relation {
    leadline_model *model;
    int index;
    leadline_error error;
} leadline_relation;

typedef enum leadline_structure { LEADLINE_FULL, LEADLINE_SYMMETRIC } leadline_structure;
typedef enum leadline_comparison { LEADLINE_AT_LEAST, LEADLINE_AT_MOST, LEADLINE_EQUAL_TO } leadline_comparison;

/* Making and reading matrices */

/* NULL values are all 0. */
LEADLINE_API leadline_matrix leadline_matrix_constant(leadline_model *model, int rows, int columns,
                                                      const double *values);
LEADLINE_API leadline_matrix leadline_matrix_identity(leadline_model *model, int size);
LEADLINE_API leadline_matrix leadline_matrix_of(leadline_model *model, int rows, int columns,
                                                const leadline_expr *entries);
LEADLINE_API leadline_matrix leadline_matrix_scalar(leadline_expr entry);
/* Adds variables to the model, column by column; for a symmetric matrix, those of its lower triangle. With the name
 * "P", which may be NULL, they are called P(1,1), P(2,1), ... */
LEADLINE_API leadline_matrix leadline_matrix_variables(leadline_model *model, leadline_variable_type type, int rows,
                                                       int columns, leadline_structure structure, double lower,
                                                       double upper, const char *name);

LEADLINE_API leadline_error leadline_matrix_error(leadline_matrix matrix);
/* 0 after an error. */
LEADLINE_API int leadline_matrix_rows(leadline_matrix matrix);
LEADLINE_API int leadline_matrix_columns(leadline_matrix matrix);
LEADLINE_API leadline_expr leadline_matrix_entry(leadline_matrix matrix, int row, int column);
/* Fills rows · columns values, from one in x for each variable of the model. An undefined entry is NaN. */
LEADLINE_API leadline_error leadline_matrix_value(leadline_matrix matrix, const double *x, double *values);
/* The expression multiplied out, as "1+2*x+x^2", or NULL after an error. It lives as long as the model. */
LEADLINE_API const char *leadline_expr_text(leadline_expr expr);

/* Rearranging */

LEADLINE_API leadline_matrix leadline_matrix_transpose(leadline_matrix matrix);
/* [left, right], [top; bottom] and [first, 0; 0, second] */
LEADLINE_API leadline_matrix leadline_matrix_beside(leadline_matrix left, leadline_matrix right);
LEADLINE_API leadline_matrix leadline_matrix_above(leadline_matrix top, leadline_matrix bottom);
LEADLINE_API leadline_matrix leadline_matrix_block_diagonal(leadline_matrix first, leadline_matrix second);
/* The part of this shape whose first entry is (row, column). */
LEADLINE_API leadline_matrix leadline_matrix_block(leadline_matrix matrix, int row, int column, int rows, int columns);
/* Takes and places the entries column by column, so that one column is vec(matrix). */
LEADLINE_API leadline_matrix leadline_matrix_reshape(leadline_matrix matrix, int rows, int columns);
/* Of a vector, the diagonal matrix; of anything else, its diagonal as a column. */
LEADLINE_API leadline_matrix leadline_matrix_diagonal(leadline_matrix matrix);

/* Arithmetic. Where entries are paired, a dimension of 1 is repeated to match the other operand. */

LEADLINE_API leadline_matrix leadline_matrix_add(leadline_matrix left, leadline_matrix right);
LEADLINE_API leadline_matrix leadline_matrix_subtract(leadline_matrix left, leadline_matrix right);
LEADLINE_API leadline_matrix leadline_matrix_scale(double factor, leadline_matrix matrix);
/* The matrix product. Either may be 1 × 1. */
LEADLINE_API leadline_matrix leadline_matrix_multiply(leadline_matrix left, leadline_matrix right);
LEADLINE_API leadline_matrix leadline_matrix_kronecker(leadline_matrix left, leadline_matrix right);
/* The inverse of a constant matrix, times another. */
LEADLINE_API leadline_matrix leadline_matrix_solve(leadline_matrix constant, leadline_matrix right);
/* These five work entry by entry. The last is 1/x, defined for x > 0. */
LEADLINE_API leadline_matrix leadline_matrix_multiply_entries(leadline_matrix left, leadline_matrix right);
LEADLINE_API leadline_matrix leadline_matrix_divide_entries(leadline_matrix left, leadline_matrix right);
LEADLINE_API leadline_matrix leadline_matrix_unary(leadline_unary_operator op, leadline_matrix matrix);
LEADLINE_API leadline_matrix leadline_matrix_binary(leadline_binary_operator op, leadline_matrix left,
                                                    leadline_matrix right);
LEADLINE_API leadline_matrix leadline_matrix_inverse_positive(leadline_matrix matrix);
/* leadline_signed_power and leadline_if, for each entry. The operands of the second have one shape, or are 1 × 1. */
LEADLINE_API leadline_matrix leadline_matrix_signed_power(leadline_matrix matrix, double exponent);
LEADLINE_API leadline_matrix leadline_matrix_if(leadline_matrix condition, leadline_matrix then,
                                                leadline_matrix otherwise);
/* leadline_interpolate, for each entry. */
LEADLINE_API leadline_matrix leadline_matrix_interpolate(int count, const double *knots, const double *values,
                                                         leadline_matrix matrix);

LEADLINE_API leadline_expr leadline_matrix_trace(leadline_matrix matrix);
LEADLINE_API leadline_expr leadline_matrix_sum(leadline_matrix matrix);
/* Of a vector for any p >= 1, and of a matrix for 1, 2 and INFINITY. The 2-norm of a matrix adds a variable and a
 * matrix inequality to the model, and a solve refuses it unless it is only minimised or bounded from above. */
LEADLINE_API leadline_expr leadline_matrix_norm(leadline_matrix matrix, double p);
/* Of a symmetric matrix, on the same terms as the 2-norm. The least eigenvalue of A is minus the largest of −A. */
LEADLINE_API leadline_expr leadline_matrix_largest_eigenvalue(leadline_matrix matrix);
LEADLINE_API leadline_expr leadline_matrix_frobenius_norm(leadline_matrix matrix);
/* −Σ x log x, with 0 log 0 = 0, and log Σ exp x, over all entries. */
LEADLINE_API leadline_expr leadline_matrix_entropy(leadline_matrix matrix);
LEADLINE_API leadline_expr leadline_matrix_log_sum_exp(leadline_matrix matrix);

/* Relations */

LEADLINE_API leadline_error leadline_relation_error(leadline_relation relation);

/* matrix ⪰ 0, and larger − smaller ⪰ 0 for two of one shape. The entries may be any expressions. Multiplied out, they
 * must be symmetric to round-off, as those of A'P + PA are. */
LEADLINE_API leadline_relation leadline_semidefinite(leadline_matrix matrix);
LEADLINE_API leadline_relation leadline_matrix_inequality(leadline_matrix smaller, leadline_matrix larger);
/* For each entry. The sides have one shape, or one of them is 1 × 1. */
LEADLINE_API leadline_relation leadline_compare(leadline_matrix left, leadline_comparison comparison,
                                                leadline_matrix right);
/* ‖vector‖ <= bound */
LEADLINE_API leadline_relation leadline_second_order_cone(leadline_matrix vector, leadline_expr bound);
/* As leadline_model_add_ordered_set describes it, over entries that are plain variables. */
LEADLINE_API leadline_relation leadline_ordered_set(int order, leadline_matrix variables, const double *weights);

LEADLINE_API leadline_relation leadline_both(leadline_relation first, leadline_relation second);
/* The same constraints for relaxations only, on your word that they leave an optimal point. */
LEADLINE_API leadline_relation leadline_cut(leadline_relation relation);

/* Not in the interior of a polyhedron of linear inequalities. Its variables need bounds when it is imposed, and those
 * must not be widened afterwards. */
LEADLINE_API leadline_relation leadline_outside(leadline_relation polyhedron);
/* The point is a convex combination of the columns. This and the next two add variables to the model. */
LEADLINE_API leadline_relation leadline_polytope(leadline_matrix vertices, leadline_matrix point);
/* The point lies in the polygon with these 2 × n corners, all of which can be seen from the vantage point. */
LEADLINE_API leadline_relation leadline_star_polygon(leadline_matrix corners, leadline_matrix vantage,
                                                     leadline_matrix point);
/* The optimality conditions of minimising the objective subject to entrywise constraints, over all their variables but
 * the parameters. The variables' own bounds are no part of that problem. */
LEADLINE_API leadline_relation leadline_kkt(leadline_relation constraints, leadline_expr objective,
                                            leadline_matrix parameters);
/* The distinct values of the vector `image` at the vertices of a polytope, as columns in lexicographic order. The
 * variables' bounds count as constraints. */
LEADLINE_API leadline_matrix leadline_vertices(leadline_relation polytope, leadline_matrix image);

/* Adds rows, cones and ordered sets to the model under this name, which may be NULL. What was imposed before is not
 * added again. */
LEADLINE_API leadline_error leadline_model_impose(leadline_model *model, leadline_relation relation, const char *name);

/* The multiplier Z of one matrix inequality, cone or comparison, in its shape, from the last solve; for a cone the
 * bound comes first. With G the larger side less the smaller, Z >= 0 or Z ⪰ 0, and f − ⟨Z, G⟩ is stationary, where f is
 * the objective, negated if it is maximised. For an equation that is f + ⟨Z, left − right⟩. */
LEADLINE_API leadline_matrix leadline_relation_dual(leadline_relation relation);

/* Cones by number, in the order of their addition, as in a model that was read. The size is the number of rows, and 0
 * for a cone that does not exist. */
LEADLINE_API int leadline_model_cone_count(const leadline_model *model);
LEADLINE_API int leadline_model_cone_size(const leadline_model *model, int cone);
LEADLINE_API leadline_matrix leadline_model_cone_dual(leadline_model *model, int cone);

#ifdef __cplusplus
}
#endif
#endif
