#include "cli/embedded.h"

#include "bind/module.h"

#include <lauxlib.h>

// A module is compiled only when it is first required.
static int load_embedded(lua_State *L) {
    const embedded_module *module = lua_touserdata(L, lua_upvalueindex(1));
    if (luaL_loadbufferx(L, (const char *)module->source, module->size, module->chunk, "t") !=
        LUA_OK)
        return lua_error(L);
    lua_call(L, 0, 1);
    return 1;
}

void mvp_preload_modules(lua_State *L) {
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    lua_pushcfunction(L, luaopen_mvp_core);
    lua_setfield(L, -2, "mvp.core");
    for (const embedded_module *module = mvp_embedded_modules; module->name; module++) {
        lua_pushlightuserdata(L, (void *)module);
        lua_pushcclosure(L, load_embedded, 1);
        lua_setfield(L, -2, module->name);
    }
    lua_pop(L, 1);
}
