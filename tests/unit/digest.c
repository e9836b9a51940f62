// Prints the gallery's digests, to be compared between builds and CPUs. The instruction set that
// ran goes to standard error.
#include "gallery.h"

#include <inttypes.h>
#include <stdio.h>

int main(void) {
    gallery g;
    mvp_simd simd;
    bool sound = gallery_open(&g) && mvp_simd_choose(MVP_SIMD_BEST, &simd, NULL) == MVP_OK;
    for (int i = 0; sound && i < 4; i++) {
        uint64_t digest =
            gallery_digest(&g, (mvp_canvas_options){.samples = i % 2 ? 4 : 1}, i >= 2);
        printf("%016" PRIx64 "\n", digest);
        sound = digest != 0;
    }
    if (sound)
        fprintf(stderr, "%s\n", mvp_simd_name(simd));
    gallery_close(&g);
    return !sound;
}
