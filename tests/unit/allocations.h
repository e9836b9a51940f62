// Counting our own allocations, and making one of them fail.
#ifndef MVP_TESTS_UNIT_ALLOCATIONS_H
#define MVP_TESTS_UNIT_ALLOCATIONS_H

#include <stdatomic.h>
#include <stdbool.h>

extern atomic_long allocations_made;
// The allocations from this number on fail, up to `last_failure`. 0 for none.
extern atomic_long first_failure, last_failure;

// Counts one, and says whether it is to fail.
bool allocation_fails(void);

#endif
