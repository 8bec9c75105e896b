/* sexp.c: reading S-expressions, one command at a time. */
#include "parser/sexp.h"

#include "parser/grammar.h"

#include <stdlib.h>

void reader_init(struct reader *reader, struct names *names, source_reader read, void *context) {
    struct guard *guard = names->arena.guard;
    *reader =
        (struct reader){guard, names, .arena.guard = guard, .longest = READER_LONGEST_COMMAND};
    if (!lexer_init(&reader->lexer, read, context)) guard_stop(guard, STOP_MEMORY, "out of memory");
}

void reader_free(struct reader *reader) {
    lexer_free(&reader->lexer);
    arena_free(&reader->arena);
    free(reader->pending.at);
    reader->pending.at = NULL;
}

static enum token_kind next_token(struct reader *reader) {
    enum token_kind kind = reader->ended ? TOKEN_END : lexer_next(&reader->lexer);
    if (kind == TOKEN_OPEN) reader->depth++;
    if (kind == TOKEN_END) reader->ended = true;
    return kind;
}

static int refuse(struct reader *reader, struct position position, const char *complaint) {
    reader->guard->position = position;
    strncpy(reader->guard->message, complaint, sizeof reader->guard->message - 1);
    return GRAMMAR_error;
}

int grammar_lex(uint32_t *value, struct reader *reader) {
    enum token_kind kind = next_token(reader);
    const struct token *token = &reader->lexer.token;
    struct sexp s = {.kind = kind, .position = {token->line, token->column}};
    *value = reader->pending.count;
    if (!reader->pending.count) reader->start = reader->lexer.offset;
    switch (kind) {
    case TOKEN_END:
        if (!reader->depth) return GRAMMAR_EOF;
        return refuse(reader, reader->pending.at[0].position, "the input ends inside this command");
    case TOKEN_BAD: return refuse(reader, s.position, token->text);
    case TOKEN_CLOSE:
        if (!reader->depth)
            return refuse(reader, s.position, "a closing parenthesis closes nothing");
        reader->depth--;
        return GRAMMAR_CLOSE;
    case TOKEN_OPEN:
        if (reader->depth > READER_DEEPEST)
            return refuse(reader, s.position, "nesting is deeper than the limit of 250000");
        break;
    case TOKEN_SYMBOL:
    case TOKEN_QUOTED:
    case TOKEN_KEYWORD: s.name = name_intern(reader->names, token->text, token->length); break;
    default:
        s.text =
            memcpy(arena_zeroed(&reader->arena, token->length + 1), token->text, token->length);
    }
    if (reader->lexer.offset - reader->start > reader->longest)
        return refuse(reader, s.position, "a command is longer than the limit of 128 MiB");
    APPEND(reader->guard, reader->pending, s);
    return kind == TOKEN_OPEN ? GRAMMAR_OPEN : GRAMMAR_ATOM;
}

void reader_close_list(struct reader *reader, uint32_t opened_at) {
    struct sexp *list = &reader->pending.at[opened_at];
    list->count = reader->pending.count - opened_at - 1;
    list->items = COPY(&reader->arena, list + 1, list->count);
    reader->pending.count = opened_at + 1;
}

static void skip_open_lists(struct reader *reader) {
    while (reader->depth && !reader->ended)
        if (next_token(reader) == TOKEN_CLOSE) reader->depth--;
    reader->depth = 0;
}

Sexp reader_next(struct reader *reader) {
    skip_open_lists(reader); /* Memory may have run out inside the last one. */
    arena_release(&reader->arena, (struct arena_mark){0});
    reader->pending.count = 0;
    struct guard *guard = reader->guard;
    guard->message[0] = '\0';
    if (!grammar_parse(reader)) return &reader->pending.at[0];
    if (!guard->message[0] && reader->ended) return NULL;
    skip_open_lists(reader);
    char complaint[sizeof guard->message];
    memcpy(complaint, guard->message, sizeof complaint);
    guard_reject(guard, guard->position, "%s", complaint[0] ? complaint : "out of memory");
}

bool sexp_is(Sexp s, const char *text) {
    return (sexp_is_symbol(s) || s->kind == TOKEN_KEYWORD) && !strcmp(s->name->text, text);
}

bool sexp_starts(Sexp s, const char *text) { return s->count && sexp_is(&s->items[0], text); }

Sexp sexp_list(struct guard *guard, Sexp s, uint32_t least, uint32_t most, const char *what) {
    if (!sexp_is_list(s) || s->count < least || s->count > most)
        guard_reject(guard, s->position, "expected %s", what);
    return s->items;
}

struct name *sexp_name(struct guard *guard, Sexp s, const char *what) {
    enum word word = sexp_word(s);
    if (!sexp_is_symbol(s) || (word && word <= WORD_LAST_RESERVED))
        guard_reject(guard, s->position, "expected %s", what);
    return s->name;
}

uint32_t sexp_index(struct guard *guard, Sexp s, const char *what) {
    if (s->kind != TOKEN_NUMERAL) guard_reject(guard, s->position, "expected %s", what);
    uint64_t value = 0;
    for (const char *digit = s->text; *digit; digit++) {
        value = 10 * value + (uint64_t)(*digit - '0');
        if (value > UINT32_MAX) guard_reject(guard, s->position, "%s is too large", what);
    }
    return (uint32_t)value;
}

void sexp_print(struct text *text, Sexp s) {
    guard_poll(text->guard);
    const char *quote = s->kind == TOKEN_QUOTED ? "|" : s->kind == TOKEN_STRING ? "\"" : "";
    if (!sexp_is_list(s)) {
        text_add(text, quote);
        text_add(text, sexp_is_symbol(s) || s->kind == TOKEN_KEYWORD ? s->name->text : s->text);
        text_add(text, quote);
        return;
    }
    text_char(text, '(');
    EACH (i, s->count) {
        if (i) text_char(text, ' ');
        sexp_print(text, &s->items[i]);
    }
    text_char(text, ')');
}
