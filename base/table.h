/* table.h: a hash table from 64-bit keys to pointers, in an arena. */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include "base/arena.h"

/* A zeroed table is empty. Values are never null. */
struct table {
    struct table_entry *entries;
    uint32_t count, capacity;
};

void *table_get(const struct table *table, uint64_t key);
void table_put(struct arena *arena, struct table *table, uint64_t key, const void *value);

/* Grows the table, to hold at least this many keys. */
void table_reserve(struct arena *arena, struct table *table, uint32_t count);

/* For a table used as a set: true if the key was not there before. */
bool table_add(struct arena *arena, struct table *table, uint64_t key);

/* For a table of small numbers. A missing key reads as 0. */
static inline uint32_t table_get_number(const struct table *table, uint64_t key) {
    return (uint32_t)((uintptr_t)table_get(table, key) >> 1);
}

static inline void table_put_number(struct arena *arena, struct table *table, uint64_t key,
                                    uint32_t value) {
    table_put(arena, table, key, (const void *)((uintptr_t)value << 1 | 1));
}

static inline uint64_t table_key(uint32_t high, uint32_t low) { return (uint64_t)high << 32 | low; }

static inline uint64_t hash_mix(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 32;
}

#endif
