/* checker.h: what the parts of descent-check share. A fault in the certificate stops the task. */
#ifndef CHECKER_CHECKER_H
#define CHECKER_CHECKER_H

#include "base/boolean/sat.h"
#include "base/normal/roots.h"
#include "parser/script.h"

struct checker {
    struct guard guard;
    struct script script;
    struct system system;
    struct store *store; /* The system's. */
    struct arena arena, stack;
    struct presburger presburger;
    struct sat sat;
    Terms assertions;
    struct query query;
    struct roots roots;
    Terms variables;  /* Those that the certificate has in scope. Number i has index i. */
    const char *step; /* The rule being checked, for messages. */
};

/* Rejects the certificate, naming the step at `s` and the reason. */
_Noreturn void reject(struct checker *checker, Sexp s, const char *reason);

/* read.c */
Sexp read_list(struct checker *checker, Sexp s, uint32_t least, uint32_t most, const char *what);
uint32_t read_below(struct checker *checker, Sexp s, uint32_t limit, const char *what);
Term read_term(struct checker *checker, Sexp s, Sort sort);
Term read_literal(struct checker *checker, Sexp s);
struct predicate *read_predicate(struct checker *checker, Sexp s);
Term read_atom(struct checker *checker, Sexp s);

/* Brings a new variable into scope, under a name that no other has, or under none. */
Term bind_variable(struct checker *checker, Sexp s, Sort sort);
void bind_sorted(struct checker *checker, Sexp list);

struct scope_mark {
    uint32_t variables, shadows;
};
struct scope_mark scope_mark(const struct checker *checker);
void scope_leave(struct checker *checker, struct scope_mark mark);

/* (exists (VARIABLE ...) (LITERAL ...) (ATOM ...)), with the variables in scope as parameters. */
struct clause read_side(struct checker *checker, Sexp s);

/* One for each kind of certificate. */
void check_model(struct checker *checker, Sexp s);
void check_cyclic(struct checker *checker, Sexp proof, uint32_t first);
void check_by_shape(struct checker *checker, Sexp s);
void check_boolean(struct checker *checker, Sexp s);
void check_upward(struct checker *checker, Sexp s);

#endif
