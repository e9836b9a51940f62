// Writing frames to a file as they come, in flat memory. They are encoded on other threads while
// the caller renders the next.
#ifndef MVP_ANIMATION_H
#define MVP_ANIMATION_H

#include "mvp/image.h"

#include <stdbool.h>

MVP_BEGIN_API

typedef struct mvp_animation mvp_animation;

// The name picks the format: .gif; .mp4 or .webm, through the ffmpeg program; or numbered pictures,
// for an image name with %d or %04d in it. Any other % is an ordinary letter.
mvp_status mvp_animation_open(const char *path, double fps, mvp_animation **animation,
                              mvp_error *error);

bool mvp_animation_is_numbered(const mvp_animation *animation);

// Retains the image until it is written. Only numbered pictures use `number`. A failure may be that
// of an earlier frame.
mvp_status mvp_animation_add(mvp_animation *animation, mvp_image *image, int number,
                             mvp_error *error);

// Completes the file and frees the animation, whatever the result.
mvp_status mvp_animation_close(mvp_animation *animation, mvp_error *error);

// Frees the animation, and leaves whatever was at the path before. Numbered pictures that were
// added are still written. Accepts NULL.
void mvp_animation_abort(mvp_animation *animation);

MVP_END_API

#endif
