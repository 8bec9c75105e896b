/* formula.h: building lowered formulas, with the simplifications that need no search. */
#ifndef BASE_FORMULA_H
#define BASE_FORMULA_H

#include "base/linear.h"

/* A literal is EQUAL, DISTINCT or NONNEGATIVE. Over the integers its first argument is a canonical
 * sum with coprime coefficients, and the second, if any, is 0. Each of these functions returns a
 * literal, truth or falsity. */
Term literal_compare(struct store *store, enum op op, Term a, Term b); /* NONNEGATIVE: a >= b */
Term literal_of_sum(struct store *store, enum op op, struct linear *sum);
Term literal_negate(struct store *store, Term literal);

static inline bool is_literal(Term t) { return t->op >= OP_EQUAL && t->op <= OP_NONNEGATIVE; }
static inline bool is_arithmetic(Term t) { return is_literal(t) && sort_is_int(t->args[0]->sort); }

/* Also takes matching constructors apart, so the result may be a conjunction. */
Term formula_equal(struct store *store, Term a, Term b);
Term formula_not(struct store *store, Term a);

/* `op` is AND or OR. Drops neutral and repeated operands, and keeps the order of the others. */
Term formula_join(struct store *store, enum op op, const Term *operands, uint32_t count);

static inline Term formula_and(struct store *store, Term a, Term b) {
    return formula_join(store, OP_AND, (Term[]){a, b}, 2);
}

static inline Term formula_or(struct store *store, Term a, Term b) {
    return formula_join(store, OP_OR, (Term[]){a, b}, 2);
}

/* The condition of an ITE is always pure; another one gives a disjunction. */
Term formula_ite(struct store *store, Term condition, Term then, Term otherwise);

/* The operator of `t` on other arguments, in canonical form. */
Term formula_rebuild(struct store *store, Term t, const Term *args);

/* Replaces each variable whose entry in `values` is not null; the table covers every variable of
 * `t`. Bound variables are replaced like free ones. */
Term formula_substitute(struct store *store, Term t, const Term *values);

/* The same for any mapping, which returns the variable itself to leave it. */
typedef Term (*variable_map)(void *context, Term variable);
Term formula_map(struct store *store, Term t, variable_map map, void *context);

#endif
