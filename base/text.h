/* text.h: a growing buffer of output. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/guard.h"

/* Ready to use once `guard` is set and the rest is zero. Holds a terminator after any addition. */
struct text {
    struct guard *guard;
    char *bytes;
    size_t length, capacity;
};

void text_bytes(struct text *text, const char *bytes, size_t length);
void text_add(struct text *text, const char *string);
void text_char(struct text *text, char c);
void text_integer(struct text *text, int64_t value);

/* Starts a line, indented by `depth` steps. */
void text_line(struct text *text, uint32_t depth);

/* Adds a message so that it is one line of valid UTF-8 without a quote, a bar, a semicolon or an
 * unpaired parenthesis. Such bytes become \xNN. */
void text_message(struct text *text, const char *message);

/* The length of the well-formed UTF-8 character at the start of a string, or 0. */
size_t utf8_length(const char *string);

/* Writes everything and empties the buffer. False if the file does not take it. */
bool text_flush(struct text *text, int file);
void text_free(struct text *text);

#endif
