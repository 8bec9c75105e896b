/* expand.h: from lowered formulas to disjunctions of symbolic heaps. */
#ifndef BASE_NORMAL_EXPAND_H
#define BASE_NORMAL_EXPAND_H

#include "base/normal/system.h"

/* Literals and atoms. Unless it `owns_heap`, it is pure and holds on any heap. */
struct disjunct {
    Terms items;
    bool owns_heap;
};

typedef VECTOR(struct disjunct) Disjuncts;

/* Results live in the scratch arena of the store. */
struct expander {
    struct system *system;
    struct store *store;
    uint32_t next_variable; /* Above every index in use. */
};

/* Equivalent to the formula, or to its negation, if the variables that are new are read as
 * existential. What has no such form becomes a call of an OPAQUE predicate. */
Disjuncts expand(struct expander *expander, Term formula, bool positive);

/* The same for a formula that will not be conjoined to anything, so its outermost bound variables
 * need no new names. */
Disjuncts expand_whole(struct expander *expander, Term formula, bool positive);

/* Something that the formula of an OPAQUE predicate implies. */
Disjuncts expand_weakened(struct expander *expander, Term formula);

/* Conjoins an operand to `*sofar`; at most one of the two owns the heap. */
void expand_conjoin(struct expander *expander, Disjuncts *sofar, Term operand, bool positive);

/* Simplifies each disjunct into a clause over the parameters, and drops the contradictory. */
Clauses expand_into_clauses(struct expander *expander, struct arena *arena,
                            const Disjuncts *disjuncts, const Terms *parameters, bool spatial);

/* A disjunct's items, simplified, with the variables from `first_free` on as existential ones.
 * False if it is contradictory. */
bool expand_finish(struct expander *expander, struct disjunct disjunct, bool spatial,
                   uint32_t first_free, Terms *items);

/* In order of occurrence. */
Terms free_variables(struct store *store, Term formula);

/* Gives the variables the indices from `first` on. */
Term rename_variables(struct store *store, Term formula, const Term *variables, uint32_t count,
                      uint32_t first, bool keep_names);

#endif
