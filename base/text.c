/* text.c: a growing buffer of output. */
#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Deeper lines are not indented further, so that output stays linear in size. */
enum { DEEPEST_INDENT = 40 };

void text_bytes(struct text *text, const char *bytes, size_t length) {
    if (text->length + length >= text->capacity) {
        size_t capacity = 2 * (text->length + length) + 128;
        text->bytes = guard_resize(text->guard, text->bytes, capacity);
        text->capacity = capacity;
    }
    memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add(struct text *text, const char *string) { text_bytes(text, string, strlen(string)); }

void text_char(struct text *text, char c) { text_bytes(text, &c, 1); }

void text_integer(struct text *text, int64_t value) {
    char digits[24];
    size_t at = sizeof digits;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do digits[--at] = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0) digits[--at] = '-';
    text_bytes(text, digits + at, sizeof digits - at);
}

void text_line(struct text *text, uint32_t depth) {
    text_char(text, '\n');
    for (uint32_t i = 0; i < depth && i < DEEPEST_INDENT; i++) text_add(text, "  ");
}

size_t utf8_length(const char *string) {
    const unsigned char *bytes = (const unsigned char *)string;
    if (bytes[0] < 0x80) return 1;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4) return 0;
    size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    bool overlong = code < (length == 2 ? 0x80U : length == 3 ? 0x800U : 0x10000U);
    return overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : length;
}

static bool is_balanced(const char *message) {
    int depth = 0;
    for (; *message && depth >= 0; message++) depth += (*message == '(') - (*message == ')');
    return depth == 0;
}

void text_message(struct text *text, const char *message) {
    const char *forbidden = is_balanced(message) ? "\"|;\x7F" : "\"|;\x7F()";
    while (*message) {
        unsigned char first = (unsigned char)*message;
        size_t length = utf8_length(message);
        if (length && first >= ' ' && !strchr(forbidden, first)) {
            text_bytes(text, message, length);
            message += length;
        } else {
            static const char hex[] = "0123456789ABCDEF";
            text_bytes(text, (char[]){'\\', 'x', hex[first >> 4], hex[first & 15]}, 4);
            message++;
        }
    }
}

bool text_flush(struct text *text, int file) {
    size_t length = text->length;
    text->length = 0;
    for (size_t done = 0; done < length;) {
        ssize_t written = write(file, text->bytes + done, length - done);
        if (written < 0 && errno != EINTR) return false;
        if (written > 0) done += (size_t)written;
    }
    return true;
}

void text_free(struct text *text) {
    free(text->bytes);
    *text = (struct text){.guard = text->guard};
}
