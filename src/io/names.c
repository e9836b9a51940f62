#include "io/names.h"

#include "io/text.h"

#include <stdlib.h>
#include <string.h>

// FNV-1a of the lower-case name, so that spellings of one name meet in one run of slots.
static size_t first_slot(const name_table *table, const char *name) {
    uint64_t hash = 0xcbf29ce484222325U;
    for (; *name; name++)
        hash = (hash ^ (uint8_t)lower_case(*name)) * 0x100000001b3U;
    return (size_t)(hash ^ hash >> 32) & (table->slot_count - 1);
}

size_t mvp_names_find(const name_table *table, const char *name) {
    size_t similar = NO_NAME;
    if (table->slot_count == 0)
        return similar;
    for (size_t slot = first_slot(table, name); table->slots[slot] != NO_NAME;
         slot = (slot + 1) & (table->slot_count - 1)) {
        size_t index = table->slots[slot];
        if (strcmp(table->names.items[index], name) == 0)
            return index;
        if (similar == NO_NAME && mvp_equal_ignoring_case(table->names.items[index], name))
            similar = index;
    }
    return similar;
}

static void place(name_table *table, size_t index) {
    size_t slot = first_slot(table, table->names.items[index]);
    while (table->slots[slot] != NO_NAME)
        slot = (slot + 1) & (table->slot_count - 1);
    table->slots[slot] = index;
}

static bool grow(name_table *table) {
    size_t count = table->slot_count ? 4 * table->slot_count : 64;
    size_t *slots = mvp_allocate(count, sizeof *slots);
    if (!slots)
        return false;
    free(table->slots);
    table->slots = memset(slots, 0xff, count * sizeof *slots);
    table->slot_count = count;
    for (size_t i = 0; i < table->names.count; i++)
        place(table, i);
    return true;
}

size_t mvp_names_add(name_table *table, const char *name) {
    size_t index = mvp_names_find(table, name);
    if (index != NO_NAME && strcmp(table->names.items[index], name) == 0)
        return index;
    if (2 * table->names.count >= table->slot_count && !grow(table))
        return NO_NAME;
    char *copy = strdup(name);
    if (!copy || !ARRAY_PUSH(table->names, copy)) {
        free(copy);
        return NO_NAME;
    }
    place(table, table->names.count - 1);
    return table->names.count - 1;
}

void mvp_names_free(name_table *table) {
    for (size_t i = 0; i < table->names.count; i++)
        free(table->names.items[i]);
    free(table->names.items);
    free(table->slots);
}
