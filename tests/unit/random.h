// Random numbers that are the same on every run and every machine: SplitMix64, from a fixed seed.
#ifndef MVP_TESTS_UNIT_RANDOM_H
#define MVP_TESTS_UNIT_RANDOM_H

#include "mvp/vec.h"

#include <stdint.h>

static uint64_t random_state = 1;

static inline double uniform(double low, double high) {
    uint64_t bits = random_state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return low + (high - low) * (double)((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

static inline mvp_vec3 random_vec3(double size) {
    mvp_vec3 v;
    for (int i = 0; i < 3; i++)
        v.e[i] = uniform(-size, size);
    return v;
}

#endif
