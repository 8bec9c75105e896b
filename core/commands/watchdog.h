/* watchdog.h: stopping a query at its time limit, at its memory limit or on SIGINT. */
#ifndef CORE_COMMANDS_WATCHDOG_H
#define CORE_COMMANDS_WATCHDOG_H

#include "base/presburger.h"

struct limits {
    uint64_t milliseconds, megabytes; /* 0 for none. */
    bool shows_progress;              /* On standard error, once a second has passed. */
    struct presburger *presburger;
};

/* From here on, SIGINT and a closed pipe do not kill the process. */
void watchdog_install(void);

/* Between these two, a limit or SIGINT sets guard_signal. */
void watchdog_start(struct limits limits);
void watchdog_stop(void);

uint64_t watchdog_milliseconds(void);

#endif
