/* sexp.h: reading S-expressions, one command at a time. */
#ifndef PARSER_SEXP_H
#define PARSER_SEXP_H

#include "base/name.h"
#include "base/text.h"
#include "lexer/lexer.h"

enum { READER_DEEPEST = 250000, READER_LONGEST_COMMAND = 1 << 27 };

struct sexp {
    enum token_kind kind; /* A list is TOKEN_OPEN. */
    uint32_t count;       /* Of a list's items; otherwise 0. */
    struct position position;
    union {
        const struct sexp *items;
        struct name *name; /* Symbols and keywords. */
        const char *text;  /* The other tokens. */
    };
};

typedef const struct sexp *Sexp;

struct reader {
    struct guard *guard;
    struct names *names;
    struct lexer lexer;
    struct arena arena;
    VECTOR(struct sexp) pending; /* The open lists, each followed by its items so far. */
    uint32_t depth;
    uint64_t start, longest;
    bool ended;
};

/* The reader must not move afterwards. */
void reader_init(struct reader *reader, struct names *names, source_reader read, void *context);
void reader_free(struct reader *reader);

/* Returns the next expression, good until the next call, or null at the end. On bad input, skips to
 * the end of the expression and then stops the task. */
Sexp reader_next(struct reader *reader);

static inline bool sexp_is_list(Sexp s) { return s->kind == TOKEN_OPEN; }

static inline bool sexp_is_symbol(Sexp s) {
    return s->kind == TOKEN_SYMBOL || s->kind == TOKEN_QUOTED;
}

/* Between bars, a reserved word is an ordinary symbol. */
static inline enum word sexp_word(Sexp s) {
    if (!sexp_is_symbol(s) && s->kind != TOKEN_KEYWORD) return WORD_NONE;
    uint32_t id = s->name->id;
    if (id >= WORD_COUNT || (s->kind == TOKEN_QUOTED && id <= WORD_LAST_RESERVED)) return WORD_NONE;
    return (enum word)id;
}

/* Whether `s` is this symbol or keyword. */
bool sexp_is(Sexp s, const char *text);

/* Whether `s` is a list that starts with this symbol. */
bool sexp_starts(Sexp s, const char *text);

/* Each stops the task, naming `what` was expected, unless `s` is of its kind. */
Sexp sexp_list(struct guard *guard, Sexp s, uint32_t least, uint32_t most, const char *what);
struct name *sexp_name(struct guard *guard, Sexp s, const char *what);
uint32_t sexp_index(struct guard *guard, Sexp s, const char *what);

/* As written, with one space between items. */
void sexp_print(struct text *text, Sexp s);

#endif
