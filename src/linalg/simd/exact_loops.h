/* The part of loops.h whose results do not depend on the instructions. */

INLINE void sum_strip(int vectors, const Entry *entries, int count, const double *matrix, size_t stride,
                      double *target) {
    Vector sums[8];
    UNROLL for (int v = 0; v < vectors; v++) sums[v] = SPREAD(0.0);
    for (int k = 0; k < count; k++) {
        const double *row = matrix + entries[k].index * stride;
        Vector value = SPREAD(entries[k].value);
        UNROLL for (int v = 0; v < vectors; v++) sums[v] += value * load(row + v * LANES);
    }
    UNROLL for (int v = 0; v < vectors; v++) store(target + v * LANES, sums[v]);
}

static TARGET void sum_rows(const Entry *entries, int count, const double *matrix, int width, double *target) {
    int j = 0;
    for (; j + 8 * LANES <= width; j += 8 * LANES)
        sum_strip(8, entries, count, matrix + j, width, target + j);
    UNROLL for (int vectors = 4; vectors > 0; vectors /= 2) {
        if (j + vectors * LANES <= width) {
            sum_strip(vectors, entries, count, matrix + j, width, target + j);
            j += vectors * LANES;
        }
    }
}

INLINE void subtract_strip(int vectors, const Entry *entries, int count, const double *vector, size_t stride,
                           double *matrix) {
    Vector parts[8];
    UNROLL for (int v = 0; v < vectors; v++) parts[v] = load(vector + v * LANES);
    for (int k = 0; k < count; k++) {
        double *row = matrix + entries[k].index * stride;
        Vector value = SPREAD(entries[k].value);
        UNROLL for (int v = 0; v < vectors; v++) store(row + v * LANES, load(row + v * LANES) - value * parts[v]);
    }
}

static TARGET void subtract_from_rows(const Entry *entries, int count, const double *vector, int width,
                                      double *matrix) {
    int j = 0;
    for (; j + 8 * LANES <= width; j += 8 * LANES)
        subtract_strip(8, entries, count, vector + j, width, matrix + j);
    UNROLL for (int vectors = 4; vectors > 0; vectors /= 2) {
        if (j + vectors * LANES <= width) {
            subtract_strip(vectors, entries, count, vector + j, width, matrix + j);
            j += vectors * LANES;
        }
    }
}

typedef int64_t Mask __attribute__((vector_size(sizeof(Vector))));

static TARGET int list_nonzeros(int width, double *values, double tolerance, int *indices) {
    int count = 0;
    for (int first = 0; first < width; first += 64) {
        uint64_t bits = 0;
        for (int j = first; j < width && j < first + 64; j += LANES) {
            Vector part = load(values + j);
            Mask is_kept = ~(Mask)((Vector)((Mask)part & INT64_MAX) <= SPREAD(tolerance));
            store(values + j, (Vector)((Mask)part & is_kept));
            bits |= (uint64_t)MASK_BITS(is_kept) << (j - first);
        }
        for (; bits != 0; bits &= bits - 1)
            indices[count++] = first + __builtin_ctzll(bits);
    }
    return count;
}
