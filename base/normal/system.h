/* system.h: the inductive system, built on demand from the definitions in scope. */
#ifndef BASE_NORMAL_SYSTEM_H
#define BASE_NORMAL_SYSTEM_H

#include "base/clause.h"

/* Has a term store of its own, so that it can outlive the scope of the assertions that it served.
 * After a stop, it is good only for freeing. */
struct system {
    struct store store;
    struct arena arena;
    Predicates predicates; /* By id. */
    struct table known;
    uint32_t built;
    bool as_written; /* Every define-fun-rec stays a predicate. Set it before any is made. */
};

/* The system must not move afterwards. */
void system_init(struct system *system, struct signature *signature);
void system_free(struct system *system);

/* These make a predicate at the first request. It has its rules after system_build. */
struct predicate *system_defined(struct system *system, Symbol symbol);
struct predicate *system_complement(struct system *system, Symbol symbol);
struct predicate *system_universal(struct system *system, Sort sort);

/* A call to the AUXILIARY or OPAQUE predicate that stands for the formula. */
Term system_name_formula(struct system *system, enum predicate_kind kind, Term formula);

void system_build(struct system *system);

/* Adds the predicates that the clause reaches and `seen` lacks, in an order that depends on nothing
 * but the clause. Both containers grow in `arena`. */
void predicates_reached(struct arena *arena, const struct clause *clause, struct table *seen,
                        Predicates *found);

#endif
