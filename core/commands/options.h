/* options.h: one table for set-option, get-option and the command line. */
#ifndef CORE_COMMANDS_OPTIONS_H
#define CORE_COMMANDS_OPTIONS_H

#include "parser/sexp.h"

enum option_kind { OPTION_FLAG, OPTION_NUMERAL, OPTION_CHANNEL };
enum channel { CHANNEL_STDOUT, CHANNEL_STDERR, CHANNEL_FILE };

/* Those with help are also on the command line, as --NAME VALUE. */
#define OPTION_TABLE(X)                                                                            \
    X(timeout, "timeout", NUMERAL, 0, "MS", "answer unknown after this long in one check-sat")     \
    X(memory, "memory", NUMERAL, 0, "MB", "answer unknown when the process grows past this")       \
    X(verbosity, "verbosity", NUMERAL, 0, "N", "from 1, report each check-sat on standard error")  \
    X(print_success, "print-success", FLAG, false, NULL, NULL)                                     \
    X(produce_models, "produce-models", FLAG, true, NULL, NULL)                                    \
    X(produce_proofs, "produce-proofs", FLAG, false, NULL, NULL)                                   \
    X(produce_cores, "produce-unsat-cores", FLAG, false, NULL, NULL)                               \
    X(produce_assumptions, "produce-unsat-assumptions", FLAG, false, NULL, NULL)                   \
    X(global_declarations, "global-declarations", FLAG, false, NULL, NULL)                         \
    X(regular_channel, "regular-output-channel", CHANNEL, CHANNEL_STDOUT, NULL, NULL)              \
    X(diagnostic_channel, "diagnostic-output-channel", CHANNEL, CHANNEL_STDERR, NULL, NULL)        \
    X(random_seed, "random-seed", NUMERAL, 0, NULL, NULL)                                          \
    X(incremental, "incremental", FLAG, true, NULL, NULL)

struct option {
    uint64_t value;
    char *path; /* Of a channel that is a file, as written. */
    int descriptor;
};

#define AS_FIELD(field, name, kind, initial, argument, help) struct option field;
struct options {
    OPTION_TABLE(AS_FIELD)
};
#undef AS_FIELD

struct option_row {
    const char *name;
    enum option_kind kind;
    uint64_t initial;
    const char *argument, *help;
    size_t offset;
};

void options_init(struct options *options);

/* Closes the files. */
void options_free(struct options *options);

/* Null past the last. */
const struct option_row *option_row(uint32_t index);

/* The name is without its colon. Null if there is no such option. */
const struct option_row *option_named(const char *name);

static inline struct option *option_in(struct options *options, const struct option_row *row) {
    return (struct option *)((char *)options + row->offset);
}

/* False unless the text is a numeral below 2^63. */
bool option_parse_numeral(const char *digits, uint64_t *value);

/* A bad value stops the task and changes nothing. */
void option_set(struct guard *guard, struct options *options, const struct option_row *row,
                Sexp value);
void option_print(struct text *text, struct options *options, const struct option_row *row);
int option_descriptor(const struct option *channel);

#endif
