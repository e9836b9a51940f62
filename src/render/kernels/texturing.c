// Trilinear filtering, in linear light and 16-bit fixed point, two channels to a lane.
#include "render/kernels/functions.h"
#include "render/kernels/tile.h"

// Red with green, and blue with alpha.
typedef struct {
    halves pair[2];
} texels;

// Where a fragment reads one level.
typedef struct {
    lane_indices lower, upper; // the left texel of each of the two rows
    halves across, up;
} lookup;

INLINE halves both_halves(ints fraction) {
    return (halves)((fraction & 0xffff) | fraction << 16);
}

// Exact where a and b are equal, so a plain area keeps its colour.
INLINE halves mix(halves a, halves b, halves share) {
    return a - multiply_high(a, share) + multiply_high(b, share);
}

typedef struct {
    floats width, height;
    ints first, stride;
} level_sizes;

INLINE level_sizes sizes_of(const texture *image, ints level) {
    if (lanes_of(level == level[0]) == ALL_LANES) {
        const texture_level *same = &image->levels[level[0]];
        return (level_sizes){splat(same->width), splat(same->height), splat_int(same->first),
                             splat_int(same->stride)};
    }
    lane_indices levels;
    spill(&levels, level);
    floats fields[4];
    gather4(image->levels, sizeof(texture_level), levels.lane, 1, fields);
    return (level_sizes){fields[0], fields[1], (ints)fields[2], (ints)fields[3]};
}

// From a coordinate in [0, 1] to texels from the middle of the border's, with 16 bits of fraction.
INLINE ints fixed_texels(floats coordinate, floats size, bool clamp, ints nearest) {
    floats at = coordinate * size;
    if (clamp)
        at = lesser(greater(at, splat(0.5F)), size - 0.5F);
    ints fixed = truncated(at * 65536) + 0x8000;
    return choose_int(nearest, (fixed + 0x7fff) & ~0xffff, fixed);
}

INLINE void aim(const texture *image, ints level, floats u, floats v, bool clamp, ints nearest,
                lookup *out) {
    level_sizes sizes = sizes_of(image, level);
    ints x = fixed_texels(u, sizes.width, clamp, nearest),
         y = fixed_texels(v, sizes.height, clamp, nearest);
    ints lower = sizes.first + (y >> 16) * sizes.stride + (x >> 16);
    out->lower.vector = lower;
    out->upper.vector = lower + sizes.stride;
    out->across = both_halves(x);
    out->up = both_halves(y);
}

INLINE texels bilinear(const texture *image, const lookup *at) {
    floats lower[4], upper[4];
    gather4(image->texels, sizeof(texel), at->lower.lane, 1, lower);
    gather4(image->texels, sizeof(texel), at->upper.lane, 1, upper);
    texels result;
    for (int i = 0; i < 2; i++)
        result.pair[i] = mix(mix((halves)lower[i], (halves)lower[i + 2], at->across),
                             mix((halves)upper[i], (halves)upper[i + 2], at->across), at->up);
    return result;
}

// Floats beyond 2^23 have no fraction left, and NaN must not become an address.
INLINE floats into_unit_range(floats coordinate, bool clamp) {
    if (clamp)
        return clamped(coordinate, 0, 1);
    coordinate = clamped(coordinate, -0x1p23F, 0x1p23F);
    return coordinate - to_floats(floored(coordinate));
}

typedef struct {
    lookup fine, coarse;
    halves share; // of the coarse level
    bool blends;
} plan;

INLINE void make_plans(const tile *t, const batch *b, bool clamp, bool sharp, plan *plans) {
    const texture *image = b->job->texture;
    const float widest = (float)(1 << 2 * (image->level_count - 1));
    for (int i = 0; i < b->count; i++) {
        const surface *s = &t->surfaces[i];
        floats u = into_unit_range(s->u, clamp), v = into_unit_range(s->v, clamp);
        ints level = truncated(log2_of(clamped(s->footprint, 1, widest)) * (65536 / 2));
        aim(image, level >> 16, u, v, clamp, sharp ? level == 0 : splat_int(0), &plans[i].fine);
        plans[i].share = both_halves(level);
        plans[i].blends = lanes_of((level & 0xffff) != 0) != 0;
        if (plans[i].blends)
            aim(image, (level >> 16) + 1, u, v, clamp, splat_int(0), &plans[i].coarse);
    }
}

// All the addresses are worked out first, so that the loads which follow can overlap.
void KERNEL(apply_texture)(tile *t, const batch *b) {
    const texture *image = b->job->texture;
    const mvp_material *material = &b->job->draw->material;
    plan plans[BATCH_SIZE];
    if (material->wrap == MVP_WRAP_REPEAT && material->filter == MVP_FILTER_LINEAR)
        make_plans(t, b, false, false, plans);
    else
        make_plans(t, b, material->wrap == MVP_WRAP_CLAMP, material->filter == MVP_FILTER_NEAREST,
                   plans);

    for (int i = 0; i < b->count; i++) {
        texels found = bilinear(image, &plans[i].fine);
        if (plans[i].blends) {
            texels coarse = bilinear(image, &plans[i].coarse);
            for (int k = 0; k < 2; k++)
                found.pair[k] = mix(found.pair[k], coarse.pair[k], plans[i].share);
        }
        for (int c = 0; c < 4; c++) {
            uints pair = (uints)found.pair[c / 2];
            t->surfaces[i].color.channel[c] *=
                to_floats((ints)(c % 2 ? pair >> 16 : pair & 0xffff)) * (1.0F / 65535);
        }
    }
}
