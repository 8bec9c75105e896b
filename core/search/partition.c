/* partition.c: classes of variables, for cutting a sequent into parts. */
#include "core/search/moves.h"

struct partition partition_for(const struct task *task, const struct sides *sides) {
    struct partition partition = {NEW(scratch_of(task), uint32_t, sides->next_variable + 1),
                                  sides->first_free, sides->next_variable};
    EACH (i, partition.loose + 1) partition.parents[i] = i;
    return partition;
}

uint32_t partition_class(struct partition *partition, uint32_t at) {
    while (partition->parents[at] != at)
        at = partition->parents[at] = partition->parents[partition->parents[at]];
    return at;
}

void partition_join(struct partition *partition, Term t, uint32_t *joined) {
    EACH (i, t->flags & HAS_VARIABLE ? t->count : 0) partition_join(partition, t->args[i], joined);
    if (t->op != OP_VARIABLE ||
        (sort_is_int(t->sort) && !t->sort->data && t->index < partition->first_free))
        return;
    uint32_t own = partition_class(partition, t->index);
    if (*joined == partition->loose) *joined = own;
    else partition->parents[own] = partition_class(partition, *joined);
}
