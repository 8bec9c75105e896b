/* roots.h: the sequents that a query comes down to. */
#ifndef BASE_NORMAL_ROOTS_H
#define BASE_NORMAL_ROOTS_H

#include "base/normal/lower.h"

struct root {
    struct sequent sequent;
    Terms origins; /* By variable of the sequent: the variable of the query that it is. */
};

/* The query is unsatisfiable if every sequent is valid. */
struct roots {
    VECTOR(struct root) all;
    uint32_t heap_choices; /* The most heaps that are asserted side by side, and at least 1. */
    Predicates predicates; /* Those that the sequents reach. */
};

/* A sequent has one heap on its left. Where several are asserted, number `kept` stays, modulo their
 * number. Builds the system. The result lives in `arena`. */
struct roots roots_of(struct system *system, struct arena *arena, const struct query *query,
                      uint32_t kept);

#endif
