/* guard.c: abandoning a task on bad input or at a limit. */
#include "base/guard.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { PAGE = 1 << 12, WORTH_HUGE_PAGES = 1 << 22 };

volatile sig_atomic_t guard_signal;

static _Noreturn void escape(struct guard *guard) {
    assert(guard->escape);
    longjmp(*guard->escape, 1);
}

enum stop guard_run(struct guard *guard, void (*task)(void *), void *argument) {
    jmp_buf here;
    jmp_buf *outer = guard->escape;
    guard->escape = &here;
    if (!setjmp(here)) {
        task(argument);
        guard->stop = STOP_NONE;
    }
    guard->escape = outer;
    return guard->stop;
}

bool guard_try(struct guard *guard, enum stop expected, void (*task)(void *), void *argument) {
    enum stop stop = guard_run(guard, task, argument);
    if (stop != STOP_NONE && stop != expected) escape(guard);
    return stop == STOP_NONE;
}

void guard_stop(struct guard *guard, enum stop stop, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(guard->message, sizeof guard->message, format, arguments);
    va_end(arguments);
    guard->stop = stop;
    escape(guard);
}

void guard_reject(struct guard *guard, struct position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(guard->message, sizeof guard->message, format, arguments);
    va_end(arguments);
    guard->stop = STOP_INPUT;
    guard->position = position;
    escape(guard);
}

void guard_trip(struct guard *guard) {
    if (guard_signal) guard_stop(guard, (enum stop)guard_signal, "stopped by a signal");
    guard_stop(guard, STOP_MEMORY, "out of stack");
}

void *guard_resize(struct guard *guard, void *memory, size_t size) {
    void *resized = realloc(memory, size);
    if (!resized) guard_stop(guard, STOP_MEMORY, "out of memory");
    /* In large models, page faults would otherwise take a third of the time. */
    size_t offset = (uintptr_t)resized % PAGE;
    if (size >= WORTH_HUGE_PAGES) madvise((char *)resized - offset, size + offset, MADV_HUGEPAGE);
    return resized;
}
