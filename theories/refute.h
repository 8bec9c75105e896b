/* refute.h: looking for a sample, and an aliasing of it, that satisfies no right side. */
#ifndef THEORIES_REFUTE_H
#define THEORIES_REFUTE_H

#include "theories/sample.h"

struct refuter {
    struct sampler sampler; /* Set its state and limit; refuter_prepare does the rest. */
    const Clauses *right;

    /* Sees the state as a counter-example, in which different variables are different locations.
     * Returns true to accept it. */
    bool (*found)(void *context);
    void *context;

    bool bold;          /* `found` checks for itself, so it also sees doubtful cases. */
    uint32_t aliasings; /* The most pairs of locations to merge in one sample. */
    bool *used;         /* If given, by right side: it was the first to hold of some sample. */
};

/* Makes the sampler's visits look for a counter-example. */
void refuter_prepare(struct refuter *refuter);

#endif
