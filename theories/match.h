/* match.h: deriving a clause from the atoms of a state, by unfolding the clause's side only.
 *
 * On a sample, which has nothing but cells, this is the model checker. On a symbolic heap it finds
 * the paper's RU and AX steps, and the places where a lemma applies. */
#ifndef THEORIES_MATCH_H
#define THEORIES_MATCH_H

#include "theories/state.h"

/* What to do about a literal that the state neither entails nor refutes. */
enum match_mode {
    MATCH_STRICT,      /* Fail. */
    MATCH_CONDITIONAL, /* Assume it, and list it among the conditions. */
    MATCH_SAMPLE       /* The same, but different location variables are never made equal. */
};

enum supply_kind {
    FROM_NOWHERE_YET,
    FROM_ATOM,   /* An atom of the state. */
    FROM_FOLD,   /* A rule of its predicate. */
    FROM_TRIVIAL /* Nothing: the atom is ANY or a universal predicate. */
};

struct supply {
    enum supply_kind kind;
    uint32_t index; /* Of the atom or the rule. */
    struct fold *fold;
};

/* A clause, with where each of its atoms comes from. */
struct fold {
    const struct clause *clause;
    struct supply *supplies;
    Term *values; /* Once saved: of the clause's variables. */

    /* While matching. */
    uint32_t env, pending, conditions, deferred, idle;
    struct fold *parent;
    bool closed; /* It is pure and has nothing to bind, so one derivation is as good as any. */
};

/* A saved match. It holds for some values of the `open` variables. */
struct derivation {
    struct fold *fold;
    Terms open;
};

struct matcher {
    struct state *state;
    enum match_mode mode;
    uint64_t limit; /* On the theory's work. */

    /* Each returns true to stop, or to go on with this match. Both may be null. */
    bool (*found)(struct matcher *matcher);
    bool (*accepts_atom)(struct matcher *matcher, uint32_t atom);
    void *context;

    bool never_unfolds;
    bool leaves_frame;   /* Atoms may be left over. */
    uint32_t idle_limit; /* On unfoldings in a row that take no atom; 0 for the default. */

    /* Results. Atoms are `taken` by the number, from 1, of the clause's atom that they went to. */
    bool uncertain; /* A limit was reached, so failure proves nothing. */
    struct fold *top;
    Terms conditions; /* Each assumes the earlier ones. */
    Terms escape;     /* Integer values at which a match was lost to divisibility. */

    /* Private. */
    uint32_t frozen, current, free_atoms, needed, slack;
    const struct fold *skip_to;
    VECTOR(struct ref) deferred;
    struct arena *arena;
};

/* Derives the clause, whose frame is `env`. Slots below `frozen` are universal; the later ones are
 * to be found. Atoms that are already `taken` are left alone. Returns true if `found` stopped the
 * search, or if there is a match and no `found`. The state comes back unchanged; the conditions of
 * the last match stay, in the store's scratch arena. */
bool match_in(struct matcher *matcher, const struct clause *clause, uint32_t env, uint32_t frozen);

/* The same for a clause whose parameters are the first slots of the state. */
bool match(struct matcher *matcher, const struct clause *clause);

/* The same for an atom of the predicate, with all of its arguments to be found. */
bool match_any_call(struct matcher *matcher, struct predicate *predicate);

/* For `found`: copies the match into `arena`. */
struct derivation match_save(struct matcher *matcher, struct arena *arena);

/* Whether a resolved term mentions a slot from `frozen` on. */
bool mentions_free(Term t, uint32_t frozen);

/* In demands.c, for match.c. */
bool demand_literal(struct matcher *matcher, Term literal, uint32_t env);
bool demand_equal(struct matcher *matcher, struct ref a, struct ref b);
bool demands_settle(struct matcher *matcher, uint32_t from, bool (*then)(struct matcher *));

#endif
