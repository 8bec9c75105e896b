/* theory.h: what is known about the predicates, shared by all the states of a search. */
#ifndef THEORIES_THEORY_H
#define THEORIES_THEORY_H

#include "base/normal/system.h"
#include "base/presburger.h"

/* A set of parameter positions. Those from 64 on are never members. */
typedef uint64_t Positions;

static inline bool positions_have(Positions set, uint32_t position) {
    return position < 64 && (set >> position & 1);
}

static inline Positions position_bit(uint32_t position) {
    return position < 64 ? (Positions)1 << position : 0;
}

/* What a predicate implies about its arguments. Certificates carry it. */
struct summary {
    bool empty; /* The predicate never holds. */
    Positions allocated;
    struct clause facts; /* Literals only. */
};

struct traits {
    struct summary summary;
    struct clause sized; /* Integer facts; variable number `arity` is the number of cells. */

    /* These only guide the search. */
    uint32_t component;
    bool recursive, infinite;
    Positions roots;        /* Some rule allocates it at once. */
    Positions inspected;    /* Some rule asks for its constructor. */
    Positions moving;       /* Some recursive call passes something else here. */
    uint32_t height, cells; /* Of the smallest derivations; UINT32_MAX if there is none. */
    uint32_t *rule_order;   /* By height. */
    bool *rule_grows;       /* It calls an infinite predicate. */
};

/* Stays good as long as its system does. */
struct theory {
    struct system *system;
    struct store *store;
    struct presburger *presburger;
    VECTOR(struct traits *) traits; /* By predicate id. */
    uint32_t components;
    VECTOR(struct state *) states;
    uint32_t states_in_use;
    struct arena match_arena;
    bool skips_summaries; /* They are none of the paper's rules. */
    uint64_t work;        /* Counts steps, so that stages can take turns without a clock. */
};

static inline struct traits *traits_of(const struct theory *theory,
                                       const struct predicate *predicate) {
    return theory->traits.at[predicate->id];
}

/* Studies those of the predicates that are new. They must include all that they call. */
void theory_study(struct theory *theory, const Predicates *predicates);

/* The universal predicate of a datatype, studied. */
struct predicate *theory_universal(struct theory *theory, Sort sort);

/* The fewest cells that an atom or a clause can hold, or UINT32_MAX. */
uint32_t theory_least_cells(const struct theory *theory, const Term *atoms, uint32_t count);

/* Adds integer literals that relate the atom to its number of cells, and returns that number.
 * Variables are made from `*next_variable` on. The literals grow in the store's scratch arena. */
Term theory_size(struct theory *theory, Term atom, Terms *literals, uint32_t *next_variable);

/* The items of a clause for these arguments, appended in the store's scratch arena. */
void clause_instantiate(struct store *store, const struct clause *clause, const Term *args,
                        uint32_t *next_variable, Terms *items);

#endif
