#include "bind/bind.h"

static int construct(lua_State *L) {
    mvp_mat4 m = check_mat4(L, 1);
    mvp_volume volume;
    MUST(mvp_volume_from_mat4(m, opt_convention(L, 2), &volume, &error));
    *(mvp_volume *)new_value(L, VOLUME, sizeof volume) = volume;
    return 1;
}

static int planes(lua_State *L) {
    const mvp_volume *volume = check_value(L, 1, VOLUME);
    lua_createtable(L, 6, 0);
    for (int i = 0; i < 6; i++) {
        push_numbers_as(L, VEC4, volume->planes[i].e, 4);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int corners(lua_State *L) {
    mvp_vec3 points[8];
    MUST(mvp_volume_corners(check_value(L, 1, VOLUME), points, &error));
    lua_createtable(L, 8, 0);
    for (int i = 0; i < 8; i++) {
        push_vec3(L, points[i]);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static int contains(lua_State *L) {
    const mvp_volume *volume = check_value(L, 1, VOLUME);
    lua_pushboolean(L, mvp_volume_contains(volume, check_vec3(L, 2)));
    return 1;
}

static int push_overlap(lua_State *L, mvp_overlap overlap) {
    lua_pushstring(L, overlap == MVP_INSIDE     ? "inside"
                      : overlap == MVP_CROSSING ? "crossing"
                                                : "outside");
    return 1;
}

static int classify_sphere(lua_State *L) {
    const mvp_volume *volume = check_value(L, 1, VOLUME);
    mvp_vec3 center = check_vec3(L, 2);
    return push_overlap(L, mvp_volume_classify_sphere(volume, center, check_radius(L, 3)));
}

static int classify_box(lua_State *L) {
    const mvp_volume *volume = check_value(L, 1, VOLUME);
    return push_overlap(L, mvp_volume_classify_box(volume, check_box(L, 2)));
}

static const luaL_Reg methods[] = {
    {"planes", planes},
    {"corners", corners},
    {"contains", contains},
    {"classify_sphere", classify_sphere},
    {"classify_box", classify_box},
    {NULL, NULL},
};

static const luaL_Reg functions[] = {{"view_volume", construct}, {NULL, NULL}};

const binding bind_volumes = {VOLUME, methods, functions, NULL};
