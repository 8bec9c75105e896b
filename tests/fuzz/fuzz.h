/* fuzz.h: what the two fuzz targets share. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "base/guard.h"

enum { FUZZ_MILLISECONDS = 30, FUZZ_STACK = 1 << 22 };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* libFuzzer calls on the ordinary stack. */
static inline uintptr_t fuzz_stack_floor(void) {
    return (uintptr_t)__builtin_frame_address(0) - FUZZ_STACK;
}

#endif
