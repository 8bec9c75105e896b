/* options.c: one table for set-option, get-option and the command line. */
#include "core/commands/options.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#define AS_ROW(field, name, kind, initial, argument, help)                                         \
    {name, OPTION_##kind, initial, argument, help, offsetof(struct options, field)},
static const struct option_row rows[] = {OPTION_TABLE(AS_ROW)};

const struct option_row *option_row(uint32_t index) {
    return index < LENGTH(rows) ? &rows[index] : NULL;
}

const struct option_row *option_named(const char *name) {
    EACH (i, LENGTH(rows))
        if (!strcmp(rows[i].name, name)) return &rows[i];
    return NULL;
}

void options_init(struct options *options) {
    EACH (i, LENGTH(rows))
        *option_in(options, &rows[i]) = (struct option){.value = rows[i].initial};
}

static void close_channel(struct option *option) {
    if (option->path) close(option->descriptor);
    free(option->path);
    option->path = NULL;
}

void options_free(struct options *options) {
    EACH (i, LENGTH(rows)) close_channel(option_in(options, &rows[i]));
}

bool option_parse_numeral(const char *digits, uint64_t *value) {
    uint64_t parsed = 0;
    for (const char *digit = digits; *digit; digit++) {
        if (*digit < '0' || *digit > '9' || parsed > (INT64_MAX - (uint64_t)(*digit - '0')) / 10)
            return false;
        parsed = 10 * parsed + (uint64_t)(*digit - '0');
    }
    if (*digits) *value = parsed;
    return *digits;
}

static void set_channel(struct guard *guard, struct option *option, Sexp value) {
    if (value->kind != TOKEN_STRING) guard_reject(guard, value->position, "expected a string");
    struct option chosen = {.value = !strcmp(value->text, "stdout")   ? CHANNEL_STDOUT
                                     : !strcmp(value->text, "stderr") ? CHANNEL_STDERR
                                                                      : CHANNEL_FILE};
    if (chosen.value == CHANNEL_FILE) {
        size_t size = strlen(value->text) + 1, length = 0;
        chosen.path = guard_resize(guard, NULL, size);
        for (const char *c = value->text; *c; c += *c == '"' ? 2 : 1) chosen.path[length++] = *c;
        chosen.path[length] = '\0';
        chosen.descriptor = open(chosen.path, O_WRONLY | O_CREAT | O_APPEND, 0666);
        int error = errno;
        memcpy(chosen.path, value->text, size);
        if (chosen.descriptor < 0) {
            free(chosen.path);
            guard_reject(guard, value->position, "cannot write to %.120s: %s", value->text,
                         strerror(error));
        }
    }
    close_channel(option);
    *option = chosen;
}

void option_set(struct guard *guard, struct options *options, const struct option_row *row,
                Sexp value) {
    struct option *option = option_in(options, row);
    enum word word = sexp_word(value);
    if (row->kind == OPTION_CHANNEL) set_channel(guard, option, value);
    else if (row->kind == OPTION_FLAG && (word == WORD_TRUE || word == WORD_FALSE))
        option->value = word == WORD_TRUE;
    else if (row->kind == OPTION_FLAG)
        guard_reject(guard, value->position, ":%s takes true or false", row->name);
    else if (value->kind != TOKEN_NUMERAL || !option_parse_numeral(value->text, &option->value))
        guard_reject(guard, value->position, ":%s takes a numeral below 2^63", row->name);
}

void option_print(struct text *text, struct options *options, const struct option_row *row) {
    const struct option *option = option_in(options, row);
    if (row->kind == OPTION_FLAG) {
        text_add(text, option->value ? "true" : "false");
    } else if (row->kind == OPTION_NUMERAL) {
        text_integer(text, (int64_t)option->value);
    } else {
        text_char(text, '"');
        text_add(text, option->path                      ? option->path
                       : option->value == CHANNEL_STDOUT ? "stdout"
                                                         : "stderr");
        text_char(text, '"');
    }
}

int option_descriptor(const struct option *channel) {
    return channel->path                      ? channel->descriptor
           : channel->value == CHANNEL_STDOUT ? STDOUT_FILENO
                                              : STDERR_FILENO;
}
