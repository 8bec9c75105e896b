/* context.h: the left side of a sequent, as the steps of a proof refine it. */
#ifndef CHECKER_CONTEXT_H
#define CHECKER_CONTEXT_H

#include "base/size_change.h"
#include "checker/facts.h"

struct stated_summary {
    bool empty;
    Terms allocated; /* Parameters. */
    struct clause facts;
};

struct stated_lemma {
    struct sequent sequent;
    Sexp text;
};

struct held_atom {
    Term term;
    const struct name *label;
    uint32_t died;   /* The number of atoms when it was unfolded or cut away, or 0. */
    uint32_t origin; /* The lemma's atom whose derivation contains this one's, from 1; else 0. */
    bool smaller;    /* It contains it properly. */
    uint32_t part;   /* While a step is checked: which of its parts has this atom, from 1. */
};

struct context {
    struct checker *checker;
    struct table summaries; /* By predicate id. */
    VECTOR(struct stated_lemma) lemmas;
    Edges edges;
    uint32_t current; /* The lemma being checked. */
    struct facts facts;
    VECTOR(struct held_atom) atoms;
};

struct context_mark {
    struct scope_mark scope;
    uint32_t literals, allocations, atoms;
};

struct context_mark context_mark(const struct context *context);
void context_undo(struct context *context, struct context_mark mark);
void context_assume(struct context *context, Term literal);

/* Also assumes what the atom allocates, and its summary. `parent` is what it was unfolded from. */
void context_add_atom(struct context *context, Term term, const struct name *label,
                      const struct held_atom *parent);

/* Adds a clause for these arguments. `names` and `labels` list its variables and atoms, or are
 * null. */
void context_add_clause(struct context *context, const struct clause *clause, const Term *args,
                        Sexp names, Sexp labels, const struct held_atom *parent);
void context_add_allocation(struct context *context, Term address);

/* Stays dead until a mark from before this call is undone. */
void context_kill(struct context *context, uint32_t atom);
uint32_t context_find(struct context *context, Sexp label);

bool context_entails(struct context *context, Term literal);

/* Whether a live atom that is not in the part allocates the address; with no address, anything. */
bool context_allocates_elsewhere(struct context *context, Term address, uint32_t part);

/* derive.c: what a step must show in order to have derived a clause. */
struct obligations {
    uint32_t part;
    Terms demands; /* All literals but OUTSIDE, which only the left side of a lemma has. */
    bool absorbs;  /* The clause has `true`, which may take any atoms that are left. */
};

/* Reads the values of the clause's variables from `first` on into `values`, and follows the sources
 * of its atoms. Marks the spatial atoms that it uses with the part. */
void derive(struct context *context, const struct clause *clause, Term *values, uint32_t first,
            Sexp terms, Sexp sources, struct obligations *obligations);

/* steps.c, cut.c */
void check_step(struct context *context, Sexp step);
void check_cut(struct context *context, Sexp step);

#endif
