/* reduction.h: from Boolean separation logic to pure formulas.
 *
 * A heap is a bit for each address term of the query, and a few for cells at other addresses. Of
 * the terms with one value, only the first can have its bit set.
 *
 * A `sep` that must hold, or a `wand` that must fail, gets new bits for its witness. The opposite
 * cases quantify over all heaps. Each becomes a proposition, which implies the instances that are
 * added later. So the pure formulas are satisfiable whenever the query is, whatever the instances.
 */
#ifndef BASE_BOOLEAN_REDUCTION_H
#define BASE_BOOLEAN_REDUCTION_H

#include "base/boolean/conjuncts.h"
#include "base/boolean/sat.h"

/* Cells put on top of a heap: where `covers[a]` holds, address a has `contents[a]`. */
struct layer {
    const Term *covers, *contents;
    const struct layer *below;
    uint32_t id;
};

struct view {
    Term bits; /* A tuple: the addresses, then the anonymous cells. */
    const struct layer *top;
};

/* "No split of the heap satisfies the operands" or "the wand holds", for `formula`. */
struct proxy {
    Term proposition, formula;
    struct view heap;
    struct table instances;
};

struct reduction {
    struct store *store;
    struct arena *arena;
    Terms variables; /* By index. Those of the query come first. */
    Terms addresses, contents;
    Terms asserted;
    VECTOR(struct proxy) proxies;
    struct table proxy_numbers; /* By the id of a proposition, from 1. */
    struct view heap;

    /* Private. */
    uint32_t propositions, layers;
    Term *represents;
    struct table address_numbers, reduced, kinds, bounds;
};

/* Everything lives in `arena`, which is not the store's scratch arena. */
void reduction_start(struct reduction *reduction, struct store *store, struct arena *arena,
                     const struct query *query, const Terms *conjuncts);

/* Each adds an instance of the proxy with that number to `asserted`. */

/* `owners` has an operand of the proxy's `sep` for each bit of its heap. */
void reduction_add_split(struct reduction *reduction, uint32_t number, const uint32_t *owners);

/* `contents` has, for each address, what a new cell there holds, or null. */
void reduction_add_extension(struct reduction *reduction, uint32_t number, const Term *contents,
                             uint32_t anonymous);

#endif
