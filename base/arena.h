/* arena.h: memory that is freed all at once or back to a mark, and vectors on top of it. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/guard.h"

#include <string.h>

struct block;

/* Ready to use once `guard` is set and the rest is zero. */
struct arena {
    struct guard *guard;
    struct block *first, *current;
    char *next, *end;
};

struct arena_mark {
    struct block *block;
    char *next, *end;
};

void *arena_extend(struct arena *arena, size_t size);
void arena_free(struct arena *arena);
size_t arena_size(const struct arena *arena);

#ifdef DESCENT_SANITIZE
#include <sanitizer/asan_interface.h>
void arena_poison_from(const struct arena *arena, struct arena_mark mark);
#else
#define ASAN_UNPOISON_MEMORY_REGION(memory, size) ((void)0)
#define arena_poison_from(arena, mark) ((void)0)
#endif

/* Uninitialised memory, never null. */
static inline void *arena_take(struct arena *arena, size_t size) {
    size_t padded = (size + 7) & ~(size_t)7;
    char *memory = arena->next;
    if (padded >= (size_t)(arena->end - memory)) memory = arena_extend(arena, padded);
    arena->next = memory + padded;
    ASAN_UNPOISON_MEMORY_REGION(memory, size);
    return memory;
}

static inline void *arena_zeroed(struct arena *arena, size_t size) {
    return memset(arena_take(arena, size), 0, size);
}

static inline void *arena_copy(struct arena *arena, const void *source, size_t size) {
    void *memory = arena_take(arena, size);
    return size ? memcpy(memory, source, size) : memory;
}

static inline struct arena_mark arena_mark(const struct arena *arena) {
    return (struct arena_mark){arena->current, arena->next, arena->end};
}

/* Frees what was taken since the mark, including the growth of any older vector or table. */
static inline void arena_release(struct arena *arena, struct arena_mark mark) {
    arena_poison_from(arena, mark);
    arena->current = mark.block;
    arena->next = mark.next;
    arena->end = mark.end;
}

#define NEW(arena, type, count) ((type *)arena_zeroed(arena, sizeof(type) * (size_t)(count)))
#define COPY(arena, items, count) arena_copy(arena, items, sizeof *(items) * (size_t)(count))
#define LENGTH(array) ((uint32_t)(sizeof(array) / sizeof *(array)))

/* A zeroed vector is empty. It grows either by PUSH, inside an arena, or by APPEND, in memory that
 * its owner frees. */
#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        type *at;                                                                                  \
        uint32_t count, capacity;                                                                  \
    }

void *vector_grow_in(struct arena *arena, void *items, uint32_t *capacity, size_t size);
void *vector_grow(struct guard *guard, void *items, uint32_t *capacity, size_t size);

#define VECTOR_ADD(grow, owner, vector, value)                                                     \
    do {                                                                                           \
        __typeof__(*(vector).at) added_ = (value);                                                 \
        if ((vector).count == (vector).capacity)                                                   \
            (vector).at = grow(owner, (void *)(vector).at, &(vector).capacity, sizeof added_);     \
        (vector).at[(vector).count++] = added_;                                                    \
    } while (0)
#define PUSH(arena, vector, ...) VECTOR_ADD(vector_grow_in, arena, vector, (__VA_ARGS__))
#define APPEND(guard, vector, ...) VECTOR_ADD(vector_grow, guard, vector, (__VA_ARGS__))
#define LAST(vector) ((vector).at[(vector).count - 1])

/* Counts `index` from 0 up to `limit`, which is read again on each turn. */
#define EACH(index, limit) for (uint32_t index = 0; index < (limit); index++)

#endif
