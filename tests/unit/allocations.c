// The linker's --wrap sends our calls here, and names the true functions __real_*.
#include "allocations.h"

#include <errno.h>
#include <stddef.h>

atomic_long allocations_made, first_failure, last_failure;

bool allocation_fails(void) {
    long number = ++allocations_made;
    bool fails = number >= first_failure && number <= last_failure;
    if (fails)
        errno = ENOMEM;
    return fails;
}

// NOLINTBEGIN(bugprone-reserved-identifier, bugprone-macro-parentheses)
#define WRAP(type, name, failure, parameters, arguments)                                           \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters {                                                                \
        return allocation_fails() ? failure : __real_##name arguments;                             \
    }

WRAP(void *, malloc, NULL, (size_t size), (size))
WRAP(void *, calloc, NULL, (size_t count, size_t size), (count, size))
WRAP(void *, realloc, NULL, (void *memory, size_t size), (memory, size))
WRAP(char *, strdup, NULL, (const char *text), (text))
WRAP(int, posix_memalign, ENOMEM, (void **memory, size_t alignment, size_t size),
     (memory, alignment, size))
// NOLINTEND(bugprone-reserved-identifier, bugprone-macro-parentheses)
