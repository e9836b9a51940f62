// A file that takes its name only once it is whole.
#ifndef MVP_IO_OUTPUT_H
#define MVP_IO_OUTPUT_H

#include "mvp/status.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    char *target;
    char *temporary; // NULL for a device or a pipe, which is written directly
} output;

mvp_status mvp_output_open(const char *path, output *out, mvp_error *error);

// Puts the file in place if `so_far` is MVP_OK and every write succeeded, and removes it otherwise.
// Accepts an output that is all zeros.
mvp_status mvp_output_close(output *out, mvp_status so_far, mvp_error *error);

// A scratch file with no name, beside the output and not in /tmp, which is often memory.
FILE *mvp_output_scratch(const output *out);

// "cannot <action>: <what errno says>"
mvp_status mvp_system_failure(const char *action, mvp_error *error);

#endif
