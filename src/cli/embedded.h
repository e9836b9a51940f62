// The Lua modules that are compiled into the interpreter.
#ifndef MVP_CLI_EMBEDDED_H
#define MVP_CLI_EMBEDDED_H

#include <lua.h>

typedef struct {
    const char *name;  // for require
    const char *chunk; // for messages
    const unsigned char *source;
    size_t size;
} embedded_module;

// Ends with a NULL name. Made by embed.sh.
extern const embedded_module mvp_embedded_modules[];

// Makes require find these and mvp.core, ahead of any installed copy.
void mvp_preload_modules(lua_State *L);

#endif
