/* align.c: splitting a sequent the way that a generic sample splits.
 *
 * The model checker shows which atoms on the left make up each atom on the right, and what the
 * existential variables are. Each right atom then becomes a small lemma of its own. */
#include "core/search/moves.h"
#include "theories/sample.h"

enum { ALIGN_WORK = 1500, WORK_PER_ATOM = 200, MOST_ALIGNMENTS = 3, PART_WORK = 200 };

struct alignment {
    const struct clause *clause;
    uint32_t *takers; /* By atom of the branch: the right atom that it belongs to, from 1. */
    Term *values;     /* By variable of the clause; null where it stays existential. */
};

struct aligner {
    const struct task *task;
    uint32_t atoms, slots; /* Of the branch. */
    const struct clause *clause;
    uint32_t *takers;
    struct alignment found[MOST_ALIGNMENTS];
    uint32_t count;
    struct arena *arena;
};

#define NO_CELL UINT32_MAX

static uint64_t allowance(const struct aligner *aligner) {
    return (uint64_t)(ALIGN_WORK + WORK_PER_ATOM * aligner->atoms) << aligner->task->search->effort;
}

/* False if the cells of some atom of the branch went different ways. */
static bool find_takers(struct aligner *aligner) {
    const struct state *state = aligner->task->state;
    EACH (i, aligner->atoms) aligner->takers[i] = NO_CELL;
    EACH (i, state->atoms.count) {
        const struct atom *cell = &state->atoms.at[i];
        if (cell->died || cell->term->op != OP_PTO) continue;
        uint32_t *taker = &aligner->takers[cell->source];
        if (*taker != NO_CELL && *taker != cell->taken) return false;
        *taker = cell->taken;
    }
    return true;
}

/* A location that two right atoms share must be one that the branch has a name for. */
static bool is_aligned(struct matcher *matcher, uint32_t position) {
    struct aligner *aligner = matcher->context;
    const struct clause *clause = aligner->clause;
    Term atom = clause->atoms.at[position];
    for (uint32_t v = clause->arity; v < clause->variables.count; v++) {
        if (sort_is_int(clause->variables.at[v]->sort) || !mentions(matcher->state->store, atom, v))
            continue;
        Term value = state_resolve(matcher->state, clause->variables.at[v], matcher->top->env);
        if (!mentions_free(value, aligner->slots) || mentions_free(value, matcher->frozen))
            continue;
        EACH (i, clause->atoms.count)
            if (i != position && mentions(matcher->state->store, clause->atoms.at[i], v))
                return false;
    }
    if (!find_takers(aligner)) return false;
    /* Each right atom that needs a cell needs an atom of the branch to itself. */
    uint32_t left_over = 0, waiting = 0;
    EACH (i, aligner->atoms) left_over += !aligner->takers[i];
    EACH (i, clause->atoms.count)
        waiting += matcher->top->supplies[i].kind == FROM_NOWHERE_YET &&
                   theory_least_cells(matcher->state->theory, &clause->atoms.at[i], 1);
    return waiting <= left_over;
}

static bool is_same(const struct aligner *aligner, const struct alignment *a,
                    const struct alignment *b) {
    return a->clause == b->clause &&
           !memcmp(a->takers, b->takers, aligner->atoms * sizeof *a->takers) &&
           !memcmp(a->values, b->values, a->clause->variables.count * sizeof *a->values);
}

static bool note_alignment(struct matcher *matcher) {
    struct aligner *aligner = matcher->context;
    const struct clause *clause = aligner->clause;
    if (!find_takers(aligner)) return false;
    struct alignment alignment = {clause, COPY(aligner->arena, aligner->takers, aligner->atoms),
                                  NEW(aligner->arena, Term, clause->variables.count)};
    bool instantiates = false;
    for (uint32_t v = clause->arity; v < clause->variables.count; v++) {
        Term value = state_resolve(matcher->state, clause->variables.at[v], matcher->top->env);
        /* A number is a length that happens to hold of this sample. */
        if (mentions_free(value, aligner->slots) || value->op == OP_NUMBER) continue;
        alignment.values[v] = value;
        instantiates = true;
    }
    if (clause->atoms.count < 2 && !instantiates && aligner->task->lemma->sequent.right.count == 1)
        return true;
    EACH (i, aligner->count)
        if (is_same(aligner, &aligner->found[i], &alignment)) return false;
    aligner->found[aligner->count++] = alignment;
    return aligner->count == MOST_ALIGNMENTS || clause->arity == clause->variables.count;
}

static bool align_sample(void *context) {
    struct aligner *aligner = context;
    const struct task *task = aligner->task;
    const Clauses *right = &task->lemma->sequent.right;
    EACH (i, aligner->count < MOST_ALIGNMENTS ? right->count : 0) {
        aligner->clause = &right->at[i];
        /* Each right atom whose root is existential may try every cell. */
        uint64_t work = allowance(aligner) *
                        (1 + (aligner->clause->variables.count - aligner->clause->arity) / 8);
        struct matcher matcher = {task->state,    MATCH_SAMPLE, task->search->theory->work + work,
                                  note_alignment, is_aligned,   .context = aligner};
        match(&matcher, aligner->clause);
    }
    return true;
}

/* Whether the final axiom can derive the right atom from the part by itself. */
static bool is_direct(const struct task *task, const struct alignment *alignment,
                      uint32_t position) {
    struct state *state = task->state;
    struct clause single = *alignment->clause;
    single.literals.count = 0;
    single.atoms = (Terms){&single.atoms.at[position], 1, 1};
    struct state_mark mark = state_mark(state);
    uint32_t env = state_frame(state, &single, NULL, 0);
    for (uint32_t v = single.arity; v < single.variables.count; v++)
        if (alignment->values[v]) state_bind(state, env + v, (struct ref){alignment->values[v], 0});
    EACH (i, mark.atoms) state->atoms.at[i].taken = alignment->takers[i] != position + 1;
    struct matcher matcher = {state, MATCH_STRICT, .limit = state->theory->work + PART_WORK};
    bool direct = match_in(&matcher, &single, env, mark.slots);
    EACH (i, mark.atoms) state->atoms.at[i].taken = 0;
    state_undo(state, &mark);
    return direct;
}

static Proof cut_alignment(const struct task *task, const struct alignment *alignment) {
    struct state *state = task->state;
    const struct clause *clause = alignment->clause;
    struct sides sides = {.first_free = state->slots.count, .next_variable = state->slots.count};
    Term *values = NEW(scratch_of(task), Term, clause->variables.count);
    EACH (v, clause->variables.count) {
        Term known = v < clause->arity ? clause->variables.at[v] : alignment->values[v];
        values[v] = known ? state_resolve(state, known, 0)
                          : sides_fresh(task, &sides, clause->variables.at[v]->sort);
    }
    VECTOR(struct goal) goals = {0};
    EACH (position, clause->atoms.count) {
        struct goal goal = {.right = sides};
        EACH (i, state->atoms.count)
            if (alignment->takers[i] == position + 1) PUSH(scratch_of(task), goal.atoms, i);
        if (!goal.atoms.count || is_direct(task, alignment, position)) continue;
        Terms side = {0};
        PUSH(scratch_of(task), side,
             formula_substitute(task->store, clause->atoms.at[position], values));
        PUSH(scratch_of(task), goal.right.list, side);
        PUSH(scratch_of(task), goals, goal);
    }
    return goals.count ? cut_or_split(task, goals.at, goals.count, conclude) : conclude(task);
}

static bool is_worth_aligning(const struct task *task) {
    const Clauses *right = &task->lemma->sequent.right;
    bool divisible = right->count > 1, spatial = false;
    EACH (i, right->count) {
        divisible |=
            right->at[i].atoms.count > 1 || right->at[i].variables.count > right->at[i].arity;
        EACH (j, right->at[i].atoms.count) spatial |= term_is_spatial(right->at[i].atoms.at[j]);
    }
    return divisible && spatial;
}

Proof move_align(const struct task *task) {
    struct state *state = task->state;
    if (!is_worth_aligning(task)) return NULL;
    struct aligner aligner = {task, state->atoms.count, state->slots.count,
                              .takers = NEW(scratch_of(task), uint32_t, state->atoms.count),
                              .arena = task->search->arena};
    uint64_t work = allowance(&aligner);
    sample_numbered(
        &(struct sampler){state, align_sample, &aligner, .limit = state->theory->work + work}, 0);
    struct task next = *task;
    EACH (i, next.fuel >= 0 && !task_is_over(task) ? aligner.count : 0) {
        bool complete = true;
        EACH (j, aligner.atoms)
            complete &= !state_is_live(state, j) || !term_is_spatial(state->atoms.at[j].term) ||
                        aligner.found[i].takers[j] != NO_CELL;
        uint32_t attempts = task->search->attempts;
        struct checkpoint checkpoint = checkpoint_of(task->search);
        Proof proof = complete ? cut_alignment(&next, &aligner.found[i]) : NULL;
        if (proof) return proof;
        checkpoint_restore(task->search, checkpoint);
        next.fuel -= task->search->attempts != attempts;
    }
    return NULL;
}
