#include "bind/bind.h"

#include <string.h>

static size_t bytes_per_point(mvp_precision precision) {
    return 3 * (precision == MVP_FLOAT32 ? sizeof(float) : sizeof(double));
}

// Collecting before the allocation lets it reuse the memory of points that have just died.
static mvp_points **new_points(lua_State *L, size_t count) {
    count_memory(L, count * sizeof(mvp_vec3));
    return new_object(L, POINTS);
}

static int push_unpacked(lua_State *L, const void *triples, size_t count, mvp_precision precision) {
    mvp_points **made = new_points(L, count);
    MUST(mvp_points_unpack(triples, count, precision, made, &error));
    return 1;
}

static int construct(lua_State *L) {
    drop_called_table(L);
    size_t count;
    const double *triples = push_vector_list(L, 1, 3, &count);
    return push_unpacked(L, triples, count, MVP_FLOAT64);
}

static int from_packed(lua_State *L) {
    if (lua_type(L, 1) != LUA_TSTRING)
        fail_type(L, 1, "string");
    mvp_precision precision = opt_precision(L, 2);
    size_t length, size = bytes_per_point(precision);
    const char *bytes = lua_tolstring(L, 1, &length);
    if (length % size != 0)
        fail_argument(L, 1, "%zu bytes do not make whole points of %zu", length, size);
    return push_unpacked(L, bytes, length / size, precision);
}

static size_t count_at(lua_State *L, int index) {
    return mvp_points_count(check_object(L, index, POINTS));
}

int push_transformed_points(lua_State *L, mvp_mat4 m, int index) {
    mvp_points **moved = new_points(L, count_at(L, index));
    MUST(mvp_points_transform(check_object(L, index, POINTS), m, moved, &error));
    return 1;
}

static int project(lua_State *L) {
    size_t count = count_at(L, 1);
    mvp_mat4 m = check_mat4(L, 2);
    mvp_vec2 size = check_size(L, 3);
    mvp_convention convention = opt_convention(L, 5);
    bool *behind = push_scratch(L, count, sizeof *behind);
    mvp_points **window = new_points(L, count);
    MUST(mvp_points_project(check_object(L, 1, POINTS), m, size, convention, window, behind,
                            &error));
    lua_newtable(L);
    lua_Integer listed = 0;
    for (const bool *at = behind; (at = memchr(at, true, count - (size_t)(at - behind))); at++) {
        lua_pushinteger(L, at - behind + 1);
        lua_rawseti(L, -2, ++listed);
    }
    return 2;
}

static int bounds(lua_State *L) {
    return push_box(L, mvp_points_bounds(check_object(L, 1, POINTS)));
}

static int pack(lua_State *L) {
    size_t count = count_at(L, 1);
    mvp_precision precision = opt_precision(L, 2);
    luaL_Buffer buffer;
    char *bytes = luaL_buffinitsize(L, &buffer, count * bytes_per_point(precision));
    MUST(mvp_points_pack(check_object(L, 1, POINTS), precision, bytes, &error));
    luaL_pushresultsize(&buffer, count * bytes_per_point(precision));
    return 1;
}

static int to_table(lua_State *L) {
    size_t count;
    check_object(L, 1, POINTS);
    const double *triples = push_vector_list(L, 1, 3, &count);
    push_number_list(L, triples, 3 * count);
    return 1;
}

static int field(lua_State *L) {
    const mvp_points *points = check_object(L, 1, POINTS);
    if (lua_type(L, 2) != LUA_TNUMBER)
        return push_method(L);
    lua_Integer index = lua_tointeger(L, 2);
    if (index < 1)
        fail(L, "an index is a whole number, and indices start at 1");
    return (size_t)index > mvp_points_count(points)
               ? 0
               : push_vec3(L, mvp_points_get(points, (size_t)index - 1));
}

static int length(lua_State *L) {
    lua_pushinteger(L, (lua_Integer)count_at(L, 1));
    return 1;
}

static int push_likeness(lua_State *L) {
    const mvp_points *a = check_object(L, 1, POINTS), *b = check_object(L, 2, POINTS);
    bool alike = mvp_points_count(a) == mvp_points_count(b);
    for (size_t i = 0; alike && i < mvp_points_count(a); i++)
        alike = are_close(L, mvp_points_get(a, i).e, mvp_points_get(b, i).e, 3);
    lua_pushboolean(L, alike);
    return 1;
}

static int equal(lua_State *L) {
    if (type_at(L, 1) != POINTS || type_at(L, 2) != POINTS)
        return 0;
    lua_settop(L, 2);
    lua_pushinteger(L, 0); // the tolerance
    return push_likeness(L);
}

static int to_string(lua_State *L) {
    lua_pushfstring(L, "points(%I)", (lua_Integer)count_at(L, 1));
    return 1;
}

static int collect(lua_State *L) {
    mvp_points_free(take_object(L, 1, POINTS));
    return 0;
}

static const luaL_Reg methods[] = {
    {"__index", field}, {"__len", length},         {"__eq", equal},      {"__tostring", to_string},
    {"__gc", collect},  {"approx", push_likeness}, {"project", project}, {"bounds", bounds},
    {"pack", pack},     {"to_table", to_table},    {NULL, NULL},
};

static const luaL_Reg functions[] = {
    {"__call", construct}, {"from_packed", from_packed}, {NULL, NULL}};

const binding bind_points = {POINTS, methods, functions, "points"};
