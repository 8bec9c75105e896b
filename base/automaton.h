/* automaton.h: reading predicates as the states of a tree automaton, from the shape of their rules.
 */
#ifndef BASE_AUTOMATON_H
#define BASE_AUTOMATON_H

#include "base/normal/roots.h"

/* The target holds of the constructor applied to terms of which the children hold. */
struct transition {
    Symbol constructor;
    uint32_t target;
    const uint32_t *children;
};

struct automaton {
    Predicates states;
    struct table numbers; /* By predicate id, from 1. */
    VECTOR(struct transition) transitions;
};

/* Whether every root has the form p(x) |- q1(x), ..., qn(x), and every rule of the predicates is
 * either q(x), or x = f(y1, ..., yn) with one atom for each yi. If so, builds in `arena` the
 * automata of the left sides and of the right sides. */
bool automata_of(struct arena *arena, const struct roots *roots, struct automaton *left,
                 struct automaton *right);

/* The state's number from 1, or 0 if it is none. */
static inline uint32_t automaton_find(const struct automaton *automaton,
                                      const struct predicate *predicate) {
    return table_get_number(&automaton->numbers, predicate->id);
}

/* The state of a side of a root. */
static inline uint32_t automaton_state_of(const struct automaton *automaton,
                                          const struct clause *side) {
    return automaton_find(automaton, side->atoms.at[0]->predicate) - 1;
}

/* Sets of states, as bits. */
static inline uint32_t automaton_words(const struct automaton *automaton) {
    return automaton->states.count / 64 + 1;
}
static inline bool bits_have(const uint64_t *bits, uint32_t at) {
    return bits[at / 64] >> at % 64 & 1;
}
static inline void bits_add(uint64_t *bits, uint32_t at) {
    bits[at / 64] |= (uint64_t)1 << at % 64;
}

static inline bool bits_include(const uint64_t *larger, const uint64_t *smaller, uint32_t words) {
    EACH (i, words)
        if (smaller[i] & ~larger[i]) return false;
    return true;
}

#endif
