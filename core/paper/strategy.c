/* strategy.c: regular expressions over the names of the paper's rules. */
#include "core/paper/strategy.h"

#include "base/arena.h"

#include <strings.h>

enum { DEEPEST_GROUP = 100 };

static const struct {
    const char *text;
    enum paper_rule rule;
} spellings[] = {{"LU", PAPER_LU},   {"RU", PAPER_RU}, {"RD", PAPER_RD}, {"SP", PAPER_SP},
                 {"AX", PAPER_AX},   {"ID", PAPER_ID}, {"∧R", PAPER_AR}, {"AR", PAPER_AR},
                 {"andR", PAPER_AR}, {"&R", PAPER_AR}, {"^R", PAPER_AR}, {"/\\R", PAPER_AR}};

struct reader {
    struct strategy *strategy;
    const char *at;
    const char *message; /* Once set, `at` stays on the fault. */
    unsigned occurrences, depth;
};

/* The occurrences that a word of a subexpression can start and end with. */
struct piece {
    Outlook first, last;
    bool may_be_empty;
};

static bool take(struct reader *reader, const char *text) {
    if (reader->message) return false;
    reader->at += strspn(reader->at, " \t\r\n");
    bool found = !strncasecmp(reader->at, text, strlen(text));
    if (found) reader->at += strlen(text);
    return found;
}

static struct piece fail(struct reader *reader, const char *message) {
    if (!reader->message) reader->message = message;
    return (struct piece){0};
}

static void link_up(struct strategy *strategy, Outlook from, Outlook to) {
    EACH (i, STRATEGY_LONGEST)
        if (from >> i & 1) strategy->after[i] |= to;
}

static struct piece read_choice(struct reader *reader);

static struct piece read_primary(struct reader *reader) {
    if (take(reader, "(")) {
        if (reader->depth++ == DEEPEST_GROUP) return fail(reader, "groups are nested too deeply");
        struct piece inner = read_choice(reader);
        reader->depth--;
        return take(reader, ")") ? inner : fail(reader, "expected )");
    }
    if (reader->occurrences == STRATEGY_LONGEST) return fail(reader, "more than 63 rules");
    EACH (i, LENGTH(spellings)) {
        if (!take(reader, spellings[i].text)) continue;
        Outlook own = (Outlook)1 << reader->occurrences++;
        reader->strategy->occurrences[spellings[i].rule] |= own;
        return (struct piece){own, own, false};
    }
    return fail(reader, "expected LU, RU, RD, AR, SP, AX, ID or (");
}

static struct piece read_repetition(struct reader *reader) {
    struct piece piece = read_primary(reader);
    while (take(reader, "*") || take(reader, "+") || take(reader, "?")) {
        if (reader->at[-1] != '?') link_up(reader->strategy, piece.last, piece.first);
        piece.may_be_empty |= reader->at[-1] != '+';
    }
    return piece;
}

static struct piece read_sequence(struct reader *reader) {
    struct piece piece = read_repetition(reader);
    while (take(reader, ".") || take(reader, "·") ||
           (!reader->message && !strchr("|)", *reader->at))) {
        struct piece next = read_repetition(reader);
        link_up(reader->strategy, piece.last, next.first);
        piece = (struct piece){piece.first | (piece.may_be_empty ? next.first : 0),
                               next.last | (next.may_be_empty ? piece.last : 0),
                               piece.may_be_empty && next.may_be_empty};
    }
    return piece;
}

static struct piece read_choice(struct reader *reader) {
    struct piece piece = read_sequence(reader);
    while (take(reader, "|")) {
        struct piece other = read_sequence(reader);
        piece = (struct piece){piece.first | other.first, piece.last | other.last,
                               piece.may_be_empty || other.may_be_empty};
    }
    return piece;
}

bool strategy_parse(struct strategy *strategy, const char *expression,
                    struct strategy_error *error) {
    if (!strcmp(expression, "paper")) expression = "(LU RU* RD AR* SP?)* LU? RU* (AX | ID)";
    *strategy = (struct strategy){0};
    struct reader reader = {strategy, .at = expression};
    struct piece whole = read_choice(&reader);
    if (*reader.at) fail(&reader, "this ) closes nothing");
    strategy->start = whole.first;
    link_up(strategy, whole.last, STRATEGY_END);
    *error = (struct strategy_error){1, reader.message};
    for (const char *c = expression; c < reader.at; c++) error->column += (*c & 0xC0) != 0x80;
    return !reader.message;
}

Outlook strategy_after(const struct strategy *strategy, Outlook outlook, enum paper_rule rule) {
    Outlook next = 0, taken = outlook & strategy->occurrences[rule];
    EACH (i, STRATEGY_LONGEST)
        if (taken >> i & 1) next |= strategy->after[i];
    return next;
}
