/* The explicit inverse of a small simplex basis, behind the interface of lu.h. Only the columns of rows whose slack is
 * not basic are stored: the others are unit vectors. Every solve and update then adds a few dense columns, in vector
 * instructions and with no branch, which on a few hundred rows beats following sparse factors. */
#ifndef LINALG_INVERSE_H
#define LINALG_INVERSE_H

#include "linalg/simd/kernels.h"
#include "linalg/sparse.h"

/* Empty when zeroed, apart from the first two members. */
typedef struct Inverse {
    Arena *arena;
    const Kernels *kernels;
    int size, width; /* the rows, and that number padded */
    int most_rows;   /* that can be reached by appending */
    int most_slots;  /* one for each basic column, and one in passing */
    int capacity, slot_capacity;
    int slot_count;
    double *columns;   /* by slot and then position */
    double *storage;   /* holds them, aligned, after the two vectors below */
    double *entering;  /* the last solved column, by position */
    double *solution;  /* scratch */
    int entering_unit; /* the row whose unit vector that column was, or −1 */
    int *place_of_row; /* its slot, or −1 less the position of its unit */
    int *row_of_slot;
    int *unit_row;        /* for each position: the row whose column is its unit vector, or −1 */
    Entry *weights, *row; /* by slot: scratch, and the row of the inverse at row_position */
    int row_count, row_position;
    int update_count;
    int *variables, *open_rows; /* scratch for building */
    bool is_inaccurate;         /* it has had entries so large that their round-off could pass for a pivot */
} Inverse;

/* As lu_factor, for a basis of the right size. Returns false, and leaves the array alone, unless it is regular and the
 * inverse is accurate. */
bool inverse_build(Inverse *inverse, const SparseMatrix *columns, int size, int *basis);

/* These do what their namesakes in lu.h do. */
void inverse_solve(Inverse *inverse, SparseVector *vector);
void inverse_solve_entering(Inverse *inverse, SparseVector *column);
void inverse_solve_transposed(Inverse *inverse, SparseVector *vector);
void inverse_row(Inverse *inverse, int position, SparseVector *row);
void inverse_update(Inverse *inverse, int position);
void inverse_copy(Inverse *target, const Inverse *source);
/* Leaves the vector as it is, and writes the whole solution. */
void inverse_multiply(Inverse *inverse, const SparseVector *vector, double *solution);
/* The size must be below most_rows. */
void inverse_append_row(Inverse *inverse, const Entry *entries, int count);

#endif
