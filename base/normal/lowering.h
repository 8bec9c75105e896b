/* lowering.h: what lower_formulas.c and lower_values.c share. */
#ifndef BASE_NORMAL_LOWERING_H
#define BASE_NORMAL_LOWERING_H

#include "base/normal/lower.h"

/* The variables of one quantifier or definition. Defined variables join the innermost scope. */
struct scope {
    uint32_t id;
    Terms variables;
};

/* The meaning of the parsed variables from `first` on. With no scope, the meanings are global. */
struct environment {
    const struct environment *outer;
    uint32_t first, id, inlined;
    const Term *values;
    struct scope *scope;
};

/* A term, and the definitions of the scoped variables in it. Global ones are asserted at once. */
struct lowered {
    Term value, definitions;
};

struct lowering {
    struct system *system;
    struct store *store;
    struct arena *arena;
    struct query *query;               /* Null inside a definition. */
    const struct predicate *predicate; /* Null outside one. */
    struct environment top;
    uint32_t next_variable, index_limit, next_id;
    Terms global_definitions;
    struct table formulas, values, by_key;
};

/* Whether an existential quantifier here can be dropped, making its variables global. */
enum context { CONTEXT_ASSERTED, CONTEXT_DENIED, CONTEXT_OTHER };

Term lower_formula(struct lowering *lowering, Term t, const struct environment *environment,
                   enum context context);
struct lowered lower_value(struct lowering *lowering, Term t,
                           const struct environment *environment);

/* Lowers the operands of `t` into an array with `spare` more places, and conjoins their definitions
 * to `*definitions`. */
Term *lower_operands(struct lowering *lowering, Term t, const struct environment *environment,
                     uint32_t spare, Term *definitions);

/* The environment in which a call's body is read. Equal calls in one scope share it. */
const struct environment *lower_enter(struct lowering *lowering, Symbol symbol, const Term *args,
                                      const struct environment *caller);
bool lower_inlines(const struct lowering *lowering, Symbol symbol,
                   const struct environment *caller);

/* The atom for a call of an inductive definition. `args` has room for the remaining arguments. */
Term lower_call(struct lowering *lowering, Symbol symbol, Term *args, Term result);

/* The formula that says which constructor `value` has, and in `*definitions` that it has one. */
Term lower_test(struct lowering *lowering, Symbol constructor, Term value, struct scope *scope,
                Term *definitions);

Term lower_fresh(struct lowering *lowering, struct scope *scope, Sort sort, uint32_t name);
const struct environment *lower_home(struct lowering *lowering, Term t,
                                     const struct environment *environment);

#endif
