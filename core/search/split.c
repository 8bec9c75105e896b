#include "core/search/moves.h"
Proof move_split(const struct task *task) {
    (void)task;
    return NULL;
}
