/* stack.c: a call stack deep enough for deeply nested input and long models. */
#include "base/stack.h"

#include <sys/mman.h>

enum { LARGEST = 1 << 30, SMALLEST = 1 << 24, PAGE = 1 << 16 };

/* Room below the floor for library calls and signal handlers, which never poll. */
enum { RESERVE = 1 << 22 };

struct call {
    void (*task)(void *);
    void *argument;
};

#ifdef DESCENT_SANITIZE
/* The sanitizers follow threads but not context switches. */
#include <pthread.h>

static void *enter(void *argument) {
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
    const struct call *call = argument;
    call->task(call->argument);
    return NULL;
}

static bool call_on(void *stack, size_t size, struct call *call) {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, NULL);
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, stack, size);
    bool ran = !pthread_create(&thread, &attributes, enter, call) && !pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    return ran;
}
#else
/* A context switch costs a tenth of what a thread does. */
#include <ucontext.h>

/* makecontext passes only ints portably. */
static void enter(unsigned high, unsigned low) {
    const struct call *call = (const struct call *)(uintptr_t)((uint64_t)high << 32 | low);
    call->task(call->argument);
}

static bool call_on(void *stack, size_t size, struct call *call) {
    ucontext_t outside, inside;
    if (getcontext(&inside)) return false;
    inside.uc_stack = (stack_t){.ss_sp = stack, .ss_size = size};
    inside.uc_link = &outside;
    uint64_t address = (uintptr_t)call;
    makecontext(&inside, (void (*)(void))enter, 2, (unsigned)(address >> 32), (unsigned)address);
    return !swapcontext(&outside, &inside);
}
#endif

bool stack_run(struct guard *guard, void (*task)(void *), void *argument) {
    for (size_t size = LARGEST; size >= SMALLEST; size /= 4) {
        void *stack = mmap(NULL, size, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
        if (stack == MAP_FAILED) continue;
        guard->stack_floor = (uintptr_t)stack + RESERVE;
        /* Leaving the last page out keeps a shallow run from being given a huge page to clear. */
        mprotect((char *)stack + size - PAGE, PAGE, PROT_NONE);
        /* Only a deep run gets this far down, and page faults would take most of its time. */
        madvise(stack, size - RESERVE, MADV_HUGEPAGE);
        return call_on(stack, size - PAGE, &(struct call){task, argument});
    }
    return false;
}

void stack_trim(const struct guard *guard) {
    uintptr_t top = ((uintptr_t)__builtin_frame_address(0) - PAGE) & ~(uintptr_t)(PAGE - 1);
    if (guard->stack_floor && top > guard->stack_floor)
        madvise((void *)guard->stack_floor, top - guard->stack_floor, MADV_DONTNEED);
}
