/* check.h: checking a certificate against a problem. */
#ifndef CHECKER_CHECK_H
#define CHECKER_CHECK_H

#include "checker/checker.h"

/* These are the exit codes of descent-check. */
enum finding { FINDING_ACCEPTED, FINDING_REJECTED, FINDING_UNREADABLE };

/* `certificate` is what `descent --certify` printed for `problem`. Says why in `report`, in one
 * line. The checker is zeroed, but for the stack floor of its guard. */
enum finding check(struct checker *checker, struct source_memory problem,
                   struct source_memory certificate, struct text *report);

#endif
