#include "bind/bind.h"

static mvp_ray check_ray(lua_State *L, int index) {
    return *(mvp_ray *)check_value(L, index, RAY);
}

static int push_ray(lua_State *L, mvp_ray ray) {
    *(mvp_ray *)new_value(L, RAY, sizeof ray) = ray;
    return 1;
}

static int construct(lua_State *L) {
    drop_called_table(L);
    mvp_vec3 origin = check_vec3(L, 1);
    mvp_ray ray;
    MUST(mvp_ray_make(origin, check_vec3(L, 2), &ray, &error));
    return push_ray(L, ray);
}

static int from_pixel(lua_State *L) {
    double x = check_number(L, 1), y = check_number(L, 2);
    mvp_mat4 m = check_mat4(L, 3);
    mvp_vec2 size = check_size(L, 4);
    mvp_ray ray;
    MUST(mvp_ray_from_pixel(mvp_vec2_make(x, y), m, size, opt_convention(L, 6), &ray, &error));
    return push_ray(L, ray);
}

static int field(lua_State *L) {
    mvp_ray ray = check_ray(L, 1);
    if (key_is(L, "origin"))
        return push_vec3(L, ray.origin);
    return key_is(L, "direction") ? push_vec3(L, ray.direction) : push_method(L);
}

static int equal(lua_State *L) {
    return push_equality(L, RAY, 6);
}

static int approx(lua_State *L) {
    mvp_ray a = check_ray(L, 1), b = check_ray(L, 2);
    lua_pushboolean(L, are_close(L, a.origin.e, b.origin.e, 3) &&
                           are_close(L, a.direction.e, b.direction.e, 3));
    return 1;
}

static int to_string(lua_State *L) {
    mvp_ray ray = check_ray(L, 1);
    push_formatted(L, "ray from ", ray.origin.e, 1, 3);
    push_formatted(L, " along ", ray.direction.e, 1, 3);
    lua_concat(L, 2);
    return 1;
}

static int at(lua_State *L) {
    mvp_ray ray = check_ray(L, 1);
    return push_vec3(L, mvp_ray_at(ray, check_number(L, 2)));
}

static int hit_plane(lua_State *L) {
    mvp_ray ray = check_ray(L, 1);
    mvp_vec3 point = check_vec3(L, 2), normal = check_vec3(L, 3);
    if (mvp_vec3_length(normal) == 0)
        fail_argument(L, 3, "the normal has zero length");
    double distance;
    return mvp_ray_hit_plane(ray, point, normal, &distance) ? push_number(L, distance)
                                                            : push_nil(L);
}

static int hit_sphere(lua_State *L) {
    mvp_ray ray = check_ray(L, 1);
    mvp_vec3 center = check_vec3(L, 2);
    double distance;
    return mvp_ray_hit_sphere(ray, center, check_radius(L, 3), &distance) ? push_number(L, distance)
                                                                          : push_nil(L);
}

static int hit_box(lua_State *L) {
    mvp_ray ray = check_ray(L, 1);
    double distance;
    return mvp_ray_hit_box(ray, check_box(L, 2), &distance) ? push_number(L, distance)
                                                            : push_nil(L);
}

static int hit_triangle(lua_State *L) {
    mvp_ray ray = check_ray(L, 1);
    mvp_vec3 corners[3], weights;
    for (int i = 0; i < 3; i++)
        corners[i] = check_vec3(L, i + 2);
    double distance;
    if (!mvp_ray_hit_triangle(ray, corners, &distance, &weights))
        return push_nil(L);
    push_number(L, distance);
    push_vec3(L, weights);
    return 2;
}

static int hit_mesh(lua_State *L) {
    mvp_ray ray = check_ray(L, 1);
    const mvp_mesh *mesh = check_object(L, 2, MESH);
    mvp_mesh_hit hit;
    if (!mvp_ray_hit_mesh(ray, mesh,
                          lua_isnoneornil(L, 3) ? mvp_mat4_identity() : check_affine(L, 3), &hit))
        return push_nil(L);
    push_number(L, hit.distance);
    lua_pushinteger(L, (lua_Integer)hit.triangle + 1);
    push_vec3(L, hit.weights);
    return 3;
}

static const luaL_Reg methods[] = {
    {"__index", field},         {"__eq", equal},      {"__tostring", to_string},
    {"approx", approx},         {"at", at},           {"hit_plane", hit_plane},
    {"hit_sphere", hit_sphere}, {"hit_box", hit_box}, {"hit_triangle", hit_triangle},
    {"hit_mesh", hit_mesh},     {NULL, NULL},
};

static const luaL_Reg functions[] = {
    {"__call", construct}, {"from_pixel", from_pixel}, {NULL, NULL}};

const binding bind_rays = {RAY, methods, functions, "ray"};
