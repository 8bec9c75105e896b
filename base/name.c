/* name.c: interned identifiers. */
#include "base/name.h"

#include "base/table.h"

#include <stdlib.h>

static struct name **bucket_of(const struct names *names, uint32_t hash) {
    return &names->buckets[hash & (names->bucket_count - 1)];
}

/* Chains run from newer to older names, so that releasing the newest is cheap. */
static void chain(struct names *names, struct name *name) {
    name->next = *bucket_of(names, name->hash);
    *bucket_of(names, name->hash) = name;
}

static void rehash(struct names *names, uint32_t bucket_count) {
    size_t size = bucket_count * sizeof *names->buckets;
    names->buckets = memset(guard_resize(names->arena.guard, names->buckets, size), 0, size);
    names->bucket_count = bucket_count;
    EACH (i, names->all.count) chain(names, names->all.at[i]);
}

void names_init(struct names *names, struct guard *guard) {
#define AS_TEXT(constant, text) text,
    static const char words[][10] = {"|", WORD_TABLE(AS_TEXT)}; /* No symbol holds a bar. */
    *names = (struct names){.arena.guard = guard};
    rehash(names, 128);
    EACH (i, WORD_COUNT) name_intern(names, words[i], strlen(words[i]));
}

void names_free(struct names *names) {
    arena_free(&names->arena);
    free(names->all.at);
    free(names->buckets);
}

struct name *name_intern(struct names *names, const char *text, size_t length) {
    uint64_t wide = length;
    for (size_t i = 0; i < length; i++) wide = wide * 131 + (unsigned char)text[i];
    uint32_t hash = (uint32_t)hash_mix(wide >> 32, wide);
    for (struct name *name = *bucket_of(names, hash); name; name = name->next)
        if (name->hash == hash && name->length == length && !memcmp(name->text, text, length))
            return name;
    if (names->all.count > names->bucket_count) rehash(names, 4 * names->bucket_count);
    struct name *name = arena_zeroed(&names->arena, sizeof *name + length + 1);
    name->id = names->all.count;
    name->hash = hash;
    name->length = (uint32_t)length;
    memcpy(name->text, text, length);
    APPEND(names->arena.guard, names->all, name);
    chain(names, name);
    return name;
}

struct names_mark names_mark(const struct names *names) {
    return (struct names_mark){arena_mark(&names->arena), names->all.count};
}

void names_release(struct names *names, struct names_mark mark) {
    for (; names->all.count > mark.count; names->all.count--)
        *bucket_of(names, LAST(names->all)->hash) = LAST(names->all)->next;
    arena_release(&names->arena, mark.arena);
}
