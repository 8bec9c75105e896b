/* algorithm.h: the paper's Algorithm 1, with its rules alone and in the order of a strategy. */
#ifndef CORE_PAPER_ALGORITHM_H
#define CORE_PAPER_ALGORITHM_H

#include "core/paper/strategy.h"
#include "core/search/search.h"

/* The root ends up proved, refuted by a confirmed model, or unproved. */
void paper_search(struct search *search, const struct strategy *strategy, struct lemma *root);

#endif
