/* name.h: interned identifiers, each with what it currently stands for. */
#ifndef BASE_NAME_H
#define BASE_NAME_H

#include "base/arena.h"

/* The words that the languages give a meaning. Each is interned first, so its id is its constant.
 * The order makes the ranges below. */
/* clang-format off */
#define WORD_TABLE(X)                                                                              \
    X(BANG, "!") X(INDEXED, "_") X(AS, "as") X(LET, "let") X(EXISTS, "exists")                     \
    X(FORALL, "forall") X(MATCH, "match") X(PAR, "par") X(TRUE, "true") X(FALSE, "false")          \
    X(NOT, "not") X(AND, "and") X(OR, "or") X(XOR, "xor") X(IMPLIES, "=>") X(EQUAL, "=")           \
    X(DISTINCT, "distinct") X(ITE, "ite") X(PLUS, "+") X(MINUS, "-") X(TIMES, "*") X(LESS, "<")    \
    X(AT_MOST, "<=") X(GREATER, ">") X(AT_LEAST, ">=") X(DIV, "div") X(MOD, "mod") X(ABS, "abs")   \
    X(PTO, "pto") X(SEP, "sep") X(WAND, "wand") X(EMP, "emp") X(SEP_EMP, "sep.emp") X(NIL, "nil")  \
    X(SEP_NIL, "sep.nil") X(IS, "is") X(DIVISIBLE, "divisible") X(BOOL, "Bool") X(INT, "Int")      \
    X(NAMED, ":named")
/* clang-format on */

#define AS_WORD(constant, text) WORD_##constant,
enum word {
    WORD_NONE,
    WORD_TABLE(AS_WORD) WORD_COUNT,
    WORD_LAST_RESERVED = WORD_PAR,  /* Up to here: syntax. */
    WORD_LAST_FIXED = WORD_AT_LEAST /* Up to here: no declaration may take the name. */
};
#undef AS_WORD

struct name {
    uint32_t id, hash, length;
    struct name *next;
    const struct symbol *symbol;
    const struct family *family;
    const struct term *local; /* A binder's meaning, which hides `symbol`. */
    char text[];
};

struct names {
    struct arena arena;
    VECTOR(struct name *) all; /* By id. */
    struct name **buckets;
    uint32_t bucket_count;
};

struct names_mark {
    struct arena_mark arena;
    uint32_t count;
};

void names_init(struct names *names, struct guard *guard);
void names_free(struct names *names);
struct name *name_intern(struct names *names, const char *text, size_t length);

struct names_mark names_mark(const struct names *names);
void names_release(struct names *names, struct names_mark mark);

#endif
