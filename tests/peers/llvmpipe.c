// Mesa llvmpipe as a Lua module, for the specs to check pictures against and the benchmark to race.
// A scene is recorded first, so that a frame runs without any Lua.
#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>

#include <lauxlib.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DRAWS = 20000, SHADOW_SIZE = 768 };
enum {
    LIT = 1,
    TEXTURED = 2,
    SHADOWED = 4,
    POINT_LIGHT = 8,
    VERTEX_COLORS = 16,
    DEPTH_ONLY = 32,
    VARIANTS = 64
};

typedef struct {
    GLuint array, texture;
    GLsizei index_count;
    int variant;
    bool culled, blended, casts_shadow;
    float to_clip[16], to_shadow[16], model[16], normal_matrix[9], color[4], shine[2];
} draw;

typedef struct {
    GLuint id;
    GLint to_clip, to_shadow, model, normal_matrix, color, shine, eye, light;
} program;

typedef struct {
    OSMesaContext context;
    uint32_t unused_window;
    int width, height;
    GLuint target, resolved, shadow_target, shadow_map;
    program programs[VARIANTS];
    float background[4], eye[4], light[8]; // the light: its vector, the ambient, its intensity
    bool shadows;
    int draw_count;
    draw draws[MOST_DRAWS];
} renderer;

static const char vertex_source[] =
    "layout(location = 0) in vec3 position; layout(location = 1) in vec3 normal;\n"
    "layout(location = 2) in vec2 uv; layout(location = 3) in vec4 tint;\n"
    "uniform mat4 to_clip, to_shadow, model; uniform mat3 normal_matrix;\n"
    "out vec3 world, facing, in_shadow; out vec2 at; out vec4 shade;\n"
    "void main() {\n"
    "  gl_Position = to_clip * vec4(position, 1);\n"
    "  if (LIT) { world = vec3(model * vec4(position, 1)); facing = normal_matrix * normal; }\n"
    "  if (SHADOWED) in_shadow = vec3(to_shadow * vec4(position, 1)) * 0.5 + 0.5;\n"
    "  if (TEXTURED) at = uv;\n"
    "  if (VERTEX_COLORS) shade = vec4(pow((tint.rgb + 0.055) / 1.055, vec3(2.4)), tint.a);\n"
    "}\n";

// Sixteen bilinear comparisons cover the 8 x 8 texels that mvp filters.
static const char fragment_source[] =
    "uniform vec4 color, eye, light[2]; uniform vec2 shine;\n"
    "uniform sampler2D image; uniform sampler2DShadow shadow_map;\n"
    "in vec3 world, facing, in_shadow; in vec2 at; in vec4 shade; out vec4 result;\n"
    "void main() {\n"
    "  if (DEPTH_ONLY) return;\n"
    "  result = color;\n"
    "  if (TEXTURED) result *= texture(image, at);\n"
    "  if (VERTEX_COLORS) result *= shade;\n"
    "  if (!LIT) return;\n"
    "  vec3 n = normalize(gl_FrontFacing ? facing : -facing), l = light[0].xyz;\n"
    "  float strength = light[1].x;\n"
    "  if (POINT_LIGHT) { l -= world; strength /= dot(l, l); l = normalize(l); }\n"
    "  if (SHADOWED) {\n"
    "    float lit = 0;\n"
    "    for (int i = 0; i < 16; i++) {\n"
    "      vec2 step = vec2(i & 3, i >> 2) * 2 - 3, weight = 4 - abs(step);\n"
    "      vec3 offset = vec3(step / textureSize(shadow_map, 0), 0);\n"
    "      lit += weight.x * weight.y * textureLod(shadow_map, in_shadow + offset, 0);\n"
    "    }\n"
    "    strength *= lit / 64;\n"
    "  }\n"
    "  float diffuse = dot(n, l);\n"
    "  vec3 h = normalize(l + normalize(eye.xyz - world));\n"
    "  float highlight = diffuse > 0 ? shine.x * pow(max(dot(n, h), 0), shine.y) : 0;\n"
    "  result.rgb = result.rgb * (light[0].w + strength * max(diffuse, 0)) + strength * "
    "highlight;\n"
    "}\n";

static renderer *self(lua_State *L) {
    renderer *r = luaL_checkudata(L, 1, "llvmpipe");
    luaL_argcheck(L, r->context, 1, "closed");
    if (OSMesaGetCurrentContext() != r->context)
        OSMesaMakeCurrent(r->context, &r->unused_window, GL_UNSIGNED_BYTE, 1, 1);
    return r;
}

static const program *program_for(lua_State *L, renderer *r, int variant) {
    program *p = &r->programs[variant];
    if (p->id)
        return p;
    static const char *const names[] = {"LIT",         "TEXTURED",      "SHADOWED",
                                        "POINT_LIGHT", "VERTEX_COLORS", "DEPTH_ONLY"};
    lua_pushliteral(L, "#version 330 core\n");
    for (int bit = 0; bit < 6; bit++)
        lua_pushfstring(L, "#define %s %s\n", names[bit], variant >> bit & 1 ? "true" : "false");
    lua_concat(L, 7);
    p->id = glCreateProgram();
    for (int stage = 0; stage < 2; stage++) {
        GLuint shader = glCreateShader(stage ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(
            shader, 2,
            (const char *[]){lua_tostring(L, -1), stage ? fragment_source : vertex_source}, NULL);
        glCompileShader(shader);
        glAttachShader(p->id, shader);
    }
    lua_pop(L, 1);
    GLint linked;
    glLinkProgram(p->id);
    glGetProgramiv(p->id, GL_LINK_STATUS, &linked);
    if (!linked)
        luaL_error(L, "the shaders did not link");
#define LOCATE(name) p->name = glGetUniformLocation(p->id, #name)
    LOCATE(to_clip), LOCATE(to_shadow), LOCATE(model), LOCATE(normal_matrix), LOCATE(color),
        LOCATE(shine), LOCATE(eye), LOCATE(light);
    glUseProgram(p->id);
    glUniform1i(glGetUniformLocation(p->id, "shadow_map"), 1);
    return p;
}

static GLuint make_target(int width, int height, int samples) {
    GLuint target, buffers[2];
    glGenFramebuffers(1, &target);
    glBindFramebuffer(GL_FRAMEBUFFER, target);
    glGenRenderbuffers(2, buffers);
    for (int i = 0; i < 2; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, buffers[i]);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples > 1 ? samples : 0,
                                         i ? GL_DEPTH_COMPONENT32F : GL_SRGB8_ALPHA8, width,
                                         height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, i ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                                  GL_RENDERBUFFER, buffers[i]);
    }
    return target;
}

static void make_shadow_target(renderer *r) {
    glActiveTexture(GL_TEXTURE1);
    glGenTextures(1, &r->shadow_map);
    glBindTexture(GL_TEXTURE_2D, r->shadow_map);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT32F, SHADOW_SIZE, SHADOW_SIZE, 0,
                 GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glActiveTexture(GL_TEXTURE0);
    glGenFramebuffers(1, &r->shadow_target);
    glBindFramebuffer(GL_FRAMEBUFFER, r->shadow_target);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, r->shadow_map, 0);
    glDrawBuffer(GL_NONE);
    glPolygonOffset(6, 4);
}

static void read_floats(lua_State *L, const char *name, float *floats, size_t count) {
    size_t length = 0;
    lua_getfield(L, 2, name);
    const char *bytes = lua_tolstring(L, -1, &length);
    if (length != count * sizeof(float))
        luaL_error(L, "'%s' must be %d packed floats", name, (int)count);
    memcpy(floats, bytes, length);
    lua_pop(L, 1);
}

static lua_Integer read_integer(lua_State *L, const char *name) {
    lua_getfield(L, 2, name);
    lua_Integer value = lua_isboolean(L, -1) ? lua_toboolean(L, -1) : lua_tointeger(L, -1);
    lua_pop(L, 1);
    return value;
}

// new(width, height, samples)
static int create(lua_State *L) {
    int width = (int)luaL_checkinteger(L, 1), height = (int)luaL_checkinteger(L, 2),
        samples = (int)luaL_checkinteger(L, 3);
    renderer *r = memset(lua_newuserdatauv(L, sizeof *r, 0), 0, sizeof *r);
    luaL_setmetatable(L, "llvmpipe");
    r->context = OSMesaCreateContextAttribs((int[]){OSMESA_PROFILE, OSMESA_CORE_PROFILE,
                                                    OSMESA_CONTEXT_MAJOR_VERSION, 3,
                                                    OSMESA_CONTEXT_MINOR_VERSION, 3, 0},
                                            NULL);
    if (!r->context || !OSMesaMakeCurrent(r->context, &r->unused_window, GL_UNSIGNED_BYTE, 1, 1))
        return luaL_error(L, "OSMesa gave no OpenGL 3.3 context");
    if (!strstr((const char *)glGetString(GL_RENDERER), "llvmpipe"))
        return luaL_error(L, "OSMesa's renderer is %s, not llvmpipe", glGetString(GL_RENDERER));
    r->width = width;
    r->height = height;
    r->target = make_target(width, height, samples);
    r->resolved = samples > 1 ? make_target(width, height, 1) : r->target;
    make_shadow_target(r);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    lua_pushstring(L, (const char *)glGetString(GL_VERSION));
    return 2;
}

// Uploads a Lua list of numbers, as floats or as indices from 0.
static GLsizei upload(lua_State *L, const char *name, GLenum kind) {
    size_t count = lua_getfield(L, 2, name) == LUA_TTABLE ? lua_rawlen(L, -1) : 0;
    union {
        float number;
        GLuint index;
    } *values = lua_newuserdatauv(L, count * sizeof *values, 0);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, -2, (lua_Integer)i + 1);
        if (kind == GL_ELEMENT_ARRAY_BUFFER)
            values[i].index = (GLuint)lua_tointeger(L, -1) - 1;
        else
            values[i].number = (float)lua_tonumber(L, -1);
        lua_pop(L, 1);
    }
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(kind, buffer);
    glBufferData(kind, (GLsizeiptr)(count * sizeof *values), values, GL_STATIC_DRAW);
    lua_pop(L, 2);
    return (GLsizei)count;
}

// r:mesh(mesh:to_table()) returns a handle and the number of indices.
static int add_mesh(lua_State *L) {
    static const char *const names[] = {"positions", "normals", "uvs", "colors"};
    static const GLint sizes[] = {3, 3, 2, 4};
    self(L);
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    for (GLuint i = 0; i < 4; i++) {
        if (upload(L, names[i], GL_ARRAY_BUFFER) > 0) {
            glVertexAttribPointer(i, sizes[i], GL_FLOAT, GL_FALSE, 0, NULL);
            glEnableVertexAttribArray(i);
        }
    }
    lua_pushinteger(L, array);
    lua_pushinteger(L, upload(L, "indices", GL_ELEMENT_ARRAY_BUFFER));
    return 2;
}

// r:texture(width, height, rgba with the bottom row first)
static int add_texture(lua_State *L) {
    self(L);
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, (GLsizei)luaL_checkinteger(L, 2),
                 (GLsizei)luaL_checkinteger(L, 3), 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 luaL_checkstring(L, 4));
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    lua_pushinteger(L, texture);
    return 1;
}

// Starts a new list of draws.
static int begin(lua_State *L) {
    renderer *r = self(L);
    read_floats(L, "background", r->background, 4);
    read_floats(L, "eye", r->eye, 4);
    read_floats(L, "light", r->light, 8);
    r->shadows = read_integer(L, "shadows");
    r->draw_count = 0;
    return 0;
}

static int add_draw(lua_State *L) {
    renderer *r = self(L);
    luaL_argcheck(L, r->draw_count < MOST_DRAWS, 1, "too many draws");
    draw *d = &r->draws[r->draw_count++];
    *d = (draw){.array = (GLuint)read_integer(L, "mesh"),
                .index_count = (GLsizei)read_integer(L, "index_count"),
                .texture = (GLuint)read_integer(L, "texture"),
                .culled = read_integer(L, "culled"),
                .casts_shadow = read_integer(L, "casts_shadow")};
    d->variant =
        (d->texture ? TEXTURED : 0) | (read_integer(L, "vertex_colors") ? VERTEX_COLORS : 0);
    if (read_integer(L, "lit"))
        d->variant |=
            LIT | (r->shadows ? SHADOWED : 0) | (read_integer(L, "point_light") ? POINT_LIGHT : 0);
    read_floats(L, "to_clip", d->to_clip, 16);
    read_floats(L, "to_shadow", d->to_shadow, 16);
    read_floats(L, "model", d->model, 16);
    read_floats(L, "normal_matrix", d->normal_matrix, 9);
    read_floats(L, "color", d->color, 4);
    read_floats(L, "shine", d->shine, 2);
    d->blended = d->color[3] < 1;
    program_for(L, r, d->variant);
    return 0;
}

static void draw_shadow_map(lua_State *L, renderer *r) {
    const program *p = program_for(L, r, DEPTH_ONLY);
    glBindFramebuffer(GL_FRAMEBUFFER, r->shadow_target);
    glViewport(0, 0, SHADOW_SIZE, SHADOW_SIZE);
    glClear(GL_DEPTH_BUFFER_BIT);
    glUseProgram(p->id);
    glDisable(GL_CULL_FACE);
    glEnable(GL_POLYGON_OFFSET_FILL);
    for (const draw *d = r->draws; d < r->draws + r->draw_count; d++) {
        if (!d->casts_shadow)
            continue;
        glUniformMatrix4fv(p->to_clip, 1, GL_FALSE, d->to_shadow);
        glBindVertexArray(d->array);
        glDrawElements(GL_TRIANGLES, d->index_count, GL_UNSIGNED_INT, NULL);
    }
    glDisable(GL_POLYGON_OFFSET_FILL);
}

// State is set only when it changes, as a careful program would.
static void set_state(const renderer *r, const draw *d, const draw *before) {
    const program *p = &r->programs[d->variant];
    if (!before || before->variant != d->variant) {
        glUseProgram(p->id);
        glUniform4fv(p->eye, 1, r->eye);
        glUniform4fv(p->light, 2, r->light);
    }
    if (!before || before->culled != d->culled)
        (d->culled ? glEnable : glDisable)(GL_CULL_FACE);
    if (!before || before->blended != d->blended) {
        (d->blended ? glEnable : glDisable)(GL_BLEND);
        glDepthMask(!d->blended);
    }
    if (!before || before->array != d->array)
        glBindVertexArray(d->array);
    if (!before || before->texture != d->texture)
        glBindTexture(GL_TEXTURE_2D, d->texture);
    glUniformMatrix4fv(p->to_clip, 1, GL_FALSE, d->to_clip);
    glUniformMatrix4fv(p->to_shadow, 1, GL_FALSE, d->to_shadow);
    glUniformMatrix4fv(p->model, 1, GL_FALSE, d->model);
    glUniformMatrix3fv(p->normal_matrix, 1, GL_FALSE, d->normal_matrix);
    glUniform4fv(p->color, 1, d->color);
    glUniform2fv(p->shine, 1, d->shine);
}

// From the clear to the finished pixels, which are not read back.
static int frame(lua_State *L) {
    renderer *r = self(L);
    glDepthMask(GL_TRUE);
    if (r->shadows)
        draw_shadow_map(L, r);
    glBindFramebuffer(GL_FRAMEBUFFER, r->target);
    glViewport(0, 0, r->width, r->height);
    glClearColor(r->background[0], r->background[1], r->background[2], r->background[3]);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (const draw *d = r->draws; d < r->draws + r->draw_count; d++) {
        set_state(r, d, d > r->draws ? d - 1 : NULL);
        glDrawElements(GL_TRIANGLES, d->index_count, GL_UNSIGNED_INT, NULL);
    }
    if (r->resolved != r->target) {
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, r->resolved);
        glBlitFramebuffer(0, 0, r->width, r->height, 0, 0, r->width, r->height, GL_COLOR_BUFFER_BIT,
                          GL_NEAREST);
    }
    glFinish();
    return glGetError() == GL_NO_ERROR ? 0 : luaL_error(L, "OpenGL reported an error");
}

// RGBA, top row first.
static int bytes(lua_State *L) {
    const renderer *r = self(L);
    size_t row_bytes = 4 * (size_t)r->width;
    luaL_Buffer buffer;
    char *row = luaL_buffinitsize(L, &buffer, row_bytes * (size_t)r->height);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, r->resolved);
    for (int y = r->height - 1; y >= 0; y--, row += row_bytes)
        glReadPixels(0, y, r->width, 1, GL_RGBA, GL_UNSIGNED_BYTE, row);
    luaL_pushresultsize(&buffer, row_bytes * (size_t)r->height);
    return 1;
}

static int destroy(lua_State *L) {
    renderer *r = luaL_checkudata(L, 1, "llvmpipe");
    if (r->context)
        OSMesaDestroyContext(r->context);
    r->context = NULL;
    return 0;
}

__attribute__((visibility("default"))) int luaopen_llvmpipe(lua_State *L);

int luaopen_llvmpipe(lua_State *L) {
    static const luaL_Reg methods[] = {
        {"mesh", add_mesh}, {"texture", add_texture}, {"begin", begin},
        {"draw", add_draw}, {"frame", frame},         {"bytes", bytes},
        {"__gc", destroy},  {"__close", destroy},     {NULL, NULL}};
    luaL_newmetatable(L, "llvmpipe");
    luaL_setfuncs(L, methods, 0);
    lua_setfield(L, -1, "__index");
    lua_pushcfunction(L, create);
    return 1;
}
