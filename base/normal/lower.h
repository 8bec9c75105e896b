/* lower.h: from parsed terms to formulas whose terms are variables, sums and constructors.
 *
 * Macros are expanded. Any other term becomes a new variable with a total definition: `ite`, `div`,
 * `mod`, a selector, a call of a recursive function (by its graph) or of a declared one (with
 * Ackermann's constraints). Input outside what is decided stops with STOP_UNSUPPORTED. */
#ifndef BASE_NORMAL_LOWER_H
#define BASE_NORMAL_LOWER_H

#include "base/normal/system.h"

/* The variable that stands for a declared constant, or for a declared function or a selector at
 * these arguments. */
struct stand_in {
    Symbol symbol;
    const Term *args;
    Term variable;
};

/* Satisfiable exactly when the assertions are. Lives in the scratch arena of the system's store. */
struct query {
    Term formula;
    uint32_t variable_count;
    Terms globals; /* The free variables. */
    VECTOR(struct stand_in) stand_ins;
};

struct query lower_query(struct system *system, const Terms *assertions);

/* The body of a DEFINED or COMPLEMENT predicate, not negated. Its free variables beyond the
 * parameters are defined in it. All of its variables have an index below `*index_limit`. */
Term lower_definition(struct system *system, const struct predicate *predicate,
                      uint32_t *index_limit);

/* A term that needs no definition, with its variables renamed by `variables`; else null. */
Term lower_plain(struct store *store, Term parsed, const Term *variables);

#endif
