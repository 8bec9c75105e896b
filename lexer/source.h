/* source.h: input as people save it, turned into UTF-8 with line feeds. */
#ifndef LEXER_SOURCE_H
#define LEXER_SOURCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Waits for at least one byte and returns how many there are, or 0 at the end. */
typedef size_t (*source_reader)(void *context, char *buffer, size_t size);

enum encoding { ENCODING_UNKNOWN, ENCODING_BYTES, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG };

/* Ready to use once `read` and `context` are set and the rest is zero. */
struct source {
    source_reader read;
    void *context;
    enum encoding encoding;
    unsigned char held[4]; /* Bytes read but not yet decoded. */
    size_t held_count;
    uint32_t high_surrogate;
    bool after_return;
};

/* Like a source_reader. Never waits for more input than it needs for one character.
 * The buffer has room for at least SOURCE_LEAST_ROOM bytes. */
size_t source_read(struct source *source, char *buffer, size_t size);
enum { SOURCE_LEAST_ROOM = 16 };

/* A reader for a file descriptor; the context is a `struct source_file`. */
struct source_file {
    int descriptor;
    int error; /* The errno of a failed read, which counts as the end. */
};
size_t source_read_file(void *context, char *buffer, size_t size);

/* A reader for memory; the context is a `struct source_memory`. */
struct source_memory {
    const char *bytes;
    size_t length;
};
size_t source_read_memory(void *context, char *buffer, size_t size);

#endif
