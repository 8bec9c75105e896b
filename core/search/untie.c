/* untie.c: telling apart the occurrences of a location that are only equal by chance.
 *
 * An induction on ls(x, x) meets ls(u, x) next, and so never comes back to where it began. */
#include "core/search/moves.h"

enum { MOST_OCCURRENCES = 8, MOST_UNTIED = 3 };

/* Occurrences are numbered through the left atoms, and then through the right sides. */
struct untier {
    const struct task *task;
    Term location, stand_in;
    Positions chosen;

    uint32_t count;
    Positions moving; /* The occurrences where unfolding a left atom puts something else. */
};

static Term untie_in(struct untier *untier, Term t, Positions moving) {
    if (!t->count || sort_is_int(t->sort)) return t;
    guard_poll(untier->task->store->guard);
    Term *args = COPY(scratch_of(untier->task), t->args, t->count);
    EACH (i, t->count) {
        if (args[i] != untier->location) {
            args[i] = untie_in(untier, args[i], 0);
            continue;
        }
        if (positions_have(moving, i)) untier->moving |= position_bit(untier->count);
        if (positions_have(untier->chosen, untier->count++)) args[i] = untier->stand_in;
    }
    return formula_rebuild(untier->task->store, t, args);
}

static struct goal untied(struct untier *untier, const struct goal *whole, Positions chosen) {
    const struct task *task = untier->task;
    struct goal goal = {whole->atoms, whole->right, .pattern = atoms_at(task, &whole->atoms)};
    *untier = (struct untier){task, untier->location, goal_stand_in(task, &goal, untier->location),
                              .chosen = chosen};
    EACH (i, goal.pattern.count)
        goal.pattern.at[i] =
            untie_in(untier, goal.pattern.at[i], moving_positions(task, goal.pattern.at[i]));
    goal.right.list = (SideList){0};
    EACH (i, whole->right.list.count) {
        Terms side = {0};
        EACH (j, whole->right.list.at[i].count)
            PUSH(scratch_of(task), side, untie_in(untier, whole->right.list.at[i].at[j], 0));
        PUSH(scratch_of(task), goal.right.list, side);
    }
    return goal;
}

/* Finds the fewest occurrences that can go their own way. */
static bool untie(const struct task *task, const struct goal *whole, Term location,
                  struct goal *goal) {
    struct untier untier = {task, .location = location};
    untied(&untier, whole, 0);
    /* A variable that occurs twice is there to join two atoms. */
    uint32_t staying = location->op != OP_NIL;
    if (untier.count > MOST_OCCURRENCES || (staying && untier.count < 3)) return false;
    for (uint32_t size = 1; size <= MOST_UNTIED && size + staying <= untier.count; size++)
        EACH (chosen, task_is_over(task) ? 0 : 1U << untier.count) {
            if ((uint32_t)__builtin_popcount(chosen) != size || !(chosen & untier.moving)) continue;
            *goal = untied(&untier, whole, chosen);
            if (goal_is_plausible(task, goal)) return true;
        }
    return false;
}

Proof move_untie(const struct task *task) {
    if (!task->search->effort) return NULL;
    struct goal whole = {live_atoms(task), sides_of(task)}, goal;
    Terms atoms = atoms_at(task, &whole.atoms), tried = {0};
    EACH (i, atoms.count)
        EACH (j, atoms.at[i]->count) {
            Term t = atoms.at[i]->args[j];
            if (!positions_have(moving_positions(task, atoms.at[i]), j) || !t->sort->data ||
                sort_is_int(t->sort) || terms_contain(&tried, t))
                continue;
            PUSH(scratch_of(task), tried, t);
            if (untie(task, &whole, t, &goal))
                return cut_goals(task, &goal, 1, conclude, &(Term){NULL});
        }
    return NULL;
}
