// Shared libraries that are loaded on first use, so that a script which needs neither Assimp nor
// SDL does not wait for them, and runs where they are not installed.
#ifndef MVP_IO_LIBRARY_H
#define MVP_IO_LIBRARY_H

#include "mvp/status.h"

#include <stddef.h>

typedef struct {
    const char *name;
    size_t offset; // of its pointer in the table
} library_function;

// For a list of functions written as an X macro: a member of the table, and its entry.
#define LIBRARY_MEMBER(name) __typeof__(name) *name; // NOLINT(bugprone-macro-parentheses)
#define LIBRARY_ENTRY(name) {#name, offsetof(library_table, name)},

// Fills the table. The library stays loaded for good.
mvp_status mvp_library_load(const char *file, const char *package,
                            const library_function *functions, size_t count, void *table,
                            mvp_error *error);

#endif
