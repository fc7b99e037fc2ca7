/* The kernels for any processor, on pairs of numbers, and the choice among the variants. */
#define LANES 2
#define TILE_ROWS 4
#define TARGET
#define MULTIPLY_ADD(a, b, c) ((a) * (b) + (c))
#define MASK_BITS(mask) (((mask)[0] & 1) | ((mask)[1] & 2))
#define SPREAD(number) ((Vector){number, number})
#include "linalg/simd/loops.h"

const Kernels *portable_kernels(void) {
    return &KERNELS;
}

const Kernels *fastest_kernels(void) {
    const Kernels *kernels = avx512_kernels();
    if (!kernels)
        kernels = avx2_kernels();
    return kernels ? kernels : &KERNELS;
}
