/* arena.c: memory that is freed all at once or back to a mark. */
#include "base/arena.h"

#include <stdlib.h>

enum { FIRST_BLOCK = 1 << 12, LARGEST_BLOCK = 1 << 24 };

/* Released blocks stay in the chain for reuse. */
struct block {
    struct block *next;
    size_t size;
    char bytes[];
};

void *arena_extend(struct arena *arena, size_t size) {
    struct block **link = arena->current ? &arena->current->next : &arena->first;
    while (*link && (*link)->size <= size) {
        struct block *small = *link;
        *link = small->next;
        free(small);
    }
    if (!*link) {
        size_t room = arena->current ? 2 * arena->current->size : FIRST_BLOCK;
        if (room > LARGEST_BLOCK) room = LARGEST_BLOCK;
        if (room <= size) room = size + 8;
        struct block *block = guard_resize(arena->guard, NULL, sizeof *block + room);
        *block = (struct block){NULL, room};
        *link = block;
#ifdef DESCENT_SANITIZE
        ASAN_POISON_MEMORY_REGION(block->bytes, room);
#endif
    }
    arena->current = *link;
    arena->end = arena->current->bytes + arena->current->size;
    return arena->current->bytes;
}

void arena_free(struct arena *arena) {
    while (arena->first) {
        struct block *block = arena->first;
        arena->first = block->next;
        free(block);
    }
    *arena = (struct arena){.guard = arena->guard};
}

size_t arena_size(const struct arena *arena) {
    size_t size = 0;
    for (const struct block *block = arena->first; block; block = block->next) size += block->size;
    return size;
}

#ifdef DESCENT_SANITIZE
void arena_poison_from(const struct arena *arena, struct arena_mark mark) {
    if (mark.block == arena->current) {
        if (mark.block) ASAN_POISON_MEMORY_REGION(mark.next, (size_t)(arena->next - mark.next));
        return;
    }
    if (mark.block) ASAN_POISON_MEMORY_REGION(mark.next, (size_t)(mark.end - mark.next));
    for (struct block *block = mark.block ? mark.block->next : arena->first;; block = block->next) {
        ASAN_POISON_MEMORY_REGION(block->bytes, block->size);
        if (block == arena->current) return;
    }
}
#endif

static uint32_t doubled(struct guard *guard, uint32_t capacity, uint32_t first) {
    if (capacity > UINT32_MAX / 4) guard_stop(guard, STOP_MEMORY, "out of memory");
    return capacity ? 2 * capacity : first;
}

void *vector_grow_in(struct arena *arena, void *items, uint32_t *capacity, size_t size) {
    uint32_t larger = doubled(arena->guard, *capacity, 4);
    void *grown = arena_take(arena, larger * size);
    if (items) memcpy(grown, items, *capacity * size);
    *capacity = larger;
    return grown;
}

void *vector_grow(struct guard *guard, void *items, uint32_t *capacity, size_t size) {
    uint32_t larger = doubled(guard, *capacity, 16);
    void *grown = guard_resize(guard, items, larger * size);
    *capacity = larger;
    return grown;
}
