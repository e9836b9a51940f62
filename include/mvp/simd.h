// The instruction sets that the vector kernels are built for. All give the same bytes.
#ifndef MVP_SIMD_H
#define MVP_SIMD_H

#include "mvp/status.h"

MVP_BEGIN_API

typedef enum {
    MVP_SIMD_BEST,     // what MVP_SIMD in the environment names, or else the best that the CPU has
    MVP_SIMD_BASELINE, // SSE2 on x86-64, NEON on AArch64
    MVP_SIMD_AVX2,
    MVP_SIMD_AVX512,
} mvp_simd;

// What will really run: asking for more than the CPU has gives the best that it has. Fails when
// MVP_SIMD holds an unknown name.
mvp_status mvp_simd_choose(mvp_simd wanted, mvp_simd *chosen, mvp_error *error);

// "best", "baseline", "avx2" or "avx512".
const char *mvp_simd_name(mvp_simd simd);

MVP_END_API

#endif
