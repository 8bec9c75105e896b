/* cut.c: replacing atoms by what lemmas conclude of them. */
#include "core/search/moves.h"

enum { MOST_BLOCKERS = 12, MOST_REFINEMENTS = 3 };

/* Right side number `side` of use number `use`. */
struct pick {
    uint32_t use, side;
};

typedef VECTOR(struct pick) Picks;

void use_remove_atoms(const struct task *task, const struct use *use) {
    struct state *state = task->state;
    use_take(task, use->fold, 1);
    EACH (i, state->atoms.count) {
        if (state->atoms.at[i].taken && state_is_live(state, i)) state_kill(state, i);
        state->atoms.at[i].taken = 0;
    }
}

static bool add_side(const struct task *task, struct branch *branch, const struct use *use,
                     struct pick pick) {
    struct state *state = task->state;
    const struct clause *clause = &use->lemma->sequent.right.at[pick.side];
    struct addition addition = {pick.use, pick.side, clause, .first_atom = state->atoms.count};
    addition.env = state_frame(state, clause, use->fold->values, 0);
    PUSH(task->search->arena, branch->additions, addition);
    return state_add_clause(state, clause, addition.env, NULL);
}

static bool prove_branch(const struct task *task, struct proof_step *step, const struct pick *picks,
                         uint32_t count, Move then) {
    struct state *state = task->state;
    struct task next = *task;
    next.cuts++;
    next.lossy = next.unchecked = true;
    struct state_mark mark = state_mark(state);
    EACH (i, count) use_remove_atoms(task, &step->uses.at[picks[i].use]);
    struct branch branch = {0};
    bool possible = true;
    EACH (i, possible ? count : 0)
        possible = add_side(task, &branch, &step->uses.at[picks[i].use], picks[i]);
    branch.proof = possible && state_is_consistent(state) ? then(&next) : step_absurd();
    state_undo(state, &mark);
    if (branch.proof) PUSH(task->search->arena, step->branches, branch);
    return branch.proof;
}

/* A branch for each way to take one pick from every list. */
static bool prove_product(const struct task *task, struct proof_step *step, const Picks *lists,
                          uint32_t count, Move then) {
    uint32_t *digits = NEW(scratch_of(task), uint32_t, count), carry = 0;
    struct pick *picks = NEW(scratch_of(task), struct pick, count);
    EACH (i, count)
        if (!lists[i].count) return true;
    do {
        EACH (i, count) picks[i] = lists[i].at[digits[i]];
        if (!prove_branch(task, step, picks, count, then)) return false;
        for (carry = 0; carry < count && ++digits[carry] == lists[carry].count; carry++)
            digits[carry] = 0;
    } while (carry < count);
    return true;
}

Proof step_cut(const struct task *task, const struct use *uses, uint32_t count, Move then) {
    struct checkpoint checkpoint = checkpoint_of(task->search);
    struct proof_step *step = step_create(task, RULE_CUT);
    Picks *lists = NEW(scratch_of(task), Picks, count);
    EACH (i, count) {
        PUSH(task->search->arena, step->uses, uses[i]);
        EACH (side, uses[i].lemma->sequent.right.count)
            PUSH(scratch_of(task), lists[i], (struct pick){i, side});
    }
    /* The branches go first: they mostly fail at once, if at all. */
    bool proved = prove_product(task, step, lists, count, then);
    task->search->attempts += proved;
    EACH (i, proved ? count : 0) proved = lemma_establish(task, &step->uses.at[i], settle);
    if (!proved) checkpoint_restore(task->search, checkpoint);
    return proved ? step : NULL;
}

/* What a side says, if the checker is sure to take all sides that say so as one; else null. */
static Term meaning_of(const struct task *task, const struct use *use, const struct clause *side) {
    if (side->variables.count > side->arity) return NULL;
    Terms items = {0};
    clause_instantiate(task->store, side, use->fold->values, &(uint32_t){0}, &items);
    Term meaning = term_tuple(task->store, 0, items.at, items.count);
    bool has_part = false;
    EACH (i, use->fold->clause->atoms.count)
        has_part |= term_is_spatial(use->fold->clause->atoms.at[i]);
    return has_part || !term_is_spatial(meaning) ? meaning : NULL;
}

static Picks picks_labelled(const struct task *task, const Premises *premises, uint32_t label) {
    Picks picks = {0};
    Terms meanings = {0};
    EACH (i, premises->count) {
        const struct premise *premise = &premises->at[i];
        EACH (side, premise->labels.count) {
            if (premise->labels.at[side] != label) continue;
            Term meaning =
                meaning_of(task, &premise->use, &premise->use.lemma->sequent.right.at[side]);
            if (meaning && terms_contain(&meanings, meaning)) continue;
            PUSH(scratch_of(task), meanings, meaning);
            PUSH(scratch_of(task), picks, (struct pick){i, side});
        }
    }
    return picks;
}

Proof step_cover(const struct task *task, const Premises *premises, const Targets *targets,
                 Move then) {
    struct proof_step *step = step_create(task, RULE_CUT);
    EACH (i, premises->count) PUSH(task->search->arena, step->uses, premises->at[i].use);
    EACH (i, targets->count) {
        const Indices *labels = &targets->at[i];
        Picks *lists = NEW(scratch_of(task), Picks, labels->count);
        EACH (j, labels->count) lists[j] = picks_labelled(task, premises, labels->at[j]);
        if (!prove_product(task, step, lists, labels->count, then)) return NULL;
    }
    return step;
}

static Proof cut_once(const struct task *task, struct goal *goals, uint32_t count, Move then,
                      Term *blocker, bool *refuted) {
    struct use *uses = NEW(scratch_of(task), struct use, count);
    uint32_t known_slots = task->state->slots.count;
    EACH (i, count) {
        if (!goal_prepare(task, &goals[i])) {
            if (goals[i].blocker && !mentions_free(goals[i].blocker, known_slots))
                *blocker = goals[i].blocker;
            return NULL;
        }
        uses[i] = goals[i].use;
    }
    Proof proof = step_cut(task, uses, count, then);
    for (uint32_t i = count; i-- > 0;) {
        *refuted |= uses[i].lemma->status == LEMMA_REFUTED;
        if (!proof || !goals[i].choice) continue;
        PUSH(task->search->arena, goals[i].choice->branches, (struct branch){.proof = proof});
        proof = goals[i].choice;
    }
    return proof;
}

Proof cut_goals(const struct task *task, struct goal *goals, uint32_t count, Move then,
                Term *blocker) {
    Proof proof = NULL;
    bool refuted = true;
    /* A proof attempt may find the counter-example that the samples missed, and so a better guard.
     */
    for (uint32_t i = 0; i < MOST_REFINEMENTS && refuted && !proof && !task_is_over(task); i++) {
        struct state_mark mark = state_mark(task->state);
        refuted = false;
        proof = cut_once(task, goals, count, then, blocker, &refuted);
        state_undo(task->state, &mark);
    }
    return proof;
}

Proof cut_or_split(const struct task *task, struct goal *goals, uint32_t count, Move then) {
    Term blocker = NULL;
    Proof proof = cut_goals(task, goals, count, then, &blocker);
    if (proof || !blocker || task->splits >= MOST_BLOCKERS || task_is_over(task)) return proof;
    task->search->attempts++;
    return step_cases(task, blocker, settle);
}
