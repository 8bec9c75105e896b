/* conflict.c: refuting a left side by unfolding the atoms that compete for a cell. */
#include "core/search/moves.h"

static uint32_t root_slot(const struct state *state, const struct atom *atom, uint32_t position) {
    struct ref ref = state_follow(state, atom->term->args[position], atom->env);
    return ref.term->op == OP_VARIABLE ? ref.env + ref.term->index + 1 : 0;
}

static bool is_rooted_at(const struct state *state, const struct atom *atom, uint32_t slot) {
    if (atom->died || atom->term->op != OP_CALL) return false;
    Positions roots = traits_of(state->theory, atom->term->predicate)->roots;
    EACH (i, roots ? atom->term->count : 0)
        if (positions_have(roots, i) && root_slot(state, atom, i) == slot) return true;
    return false;
}

/* The number of other atoms that may want this atom's root. One that has it counts for more. */
uint32_t contention(struct state *state, uint32_t index) {
    const struct atom *atom = &state->atoms.at[index];
    Positions roots = traits_of(state->theory, atom->term->predicate)->roots;
    uint32_t rivals = 0;
    EACH (position, atom->term->count) {
        uint32_t slot = positions_have(roots, position) ? root_slot(state, atom, position) : 0;
        if (!slot) continue;
        const struct state_slot *root = &state->slots.at[slot - 1];
        rivals += 4 * (root->outside || (root->holder && root->holder != index + 1));
        EACH (i, state->atoms.count)
            rivals += i != index && is_rooted_at(state, &state->atoms.at[i], slot);
    }
    return rivals;
}

/* The atom to unfold next, from 1: one without a choice, or else the most contended. */
static uint32_t next_atom(const struct task *task, bool nearby) {
    struct state *state = task->state;
    uint32_t best = 0, most = 0;
    EACH (i, state->atoms.count) {
        struct atom atom = state->atoms.at[i];
        if (atom.died || atom.term->op != OP_CALL) continue;
        const struct traits *traits = traits_of(state->theory, atom.term->predicate);
        uint32_t rule = 0, viable = viable_rules(state, i, &rule);
        if (!viable || (viable == 1 && !traits->rule_grows[rule])) return i + 1;
        bool spent = traits->recursive && atom.generation > task->search->effort;
        if (spent || atom.term->predicate->kind == PREDICATE_UNIVERSAL) continue;
        uint32_t rivals = contention(state, i);
        if (nearby && !rivals) continue;
        uint32_t score = 1 + 2 * rivals + (viable == 1 ? 1000 : !atom.generation);
        if (score > most) best = i + 1, most = score;
    }
    return best;
}

static Proof find_any_conflict(const struct task *task);

static Proof unfold_on(const struct task *task, bool nearby) {
    if (task_is_over(task)) return NULL;
    uint32_t atom = next_atom(task, nearby);
    if (atom) return step_unfold(task, atom - 1, nearby ? find_nearby_conflict : find_any_conflict);
    if (!nearby && !task->parent && !task->lossy && !is_large(task)) try_samples(task);
    return NULL;
}

static Proof find_any_conflict(const struct task *task) { return unfold_on(task, false); }

/* It may take exponential time, so it leaves most of the round to other moves. */
Proof find_conflict(const struct task *task) {
    uint64_t limit = limit_to_share(task->search, 25);
    Proof proof = find_any_conflict(task);
    task->search->limit = limit;
    return proof;
}

Proof find_nearby_conflict(const struct task *task) { return unfold_on(task, true); }

Proof refute_left_side(const struct task *task, bool has_right_side) {
    uint32_t slots = task->state->slots.count;
    struct goal goal = {live_atoms(task), .right = {.first_free = slots, .next_variable = slots}};
    Proof proof = has_right_side ? find_conflict(task) : NULL;
    if (!proof) proof = refute_by_footprints(task);
    return proof || !has_right_side ? proof : cut_goals(task, &goal, 1, conclude, &(Term){NULL});
}

/* Of the atoms that start at one location, at most one is not empty. Telling which costs less than
 * sampling a lemma about them all. */
Proof move_contend(const struct task *task) {
    struct state *state = task->state;
    uint32_t best = 0, most = 0;
    EACH (i, state->atoms.count) {
        const struct atom *atom = &state->atoms.at[i];
        uint32_t rivals =
            atom->died || atom->generation || atom->term->op != OP_CALL ? 0 : contention(state, i);
        if (rivals > most) best = i, most = rivals;
    }
    if (!most) return NULL;
    task->search->attempts++;
    return step_unfold(task, best, settle);
}
