/* search.h: the search for a cyclic proof or a counter-model. */
#ifndef CORE_SEARCH_SEARCH_H
#define CORE_SEARCH_SEARCH_H

#include "core/proof/proof.h"

/* Keeps its lemmas, in the system's arena, for as long as the theory lasts. */
struct search {
    struct theory *theory;
    struct store *store;
    struct arena *arena;
    struct table shapes;
    struct table footprints; /* By predicate id: the lemma that lists them. */
    uint32_t lemma_count;

    /* The lemmas that are open or conditional, and the uses among them. */
    Lemmas pending;
    Edges edges;

    uint32_t round;  /* Counts up across queries. */
    uint32_t effort; /* The round within a query, from 0. */
    uint64_t limit;  /* On the theory's work. */
    uint32_t attempts;

    /* Sees a state whose first slots are a root's variables, and says if it is a counter-model. */
    bool (*confirm)(void *context, struct state *state);
    void *context;
};

void search_begin(struct search *search, struct theory *theory);

/* The sequent is copied, but not what its clauses point to. */
struct lemma *lemma_create(struct search *search, const struct sequent *sequent);

/* Works on a root for one round; each takes a few times longer than the last. The root ends up
 * proved, refuted by a confirmed model, or unproved. Its predicates have been studied. */
void search_round(struct search *search, struct lemma *root, uint32_t effort);

enum { SEARCH_ROUNDS = 7 };

#endif
