/* sample.h: unfolding the atoms of a state until only cells are left.
 *
 * Locations and integers stay symbolic, so one sample stands for all of their values. */
#ifndef THEORIES_SAMPLE_H
#define THEORIES_SAMPLE_H

#include "base/model/model.h"
#include "theories/state.h"

struct sampler {
    struct state *state;
    bool (*visit)(void *context); /* Sees the state as a sample; returns true to stop. */
    void *context;
    uint64_t limit;         /* On the theory's work. */
    bool leaves_terms_open; /* Variables of datatypes are not given values. */
    uint32_t visited, size; /* Results: how many samples, and the unfoldings of the last. */

    /* Private. */
    uint64_t random;
    uint32_t fuel, remaining;
    bool exhaustive, uneven, pinned, stopped;
};

/* Each leaves the state as it was, and returns whether `visit` stopped. In a sample, each atom's
 * `source` is the atom that it came from. */

/* One sample. Number 0 is generic: every atom is unfolded twice, if it can be. The next ones run
 * through the small sizes, and later ones are random and grow with the number. */
bool sample_numbered(struct sampler *sampler, uint32_t number);

/* All samples in which rules that can go on growing are used exactly `size` times. */
bool sample_all(struct sampler *sampler, uint32_t size);

/* One sample for integers chosen beforehand, in time linear in its size. */
bool sample_pinned(struct sampler *sampler);

/* In greedy.c. Unfolds every call by its first possible rule, with the first integers that fit, and
 * with no stack to come back through. At a dead end it undoes all. Returns how many it unfolded. */
uint32_t unfold_greedily(struct state *state, uint64_t limit);

/* Turns a sample into values in `store`: the heap, and one for each of the first `count` slots.
 * False if there are none. The state must be undone afterwards. */
bool sample_values(struct state *state, struct store *store, struct model *model, Term *values,
                   uint32_t count);

#endif
