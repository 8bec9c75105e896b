/* lexer.h: SMT-LIB tokens. */
#ifndef LEXER_LEXER_H
#define LEXER_LEXER_H

#include "lexer/source.h"

enum { LEXER_LONGEST_TOKEN = 1 << 22 };

enum token_kind {
    TOKEN_END,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_SYMBOL,
    TOKEN_QUOTED, /* A symbol; the text is what stands between its bars. */
    TOKEN_KEYWORD,
    TOKEN_NUMERAL,
    TOKEN_STRING,   /* The text is what stands between its quotes, doubled ones included. */
    TOKEN_CONSTANT, /* Decimal, hexadecimal or binary. */
    TOKEN_BAD       /* The text says what is wrong. */
};

/* The text is good until the next token is read. */
struct token {
    enum token_kind kind;
    const char *text;
    size_t length;
    uint32_t line, column; /* From 1, in characters. */
};

struct lexer {
    struct source source;
    struct token token;
    uint32_t line, column;
    uint64_t offset;  /* Bytes scanned. */
    uint64_t fetched; /* Bytes given to the scanner. */
    char *quoted;     /* The string or quoted symbol being gathered. */
    size_t quoted_length, quoted_capacity;
    bool quoted_too_long, quoted_has_zero, gathering;
    char spare[SOURCE_LEAST_ROOM]; /* Input for which the scanner had no room yet. */
    struct source_memory unread;
    char complaint[64];
    void *scanner;
};

/* The lexer must not move afterwards. False if memory ran out. */
bool lexer_init(struct lexer *lexer, source_reader read, void *context);
void lexer_free(struct lexer *lexer);

/* Reads `lexer->token`. A parenthesis is returned without waiting for another byte. */
enum token_kind lexer_next(struct lexer *lexer);

#endif
