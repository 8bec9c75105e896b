/* sat.h: pure formulas as propositional clauses, in CaDiCaL. Literals are opaque atoms here. */
#ifndef BASE_BOOLEAN_SAT_H
#define BASE_BOOLEAN_SAT_H

#include "base/presburger.h"

/* Its owner calls sat_stop, also after a task was abandoned. Zeroed, it is stopped. */
struct sat {
    struct CCaDiCaL *solver;
    struct store *store;
    struct arena arena;
    struct table variables;
    int count;
};

void sat_start(struct sat *sat, struct store *store);
void sat_stop(struct sat *sat);

/* The formula is made of NOT, AND, OR and ITE over literals and propositions. */
void sat_assert(struct sat *sat, Term formula);
bool sat_solve(struct sat *sat);

/* After a solution and before the next assertion. What was never asserted is false. */
bool sat_value(struct sat *sat, Term formula);

Term term_proposition(struct store *store, uint32_t index);

#endif
