/* facts.h: deciding conjunctions of literals, by unification and isl.
 *
 * The functions are sound, and say no when they cannot tell. */
#ifndef CHECKER_FACTS_H
#define CHECKER_FACTS_H

#include "checker/checker.h"

/* Addresses that the heap holds, or does not. They stand for disequalities too many to list. */
struct allocation {
    Term address;
    uint32_t atom, died; /* As in struct held_atom. */
};

/* Over the checker's variables in scope. */
struct facts {
    Terms literals; /* OUTSIDE among them. */
    VECTOR(struct allocation) allocations;
};

bool facts_contradict(struct checker *checker, const struct facts *facts);

/* Whether for all values that satisfy the facts, the variables from `first_open` on have values
 * that satisfy the demands. */
bool facts_entail(struct checker *checker, const struct facts *facts, const Terms *demands,
                  uint32_t first_open);

/* Whether the facts make the term equal to a certain one of the candidates. */
bool facts_identify(struct checker *checker, const struct facts *facts, Term t,
                    const Terms *candidates);

#endif
