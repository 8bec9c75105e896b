/* guard.h: abandoning a task on bad input or at a limit. */
#ifndef BASE_GUARD_H
#define BASE_GUARD_H

#include <setjmp.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum stop {
    STOP_NONE,
    STOP_INPUT,       /* The input is wrong; the guard has the position. */
    STOP_UNSUPPORTED, /* The input is fine, but outside what is decided. */
    STOP_TIME,
    STOP_MEMORY,
    STOP_INTERRUPT
};

struct position {
    uint32_t line, column;
};

/* A task may be abandoned at any allocation or poll. So whatever it allocates must belong to an
 * owner that outlives it, such as an arena. */
struct guard {
    jmp_buf *escape;
    uintptr_t stack_floor;
    enum stop stop;
    struct position position;
    char message[256];
};

/* The one global: a signal handler stores an `enum stop` here, and the next poll acts on it. */
extern volatile sig_atomic_t guard_signal;

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

/* Returns STOP_NONE if the task ran to its end. Calls may nest. */
enum stop guard_run(struct guard *guard, void (*task)(void *), void *argument);

/* Like guard_run, but only `expected` is caught; any other stop goes on outward. */
bool guard_try(struct guard *guard, enum stop expected, void (*task)(void *), void *argument);

_Noreturn void guard_stop(struct guard *guard, enum stop stop, const char *format, ...)
    PRINTF_LIKE(3);
_Noreturn void guard_reject(struct guard *guard, struct position position, const char *format, ...)
    PRINTF_LIKE(3);
_Noreturn void guard_trip(struct guard *guard);

/* Every unbounded loop and every recursion on the input calls this. */
static inline void guard_poll(struct guard *guard) {
    if (guard_signal || (uintptr_t)__builtin_frame_address(0) < guard->stack_floor)
        guard_trip(guard);
}

/* realloc that stops the task instead of failing. */
void *guard_resize(struct guard *guard, void *memory, size_t size);

#endif
