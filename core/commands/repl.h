/* repl.h: the session at a terminal. */
#ifndef CORE_COMMANDS_REPL_H
#define CORE_COMMANDS_REPL_H

#include "core/commands/session.h"

/* Returns at (exit) or the end of input. */
void repl_run(struct session *session);

#endif
