/* steps.c: applying one rule to a branch. */
#include "core/search/moves.h"

enum { AXIOM_WORK = 400 };

struct proof_step *step_create(const struct task *task, enum rule rule) {
    struct proof_step *step = NEW(task->search->arena, struct proof_step, 1);
    step->rule = rule;
    return step;
}

Proof step_absurd(void) {
    static const struct proof_step absurd = {.rule = RULE_ABSURD};
    return &absurd;
}

static bool save_axiom(struct matcher *matcher) {
    struct derivation *derivation = matcher->context;
    *derivation = match_save(matcher, &matcher->state->theory->system->arena);
    return true;
}

Proof step_axiom(const struct task *task) {
    const Clauses *right = &task->lemma->sequent.right;
    EACH (i, right->count) {
        struct derivation derivation;
        uint64_t work = (uint64_t)(AXIOM_WORK + 20 * task->state->atoms.count)
                        << task->search->effort;
        struct matcher matcher = {
            task->state, MATCH_STRICT,           task->search->theory->work + work,
            save_axiom,  .context = &derivation, .idle_limit = work / 64};
        if (!match(&matcher, &right->at[i])) continue;
        struct proof_step *step = step_create(task, RULE_AXIOM);
        step->index = i;
        step->derivation = derivation;
        return step;
    }
    return NULL;
}

Proof step_unfold(const struct task *task, uint32_t atom, Move then) {
    struct state *state = task->state;
    struct arena *arena = task->search->arena;
    const struct predicate *predicate = state->atoms.at[atom].term->predicate;
    const uint32_t *order = traits_of(state->theory, predicate)->rule_order;
    Proof *proofs = NEW(scratch_of(task), Proof, predicate->rules.count);
    struct state_mark mark = state_mark(state);
    struct task next = *task;
    next.lossy |= predicate->kind == PREDICATE_OPAQUE && task->parent;
    EACH (i, predicate->rules.count) {
        Proof proof = state_unfold(state, atom, order[i]) ? then(&next) : step_absurd();
        state_undo(state, &mark);
        if (!proof) return NULL;
        proofs[order[i]] = proof;
    }
    struct proof_step *step = step_create(task, RULE_UNFOLD);
    step->index = atom;
    step->branches.at = NEW(arena, struct branch, predicate->rules.count);
    EACH (rule, predicate->rules.count) {
        struct addition addition = {0, rule, &predicate->rules.at[rule], mark.slots, mark.atoms};
        step->branches.at[step->branches.count++] =
            (struct branch){{COPY(arena, &addition, 1), 1, 1}, proofs[rule]};
    }
    return step;
}

Proof step_cases(const struct task *task, Term literal, Move then) {
    struct state *state = task->state;
    struct task next = *task;
    next.splits++;
    next.unchecked |= !task->parent;
    Proof proofs[2];
    /* The literal is what some move wanted, so its negation is the likelier to fail. */
    for (uint32_t negated = 2; negated-- > 0;) {
        struct state_mark mark = state_mark(state);
        bool possible =
            state_assume(state, negated ? literal_negate(task->store, literal) : literal) &&
            state_is_consistent(state);
        proofs[negated] = possible ? then(&next) : step_absurd();
        state_undo(state, &mark);
        if (!proofs[negated]) return NULL;
    }
    struct proof_step *step = step_create(task, RULE_CASES);
    PUSH(task->search->arena, step->facts, literal);
    EACH (i, 2) PUSH(task->search->arena, step->branches, (struct branch){.proof = proofs[i]});
    return step;
}

uint32_t viable_rules(struct state *state, uint32_t atom, uint32_t *rule) {
    uint32_t viable = 0;
    struct state_mark mark = state_mark(state);
    EACH (r, viable < 2 ? state->atoms.at[atom].term->predicate->rules.count : 0) {
        if (state_unfold(state, atom, r)) {
            viable++;
            *rule = r;
        }
        state_undo(state, &mark);
    }
    return viable;
}

Indices live_atoms(const struct task *task) {
    Indices atoms = {0};
    EACH (i, task->state->atoms.count)
        if (state_is_live(task->state, i)) PUSH(scratch_of(task), atoms, i);
    return atoms;
}

Terms atoms_at(const struct task *task, const Indices *atoms) {
    Terms terms = {0};
    EACH (i, atoms->count) PUSH(scratch_of(task), terms, state_atom(task->state, atoms->at[i]));
    return terms;
}

Positions moving_positions(const struct task *task, Term atom) {
    return atom->op == OP_CALL ? traits_of(task->search->theory, atom->predicate)->moving : 0;
}

bool has_calls(const struct state *state) {
    EACH (i, state->atoms.count)
        if (state_is_live(state, i) && state->atoms.at[i].term->op == OP_CALL) return true;
    return false;
}
