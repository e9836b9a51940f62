// The window behind mvp.show.
#include "bind/bind.h"

static int open_window(lua_State *L) {
    const char *title = check_string(L, 1);
    int width = check_int(L, 2), height = check_int(L, 3);
    MUST(mvp_window_open(title, width, height, new_object(L, WINDOW), &error));
    return 1;
}

static int show(lua_State *L) {
    lua_settop(L, 2);
    to_image(L, 2);
    mvp_window *window = check_object(L, 1, WINDOW);
    MUST(mvp_window_show(window, check_object(L, 2, IMAGE), &error));
    return 0;
}

// Returns the event's kind, then its key or its x and y.
static int wait_for_event(lua_State *L) {
    static const char *const kinds[] = {NULL, "close", "redraw", "key", "drag", "pan", "wheel"};
    mvp_window *window = check_object(L, 1, WINDOW);
    mvp_event event = mvp_window_wait(window, check_number(L, 2));
    lua_pushstring(L, kinds[event.kind]);
    if (event.kind == MVP_EVENT_KEY)
        lua_pushstring(L, event.key);
    else
        lua_pushinteger(L, event.x);
    lua_pushinteger(L, event.y);
    return 3;
}

static int close_window(lua_State *L) {
    mvp_window_close(take_object(L, 1, WINDOW));
    return 0;
}

static const luaL_Reg methods[] = {{"__gc", close_window},
                                   {"__close", close_window},
                                   {"show", show},
                                   {"wait", wait_for_event},
                                   {NULL, NULL}};

static const luaL_Reg functions[] = {{"open_window", open_window}, {NULL, NULL}};

const binding bind_window = {WINDOW, methods, functions, "internal"};
