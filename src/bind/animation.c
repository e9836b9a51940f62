// The writer behind mvp.animate. As a to-be-closed value it drops a file that was not completed.
#include "bind/bind.h"

static int open_animation(lua_State *L) {
    const char *path = check_string(L, 1);
    double fps = check_number(L, 2);
    mvp_animation **made = new_object(L, ANIMATION);
    MUST(mvp_animation_open(path, fps, made, &error));
    lua_pushboolean(L, mvp_animation_is_numbered(*made));
    return 2;
}

// A canvas's picture never becomes a Lua value, so no frame waits for the collector.
static int add(lua_State *L) {
    mvp_animation *animation = check_object(L, 1, ANIMATION);
    int number = check_int(L, 3);
    mvp_image *frame;
    if (type_at(L, 2) == CANVAS)
        MUST(mvp_canvas_image(check_object(L, 2, CANVAS), &frame, &error));
    else
        frame = mvp_image_retain(check_object(L, 2, IMAGE));
    mvp_error error;
    mvp_status status = mvp_animation_add(animation, frame, number, &error);
    mvp_image_release(frame);
    if (status != MVP_OK)
        fail(L, "%s", error.message);
    return 0;
}

static int complete(lua_State *L) {
    check_object(L, 1, ANIMATION);
    MUST(mvp_animation_close(take_object(L, 1, ANIMATION), &error));
    return 0;
}

static int drop(lua_State *L) {
    mvp_animation_abort(take_object(L, 1, ANIMATION));
    return 0;
}

static const luaL_Reg methods[] = {
    {"__gc", drop}, {"__close", drop}, {"add", add}, {"complete", complete}, {NULL, NULL}};

static const luaL_Reg functions[] = {{"open_animation", open_animation}, {NULL, NULL}};

const binding bind_animation = {ANIMATION, methods, functions, "internal"};
