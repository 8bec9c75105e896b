/* solver.h: answering check-sat, with the evidence for the answer. */
#ifndef CORE_SOLVER_H
#define CORE_SOLVER_H

#include "base/normal/roots.h"
#include "core/search/search.h"
#include "parser/script.h"
#include "theories/boolean/boolean.h"

struct strategy;

enum verdict { VERDICT_NONE, VERDICT_SAT, VERDICT_UNSAT, VERDICT_UNKNOWN };

/* What is learnt about the definitions. It lasts until one of them goes out of scope. */
struct knowledge {
    struct system system;
    struct theory theory;
    struct search search;
    struct signature_mark needs; /* The counts that the signature must not fall below. */
};

struct statistics {
    uint64_t queries, work, lemmas;
};

struct solver {
    struct script *script;
    struct presburger presburger;
    struct sat sat;
    struct knowledge knowledge;
    bool knows, spoilt;
    const struct strategy *strategy; /* Null for the full search. */
    uint32_t rounds;                 /* The most rounds of search. */
    struct statistics statistics;

    /* Of the last query. */
    struct arena arena, memory, stack;
    Terms assertions;
    struct query query;
    enum verdict verdict;
    enum stop stop; /* Why it is unknown; STOP_NONE if the search just ended. */
    char reason[sizeof((struct guard *)0)->message];
    struct model model;                /* In the script's store. */
    struct boolean *boolean;           /* If the reduction decided it. */
    const struct inclusion *inclusion; /* If it was an inclusion of automata. */
    struct roots roots;
    uint32_t kept;
    Lemmas lemmas; /* One for each root. */
};

void solver_init(struct solver *solver, struct script *script);
void solver_free(struct solver *solver);

/* Decides the conjunction of the formulas. The evidence is good until the next call of any function
 * here, or change to the script. */
enum verdict solver_check(struct solver *solver, const Terms *assertions);

/* Call after the script has dropped anything. */
void solver_drop_stale(struct solver *solver);

/* Frees the evidence, and knowledge that is damaged or has grown too large. */
void solver_tidy(struct solver *solver);

/* The knowledge, made ready if there is none. */
struct knowledge *solver_knowledge(struct solver *solver);

/* In models.c. */

/* Builds the model from values in either store, by variable of the query and null where any will
 * do. Returns whether every assertion holds in it. */
bool solver_confirm(struct solver *solver, const Term *values, const struct model *found,
                    uint64_t work);

/* Stops with STOP_UNSUPPORTED if the value cannot be found. */
Term solver_value(struct solver *solver, Term t);

void solver_print_model(const struct solver *solver, struct text *text);

#endif
