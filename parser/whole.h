/* whole.h: scripts that are read whole before they run. */
#ifndef PARSER_WHOLE_H
#define PARSER_WHOLE_H

#include "parser/sexp.h"

/* Appends all that the file holds. Returns 0, or the errno of the failure. */
int read_whole(struct text *text, int descriptor);

/* Counts the expressions, bad ones too, up to and including the last that is `wanted`; 0 if none
 * is. Stops at (exit). */
uint32_t count_to_last(struct names *names, struct source_memory text, bool (*wanted)(Sexp));

#endif
