/* clause.h: the normal form. Predicates are defined by clauses, and sequents are made of them. */
#ifndef BASE_CLAUSE_H
#define BASE_CLAUSE_H

#include "base/formula.h"

/* A symbolic heap: for some values of the variables from `arity` on, the literals hold, the pure
 * atoms hold, and the heap is split among the spatial atoms.
 *
 * A literal is one of formula.h, or OUTSIDE. An atom is PTO, CALL or ANY. */
struct clause {
    uint32_t arity;
    Terms variables; /* Number i has index i; its name is only for showing. */
    Terms literals, atoms;
};

typedef VECTOR(struct clause) Clauses;

/* For all values of the variables of `left`, whose arity is their number, each heap that satisfies
 * it satisfies one of `right`, which have the same arity. */
struct sequent {
    struct clause left;
    Clauses right;
};

enum predicate_kind {
    PREDICATE_DEFINED,    /* A Bool definition, or the graph of another with its result last. */
    PREDICATE_COMPLEMENT, /* The negation of a structural Bool definition. */
    PREDICATE_UNIVERSAL,  /* Holds of every value of a datatype; a rule for each constructor. */
    PREDICATE_AUXILIARY,  /* A disjunction that was not worth multiplying out. */
    PREDICATE_OPAQUE      /* A formula outside the normal form. It only implies its rules. */
};

/* The least relation that is closed under the rules. The declared constants that a definition
 * mentions follow its own parameters. */
struct predicate {
    enum predicate_kind kind;
    uint32_t id, arity;
    bool spatial; /* If not, it says nothing about the heap and owns no part of it. */
    Terms parameters;
    Clauses rules;
    Symbol symbol;        /* DEFINED and COMPLEMENT */
    Term formula;         /* AUXILIARY and OPAQUE, over the parameters */
    uint32_t index_limit; /* Above all variables of `formula`. */
};

typedef VECTOR(struct predicate *) Predicates;

static inline Term predicate_call(struct store *store, struct predicate *predicate,
                                  const Term *args) {
    return term_make(store, OP_CALL, store->signature->boolean, (uintptr_t)predicate, args,
                     predicate->arity);
}

/* Makes a clause, in `arena`, of literals and atoms in any mix. Its parameters are the given
 * variables, and all others become its existential variables, in order of occurrence. Every
 * variable of the items has an index below `index_limit`. */
struct clause clause_make(struct store *store, struct arena *arena, const Terms *parameters,
                          const Terms *items, uint32_t index_limit);

/* Solves the equations among the items for variables with an index from `first_free` up to
 * `index_limit`, and drops what is trivial or repeated. False if the items contradict each other on
 * their face. The items grow in the store's scratch arena. */
bool items_simplify(struct store *store, Terms *items, uint32_t first_free, uint32_t index_limit);

#endif
