/* The bodies of the kernels. The file that includes this defines LANES, TILE_ROWS (4 or 8), TARGET (the functions'
 * attribute), and on vectors of that many lanes MULTIPLY_ADD(a, b, c), SPREAD(number) and MASK_BITS(comparison), which
 * has a bit for each lane. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "linalg/simd/kernels.h"

#define INLINE static inline __attribute__((always_inline)) TARGET
#define UNROLL _Pragma("GCC unroll 8")

typedef double Vector __attribute__((vector_size(LANES * sizeof(double))));

/* A tile of the product stays in registers, and a strip of the right factor in the first cache. */
enum { TILE_VECTORS = 3, STRIP_WIDTH = TILE_VECTORS * LANES, STRIP_DEPTH = 128, ROWS_WORTH_PACKING = 32 };

INLINE Vector load(const double *source) {
    Vector vector;
    memcpy(&vector, source, sizeof vector);
    return vector;
}

INLINE void store(double *target, Vector vector) {
    memcpy(target, &vector, sizeof vector);
}

INLINE double dot_inline(size_t width, const double *a, const double *b) {
    Vector even = SPREAD(0.0), odd = even;
    size_t k = 0;
    for (; k + 2 * LANES <= width; k += 2 * LANES) {
        even = MULTIPLY_ADD(load(a + k), load(b + k), even);
        odd = MULTIPLY_ADD(load(a + k + LANES), load(b + k + LANES), odd);
    }
    if (k < width)
        even = MULTIPLY_ADD(load(a + k), load(b + k), even);
    even += odd;
    double sum = 0.0;
    UNROLL for (int lane = 0; lane < LANES; lane += 2) sum += even[lane] + even[lane + 1];
    return sum;
}

INLINE void add_inline(size_t width, const double *a, double factor, const double *b, double *target) {
    for (size_t k = 0; k < width; k += LANES)
        store(target + k, MULTIPLY_ADD(SPREAD(factor), load(b + k), load(a + k)));
}

static TARGET double dot(size_t width, const double *a, const double *b) {
    return dot_inline(width, a, b);
}

static TARGET void add(size_t width, const double *a, double factor, const double *b, double *target) {
    add_inline(width, a, factor, b, target);
}

static TARGET void add_four_products(int width, const double *const left[4], const double *const right[4],
                                     double *target) {
    const double *a = left[0], *b = left[1], *c = left[2], *d = left[3];
    const double *e = right[0], *f = right[1], *g = right[2], *h = right[3];
    for (int k = 0; k < width; k += LANES)
        store(target + k, MULTIPLY_ADD(load(a + k), load(e + k), load(b + k) * load(f + k)) +
                              MULTIPLY_ADD(load(c + k), load(g + k), load(d + k) * load(h + k)));
}

INLINE void combine_strip(int vectors, const Entry *entries, int count, const double *matrix, size_t stride,
                          double *target) {
    Vector sums[8];
    UNROLL for (int v = 0; v < vectors; v++) sums[v] = SPREAD(0.0);
    for (int k = 0; k < count; k++) {
        const double *row = matrix + entries[k].index * stride;
        Vector value = SPREAD(entries[k].value);
        UNROLL for (int v = 0; v < vectors; v++) sums[v] = MULTIPLY_ADD(value, load(row + v * LANES), sums[v]);
    }
    UNROLL for (int v = 0; v < vectors; v++) store(target + v * LANES, sums[v]);
}

static TARGET void combine_rows(const Entry *entries, int count, const double *matrix, size_t stride, int width,
                                double *target) {
    int j = 0;
    for (; j + 8 * LANES <= width; j += 8 * LANES)
        combine_strip(8, entries, count, matrix + j, stride, target + j);
    UNROLL for (int vectors = 4; vectors > 0; vectors /= 2) {
        if (j + vectors * LANES <= width) {
            combine_strip(vectors, entries, count, matrix + j, stride, target + j);
            j += vectors * LANES;
        }
    }
}

INLINE void multiply_tile(int rows, int vectors, const MatrixProduct *strip, int first_row) {
    Vector sums[TILE_ROWS][TILE_VECTORS], right[TILE_VECTORS];
    size_t row_step = strip->left.row_step;
    const double *left = strip->left.values + first_row * row_step, *right_row = strip->right;
    UNROLL for (int i = 0; i < rows; i++) {
        UNROLL for (int v = 0; v < vectors; v++) sums[i][v] = SPREAD(0.0);
    }
    for (int k = 0; k < strip->depth; k++, left += strip->left.column_step, right_row += strip->right_stride) {
        UNROLL for (int v = 0; v < vectors; v++) right[v] = load(right_row + v * LANES);
        UNROLL for (int i = 0; i < rows; i++) {
            Vector value = SPREAD(left[i * row_step]);
            UNROLL for (int v = 0; v < vectors; v++) sums[i][v] = MULTIPLY_ADD(value, right[v], sums[i][v]);
        }
    }
    Vector factor = SPREAD(strip->factor);
    size_t stride = strip->target_stride;
    double *corner = strip->target + first_row * stride;
    bool accumulates = strip->accumulates;
    UNROLL for (int i = 0; i < rows; i++) {
        UNROLL for (int v = 0; v < vectors; v++) {
            double *target = corner + i * stride + v * LANES;
            store(target, MULTIPLY_ADD(factor, sums[i][v], accumulates ? load(target) : SPREAD(0.0)));
        }
    }
}

INLINE void multiply_tiles(int vectors, const MatrixProduct *strip) {
    int i = 0;
    for (; i + TILE_ROWS <= strip->rows; i += TILE_ROWS)
        multiply_tile(TILE_ROWS, vectors, strip, i);
    UNROLL for (int rows = TILE_ROWS / 2; rows > 0; rows /= 2) {
        if (i + rows <= strip->rows) {
            multiply_tile(rows, vectors, strip, i);
            i += rows;
        }
    }
}

/* The first columns of a product, up to STRIP_WIDTH. */
static TARGET void multiply_strip(const MatrixProduct *strip) {
    if (strip->width >= STRIP_WIDTH)
        multiply_tiles(TILE_VECTORS, strip);
    else if (strip->width == 2 * LANES)
        multiply_tiles(2, strip);
    else
        multiply_tiles(1, strip);
}

/* Rows far apart would evict each other from the cache. */
static TARGET void multiply_packed_strip(MatrixProduct strip) {
    _Alignas(Vector) double packed[STRIP_DEPTH * STRIP_WIDTH];
    for (int k = 0; k < strip.depth; k++) {
        const double *row = strip.right + k * strip.right_stride;
        UNROLL for (int j = 0; j < STRIP_WIDTH; j += LANES) store(packed + k * STRIP_WIDTH + j, load(row + j));
    }
    strip.right = packed;
    strip.right_stride = STRIP_WIDTH;
    multiply_strip(&strip);
}

static TARGET void multiply(const MatrixProduct *product) {
    if (product->width <= STRIP_WIDTH) {
        multiply_strip(product);
        return;
    }
    MatrixProduct strip = *product;
    for (int k = 0; k < product->depth; k += STRIP_DEPTH, strip.accumulates = true) {
        strip.depth = product->depth - k < STRIP_DEPTH ? product->depth - k : STRIP_DEPTH;
        strip.left.values = product->left.values + k * product->left.column_step;
        for (int j = 0; j < product->width; j += STRIP_WIDTH) {
            strip.width = product->width - j;
            strip.right = product->right + k * product->right_stride + j;
            strip.target = product->target + j;
            if (strip.rows >= ROWS_WORTH_PACKING && strip.width >= STRIP_WIDTH)
                multiply_packed_strip(strip);
            else
                multiply_strip(&strip);
        }
    }
}

static TARGET bool eliminate(int rows, int width, double *panel, size_t stride) {
    for (int k = 0; k < rows; k++) {
        double *row = panel + k * stride, pivot = row[k];
        if (!(pivot > 0.0))
            return false;
        /* The rows below need no root, which keeps it out of the chain from one pivot to the next. */
        double reciprocal = 1.0 / pivot;
        int first = k / LANES * LANES;
        for (int i = k + 1; i < rows; i++) {
            double *below = panel + i * stride + first;
            add_inline(width - first, below, -row[i] * reciprocal, row + first, below);
        }
        Vector scale = SPREAD(sqrt(reciprocal));
        for (int j = first; j < width; j += LANES)
            store(row + j, load(row + j) * scale);
    }
    return true;
}

/* Both solves treat the triangle of each PADDING rows by scalars, and the rest of those rows by vectors. */

static TARGET void solve_transposed(int size, const double *factor, size_t stride, double *vector) {
    for (int i = 0; i < size; i++) {
        const double *row = factor + i * stride;
        int rest = padded(i + 1);
        double value = vector[i] *= 1.0 / row[i];
        for (int j = i + 1; j < rest; j++)
            vector[j] -= value * row[j];
        add_inline(padded(size) - rest, vector + rest, -value, row + rest, vector + rest);
    }
}

static TARGET void solve(int size, const double *factor, size_t stride, double *vector) {
    for (int i = size - 1; i >= 0; i--) {
        const double *row = factor + i * stride;
        int rest = padded(i + 1);
        double value = vector[i] - dot_inline(padded(size) - rest, row + rest, vector + rest);
        for (int j = rest - 1; j > i; j--)
            value -= row[j] * vector[j];
        vector[i] = value * (1.0 / row[i]);
    }
}

#include "linalg/simd/exact_loops.h"

static const Kernels KERNELS = {
    dot,   add,      add_four_products,  combine_rows, multiply, eliminate, solve_transposed,
    solve, sum_rows, subtract_from_rows, list_nonzeros};
