/* strategy.h: regular expressions over the names of the paper's rules. */
#ifndef CORE_PAPER_STRATEGY_H
#define CORE_PAPER_STRATEGY_H

#include <stdbool.h>
#include <stdint.h>

enum paper_rule {
    PAPER_LU,
    PAPER_RU,
    PAPER_RD,
    PAPER_AR,
    PAPER_SP,
    PAPER_AX,
    PAPER_ID,
    PAPER_RULES
};

/* The occurrences of rules in the expression that may come next, and STRATEGY_END. */
typedef uint64_t Outlook;

enum { STRATEGY_LONGEST = 63 };
#define STRATEGY_END ((Outlook)1 << STRATEGY_LONGEST)

/* Glushkov's automaton. */
struct strategy {
    Outlook start, occurrences[PAPER_RULES], after[STRATEGY_LONGEST];
};

struct strategy_error {
    unsigned column; /* In characters, from 1. */
    const char *message;
};

/* The word `paper` stands for the paper's own strategy. */
bool strategy_parse(struct strategy *strategy, const char *expression,
                    struct strategy_error *error);

/* What may follow the rule. Empty if the rule may not come now. */
Outlook strategy_after(const struct strategy *strategy, Outlook outlook, enum paper_rule rule);

#endif
