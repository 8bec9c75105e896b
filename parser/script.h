/* script.h: the state that declarations, assertions, push and pop build up. */
#ifndef PARSER_SCRIPT_H
#define PARSER_SCRIPT_H

#include "parser/elaborate.h"

struct assertion {
    Term formula;
    Symbol name; /* If the whole assertion is named. */
};

struct script_mark {
    struct signature_mark signature;
    struct store_mark store;
    uint32_t assertions;
};

/* `(push n)` makes one level that counts n times. */
struct level {
    struct script_mark mark;
    uint64_t count;
};

struct script {
    struct signature signature;
    struct store store;
    struct elaborator elaborator;
    VECTOR(struct assertion) assertions;
    VECTOR(struct level) levels;
    uint64_t depth;
    struct script_mark empty;
    bool global_declarations;
};

/* The script must not move afterwards. */
void script_init(struct script *script, struct guard *guard);
void script_free(struct script *script);

/* Take a mark before reading a command, and release it to undo a command that failed. */
struct script_mark script_mark(const struct script *script);
void script_release(struct script *script, struct script_mark mark);

/* Runs a declaration, a definition, assert, push, pop, reset or reset-assertions, and returns false
 * for any other command. Bad input stops the task. `command` may be invalid afterwards. */
bool script_run(struct script *script, Sexp command);

/* The name of command number `index` among those that script_run knows, or null past the last. */
const char *script_command_name(uint32_t index);

/* The literals of a check-sat-assuming command, in the store's scratch arena. */
Terms script_assumptions(struct script *script, Sexp command);

/* Whether the command is a well-formed check-sat or check-sat-assuming. */
bool is_check_command(Sexp command);

/* In declare_sorts.c and declare_functions.c. script_run has checked the number of arguments. */
void declare_sort(struct script *script, Sexp command);
void define_sort(struct script *script, Sexp command);
void declare_datatype(struct script *script, Sexp command);
void declare_datatypes(struct script *script, Sexp command);
void declare_heap(struct script *script, Sexp command);
void declare_const(struct script *script, Sexp command);
void declare_fun(struct script *script, Sexp command);
void define_const(struct script *script, Sexp command);
void define_fun(struct script *script, Sexp command);
void define_fun_rec(struct script *script, Sexp command);
void define_funs_rec(struct script *script, Sexp command);

#endif
