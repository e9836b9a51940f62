// The attributes of a primitive at each fragment, perspective-correct.
//
// The weights come from the corners before the division by w (Olano and Greer's homogeneous form),
// so a triangle that was clipped needs no special care here.
#include "render/kernels/tile.h"
#include "render/kernels/vertices.h"

// An attribute at corner 0, and its change to each of the other two. In this form a constant one
// comes out exactly.
typedef struct {
    floats at, to1, to2;
} varying;

// One primitive to a lane.
typedef struct {
    floats x[3], y[3], w[3];
    varying position[3], normal[3], uv[2], color[4];
    triple face_normal;
    // How fast the sum of the weights, and the weighted u and v, change with x and y.
    floats sum_slope[2], uv_slope[2][2];
} primitives;

typedef struct {
    bool normal, position;
} needs;

INLINE varying varying_of(floats a, floats b, floats c) {
    return (varying){a, b - a, c - a};
}

INLINE floats value_at(const varying *v, floats weight1, floats weight2) {
    return v->at + v->to1 * weight1 + v->to2 * weight2;
}

INLINE triple triple_at(const varying v[3], floats weight1, floats weight2) {
    return (triple){value_at(&v[0], weight1, weight2), value_at(&v[1], weight1, weight2),
                    value_at(&v[2], weight1, weight2)};
}

INLINE void load_varyings(const float *values, int channels, const lane_indices corners[3],
                          varying *out) {
    floats v[3][4];
    for (int k = 0; k < 3; k++)
        gather4(values, (size_t)channels * sizeof(float), corners[k].lane, 1, v[k]);
    for (int c = 0; c < channels; c++)
        out[c] = varying_of(v[0][c], v[1][c], v[2][c]);
}

INLINE void load_texture_slopes(primitives *p) {
    floats slope[3][2];
    for (int k = 0; k < 3; k++) {
        int a = (k + 1) % 3, b = (k + 2) % 3;
        slope[k][0] = p->y[a] * p->w[b] - p->w[a] * p->y[b];
        slope[k][1] = p->w[a] * p->x[b] - p->x[a] * p->w[b];
    }
    for (int axis = 0; axis < 2; axis++) {
        p->sum_slope[axis] = slope[0][axis] + slope[1][axis] + slope[2][axis];
        for (int c = 0; c < 2; c++)
            p->uv_slope[c][axis] = slope[1][axis] * p->uv[c].to1 + slope[2][axis] * p->uv[c].to2;
    }
}

INLINE void load(const job *j, ints ids, needs need, primitives *p) {
    lane_indices numbers, corners[3];
    spill(&numbers, ids - first_id(j));
    gather_corners(j, numbers.lane, corners);
    triple at[3];
    for (int k = 0; k < 3; k++) {
        at[k] = gather_triples(j->positions, corners[k].lane, 1);
        p->x[k] = plane_at(j->to_screen[0], at[k]);
        p->y[k] = plane_at(j->to_screen[1], at[k]);
        p->w[k] = plane_at(j->to_screen[3], at[k]);
    }
    if (need.position) {
        p->position[0] = varying_of(at[0].x, at[1].x, at[2].x);
        p->position[1] = varying_of(at[0].y, at[1].y, at[2].y);
        p->position[2] = varying_of(at[0].z, at[1].z, at[2].z);
    }
    if (need.normal && j->needs_face_normal) {
        triple a = difference(at[1], at[0]), b = difference(at[2], at[0]);
        triple normal = {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
        // The factor keeps the square of a tiny triangle's area within the range of floats.
        p->face_normal = normalized(multiplied(j->normal_to_world, scaled(normal, splat(0x1p40F))));
    }
    if (need.normal && j->normals)
        load_varyings(j->normals, 3, corners, p->normal);
    if (j->colors)
        load_varyings(j->colors, 4, corners, p->color);
    if (j->texture && j->uvs) {
        load_varyings(j->uvs, 2, corners, p->uv);
        load_texture_slopes(p);
    }
}

// A pixel that is covered in part is shaded at the middle of its covered samples, which lies inside
// the triangle. At its centre an attribute could be far outside its range.
INLINE void locate(const tile *t, int block, ints samples, surface *s) {
    s->x = t->screen_x[block & (BLOCKS_ACROSS - 1)];
    s->y = t->screen_y[(unsigned)block / BLOCKS_ACROSS];
    if (t->samples == 1 || lanes_of(samples == (1 << MAX_SAMPLES) - 1) == ALL_LANES)
        return;
    ints x = {0}, y = {0}, count = {0};
    for (int sample = 0; sample < MAX_SAMPLES; sample++) {
        ints covered = (samples << (31 - sample)) >> 31;
        x += covered & (sample_x(MAX_SAMPLES, sample) - 128);
        y += covered & (sample_y(MAX_SAMPLES, sample) - 128);
        count -= covered;
    }
    floats share = 1 / greater(to_floats(count), splat(1));
    s->x += to_floats(x) * share;
    s->y += to_floats(y) * share;
}

typedef struct {
    floats of1, of2;
    floats per_sum; // its sign is that of the triangle's area on the screen
} weights;

// Seen from the fragment, each corner's weight is the area that the other two span. Along a line,
// it is the share at which the line comes nearest.
INLINE weights weights_at(const job *j, const primitives *p, const surface *s) {
    floats x[3], y[3];
    for (int k = 0; k < 3; k++) {
        x[k] = p->x[k] - s->x * p->w[k];
        y[k] = p->y[k] - s->y * p->w[k];
    }
    if (j->primitive != MVP_TRIANGLES) {
        floats along_x = x[1] - x[0], along_y = y[1] - y[0];
        floats share = -(x[0] * along_x + y[0] * along_y) / (along_x * along_x + along_y * along_y);
        return (weights){clamped(share, 0, 1), splat(0), splat(0)};
    }
    floats area0 = x[1] * y[2] - y[1] * x[2], area1 = x[2] * y[0] - y[2] * x[0],
           area2 = x[0] * y[1] - y[0] * x[1];
    floats per_sum = 1 / (area0 + area1 + area2), of1 = clamped(area1 * per_sum, 0, 1);
    return (weights){of1, lesser(greater(area2 * per_sum, splat(0)), 1 - of1), per_sum};
}

INLINE void find_color(const job *j, const primitives *p, weights w, surface *s) {
    for (int c = 0; c < 4; c++)
        s->color.channel[c] = splat(j->color[c]);
    if (!j->colors)
        return;
    floats alpha = value_at(&p->color[3], w.of1, w.of2);
    for (int c = 0; c < 3; c++)
        s->color.channel[c] *= value_at(&p->color[c], w.of1, w.of2) * alpha;
    s->color.channel[3] *= alpha;
}

INLINE void find_uv(const job *j, const primitives *p, weights w, surface *s) {
    if (!j->uvs) {
        s->u = s->v = s->footprint = splat(0);
        return;
    }
    floats u = p->uv[0].to1 * w.of1 + p->uv[0].to2 * w.of2,
           v = p->uv[1].to1 * w.of1 + p->uv[1].to2 * w.of2;
    s->u = p->uv[0].at + u;
    s->v = p->uv[1].at + v;
    floats u_scale = w.per_sum * (j->texture->levels[0].width * SUBPIXELS),
           v_scale = w.per_sum * (j->texture->levels[0].height * SUBPIXELS);
    floats spans[2];
    for (int axis = 0; axis < 2; axis++) {
        floats du = (p->uv_slope[0][axis] - u * p->sum_slope[axis]) * u_scale,
               dv = (p->uv_slope[1][axis] - v * p->sum_slope[axis]) * v_scale;
        spans[axis] = du * du + dv * dv;
    }
    s->footprint = greater(spans[0], spans[1]);
}

INLINE triple with_sign(triple v, ints sign) {
    return (triple){(floats)((ints)v.x ^ sign), (floats)((ints)v.y ^ sign),
                    (floats)((ints)v.z ^ sign)};
}

// Normals are turned to the side that is seen, so that back faces are lit.
INLINE void find_normal(const job *j, const primitives *p, weights w, surface *s) {
    ints from_behind =
        j->primitive == MVP_TRIANGLES ? ((ints)w.per_sum ^ j->winding) & INT32_MIN : splat_int(0);
    if (j->needs_face_normal)
        s->normal = s->face_normal = with_sign(p->face_normal, from_behind);
    if (!j->normals)
        return;
    triple smooth =
        with_sign(multiplied(j->normal_to_world, triple_at(p->normal, w.of1, w.of2)), from_behind);
    if (j->needs_face_normal) {
        ints present = dot(smooth, smooth) > 1e-30F;
        smooth =
            (triple){choose(present, smooth.x, s->normal.x), choose(present, smooth.y, s->normal.y),
                     choose(present, smooth.z, s->normal.z)};
    }
    s->normal = smooth;
}

void KERNEL(interpolate)(tile *t, const batch *b, bool with_normals) {
    const job *j = b->job;
    const needs need = {with_normals, with_normals && j->needs_position};
    const bool varies = with_normals || j->colors || j->texture;
    primitives p = {0};
    for (int i = 0; i < b->count; i++) {
        surface *s = &t->surfaces[i];
        if (!varies) {
            find_color(j, &p, (weights){0}, s);
            continue;
        }
        if (i == 0 || lanes_of(b->fragments[i].id == b->fragments[i - 1].id) != ALL_LANES)
            load(j, b->fragments[i].id, need, &p);
        locate(t, b->block[i], b->fragments[i].samples, s);
        weights w = weights_at(j, &p, s);
        find_color(j, &p, w, s);
        if (j->texture)
            find_uv(j, &p, w, s);
        if (need.normal)
            find_normal(j, &p, w, s);
        if (need.position)
            s->position = multiplied(j->to_world, triple_at(p.position, w.of1, w.of2));
    }
    for (int i = 0; need.normal && j->normals && i < b->count; i++)
        t->surfaces[i].normal = normalized(t->surfaces[i].normal);
}
