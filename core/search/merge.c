/* merge.c: restating some left atoms as one atom, of a predicate that the right side speaks of.
 *
 * A generic sample suggests the arguments. This finds the lemmas that convert one predicate to
 * another, and those that grow a structure from the inside out. */
#include "core/search/moves.h"
#include "theories/sample.h"

enum {
    MOST_ATOMS = 8,
    LONGEST_CHAIN = 24,
    MOST_TARGETS = 5,
    MOST_MERGES = 8,
    MOST_CUTS = 3,
    MERGE_WORK = 400
};

/* A set of the branch's live atoms, by their places in that list. */
typedef uint32_t Subset;

struct merge {
    Subset subset;
    Term atom;
};

struct merger {
    const struct task *task;
    Indices atoms;
    Predicates targets;
    Terms arguments; /* Of the atoms. Any other number may hold only of the sample. */
    uint32_t slots;
    VECTOR(Subset) subsets;
    Subset current;
    struct merge found[MOST_MERGES];
    uint32_t count;
};

static bool note_merge(struct matcher *matcher) {
    struct merger *merger = matcher->context;
    struct store *store = matcher->state->store;
    Term call = matcher->top->clause->atoms.at[0];
    Term *args = NEW(&store->scratch, Term, call->count);
    EACH (i, call->count) {
        args[i] = state_resolve(matcher->state, call->args[i], matcher->top->env);
        bool named = !mentions_free(args[i], merger->slots) &&
                     (args[i]->op != OP_NUMBER || terms_contain(&merger->arguments, args[i]));
        if (!named && !sort_is_int(args[i]->sort)) return false;
        if (!named) args[i] = term_variable(store, args[i]->sort, merger->slots + i);
    }
    merger->found[merger->count++] = (struct merge){merger->current, term_with(store, call, args)};
    return true;
}

static bool is_only(const struct merger *merger, const struct predicate *predicate) {
    EACH (i, merger->atoms.count)
        if (merger->current == 1U << i)
            return merger->task->state->atoms.at[merger->atoms.at[i]].term->predicate == predicate;
    return false;
}

static bool merge_sample(void *context) {
    struct merger *merger = context;
    struct state *state = merger->task->state;
    EACH (s, merger->subsets.count) {
        merger->current = merger->subsets.at[s];
        EACH (i, state->atoms.count) {
            state->atoms.at[i].taken = 1;
            EACH (j, merger->atoms.count)
                if (merger->atoms.at[j] == state->atoms.at[i].source && (merger->current >> j & 1))
                    state->atoms.at[i].taken = 0;
        }
        EACH (t, merger->count < MOST_MERGES ? merger->targets.count : 0) {
            struct predicate *target = merger->targets.at[t];
            struct matcher matcher = {state, MATCH_SAMPLE, state->theory->work + MERGE_WORK,
                                      note_merge, .context = merger};
            if (!is_only(merger, target)) match_any_call(&matcher, target);
        }
    }
    EACH (i, state->atoms.count) state->atoms.at[i].taken = 0;
    return true;
}

static void add_subset(struct merger *merger, Subset subset) {
    EACH (i, merger->subsets.count)
        if (merger->subsets.at[i] == subset) return;
    if (subset && subset != (1U << merger->atoms.count) - 1)
        PUSH(scratch_of(merger->task), merger->subsets, subset);
}

/* Each call alone, all atoms but one call, and each pair. */
static void list_subsets(struct merger *merger) {
    const struct state *state = merger->task->state;
    uint32_t count = merger->atoms.count;
    EACH (complement, 2)
        EACH (i, count)
            if (state->atoms.at[merger->atoms.at[i]].term->op == OP_CALL)
                add_subset(merger, complement ? ((1U << count) - 1) ^ 1U << i : 1U << i);
    EACH (i, count)
        EACH (j, i) add_subset(merger, 1U << i | 1U << j);
}

static void list_targets(struct merger *merger) {
    const struct task *task = merger->task;
    Predicates reached = {0};
    struct table seen = {0};
    EACH (i, task->lemma->sequent.right.count)
        predicates_reached(scratch_of(task), &task->lemma->sequent.right.at[i], &seen, &reached);
    EACH (i, merger->targets.count < MOST_TARGETS ? reached.count : 0)
        if (reached.at[i]->spatial && reached.at[i]->symbol &&
            traits_of(task->search->theory, reached.at[i])->infinite)
            PUSH(scratch_of(task), merger->targets, reached.at[i]);
}

static struct merger merger_for(const struct task *task) {
    struct merger merger = {task, .slots = task->state->slots.count};
    Indices live = live_atoms(task);
    EACH (i, live.count) {
        Term atom = state_atom(task->state, live.at[i]);
        if (!term_is_spatial(atom)) continue;
        PUSH(scratch_of(task), merger.atoms, live.at[i]);
        EACH (j, atom->count) PUSH(scratch_of(task), merger.arguments, atom->args[j]);
    }
    return merger;
}

/* Other atoms would only make the sample larger, or force some of these to be empty. */
static void sample_alone(struct merger *merger) {
    struct state *state = merger->task->state;
    struct state_mark mark = state_mark(state);
    EACH (i, mark.atoms) {
        bool stays = !state_is_live(state, i) || !term_is_spatial(state->atoms.at[i].term);
        EACH (j, merger->atoms.count) stays |= merger->atoms.at[j] == i;
        if (!stays) state_kill(state, i);
    }
    uint64_t work = (uint64_t)MERGE_WORK * (1 + merger->atoms.count / 3);
    sample_numbered(
        &(struct sampler){state, merge_sample, merger, .limit = state->theory->work + work}, 0);
    state_undo(state, &mark);
}

static Proof try_merges(struct merger *merger) {
    const struct task *task = merger->task;
    list_targets(merger);
    if (!merger->subsets.count || !merger->targets.count) return NULL;
    sample_alone(merger);
    struct task next = *task;
    EACH (i, next.fuel >= 0 && !task_is_over(task) ? merger->count : 0) {
        struct merge *merge = &merger->found[i];
        Terms side = {&merge->atom, 1, 1};
        struct goal goal = {
            .right = {{&side, 1, 1}, merger->slots, merger->slots + merge->atom->count}};
        EACH (j, merger->atoms.count)
            if (merge->subset >> j & 1) PUSH(scratch_of(task), goal.atoms, merger->atoms.at[j]);
        uint32_t attempts = task->search->attempts;
        Proof proof = cut_goals(&next, &goal, 1, settle, &(Term){NULL});
        if (proof) return proof;
        next.fuel -= task->search->attempts != attempts;
    }
    return NULL;
}

Proof move_merge(const struct task *task) {
    struct merger merger = merger_for(task);
    if (task->cuts >= MOST_CUTS || merger.atoms.count > MOST_ATOMS) return NULL;
    list_subsets(&merger);
    return try_merges(&merger);
}

static bool has_integer(Term atom) {
    EACH (i, atom->op == OP_CALL ? atom->count : 0)
        if (sort_is_int(atom->args[i]->sort)) return true;
    return false;
}

bool is_long_chain(const struct task *task, const Indices *atoms) {
    uint32_t calls = 0;
    EACH (i, atoms->count) calls += has_integer(task->state->atoms.at[atoms->at[i]].term);
    return calls > 2;
}

/* Whether the second atom starts at an argument of the first. */
static bool follows(const struct task *task, Term first, Term second) {
    EACH (i, second->count)
        if (positions_have(traits_of(task->search->theory, second->predicate)->roots, i) &&
            term_find(first->args, first->count, second->args[i]) < first->count)
            return true;
    return false;
}

static bool is_segment(const struct task *task, Term atom) {
    return atom->op == OP_CALL && (task->search->effort || has_integer(atom));
}

static Proof merge_pair(const struct task *task, const struct merger *chain, uint32_t first,
                        uint32_t second) {
    struct merger merger = *chain;
    merger.task = task;
    merger.atoms = (Indices){(uint32_t[]){first, second}, 2, 2};
    PUSH(scratch_of(task), merger.subsets, 1U << 0 | 1U << 1);
    return try_merges(&merger);
}

/* Sampling a lemma about three atoms, and learning its guards, costs far more than for two, twice.
 * Without integers, plain induction is mostly faster, and so gets the first round. */
Proof move_shorten(const struct task *task) {
    struct merger chain = merger_for(task);
    uint32_t count = chain.atoms.count, pairs = 0;
    const Clauses *right = &task->lemma->sequent.right;
    bool cuts_anew =
        count == 2 && !task->parent && right->count == 1 && right->at[0].atoms.count > 1;
    if (count > LONGEST_CHAIN ||
        !(task->search->effort || cuts_anew || is_long_chain(task, &chain.atoms)))
        return NULL;
    struct task next = *task;
    EACH (i, count) {
        Term first = state_atom(task->state, chain.atoms.at[i]);
        EACH (j, is_segment(task, first) ? count : 0) {
            Term second = state_atom(task->state, chain.atoms.at[j]);
            if (i == j || !is_segment(task, second) || !follows(task, first, second)) continue;
            if (pairs++ > 2 * task->search->effort || next.fuel < 0 || task_is_over(task))
                return NULL;
            uint32_t attempts = task->search->attempts;
            Proof proof = merge_pair(&next, &chain, chain.atoms.at[i], chain.atoms.at[j]);
            if (proof) return proof;
            next.fuel -= task->search->attempts != attempts;
        }
    }
    return NULL;
}
