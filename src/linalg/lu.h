/* Sparse LU factors of a simplex basis: Markowitz pivoting, Forrest–Tomlin updates and hypersparse solves.
 *
 * A basis B is an array of variables. With n columns in the matrix, variable j < n is column j, and variable n + i is
 * the unit column of row i, its slack. Factoring reorders the array so that the variable at position i pivots in row i.
 * The matrix should be scaled to entries near 1, and so should right-hand sides: solves drop values below 1e-14.
 * Memory only grows, so repeated use soon allocates nothing. */
#ifndef LINALG_LU_H
#define LINALG_LU_H

#include "linalg/sparse.h"

typedef struct Lu Lu;

Lu *lu_create(Arena *arena);

/* A pivot is at least this fraction of the largest entry in its column. It starts at 0.1; more is slower and safer. */
void lu_set_pivot_threshold(Lu *lu, double threshold);

/* Lets a small, well-conditioned basis be kept as its explicit inverse, which is quicker and a little less accurate. */
void lu_allow_inverse(Lu *lu, bool is_allowed);

/* Factors the basis[0 .. count) of a matrix with `size` rows, given by columns. The variables are distinct, but may be
 * too few, too many or dependent: those that find no pivot are dropped, and rows left over get their slacks. So on
 * return basis[0 .. size) is regular. Returns the number of variables dropped or added, 0 for a sound basis.
 * If the context stops meanwhile, the columns not yet reached are dropped in the same way. */
int lu_factor(Lu *lu, const SparseMatrix *columns, int size, int *basis, int count);

/* In place: B x = vector, which goes in by row and comes out by position. */
void lu_solve(Lu *lu, SparseVector *vector);
/* In place: B' y = vector, which goes in by position and comes out by row. */
void lu_solve_transposed(Lu *lu, SparseVector *vector);

/* lu_solve for the column that is about to enter the basis. The last such column is remembered for lu_update. */
void lu_solve_entering(Lu *lu, SparseVector *column);
/* The same, and lu_solve for another vector, which then often costs little more. Its solution is written by position,
 * and is valid only where the column's is not zero. */
void lu_solve_entering_with(Lu *lu, SparseVector *column, const SparseVector *other, double *other_solution);
/* Overwrites the vector with this row of the inverse. It also spares lu_update at that position some work. */
void lu_inverse_row(Lu *lu, int position, SparseVector *row);

/* Puts the entering column at this position; the caller changes its own array. `pivot` is the solved column's value
 * there. Returns false if accuracy was lost: then the basis must be factored again before any solve. */
bool lu_update(Lu *lu, int position, double pivot);
int lu_update_count(const Lu *lu);
/* Whether the updates have grown so that factoring again would pay. */
bool lu_is_stale(const Lu *lu);

/* Whether lu_append_row will succeed. */
bool lu_can_append_row(const Lu *lu);
/* Adds a last row, with its slack basic at the last position. The entries are by the positions of their columns. */
void lu_append_row(Lu *lu, const Entry *entries, int count);

/* Makes the target hold the same factors and updates. */
void lu_copy(Lu *target, const Lu *source);

#endif
