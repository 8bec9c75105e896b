/* integers.h: conjunctions of integer literals.
 *
 * The search asks thousands of tiny questions. Where eliminating variables is exact over the
 * integers, that answers them in a microsecond; all others go to isl. */
#ifndef THEORIES_INTEGERS_H
#define THEORIES_INTEGERS_H

#include "base/presburger.h"

/* A point that is wanted grows in the store's scratch arena, and lies near the origin. */
enum answer integers_solve(struct presburger *presburger, struct store *store,
                           const Terms *literals, Assignment *point);

/* Replaces the literals by ones without the variables from index `first_free` on, in the store's
 * scratch arena. They follow from the old ones. Returns whether they are equivalent, reading those
 * variables as existential. */
bool integers_project(struct store *store, Terms *literals, uint32_t first_free);

#endif
