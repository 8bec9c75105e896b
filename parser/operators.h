/* operators.h: the sort rules of the built-in operators. */
#ifndef PARSER_OPERATORS_H
#define PARSER_OPERATORS_H

#include "parser/elaborate.h"

struct application {
    struct elaborator *elaborator;
    Sexp whole, head; /* Operand i is item i + 1 of `whole`. */
    const Term *args;
    uint32_t count;
    Sort sort; /* What `as` asks for, or null. */
};

/* Null if the word is no operator. */
Term operator_apply(const struct application *application, enum word word);

void application_expect_count(const struct application *application, uint32_t least, uint32_t most);
void application_expect_sort(const struct application *application, uint32_t operand, Sort sort);

/* Stops unless the sorts are a pair of the declared heap. `data` may be null. */
void application_expect_heap(const struct application *application, Sort location, Sort data);

#endif
