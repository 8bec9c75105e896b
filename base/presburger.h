/* presburger.h: linear integer arithmetic, decided by isl. */
#ifndef BASE_PRESBURGER_H
#define BASE_PRESBURGER_H

#include "base/formula.h"

struct isl_ctx;
struct isl_set;
struct isl_val;

enum answer { ANSWER_NO, ANSWER_YES, ANSWER_UNKNOWN };

struct assigned {
    Term unknown;
    Number value;
};

typedef VECTOR(struct assigned) Assignment;

/* Ready to use when zeroed. isl starts on first use, since most queries never need it. */
struct presburger {
    struct isl_ctx *volatile context; /* A signal handler may abort it. */
};

void presburger_free(struct presburger *presburger);

/* Is there a point that satisfies the `facts` but not the `demands`? Both are integer literals.
 * The variables of the demands from index `first_free` on are existential in them. Without demands,
 * asks for the facts alone. A point that is wanted grows in the store's scratch arena.
 * The answer is unknown if isl reaches its operation limit. */
enum answer presburger_solve(struct presburger *presburger, struct store *store, const Terms *facts,
                             const Terms *demands, uint32_t first_free, Assignment *point);

/* For other users of isl. Call `begin` before each question and `end` once its objects are freed.
 */
struct isl_ctx *presburger_begin(struct presburger *presburger);
void presburger_end(struct store *store);

/* The points, over the columns in order, that satisfy the literals. */
struct isl_set *presburger_set(struct isl_ctx *context, struct store *store, const Terms *columns,
                               const Terms *literals);

/* Frees the value. */
Number presburger_number(struct store *store, struct isl_val *value);

/* An unknown that the point does not mention is 0. */
Number assignment_value(struct store *store, const Assignment *point, Term sum);

#endif
