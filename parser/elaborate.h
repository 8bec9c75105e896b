/* elaborate.h: from S-expressions to checked sorts and terms. Bad input stops the task. */
#ifndef PARSER_ELABORATE_H
#define PARSER_ELABORATE_H

#include "base/term.h"
#include "parser/sexp.h"

struct shadow {
    struct name *name;
    Term hidden;
};

/* A bound variable's index is the number of variables bound around it. */
struct elaborator {
    struct guard *guard;
    struct signature *signature;
    struct store *store;
    VECTOR(struct shadow) shadows; /* The local names in force, innermost last. */
    uint32_t level;                /* The index of the next bound variable. */
    Sexp sort_parameters;          /* The list after `par`, or null. */
    uint32_t first_implicit;       /* SMT-LIB 2.5: from this family on, they may be left out. */
    bool declaring;                /* Some datatypes do not have their constructors yet. */
    bool defining;                 /* Some inductive definitions do not have their bodies yet. */
    bool reads_model;              /* Abstract values such as (as @L_0 L) are allowed. */
    Symbol named;                  /* What the last :named attribute defined. */
};

void elaborator_init(struct elaborator *elaborator, struct store *store);
void elaborator_free(struct elaborator *elaborator);

/* Forgets the binders of an expression that was abandoned. */
void elaborator_recover(struct elaborator *elaborator);

Sort elaborate_sort(struct elaborator *elaborator, Sexp s);
Term elaborate_term(struct elaborator *elaborator, Sexp s);
Term elaborate_of_sort(struct elaborator *elaborator, Sexp s, Sort sort);

/* Gives a name a local meaning, until `elaborator_unbind` cuts the list of shadows back. */
void elaborator_bind(struct elaborator *elaborator, struct name *name, Term meaning);
void elaborator_unbind(struct elaborator *elaborator, uint32_t shadow_count);

/* Binds ((name sort) ...) as the next variables. The result is in the store's scratch arena. */
Term *elaborate_variables(struct elaborator *elaborator, Sexp list);

/* Stops unless the name is free for a new function symbol. */
struct name *elaborate_fresh_name(struct elaborator *elaborator, Sexp s);

void elaborate_expect(struct elaborator *elaborator, Sexp at, Sort found, Sort wanted);

/* Applies what `head` identifies to the operands; `whole` is the expression, for positions. */
Term elaborate_application(struct elaborator *elaborator, Sexp whole, Sexp head, const Term *args,
                           uint32_t count);

/* The constructor of this name in a datatype, or null. */
Symbol constructor_named(Sort sort, const struct name *name);

#endif
