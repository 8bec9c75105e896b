/* conjuncts.h: the top level of a query without quantifiers and predicates. */
#ifndef BASE_BOOLEAN_CONJUNCTS_H
#define BASE_BOOLEAN_CONJUNCTS_H

#include "base/normal/lower.h"

static inline bool is_boolean_query(const struct query *query) {
    return !(query->formula->flags & (HAS_CALL | HAS_QUANTIFIER));
}

/* Together equivalent to the query. A variable that an equation defines occurs only there, so that
 * what is equal also looks the same. In the store's scratch arena. */
Terms conjuncts_of(struct store *store, const struct query *query);

/* True only if the premise entails that some negated conjunct fails, by the monotonicity of the
 * connectives alone. */
bool contradicts_by_shape(struct store *store, Term premise, const Terms *conjuncts);

#endif
