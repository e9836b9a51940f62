// The C half of the Lua module, `mvp.core`. Scripts use `mvp`, which lua/mvp.lua makes from it.
#ifndef MVP_BIND_MODULE_H
#define MVP_BIND_MODULE_H

#include <lua.h>

__attribute__((visibility("default"))) int luaopen_mvp_core(lua_State *L);

#endif
