/* settle.c: the order in which a branch tries the moves. */
#include "core/search/moves.h"

enum { LONGEST_FORCED_CHAIN = 12, RECENT_ATOMS = 32, MOST_SPLITS = 24, CONDITION_WORK = 2000 };

/* A pure atom that has a constructor where its rules look is worth unfolding. */
static bool is_driven(struct state *state, const struct atom *atom) {
    const struct traits *traits = traits_of(state->theory, atom->term->predicate);
    EACH (i, term_is_spatial(atom->term) ? 0 : atom->term->count) {
        Term argument = state_follow(state, atom->term->args[i], atom->env).term;
        if (positions_have(traits->inspected, i) && argument->op == OP_CONSTRUCT &&
            (atom->generation < LONGEST_FORCED_CHAIN || term_is_value(argument)))
            return true;
    }
    return false;
}

/* Whether an atom that says the same was unfolded a moment ago. */
static bool repeats(struct state *state, uint32_t index) {
    Term atom = state_atom(state, index);
    for (uint32_t i = index > RECENT_ATOMS ? index - RECENT_ATOMS : 0; i < index; i++)
        if (!state_is_live(state, i) && state->atoms.at[i].term->payload == atom->payload &&
            state_atom(state, i) == atom)
            return true;
    return false;
}

uint32_t forced_atom(const struct task *task) {
    struct state *state = task->state;
    EACH (i, state->atoms.count) {
        struct atom atom = state->atoms.at[i];
        if (atom.died || atom.term->op != OP_CALL || atom.term->predicate->kind == PREDICATE_OPAQUE)
            continue;
        uint32_t rule = 0, viable = viable_rules(state, i, &rule);
        const struct traits *traits = traits_of(state->theory, atom.term->predicate);
        if (!viable || (viable == 1 && (!traits->recursive || !traits->rule_grows[rule] ||
                                        (is_driven(state, &atom) && !repeats(state, i)))))
            return i + 1;
    }
    return 0;
}

/* The first literal that a right side needs and the state leaves open. */
static Term missing_condition(const struct task *task) {
    const Clauses *right = &task->lemma->sequent.right;
    EACH (i, right->count) {
        struct matcher matcher = {task->state, MATCH_CONDITIONAL,
                                  task->search->theory->work +
                                      (CONDITION_WORK << task->search->effort)};
        EACH (j, match(&matcher, &right->at[i]) ? 1 : 0)
            EACH (k, matcher.conditions.count)
                if (!state_entails(task->state, matcher.conditions.at[k]))
                    return matcher.conditions.at[k];
    }
    return NULL;
}

static Proof split_on_condition(const struct task *task, Move then) {
    Term condition = task_is_over(task) ? NULL : missing_condition(task);
    return condition ? step_cases(task, condition, then) : NULL;
}

Proof conclude(const struct task *task) {
    Proof proof = step_axiom(task);
    return proof || task->splits > MOST_SPLITS ? proof : split_on_condition(task, conclude);
}

static Proof try_moves(const struct task *task, const Move *moves) {
    struct search *search = task->search;
    struct task next = *task;
    for (; *moves && next.fuel >= 0 && !task_is_over(task); moves++) {
        struct checkpoint checkpoint = checkpoint_of(search);
        struct arena_mark mark = arena_mark(scratch_of(task));
        uint32_t attempts = search->attempts;
        uint64_t limit = limit_to_share(search, round_is_broad(search) && moves[1] ? 66 : 100);
        Proof proof = (*moves)(&next);
        search->limit = limit;
        arena_release(scratch_of(task), mark);
        if (proof) return proof;
        checkpoint_restore(search, checkpoint);
        next.fuel -= search->attempts != attempts;
    }
    return NULL;
}

static const Move *moves_for(const struct task *task, bool large) {
    static const Move at_large_root[] = {
        move_separate, move_compose, move_generalise, move_cancel, move_reduce, move_induct, NULL};
    static const Move at_root[] = {move_align,  move_separate, move_compose, move_contend,
                                   move_cancel, move_reduce,   move_shorten, move_generalise,
                                   move_induct, NULL};
    static const Move at_start[] = {move_align,  move_separate, move_compose, move_witness,
                                    move_gather, move_untie,    move_reduce,  move_cancel,
                                    move_split,  move_shorten,  move_induct,  move_merge,
                                    NULL};
    static const Move after_unfolding[] = {
        move_reduce,     move_align, move_hypothesis, move_cancel,
        move_generalise, move_merge, move_induct,     NULL};
    static const Move after_cut[] = {move_align,   move_reduce,     move_hypothesis, move_compose,
                                     move_shorten, move_generalise, move_merge,      NULL};
    if (!task->parent) return large ? at_large_root : at_root;
    return task->cuts ? after_cut : task->unfolded ? after_unfolding : at_start;
}

static Proof settle_by_moves(struct task *task) {
    struct sides sides = sides_of(task);
    Term literal =
        sides.list.count == 1 ? side_open_literal(&sides, &sides.list.at[0], true) : NULL;
    bool large = !task->parent && is_large(task), calls = has_calls(task->state);
    Proof proof = sides.list.count ? NULL : find_conflict(task);
    if (proof || task_is_over(task)) return proof;
    enum sampling sampling = SAMPLING_CLEAN;
    if (!large && (task->unchecked || !calls)) sampling = try_samples(task);
    task->unchecked = false;
    if (sampling == SAMPLING_REFUTED) return NULL;
    if (literal && !task->parent && !task->splits)
        proof = try_moves(task, (Move[]){move_separate, NULL});
    if (literal) return proof ? proof : step_cases(task, literal, settle);
    /* A heap that is too large to sample is no sign of a contradiction. */
    if (sampling == SAMPLING_EMPTY && !(sides.list.count && is_large(task)))
        proof = refute_left_side(task, sides.list.count);
    if (!proof && !calls) proof = split_on_condition(task, settle);
    if (!proof) proof = try_moves(task, moves_for(task, large));
    if (!proof && large && !task_is_over(task)) try_large_sample(task);
    return proof;
}

Proof settle(const struct task *task) {
    if (task_is_over(task)) return NULL;
    struct arena_mark mark = arena_mark(scratch_of(task));
    Proof proof = step_axiom(task);
    uint32_t forced = proof ? 0 : forced_atom(task);
    if (forced) proof = step_unfold(task, forced - 1, settle);
    else if (!proof) proof = settle_by_moves(&(struct task[]){*task}[0]);
    arena_release(scratch_of(task), mark);
    return proof;
}
