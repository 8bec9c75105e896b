/* boolean.h: deciding queries without quantifiers and predicates.
 *
 * CaDiCaL proposes an assignment to the reduction. A state checks its literals, and the evaluator
 * checks its proxies. Each failure adds a formula, and those formulas are the certificate. */
#ifndef THEORIES_BOOLEAN_BOOLEAN_H
#define THEORIES_BOOLEAN_BOOLEAN_H

#include "base/boolean/reduction.h"
#include "theories/sample.h"

/* An instance of a proxy: `owners` for a `sep`, `contents` and `anonymous` for a wand. */
struct instance {
    uint32_t proxy, anonymous;
    const uint32_t *owners;
    const Term *contents;
};

struct boolean {
    struct theory *theory;
    struct sat *sat;
    struct arena *arena;          /* For the results. */
    struct arena *memory, *stack; /* For the evaluator. */
    struct reduction reduction;

    /* For `unsat`: conjunct `premise` contradicts the negated ones by its shape alone, or else
     * the instances and the conflicts make the reduction unsatisfiable. */
    bool by_shape;
    uint32_t premise;
    VECTOR(struct instance) instances;
    VECTOR(Terms) conflicts;

    /* For `sat`: the values are by variable. */
    struct model model;
    Term *values;
};

/* Whether the query is satisfiable. The fields before `reduction` are set, and the rest is zero. */
enum answer boolean_solve(struct boolean *boolean, const struct query *query);

/* In instances.c. Adds an instance for each proxy that the values refute. The answer is whether
 * none is refuted. Also sets the model's heap. */
enum answer boolean_check_proxies(struct boolean *boolean, const Terms *propositions);

#endif
