// What mvp.points is measured against: a loop over cglm's float vectors, and copying the bytes.
#include <cglm/cglm.h>
#include <lauxlib.h>
#include <string.h>

// Each takes a packed string, and returns a function that does the work once into memory that is
// allocated beforehand.
static void push_buffers(lua_State *L, size_t length) {
    memcpy(lua_newuserdatauv(L, length, 0), lua_tostring(L, 1), length);
    memset(lua_newuserdatauv(L, length, 0), 0, length);
}

static int run_cglm(lua_State *L) {
    vec3 *in = lua_touserdata(L, lua_upvalueindex(1)),
         *out = lua_touserdata(L, lua_upvalueindex(2));
    size_t count = lua_rawlen(L, lua_upvalueindex(1)) / sizeof(vec3), length;
    const char *bytes = luaL_checklstring(L, 1, &length);
    mat4 m;
    luaL_argcheck(L, length == sizeof m, 1, "a packed mat4 expected");
    memcpy(m, bytes, sizeof m);
    for (size_t i = 0; i < count; i++)
        glm_mat4_mulv3(m, in[i], 1, out[i]);
    lua_pushnumber(L, out[count - 1][0]);
    return 1;
}

static int run_copy(lua_State *L) {
    memcpy(lua_touserdata(L, lua_upvalueindex(2)), lua_touserdata(L, lua_upvalueindex(1)),
           lua_rawlen(L, lua_upvalueindex(1)));
    return 0;
}

static int prepare(lua_State *L, lua_CFunction run) {
    size_t length;
    luaL_checklstring(L, 1, &length);
    push_buffers(L, length);
    lua_pushcclosure(L, run, 2);
    return 1;
}

static int cglm(lua_State *L) {
    return prepare(L, run_cglm);
}

static int copy(lua_State *L) {
    return prepare(L, run_copy);
}

__attribute__((visibility("default"))) int luaopen_loops(lua_State *L);

int luaopen_loops(lua_State *L) {
    static const luaL_Reg functions[] = {{"cglm", cglm}, {"copy", copy}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
