/* automata.h: inclusion of tree automata, upward with antichains (Bouajjani, Habermehl, Holik,
 * Touili and Vojnar, 2008). */
#ifndef THEORIES_AUTOMATA_AUTOMATA_H
#define THEORIES_AUTOMATA_AUTOMATA_H

#include "base/automaton.h"

/* Whatever satisfies the predicate satisfies all the predicates of one of these sets. */
struct claim {
    const struct predicate *predicate;
    uint32_t count;
    const uint32_t *sets;
};

struct inclusion {
    Term witness; /* A counter-example of root number `root`; null if all the roots hold. */
    uint32_t root;
    VECTOR(Predicates) sets;
    VECTOR(struct claim) claims;
};

/* False if the roots are no inclusions of automata. The result lives in `arena`. */
bool automata_decide(struct store *store, struct arena *arena, const struct roots *roots,
                     struct inclusion *inclusion);

#endif
