/* witness.c: naming an existential location before an induction that could not carry it along. */
#include "core/search/moves.h"

static uint32_t mentions_in(const Terms *side, Term t) {
    uint32_t count = 0;
    EACH (i, side->count)
        EACH (j, side->at[i]->count) count += side->at[i]->args[j] == t;
    return count;
}

/* The location variables among the arguments of the calls that the side mentions so many times. */
static Terms locations_in(const struct task *task, const Terms *atoms, const Terms *side,
                          uint32_t times) {
    Terms found = {0};
    EACH (i, atoms->count) {
        Term atom = atoms->at[i];
        EACH (j, atom->op == OP_CALL ? atom->count : 0) {
            Term t = atom->args[j];
            if (t->op == OP_VARIABLE && t->sort->data && mentions_in(side, t) == times)
                PUSH(scratch_of(task), found, t);
        }
    }
    return found;
}

/* An end that nothing on the right is tied to is likely to be an end of the left side that the
 * right side never names. */
Proof move_witness(const struct task *task) {
    if (!task->search->effort) return NULL;
    struct sides sides = sides_of(task);
    if (sides.list.count != 1) return NULL;
    const Terms *side = &sides.list.at[0];
    struct goal goal = {live_atoms(task), sides};
    Terms left = atoms_at(task, &goal.atoms);
    Terms loose = locations_in(task, side, side, 1), unnamed = locations_in(task, &left, side, 0);
    EACH (i, loose.count)
        EACH (j,
              loose.at[i]->index >= sides.first_free && !task_is_over(task) ? unnamed.count : 0) {
            if (loose.at[i]->sort != unnamed.at[j]->sort) continue;
            Terms named = side_without(task, side, side->count);
            PUSH(scratch_of(task), named,
                 literal_compare(task->store, OP_EQUAL, loose.at[i], unnamed.at[j]));
            goal.right.list = (SideList){&named, 1, 1};
            if (side_simplify(task, &sides, &named) && goal_is_plausible(task, &goal))
                return cut_goals(task, &goal, 1, conclude, &(Term){NULL});
        }
    return NULL;
}
