/* script.c: the state that declarations, assertions, push and pop build up. */
#include "parser/script.h"

#include <stdlib.h>

void script_init(struct script *script, struct guard *guard) {
    *script = (struct script){0};
    signature_init(&script->signature, guard);
    store_init(&script->store, &script->signature);
    elaborator_init(&script->elaborator, &script->store);
    script->empty = script_mark(script);
}

void script_free(struct script *script) {
    elaborator_free(&script->elaborator);
    store_free(&script->store);
    signature_free(&script->signature);
    free(script->assertions.at);
    free(script->levels.at);
}

struct script_mark script_mark(const struct script *script) {
    return (struct script_mark){signature_mark(&script->signature), store_mark(&script->store),
                                script->assertions.count};
}

void script_release(struct script *script, struct script_mark mark) {
    elaborator_recover(&script->elaborator);
    arena_release(&script->store.scratch, (struct arena_mark){0});
    script->assertions.count = mark.assertions;
    store_release(&script->store, mark.store);
    signature_release(&script->signature, mark.signature);
}

static void add_assertion(struct script *script, Sexp command) {
    Sexp body = &command->items[1];
    script->elaborator.named = NULL;
    Term formula = elaborate_of_sort(&script->elaborator, body, script->signature.boolean);
    Symbol name = script->elaborator.named;
    bool whole = name && name->body == formula;
    APPEND(script->signature.guard, script->assertions,
           (struct assertion){formula, whole ? name : NULL});
}

static uint32_t level_count(struct script *script, Sexp command) {
    if (command->count == 1) return 1;
    return sexp_index(script->signature.guard, &command->items[1], "the number of levels");
}

static void push(struct script *script, Sexp command) {
    uint32_t count = level_count(script, command);
    if (!count) return;
    APPEND(script->signature.guard, script->levels, (struct level){script_mark(script), count});
    script->depth += count;
}

static void return_to(struct script *script, struct script_mark mark) {
    if (script->global_declarations) script->assertions.count = mark.assertions;
    else script_release(script, mark);
}

static void pop(struct script *script, Sexp command) {
    uint64_t count = level_count(script, command);
    if (count > script->depth)
        guard_reject(script->signature.guard, command->position,
                     "cannot pop %llu levels, as only %llu are pushed", (unsigned long long)count,
                     (unsigned long long)script->depth);
    script->depth -= count;
    while (count) {
        struct level *level = &LAST(script->levels);
        uint64_t taken = count < level->count ? count : level->count;
        return_to(script, level->mark);
        count -= taken;
        level->count -= taken;
        script->levels.count -= !level->count;
    }
}

static void reset_assertions(struct script *script, Sexp command) {
    (void)command;
    script->levels.count = 0;
    script->depth = 0;
    return_to(script, script->empty);
}

static void reset(struct script *script, Sexp command) {
    script->global_declarations = false;
    reset_assertions(script, command);
}

static const struct {
    const char *name;
    void (*run)(struct script *script, Sexp command);
    uint32_t least, most;
    const char *usage;
} commands[] = {
    {"assert", add_assertion, 1, 1, "(assert TERM)"},
    {"declare-const", declare_const, 2, 2, "(declare-const NAME SORT)"},
    {"declare-fun", declare_fun, 3, 3, "(declare-fun NAME (SORT ...) SORT)"},
    {"push", push, 0, 1, "(push NUMERAL)"},
    {"pop", pop, 0, 1, "(pop NUMERAL)"},
    {"declare-sort", declare_sort, 1, 2, "(declare-sort NAME NUMERAL)"},
    {"define-sort", define_sort, 3, 3, "(define-sort NAME (NAME ...) SORT)"},
    {"declare-datatype", declare_datatype, 2, 2, "(declare-datatype NAME (CONSTRUCTOR ...))"},
    {"declare-datatypes", declare_datatypes, 2, 2,
     "(declare-datatypes ((NAME NUMERAL) ...) ((CONSTRUCTOR ...) ...))"},
    {"declare-heap", declare_heap, 1, UINT32_MAX - 1, "(declare-heap (SORT SORT) ...)"},
    {"define-const", define_const, 3, 3, "(define-const NAME SORT TERM)"},
    {"define-fun", define_fun, 4, 4, "(define-fun NAME ((NAME SORT) ...) SORT TERM)"},
    {"define-fun-rec", define_fun_rec, 4, 4, "(define-fun-rec NAME ((NAME SORT) ...) SORT TERM)"},
    {"define-funs-rec", define_funs_rec, 2, 2,
     "(define-funs-rec ((NAME ((NAME SORT) ...) SORT) ...) (TERM ...))"},
    {"reset", reset, 0, 0, "(reset)"},
    {"reset-assertions", reset_assertions, 0, 0, "(reset-assertions)"},
};

const char *script_command_name(uint32_t index) {
    return index < LENGTH(commands) ? commands[index].name : NULL;
}

bool script_run(struct script *script, Sexp command) {
    arena_release(&script->store.scratch, (struct arena_mark){0});
    EACH (i, LENGTH(commands)) {
        if (!sexp_starts(command, commands[i].name)) continue;
        sexp_list(script->signature.guard, command, commands[i].least + 1, commands[i].most + 1,
                  commands[i].usage);
        commands[i].run(script, command);
        return true;
    }
    return false;
}

bool is_check_command(Sexp command) {
    return (command->count == 1 && sexp_starts(command, "check-sat")) ||
           (command->count == 2 && sexp_starts(command, "check-sat-assuming"));
}

Terms script_assumptions(struct script *script, Sexp command) {
    Terms literals = {0};
    if (command->count < 2) return literals;
    Sexp items =
        sexp_list(script->signature.guard, &command->items[1], 0, UINT32_MAX, "a list of literals");
    EACH (i, command->items[1].count)
        PUSH(&script->store.scratch, literals,
             elaborate_of_sort(&script->elaborator, &items[i], script->signature.boolean));
    return literals;
}
