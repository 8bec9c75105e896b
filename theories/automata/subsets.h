/* subsets.h: the subset construction of an automaton, built only as far as it is asked for. */
#ifndef THEORIES_AUTOMATA_SUBSETS_H
#define THEORIES_AUTOMATA_SUBSETS_H

#include "base/automaton.h"

/* Equal sets are the same object. */
struct subset {
    uint32_t id, size;
    uint64_t folded; /* The union of the words, to rule out most inclusions at once. */
    struct subset *next;
    uint64_t *offered; /* For the caller: a set of `spare_words` words, initially empty. */
    uint64_t bits[];
};

struct subsets {
    struct arena *arena;
    const struct automaton *automaton;
    uint32_t words, spare_words, count;
    struct table by_hash, moves, successors;
    uint64_t *buffer;
};

void subsets_start(struct subsets *subsets, struct arena *arena, const struct automaton *automaton,
                   uint32_t spare_words);

/* The states that hold of the constructor applied to terms of which exactly these sets hold. */
struct subset *subsets_successor(struct subsets *subsets, Symbol constructor,
                                 struct subset *const *children);

static inline bool subset_includes(const struct subsets *subsets, const struct subset *larger,
                                   const struct subset *smaller) {
    return smaller->size <= larger->size && !(smaller->folded & ~larger->folded) &&
           bits_include(larger->bits, smaller->bits, subsets->words);
}

#endif
