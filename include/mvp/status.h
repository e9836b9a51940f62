// How every mvp function reports failure.
//
// A function that can fail returns an mvp_status and takes an mvp_error as its last argument, which
// may be NULL. Results are written through pointers, and are meaningful only on MVP_OK.
#ifndef MVP_STATUS_H
#define MVP_STATUS_H

// clang-format off
#ifdef __cplusplus
#define MVP_BEGIN_API extern "C" { _Pragma("GCC visibility push(default)")
#define MVP_END_API _Pragma("GCC visibility pop") }
#else
#define MVP_BEGIN_API _Pragma("GCC visibility push(default)")
#define MVP_END_API _Pragma("GCC visibility pop")
#endif
// clang-format on

MVP_BEGIN_API

typedef enum {
    MVP_OK,
    MVP_BAD_ARGUMENT, // out of range, not finite, or degenerate
    MVP_NO_MEMORY,
    MVP_SYSTEM_ERROR, // the system refused to open, read, write or start something
    MVP_BAD_FILE,     // a file's contents are broken, or past a limit
    MVP_UNSUPPORTED,  // an unknown format, or a feature that was not built
} mvp_status;

typedef struct {
    char message[1024]; // the cause and, where known, the cure
} mvp_error;

// The version of the library, as "major.minor.patch".
const char *mvp_version(void);

MVP_END_API

#endif
