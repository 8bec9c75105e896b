/* naming.h: the names of variables and atoms along a branch, while a proof is being shown. */
#ifndef CORE_PROOF_NAMING_H
#define CORE_PROOF_NAMING_H

#include "core/solver.h"
#include "parser/print.h"

/* A user's name, with a number after it if it has to be told apart. */
struct alias {
    const char *base;
    uint32_t number;
};

struct naming {
    struct printer printer; /* Prints terms over the slots of the current branch. */
    struct text *text;
    struct store *store;
    struct arena *arena;
    const struct solver *solver;

    Lemmas lemmas; /* The roots, then all that they use. */
    struct table numbers;
    Edges edges;
    struct table inherited; /* By lemma: the bases of the variables at its first use. */

    VECTOR(struct alias) aliases; /* By slot. */
    Terms atoms;
    uint32_t numbered;
};

/* Allocates in `arena`. The naming must not move afterwards. */
void naming_start(struct naming *naming, struct solver *solver, struct arena *arena,
                  struct text *text);

/* Starts over, with these variables as the first slots and the atoms of the lemma, if any. */
void naming_enter(struct naming *naming, const Terms *variables, const struct lemma *lemma);

void naming_bind(struct naming *naming, uint32_t slot, Term variable);

/* Names a clause's existential variables and notes its atoms. Returns the terms for its variables.
 */
const Term *naming_add(struct naming *naming, const struct addition *addition, const Term *args);

/* The same for a right side of the current lemma. */
const Term *naming_add_side(struct naming *naming, const struct clause *side);

/* Lets the lemma's variables take their names from this use, if it is the first. */
uint32_t naming_use(struct naming *naming, const struct use *use);

/* The arguments of an addition of a step. */
const Term *naming_arguments(const struct naming *naming, const struct proof_step *step,
                             const struct addition *addition);

/* The place of a predicate without a name among those of the roots. */
uint32_t naming_formula_number(const struct naming *naming, const struct predicate *predicate);

#endif
