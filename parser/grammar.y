/* grammar.y: one S-expression. Sorts and commands are checked on the finished expression. */
%code requires {
#include "parser/sexp.h"
}

%code provides {
/* Implemented in sexp.c. */
int grammar_lex(uint32_t *value, struct reader *reader);
void reader_close_list(struct reader *reader, uint32_t opened_at);
}

%code {
#define YYMAXDEPTH (2 * READER_DEEPEST + 16)

/* grammar_lex reports every fault itself, since it has to skip the rest of the command. */
#define grammar_error(reader, message) ((void)(reader), (void)(message))
}

%define api.pure full
%define api.prefix {grammar_}
%define api.value.type {uint32_t} /* A place among the reader's pending expressions. */
%param {struct reader *reader}
%token GRAMMAR_OPEN GRAMMAR_CLOSE GRAMMAR_ATOM

%%

/* Accepting here, not at the end of input, is what spares a lookahead token. */
command : expression { YYACCEPT; }
        ;

expression : GRAMMAR_ATOM
           | list GRAMMAR_CLOSE { reader_close_list(reader, $1); }
           ;

list : GRAMMAR_OPEN
     | list expression
     ;
