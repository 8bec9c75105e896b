/* infix.h: terms and sequents the way they are written on paper. */
#ifndef CORE_PROOF_INFIX_H
#define CORE_PROOF_INFIX_H

#include "core/proof/naming.h"

/* Also literals and atoms. */
void infix_term(const struct naming *naming, Term t);

/* Literals joined by &, then atoms joined by *, for these values of the clause's variables. */
void infix_clause(const struct naming *naming, const struct clause *clause, const Term *values);

/* Enters the lemma and prints its sequent. */
void infix_lemma(struct naming *naming, const struct lemma *lemma);

/* What a step does, in a few words. */
void infix_step(struct naming *naming, const struct proof_step *step);

/* What branch number `index` of the step assumes. Names its variables. */
void infix_branch(struct naming *naming, const struct proof_step *step, uint32_t index);

/* For evidence that is no cyclic proof, one sentence. Returns whether it printed one. */
bool infix_other_method(const struct naming *naming);

/* Rewrites the text from `start` on so that control bytes, bytes that are not UTF-8 and, in a
 * Graphviz label, that language's own characters stand for themselves. */
void text_escape_from(struct text *text, struct arena *arena, size_t start, bool as_label);

#endif
