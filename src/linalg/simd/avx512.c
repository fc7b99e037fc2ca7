/* The kernels for x86-64 processors with AVX-512. */
#include "linalg/simd/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES 8
#define TILE_ROWS 8
#define TARGET __attribute__((target("avx512f")))
#define MULTIPLY_ADD _mm512_fmadd_pd
#define MASK_BITS(mask) _mm512_test_epi64_mask((__m512i)(mask), (__m512i)(mask))
#define SPREAD(number) ((Vector)_mm512_set1_pd(number))
#include "linalg/simd/loops.h"
#endif

const Kernels *avx512_kernels(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f"))
        return &KERNELS;
#endif
    return NULL;
}
