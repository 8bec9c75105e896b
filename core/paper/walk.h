/* walk.h: what the parts of Algorithm 1 share.
 *
 * LU refines the state, and RU a working copy of the right side. RD, ∧R and SP each cut with their
 * premises as lemmas, so a premise that is met again is a link, and the usual checker applies. */
#ifndef CORE_PAPER_WALK_H
#define CORE_PAPER_WALK_H

#include "core/paper/strategy.h"
#include "core/search/moves.h"

/* Where a branch stands. The `strategy` of a task points to one. */
struct walk {
    const struct strategy *strategy;
    Outlook outlook;
    Clauses right;     /* Over the slots of the state. */
    Indices depths;    /* By right side: the unfoldings that led to it. */
    uint32_t unfolded; /* On the right, since the lemma began. */
    uint32_t detours;  /* On this branch: LU steps on sequents of which there may be no end. */
    uint32_t *all_detours;
    bool has_unfolded_left;
};

static inline const struct walk *walk_of(const struct task *task) { return task->strategy; }

/* algorithm.c: each applies whichever rules the outlook allows. The first starts a lemma. */
Proof walk_begin(const struct task *task);
Proof walk_on(const struct task *task, const struct walk *walk);

/* rules.c. The walk of the task has already moved past the rule. */
Proof paper_left_unfold(const struct task *task);
Proof paper_reduce(const struct task *task);
Proof paper_and_right(const struct task *task);
Proof paper_split(const struct task *task);
Proof paper_axiom(const struct task *task);
Proof paper_infinite_descent(const struct task *task);

/* False if no atom on the right is worth unfolding. */
bool paper_right_unfold(const struct task *task, struct walk *walk);

/* counterexample.c: puts the counter-examples of refuted goals, on disjoint atoms, in their places.
 * If that refutes the lemma, it is recorded. */
void lift_counterexamples(const struct task *task, const struct goal *goals, uint32_t count);

#endif
