/* source.c: input as people save it, turned into UTF-8 with line feeds. */
#include "lexer/source.h"

#include <assert.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

size_t source_read_file(void *context, char *buffer, size_t size) {
    struct source_file *file = context;
    for (;;) {
        ssize_t count = read(file->descriptor, buffer, size);
        if (count >= 0) return (size_t)count;
        if (errno == EINTR) continue;
        file->error = errno;
        return 0;
    }
}

size_t source_read_memory(void *context, char *buffer, size_t size) {
    struct source_memory *memory = context;
    if (size > memory->length) size = memory->length;
    if (!size) return 0;
    memcpy(buffer, memory->bytes, size);
    memory->bytes += size;
    memory->length -= size;
    return size;
}

/* No command is shorter than two bytes, so waiting for two holds nothing up. Without a byte-order
 * mark, UTF-16 shows by the zero half of its first character. The scanner skips the mark itself. */
static void detect_encoding(struct source *source) {
    unsigned char *held = source->held;
    while (source->held_count < 2 &&
           source->read(source->context, (char *)held + source->held_count, 1))
        source->held_count++;
    source->encoding = ENCODING_BYTES;
    if (source->held_count < 2) return;
    if ((held[0] == 0xFF && held[1] == 0xFE) || (held[0] && !held[1]))
        source->encoding = ENCODING_UTF16_LITTLE;
    else if ((held[0] == 0xFE && held[1] == 0xFF) || (!held[0] && held[1]))
        source->encoding = ENCODING_UTF16_BIG;
}

static size_t read_bytes(struct source *source, char *buffer, size_t size) {
    size_t count = source->held_count;
    if (!count) return source->read(source->context, buffer, size);
    memcpy(buffer, source->held, count);
    source->held_count = 0;
    return count;
}

static size_t encode_utf8(char *out, uint32_t code) {
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code >>= 6) out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(length == 1 ? code : (0xF00U >> length & 0xFF) | code);
    return length;
}

static size_t decode_unit(struct source *source, uint32_t unit, char *out) {
    uint32_t high = source->high_surrogate;
    source->high_surrogate = unit >= 0xD800 && unit < 0xDC00 ? unit : 0;
    if (source->high_surrogate) return 0;
    if (high && unit >= 0xDC00 && unit < 0xE000)
        unit = 0x10000 + ((high - 0xD800) << 10) + (unit - 0xDC00);
    return encode_utf8(out, unit);
}

static size_t read_utf16(struct source *source, char *buffer, size_t size) {
    unsigned char units[4096];
    size_t room = size / 2 < sizeof units ? size / 2 : sizeof units, length = 0;
    bool big = source->encoding == ENCODING_UTF16_BIG;
    while (!length) {
        size_t count = source->held_count;
        memcpy(units, source->held, count);
        if (count < 2) {
            size_t more = source->read(source->context, (char *)units + count, room - count);
            if (!more) return 0;
            count += more;
        }
        for (size_t i = 0; i + 1 < count; i += 2)
            length += decode_unit(source, (uint32_t)units[i + !big] << 8 | units[i + big],
                                  buffer + length);
        source->held[0] = units[count - 1];
        source->held_count = count % 2;
    }
    return length;
}

/* A carriage return ends its line at once; a line feed after it is dropped when it comes. */
static size_t unify_line_ends(struct source *source, char *buffer, size_t count) {
    if (!source->after_return && !memchr(buffer, '\r', count)) return count;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        char c = buffer[i];
        if (c == '\r') buffer[kept++] = '\n';
        else if (c != '\n' || !source->after_return) buffer[kept++] = c;
        source->after_return = c == '\r';
    }
    return kept;
}

size_t source_read(struct source *source, char *buffer, size_t size) {
    assert(size >= SOURCE_LEAST_ROOM);
    if (source->encoding == ENCODING_UNKNOWN) detect_encoding(source);
    for (;;) {
        size_t count = source->encoding == ENCODING_BYTES ? read_bytes(source, buffer, size)
                                                          : read_utf16(source, buffer, size);
        if (!count) return 0;
        count = unify_line_ends(source, buffer, count);
        if (count) return count;
    }
}
