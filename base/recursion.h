/* recursion.h: how a group of inductive definitions calls itself. */
#ifndef BASE_RECURSION_H
#define BASE_RECURSION_H

#include "base/term.h"

/* The group is the symbols with ids from `first` on, each with its body. No term with an id
 * below `first_term` mentions them. For each one, sets:
 *
 * recursive:  it can call itself.
 * monotone:   it is Bool, and so are all in its component, which call each other only positively.
 *             Then it has a least fixed point.
 * structural: every cycle of calls in its component applies selectors to some argument for ever.
 *             Then it is a total function, provided that those selectors meet their constructors,
 *             which the normal form checks.
 * constants:  the declared constants that the group mentions, directly or not. */
void recursion_analyse(struct store *store, uint32_t first, uint32_t count, uint32_t first_term);

#endif
