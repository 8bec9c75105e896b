/* proof.h: cyclic proofs. docs/certificates.md says why each rule is sound.
 *
 * A proof is a graph of lemmas. The proof of one lemma is a tree of steps that refine its left
 * side, and its cuts are the edges to other lemmas. A step names variables and atoms by their
 * places in the state that the search had on that branch. */
#ifndef CORE_PROOF_PROOF_H
#define CORE_PROOF_PROOF_H

#include "base/size_change.h"
#include "theories/match.h"

enum rule {
    RULE_ABSURD, /* The left side is contradictory. */
    RULE_AXIOM,  /* `derivation` gives right side number `index`. */
    RULE_UNFOLD, /* Atom number `index`; a branch for each of its rules. */
    RULE_CASES,  /* A branch for facts[0], and one for its negation. */
    RULE_CHOOSE, /* There are `variables` that satisfy the `facts`; one branch. */
    RULE_CUT     /* The `uses`; branches that cover what they conclude. */
};

/* A clause that a branch adds: a rule of the unfolded atom, or a right side of a lemma. */
struct addition {
    uint32_t use, index;
    const struct clause *clause;
    uint32_t env, first_atom;
};

struct branch {
    VECTOR(struct addition) additions;
    const struct proof_step *proof;
};

/* Shows that OUTSIDE literal number `literal` holds, by taking its address to be allocated in the
 * part, which becomes atom number `atom`. */
struct exclusion {
    uint32_t literal, atom;
    const struct proof_step *proof;
};

struct use {
    struct lemma *lemma;
    struct fold *fold; /* Derives the lemma's left side. */
    VECTOR(struct exclusion) exclusions;
    Arcs arcs; /* Measure 0 is the heap's size, and i + 1 the height of left atom i. */
};

struct proof_step {
    enum rule rule;
    uint32_t index;
    struct derivation derivation;
    Terms variables, facts;
    VECTOR(struct use) uses;
    VECTOR(struct branch) branches;
};

enum lemma_status {
    LEMMA_UNPROVED,
    LEMMA_OPEN,        /* Being proved, so an induction hypothesis. */
    LEMMA_CONDITIONAL, /* Proved, if the open lemmas are. */
    LEMMA_PROVED,
    LEMMA_REFUTED
};

struct lemma {
    struct sequent sequent;
    const struct proof_step *proof;
    enum lemma_status status;
    uint32_t id;

    /* For the search. */
    struct lemma *sibling;          /* Of the same shape, with other guards. */
    uint32_t node, rests_on;        /* Places among the pending lemmas. */
    uint32_t sampled_in, failed_in; /* Rounds. */
    int failed_with;                /* Fuel. */
    bool *used;                     /* By right side: some sample needed it. */
    const struct obstacle *obstacle;
    const struct clause *counterexample; /* Under a strategy: an instance of the left side. */
};

typedef VECTOR(struct lemma *) Lemmas;

/* Appends the lemmas that the listed ones use, directly or not. `numbers` maps the id of each to
 * its place in the list, from 1, and `edges` gets every use. All grow in `arena`. */
void proof_collect(struct arena *arena, Lemmas *lemmas, struct table *numbers, Edges *edges);

/* Whether every cycle among the lemmas that the roots use makes progress. */
bool proof_cycles_descend(struct arena *scratch, const Lemmas *roots);

#endif
