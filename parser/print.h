/* print.h: names, sorts and terms in SMT-LIB syntax. */
#ifndef PARSER_PRINT_H
#define PARSER_PRINT_H

#include "base/term.h"
#include "base/text.h"

/* With bars only where they are needed. */
void print_symbol(struct text *text, const char *name);
bool symbol_needs_bars(const char *name);

void print_sort(struct text *text, Sort sort);

struct printer {
    struct text *text;
    const struct signature *signature;
    void (*variable)(const struct printer *printer, Term variable);
    void *context;
};

/* Prints data terms, literals, `ite`, `and`, `pto` and `emp`. */
void print_term(const struct printer *printer, Term t);

#endif
