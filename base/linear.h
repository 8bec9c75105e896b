/* linear.h: integer terms in a canonical form. */
#ifndef BASE_LINEAR_H
#define BASE_LINEAR_H

#include "base/term.h"

/* An unknown is a variable or the integer nil. */
struct monomial {
    Term unknown;
    Number coefficient;
};

/* A sum under construction, ordered by unknown, with no zero coefficient. It starts zeroed and
 * grows in the store's scratch arena. */
struct linear {
    VECTOR(struct monomial) parts;
    Number constant;
};

/* Adds factor times `t`, which is made of numbers, unknowns, sums and scalings. */
void linear_add(struct store *store, struct linear *sum, Term t, Number factor);

/* Sums that are equal as polynomials give the same term. */
Term linear_term(struct store *store, const struct linear *sum);

/* The canonical term for a + factor * b + constant. */
Term linear_combine(struct store *store, Term a, Number factor, Term b, Number constant);

/* What the unknown of part `at`, whose coefficient is 1 or -1, equals if the sum is 0. */
Term linear_solve(struct store *store, const struct linear *sum, uint32_t at);

/* Views of a canonical term. */
static inline uint32_t linear_width(Term t) {
    return t->op == OP_SUM ? t->count : t->op != OP_NUMBER;
}

static inline Number linear_constant(Term t) {
    return t->op == OP_SUM || t->op == OP_NUMBER ? t->number : 0;
}

static inline struct monomial linear_part(Term t, uint32_t at) {
    Term part = t->op == OP_SUM ? t->args[at] : t;
    if (part->op == OP_SCALE) return (struct monomial){part->args[0], part->number};
    return (struct monomial){part, 1};
}

#endif
