/* separate.c: cutting a sequent into parts that share no variable. */
#include "core/search/moves.h"

static uint32_t class_of_item(struct partition *partition, Term item) {
    uint32_t joined = partition->loose;
    partition_join(partition, item, &joined);
    return partition_class(partition, joined);
}

/* With no right side, one contradictory part is enough. */
static Proof refute_a_part(const struct task *task, struct goal *parts, uint32_t count) {
    uint32_t nonempty = 0;
    EACH (i, count) nonempty += parts[i].atoms.count > 0;
    EACH (i, nonempty > 1 ? count : 0) {
        Proof proof =
            parts[i].atoms.count ? cut_goals(task, &parts[i], 1, conclude, &(Term){NULL}) : NULL;
        if (proof) return proof;
    }
    return NULL;
}

/* A class with only existential variables can be about any part that nothing else is about. */
static void pair_by_samples(const struct task *task, struct goal *parts, Terms *items,
                            uint32_t count) {
    EACH (i, count)
        EACH (j, items[i].count && !parts[i].atoms.count && !task_is_over(task) ? count : 0) {
            if (!parts[j].atoms.count || items[j].count) continue;
            struct goal goal = parts[j];
            goal.right.list = (SideList){&items[i], 1, 1};
            if (!goal_is_plausible(task, &goal)) continue;
            items[j] = items[i];
            items[i] = (Terms){0};
        }
}

Proof move_separate(const struct task *task) {
    struct sides sides = sides_of(task);
    if (sides.list.count > 1) return NULL;
    const Terms *side = sides.list.count ? &sides.list.at[0] : &(Terms){0};
    uint32_t count = sides.next_variable + 1;
    struct partition partition = partition_for(task, &sides);
    /* A literal that is still to be proved belongs with the atoms that share its integers. */
    if (side_open_literal(&sides, side, true)) partition.first_free = 0;
    Indices atoms = live_atoms(task);
    EACH (i, atoms.count) class_of_item(&partition, state_atom(task->state, atoms.at[i]));
    EACH (i, side->count) class_of_item(&partition, side->at[i]);

    struct goal *parts = NEW(scratch_of(task), struct goal, count);
    Terms *items = NEW(scratch_of(task), Terms, count);
    EACH (i, atoms.count)
        PUSH(scratch_of(task),
             parts[class_of_item(&partition, state_atom(task->state, atoms.at[i]))].atoms,
             atoms.at[i]);
    EACH (i, side->count)
        PUSH(scratch_of(task), items[class_of_item(&partition, side->at[i])], side->at[i]);
    EACH (i, count)
        parts[i].right =
            (struct sides){.first_free = sides.first_free, .next_variable = sides.next_variable};
    if (!sides.list.count) return refute_a_part(task, parts, count);

    uint32_t classes = 0;
    EACH (i, count) classes += parts[i].atoms.count > 0;
    if (classes < 2) return NULL;
    pair_by_samples(task, parts, items, partition.loose);

    /* What has nothing across from it goes into one last part. */
    struct goal *rest = &parts[partition.loose];
    uint32_t kept = 0;
    EACH (i, count) {
        bool paired = parts[i].atoms.count && items[i].count;
        if (i == partition.loose ? !parts[i].atoms.count : !paired) {
            EACH (j, i == partition.loose ? 0 : parts[i].atoms.count)
                PUSH(scratch_of(task), rest->atoms, parts[i].atoms.at[j]);
            EACH (j, i == partition.loose ? 0 : items[i].count)
                PUSH(scratch_of(task), items[partition.loose], items[i].at[j]);
            continue;
        }
        if (terms_contain(side, task->store->any) && !terms_contain(&items[i], task->store->any))
            PUSH(scratch_of(task), items[i], task->store->any);
        PUSH(scratch_of(task), parts[i].right.list, items[i]);
        parts[i].keeps_integers = !task->parent && is_long_chain(task, &parts[i].atoms);
        parts[kept++] = parts[i];
    }
    return kept > 1 ? cut_or_split(task, parts, kept, conclude) : NULL;
}
