/* table.c: a hash table with linear probing. */
#include "base/table.h"

#include <assert.h>

struct table_entry {
    uint64_t key;
    const void *value;
};

static struct table_entry *place_of(const struct table *table, uint64_t key) {
    uint32_t mask = table->capacity - 1;
    uint32_t at = (uint32_t)hash_mix(key >> 32, key) & mask;
    while (table->entries[at].value && table->entries[at].key != key) at = (at + 1) & mask;
    return &table->entries[at];
}

void *table_get(const struct table *table, uint64_t key) {
    return table->capacity ? (void *)place_of(table, key)->value : NULL;
}

void table_reserve(struct arena *arena, struct table *table, uint32_t count) {
    struct table larger = {NULL, table->count, table->capacity ? 2 * table->capacity : 8};
    while (count > larger.capacity / 4 * 3) larger.capacity *= 2;
    larger.entries = NEW(arena, struct table_entry, larger.capacity);
    EACH (i, table->capacity)
        if (table->entries[i].value) *place_of(&larger, table->entries[i].key) = table->entries[i];
    *table = larger;
}

void table_put(struct arena *arena, struct table *table, uint64_t key, const void *value) {
    assert(value);
    if (table->count >= table->capacity / 4 * 3) table_reserve(arena, table, table->count + 1);
    struct table_entry *entry = place_of(table, key);
    table->count += !entry->value;
    *entry = (struct table_entry){key, value};
}

bool table_add(struct arena *arena, struct table *table, uint64_t key) {
    uint32_t before = table->count;
    table_put_number(arena, table, key, 1);
    return table->count != before;
}
