/* state.h: a symbolic heap that can be refined and taken back.
 *
 * This is the interface through which the search sees equality, terms, integers and heaps: assume a
 * constraint, ask whether the state is consistent or entails a literal. match.h and sample.h add
 * entailment under substitutions, and models.
 *
 * Variables live in numbered slots. A clause is used in place: its variable i, in the frame at
 * `env`, is slot env + i. A term in frame 0 therefore names slots directly, and that is what the
 * functions without an `env` take and return. */
#ifndef THEORIES_STATE_H
#define THEORIES_STATE_H

#include "theories/theory.h"

struct ref {
    Term term;
    uint32_t env;
};

struct state_slot {
    Term variable; /* For its sort and name. */
    Term term;     /* With `env`, the value; null while unbound. */
    uint32_t env;
    uint32_t holder; /* The atom that allocates it, from 1. */
    uint32_t apart;  /* Its disequalities: a chain in `aparts`, from 1. */
    bool outside;    /* Not allocated at all. */
};

/* Atoms are never removed. One that was unfolded or replaced is dead. */
struct atom {
    Term term;
    uint32_t env;
    uint32_t died;       /* The number of atoms at its death, or 0. */
    uint32_t origin;     /* The atom of the loaded clause that it was unfolded from, from 1. */
    uint32_t generation; /* The number of unfoldings in between. */
    uint32_t source;     /* In a sample, the atom that it was unfolded from. */
    uint32_t fuel;
    uint32_t taken; /* Not 0 while a match, or its caller, has it. */
};

struct state_mark {
    uint32_t slots, atoms, trail, aparts, rows, first_row, unequal, addresses;
    bool integers_changed, terms_changed;
};

struct state {
    struct theory *theory;
    struct store *store;
    VECTOR(struct state_slot) slots;
    VECTOR(struct atom) atoms;
    VECTOR(struct change) trail;
    VECTOR(struct apart) aparts;
    Terms rows; /* Integer literals that no binding expresses. */
    uint32_t first_row;
    Terms unequal;                    /* Disequalities over datatypes. */
    VECTOR(struct address) addresses; /* What slots record for other location sorts than Int. */
    bool integers_changed, terms_changed;
    bool skips_summary_facts; /* New atoms bring only what they allocate. */
};

/* States come from a pool that the theory owns, and go back in stack order. */
struct state *state_acquire(struct theory *theory);
void state_return(struct state *state);
void states_free(struct theory *theory);

struct state_mark state_mark(const struct state *state);
void state_undo(struct state *state, const struct state_mark *mark);

/* Forgets the history since `step` that undoing to the earlier mark `start` does not need. */
void state_commit(struct state *state, const struct state_mark *step,
                  const struct state_mark *start);

/* Each of these returns false on a contradiction, after which the state must be undone. Those
 * between integers or inside terms show only in state_is_consistent. */
bool state_assume_in(struct state *state, Term literal, uint32_t env);
bool state_add_atom(struct state *state, Term atom, uint32_t env, const struct atom *parent);
bool state_add_clause(struct state *state, const struct clause *clause, uint32_t env,
                      const struct atom *parent);
bool state_is_consistent(struct state *state);

static inline bool state_assume(struct state *state, Term literal) {
    return state_assume_in(state, literal, 0);
}

/* These also check consistency. Loading starts afresh, with the clause in frame 0. */
bool state_load(struct state *state, const struct clause *clause);
bool state_unfold(struct state *state, uint32_t atom, uint32_t rule);

/* Records that a part of the heap, about which nothing else is known, holds the address. */
bool state_add_allocated(struct state *state, Term address);
void state_kill(struct state *state, uint32_t atom);

/* Assumes how each live atom relates to its number of cells. Returns their sum, or null on a
 * contradiction. */
Term state_assume_sizes(struct state *state);

bool state_entails(struct state *state, Term literal);
bool state_allows(struct state *state, Term literal);

/* The live atom known to allocate the address, from 1; else 0. */
uint32_t state_holder(struct state *state, Term address);

/* Whether the address is known not to be allocated by any atom that is `taken`. */
bool state_is_outside_taken(struct state *state, Term address);

/* A new frame. The parameters are bound to `args`, which are in frame `env`; null gives slots 0, 1
 * and so on. */
uint32_t state_frame(struct state *state, const struct clause *clause, const Term *args,
                     uint32_t env);
Term state_fresh(struct state *state, Sort sort);

static inline struct ref state_follow(const struct state *state, Term t, uint32_t env) {
    while (t->op == OP_VARIABLE) {
        const struct state_slot *slot = &state->slots.at[env + t->index];
        if (!slot->term) break;
        t = slot->term;
        env = slot->env;
    }
    return (struct ref){t, env};
}

/* The term in frame 0, with every bound variable replaced. */
Term state_resolve(struct state *state, Term t, uint32_t env);

static inline Term state_atom(struct state *state, uint32_t atom) {
    return state_resolve(state, state->atoms.at[atom].term, state->atoms.at[atom].env);
}

static inline bool state_is_live(const struct state *state, uint32_t atom) {
    return !state->atoms.at[atom].died;
}

/* Both sides have been followed. */
bool state_unify(struct state *state, struct ref a, struct ref b);

/* Binds an unbound slot that nothing is known about. */
void state_bind(struct state *state, uint32_t index, struct ref value);

/* The integer literals in force, resolved, in the store's scratch arena. */
Terms state_integer_facts(struct state *state);

/* Binds every integer in the literals to a value that satisfies them, and `nil` too, if given. */
bool state_fix_integers(struct state *state, Number *nil);

#endif
