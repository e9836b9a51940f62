// Blinn-Phong: base * (ambient + sum L max(n.l, 0)) + sum L specular max(n.h, 0)^shininess.
#include "render/kernels/functions.h"
#include "render/kernels/tile.h"

// The light that a fragment has gathered so far.
typedef struct {
    triple to_eye;
    floats facing_eye; // n . to_eye
    floats diffuse[3], specular[3];
} gathered;

static void narrow(mvp_mat3 m, float out[3][3]) {
    for (int i = 0; i < 9; i++)
        out[i / 3][i % 3] = (float)m.e[i];
}

static void show_normals(tile *t, const batch *b) {
    float to_view[3][3];
    narrow(b->job->camera->to_view, to_view);
    for (int i = 0; i < b->count; i++) {
        floats *channel = t->surfaces[i].color.channel;
        triple normal = multiplied((const float(*)[3])to_view, t->surfaces[i].normal);
        const floats components[3] = {normal.x, normal.y, normal.z};
        // A little over a half, so that a component of 0 is the byte 128 and not a toss-up.
        for (int c = 0; c < 3; c++)
            channel[c] = light_of_srgb(clamped(components[c] * 0.5F + 0.5005F, 0, 1)) * channel[3];
    }
}

INLINE void begin(const tile *t, const batch *b, bool shiny, gathered *all) {
    float sight[3][3];
    narrow(b->job->camera->to_eye, sight);
    for (int i = 0; i < b->count; i++) {
        const surface *s = &t->surfaces[i];
        for (int c = 0; c < 3; c++) {
            all[i].diffuse[c] = splat(b->job->lighting->ambient[c]);
            all[i].specular[c] = splat(0);
        }
        if (shiny) {
            all[i].to_eye =
                normalized((triple){s->x * sight[0][0] + s->y * sight[1][0] + sight[2][0],
                                    s->x * sight[0][1] + s->y * sight[1][1] + sight[2][1],
                                    s->x * sight[0][2] + s->y * sight[1][2] + sight[2][2]});
            all[i].facing_eye = dot(s->normal, all[i].to_eye);
        }
    }
}

// With h = (l + v) / |l + v|, (n . h)^2 is (n . l + n . v)^2 / (2 + 2 l . v), and needs no root.
INLINE void add_light(const job *j, const light *lamp, triple normal, triple to_light,
                      floats strength, bool shiny, gathered *sum) {
    floats facing_light = dot(normal, to_light),
           diffuse = greater(facing_light, splat(0)) * strength;
    for (int c = 0; c < 3; c++)
        sum->diffuse[c] += diffuse * lamp->color[c];
    if (!shiny)
        return;
    floats along = facing_light + sum->facing_eye,
           length_squared = 2 + 2 * dot(to_light, sum->to_eye);
    ints shines = (lesser(facing_light, along) > 0) &
                  (along * along > length_squared * j->faintest_highlight);
    if (!lanes_of(shines))
        return;
    floats cosine_squared = clamped(along * along / length_squared, j->faintest_highlight, 1);
    floats highlight =
        or_zero(shines, exp2_of(log2_of(cosine_squared) * j->half_shininess) * strength);
    for (int c = 0; c < 3; c++)
        sum->specular[c] += highlight * lamp->color[c];
}

INLINE void add_directional_light(const tile *t, const batch *b, const light *lamp, bool shiny,
                                  gathered *all) {
    const triple to_light = {splat((float)lamp->vector.x), splat((float)lamp->vector.y),
                             splat((float)lamp->vector.z)};
    if (lamp->shadow_map < 0) {
        for (int i = 0; i < b->count; i++)
            add_light(b->job, lamp, t->surfaces[i].normal, to_light, splat(1), shiny, &all[i]);
        return;
    }
    floats reaching[BATCH_SIZE];
    KERNEL(find_shadow)(t, b, &t->pass->shadow_maps[lamp->shadow_map], reaching);
    for (int i = 0; i < b->count; i++)
        add_light(b->job, lamp, t->surfaces[i].normal, to_light, reaching[i], shiny, &all[i]);
}

INLINE void add_point_light(const tile *t, const batch *b, const light *lamp, bool shiny,
                            gathered *all) {
    const job *j = b->job;
    float place[3];
    for (int c = 0; c < 3; c++)
        place[c] = (float)((lamp->vector.e[c] - j->draw->placed.at[c][3]) * j->world_scale);
    const float scale = (float)j->world_scale;
    for (int i = 0; i < b->count; i++) {
        triple offset = difference(splat_triple(place), t->surfaces[i].position);
        floats per_distance = 1 / square_root(dot(offset, offset) + 1e-30F),
               nearness = per_distance * scale;
        add_light(j, lamp, t->surfaces[i].normal, scaled(offset, per_distance),
                  lesser(nearness * nearness, splat(3e38F)), shiny, &all[i]);
    }
}

INLINE void light_batch(tile *t, const batch *b, bool shiny) {
    const lighting *lights = b->job->lighting;
    gathered all[BATCH_SIZE];
    begin(t, b, shiny, all);
    for (int k = 0; k < lights->count; k++) {
        if (lights->light[k].is_point)
            add_point_light(t, b, &lights->light[k], shiny, all);
        else
            add_directional_light(t, b, &lights->light[k], shiny, all);
    }
    const float specular = (float)b->job->draw->material.specular;
    for (int i = 0; i < b->count; i++) {
        floats *channel = t->surfaces[i].color.channel, alpha = channel[3];
        for (int c = 0; c < 3; c++)
            channel[c] = lesser(
                channel[c] * all[i].diffuse[c] + all[i].specular[c] * (alpha * specular), alpha);
    }
}

void KERNEL(apply_lights)(tile *t, const batch *b) {
    if (b->job->shading == MVP_SHADING_NORMAL)
        show_normals(t, b);
    else if (b->job->draw->material.specular > 0)
        light_batch(t, b, true);
    else
        light_batch(t, b, false);
}
