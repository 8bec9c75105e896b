/* summaries.h: finding what a group of predicates implies.
 *
 * Each function takes predicates that call each other, after all that they call besides. */
#ifndef THEORIES_SUMMARIES_H
#define THEORIES_SUMMARIES_H

#include "theories/state.h"

/* The equalities, disequalities and allocations that hold in every derivation. */
void summarise_shapes(struct theory *theory, const Predicates *component);

/* Adds inductive integer facts: a hull of small derivations, with congruences. */
void summarise_integers(struct theory *theory, const Predicates *component);

#endif
