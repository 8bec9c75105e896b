/* restrictions.h: the four restrictions under which the paper's proof systems are complete. */
#ifndef CORE_PAPER_RESTRICTIONS_H
#define CORE_PAPER_RESTRICTIONS_H

#include "base/text.h"
#include "theories/state.h"

/* Set the first three fields, and zero the rest. */
struct restrictions_job {
    struct signature *signature;
    struct presburger *presburger;
    struct text *text;
    struct system system;
    struct theory theory;
};

/* A task for guard_run: adds the verdicts on the predicates in scope to the text, as one list. */
void restrictions_report(void *context);

/* Also after the task was abandoned. */
void restrictions_free(struct restrictions_job *job);

/* In conditions.c. Each decides one restriction for a rule, or for a rule and another over the same
 * parameters. The answer is NO only with a counter-example. Temporaries stay in scratch memory. */
enum answer rule_is_ranked(struct state *state, const struct clause *rule);
enum answer rule_is_non_filtering(struct state *state, const struct clause *rule);
enum answer rules_instantiate_finitely(struct state *state, const struct clause *rule,
                                       const struct clause *other);
enum answer rules_do_not_overlap(struct state *state, const struct clause *rule,
                                 const struct clause *other);

#endif
