// Finding the files that a model names: its materials and its textures.
#ifndef MVP_IO_COMPANIONS_H
#define MVP_IO_COMPANIONS_H

#include "io/names.h"
#include "mvp/files.h"

enum { PATH_SIZE = 4096 };

// Looks for `name`, which may have been written on another machine: with backslashes, a drive
// letter or folders that are not here, in the wrong letter case, or in a legacy code page. `owner`
// is the path of the file that names it. False when there is no such thing.
bool mvp_find_companion(const char *owner, const char *name, char found[PATH_SIZE]);

// The textures of one model, each loaded once. It starts as all zeros.
typedef struct {
    name_table paths;
    ARRAY(mvp_image *) images;
} texture_cache;

// Gives an image that the cache owns, or NULL and a warning. Only a lack of memory is a failure.
mvp_status mvp_load_companion_texture(texture_cache *cache, const char *owner, const char *name,
                                      mvp_image **image, mvp_warnings *warnings, mvp_error *error);

void mvp_texture_cache_free(texture_cache *cache);

#endif
