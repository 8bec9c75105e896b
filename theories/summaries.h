/* summaries.h: finding what a group of predicates implies.
 *
 * Each function takes predicates that call each other, after all that they call besides. */
#ifndef THEORIES_SUMMARIES_H
#define THEORIES_SUMMARIES_H

#include "theories/state.h"

/* The equalities, disequalities and allocations that hold in every derivation. */
void summarise_shapes(struct theory *theory, const Predicates *component);

/* The equalities and disequalities among the parameters, which are the first slots, and nil that
 * the state entails. In the system's arena. */
Terms relations_of_parameters(struct state *state, const struct predicate *predicate);

/* Adds inductive integer facts: a hull of small derivations, with congruences. */
void summarise_integers(struct theory *theory, const Predicates *component);

#endif
