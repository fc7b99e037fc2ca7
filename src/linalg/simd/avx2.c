/* The kernels for x86-64 processors with AVX2 and fused multiply-add. */
#include "linalg/simd/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES 4
#define TILE_ROWS 4
#define TARGET __attribute__((target("avx2,fma")))
#define MULTIPLY_ADD _mm256_fmadd_pd
#define MASK_BITS(mask) _mm256_movemask_pd((__m256d)(mask))
#define SPREAD(number) ((Vector)_mm256_set1_pd(number))
#include "linalg/simd/loops.h"
#endif

const Kernels *avx2_kernels(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &KERNELS;
#endif
    return NULL;
}
