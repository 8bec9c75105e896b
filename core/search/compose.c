/* compose.c: joining two segments of one predicate into one.
 *
 * The rules suggest the lemma in its most general form. So this needs no sample of the branch, and
 * is not misled by a chain that comes back to its own nodes. */
#include "core/search/moves.h"

enum { LONGEST_CHAIN = 24 };

static Proof keep_joining(const struct task *task);

/* The position at which the atom hands the location down to its last cell, or else its arity. */
static uint32_t end_at(const struct task *task, Term atom, Term location) {
    EACH (i, atom->count)
        if (atom->args[i] == location && !positions_have(moving_positions(task, atom), i)) return i;
    return atom->count;
}

static bool is_start(const struct task *task, Term atom, uint32_t position) {
    return positions_have(moving_positions(task, atom), position) &&
           atom->args[position]->sort->data;
}

/* Whether the back atom starts where the front one ends. */
static bool continues(const struct task *task, Term front, Term back) {
    bool joined = false;
    EACH (i, front->op == back->op && front->payload == back->payload ? back->count : 0) {
        if (!is_start(task, back, i)) continue;
        if (end_at(task, front, back->args[i]) == front->count) return false;
        joined = true;
    }
    return joined;
}

/* The atoms share the joint, and any other location that both hand down. Guards relate integers. */
static void make_pattern(const struct task *task, struct goal *goal) {
    goal->pattern = atoms_at(task, &goal->atoms);
    Term front = goal->pattern.at[0], back = goal->pattern.at[1];
    Term *fronts = NEW(scratch_of(task), Term, front->count);
    Term *backs = NEW(scratch_of(task), Term, back->count);
    Positions own = moving_positions(task, front);
    EACH (i, front->count) fronts[i] = goal_stand_in(task, goal, front->args[i]);
    EACH (i, back->count) {
        if (!is_start(task, back, i)) continue;
        uint32_t end = end_at(task, front, back->args[i]);
        backs[i] = fronts[end];
        own |= position_bit(end);
    }
    EACH (i, back->count) {
        bool shared = front->args[i] == back->args[i] && !positions_have(own, i) &&
                      !sort_is_int(back->args[i]->sort);
        if (!backs[i]) backs[i] = shared ? fronts[i] : goal_stand_in(task, goal, back->args[i]);
    }
    goal->pattern.at[0] = term_with(task->store, front, fronts);
    goal->pattern.at[1] = term_with(task->store, back, backs);
}

/* What the rules change comes from the front, and what they hand down from the back. An integer
 * that changes may instead be a measure, which `adds` up. */
static Proof join(const struct task *task, uint32_t first, uint32_t second, bool adds) {
    uint32_t slots = task->state->slots.count;
    Term joined;
    Terms side = {&joined, 1, 1};
    struct goal goal = {{(uint32_t[]){first, second}, 2, 2}, {{&side, 1, 1}, slots, slots}};
    make_pattern(task, &goal);
    Term front = goal.pattern.at[0], back = goal.pattern.at[1];
    Term *args = COPY(scratch_of(task), back->args, back->count);
    bool added = false;
    EACH (i, front->count) {
        if (!positions_have(moving_positions(task, front), i)) continue;
        bool is_measure = adds && sort_is_int(args[i]->sort) && !is_start(task, front, i);
        args[i] = is_measure ? linear_combine(task->store, front->args[i], 1, args[i], 0)
                             : front->args[i];
        added |= is_measure;
    }
    joined = term_with(task->store, front, args);
    return added == adds ? cut_goals(task, &goal, 1, keep_joining, &(Term){NULL}) : NULL;
}

static Proof join_either_way(struct task *task, uint32_t first, uint32_t second) {
    EACH (adds, task->fuel < 0 || task_is_over(task) ? 0 : 2) {
        uint32_t attempts = task->search->attempts;
        Proof proof = join(task, first, second, adds);
        if (proof) return proof;
        task->fuel -= task->search->attempts != attempts;
    }
    return NULL;
}

/* A loop can be joined to anything that passes it. Where other segments meet too, a joint may
 * strand some of them. */
static bool is_safe(const struct task *task, const Terms *atoms, Term front, Term back) {
    uint32_t ways = 0;
    EACH (i, atoms->count)
        ways += continues(task, front, atoms->at[i]) + continues(task, atoms->at[i], back);
    return ways == 2 || continues(task, front, front) || continues(task, back, back);
}

static Proof join_some(const struct task *task, bool safely) {
    Indices live = live_atoms(task);
    Terms atoms = atoms_at(task, &live);
    struct task next = *task;
    Proof proof = NULL;
    EACH (i, atoms.count)
        EACH (j, proof ? 0 : atoms.count)
            if (i != j && continues(task, atoms.at[i], atoms.at[j]) &&
                is_safe(task, &atoms, atoms.at[i], atoms.at[j]) == safely)
                proof = join_either_way(&next, live.at[i], live.at[j]);
    return proof;
}

/* Sampling what is left of a long chain after each joint would cost more than all the joints. */
static Proof keep_joining(const struct task *task) {
    uint32_t attempts = task->search->attempts;
    Proof proof = step_axiom(task);
    if (!proof) proof = join_some(task, true);
    return proof || task->search->attempts != attempts ? proof : settle(task);
}

Proof move_compose(const struct task *task) {
    if (!task->search->effort || live_atoms(task).count > LONGEST_CHAIN) return NULL;
    Proof proof = join_some(task, true);
    return proof || !round_is_broad(task->search) ? proof : join_some(task, false);
}
