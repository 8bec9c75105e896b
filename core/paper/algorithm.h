/* algorithm.h: the paper's Algorithm 1, with its rules alone and in the order of a strategy. */
#ifndef CORE_PAPER_ALGORITHM_H
#define CORE_PAPER_ALGORITHM_H

#include "core/paper/strategy.h"
#include "core/search/search.h"

/* The root ends up proved, refuted by a confirmed model, or unproved. */
void paper_search(struct search *search, const struct strategy *strategy, struct lemma *root);

/* A short run of the paper's strategy beside the full search. It builds counter-examples that are
 * too large to meet by sampling. Returns a decided copy of the root, or else the root. */
struct lemma *paper_second_opinion(struct search *search, struct lemma *root);

#endif
