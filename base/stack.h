/* stack.h: a call stack deep enough for deeply nested input and long models. */
#ifndef BASE_STACK_H
#define BASE_STACK_H

#include "base/guard.h"

/* Runs the task on a large, lazily committed stack whose end guard_poll knows.
 * Returns false if no such stack could be had. */
bool stack_run(struct guard *guard, void (*task)(void *), void *argument);

/* Gives the pages below the caller's frame back to the system. */
void stack_trim(const struct guard *guard);

#endif
