/* The innermost loops of dense linear algebra, compiled once for each kind of vector instructions.
 *
 * Matrices are stored by rows. Every width, and every distance between rows, is a multiple of PADDING, so that no loop
 * has a remainder. The variants differ only in round-off. */
#ifndef LINALG_SIMD_KERNELS_H
#define LINALG_SIMD_KERNELS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/sort.h"

enum { PADDING = 8 };

/* Entry (i, k) is at values[i * row_step + k * column_step], so a transpose costs nothing. */
typedef struct Strided {
    const double *values;
    size_t row_step, column_step;
} Strided;

/* target = factor * left * right, plus the old target if it `accumulates`. */
typedef struct MatrixProduct {
    int rows, width, depth;
    double factor;
    Strided left;
    const double *right;
    size_t right_stride;
    double *target;
    size_t target_stride;
    bool accumulates;
} MatrixProduct;

typedef struct Kernels {
    double (*dot)(size_t width, const double *a, const double *b);
    /* target = a + factor * b; the target may be either */
    void (*add)(size_t width, const double *a, double factor, const double *b, double *target);
    /* target = the sum of left[k] * right[k] over four pairs, entry by entry */
    void (*add_four_products)(int width, const double *const left[4], const double *const right[4], double *target);
    /* target = the sum of each entry's value times the row of the matrix that it names */
    void (*combine_rows)(const Entry *entries, int count, const double *matrix, size_t stride, int width,
                         double *target);
    void (*multiply)(const MatrixProduct *product);
    /* Turns rows that start at their diagonal block into rows of the factor U of U'U, from the diagonal on.
     * Returns false at a pivot that is not positive. */
    bool (*eliminate)(int rows, int width, double *panel, size_t stride);
    /* In place: U' x = vector, and U x = vector. The vector is padded with zeros. */
    void (*solve_transposed)(int size, const double *factor, size_t stride, double *vector);
    void (*solve)(int size, const double *factor, size_t stride, double *vector);

    /* These round each product and each sum, in a fixed order, so every variant gives the same bits. A tree then takes
     * the same path on every processor. The rows of the matrix are `width` apart. */

    /* As combine_rows. */
    void (*sum_rows)(const Entry *entries, int count, const double *matrix, int width, double *target);
    /* Subtracts each entry's value times the vector from the row that it names. */
    void (*subtract_from_rows)(const Entry *entries, int count, const double *vector, int width, double *matrix);
    /* Zeroes the values up to the tolerance in size, lists the others in order, and returns their count. */
    int (*list_nonzeros)(int width, double *values, double tolerance, int *indices);
} Kernels;

const Kernels *portable_kernels(void);
/* NULL if this processor lacks the instructions. */
const Kernels *avx2_kernels(void);
const Kernels *avx512_kernels(void);
const Kernels *fastest_kernels(void);

static inline int padded(int count) {
    return (count + PADDING - 1) / PADDING * PADDING;
}

#endif
