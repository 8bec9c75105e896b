/* declare_functions.c: the commands that introduce constants and functions. */
#include "base/recursion.h"
#include "parser/script.h"

static void declare(struct script *script, Sexp s, const Sort *domain, uint32_t arity, Sexp range) {
    struct name *name = elaborate_fresh_name(&script->elaborator, s);
    struct symbol *symbol = symbol_create(&script->signature, SYMBOL_DECLARED, name, domain, arity,
                                          elaborate_sort(&script->elaborator, range));
    symbol->flags = HAS_DECLARED;
    name->symbol = symbol;
}

void declare_const(struct script *script, Sexp command) {
    declare(script, &command->items[1], NULL, 0, &command->items[2]);
}

void declare_fun(struct script *script, Sexp command) {
    Sexp list = &command->items[2];
    Sexp sorts = sexp_list(script->signature.guard, list, 0, UINT32_MAX, "a list of sorts");
    Sort *domain = NEW(&script->store.scratch, Sort, list->count);
    EACH (i, list->count) domain[i] = elaborate_sort(&script->elaborator, &sorts[i]);
    declare(script, &command->items[1], domain, list->count, &command->items[3]);
}

/* The symbol for NAME ((NAME SORT) ...) SORT, still without a body and with its name unbound. */
static struct symbol *introduce(struct script *script, enum symbol_kind kind, Sexp head) {
    struct elaborator *elaborator = &script->elaborator;
    struct name *name = elaborate_fresh_name(elaborator, &head[0]);
    uint32_t arity = head[1].count;
    Term *parameters = elaborate_variables(elaborator, &head[1]);
    elaborator_unbind(elaborator, 0);
    elaborator->level = 0;
    Sort *domain = NEW(&script->store.scratch, Sort, arity);
    EACH (i, arity) domain[i] = parameters[i]->sort;
    Sort range = elaborate_sort(elaborator, &head[2]);
    struct symbol *symbol = symbol_create(&script->signature, kind, name, domain, arity, range);
    symbol->parameters = COPY(&script->signature.arena, parameters, arity);
    return symbol;
}

static void read_body(struct script *script, struct symbol *symbol, Sexp body) {
    struct elaborator *elaborator = &script->elaborator;
    EACH (i, symbol->arity)
        elaborator_bind(elaborator, script->signature.names.all.at[symbol->parameters[i]->name],
                        symbol->parameters[i]);
    elaborator->level = symbol->arity;
    symbol->body = elaborate_of_sort(elaborator, body, symbol->sort);
    elaborator_unbind(elaborator, 0);
    elaborator->level = 0;
}

static void define_macro(struct script *script, Sexp head, Sexp body) {
    struct symbol *symbol = introduce(script, SYMBOL_MACRO, head);
    read_body(script, symbol, body);
    symbol->flags = symbol->body->flags & ~HAS_VARIABLE;
    elaborate_fresh_name(&script->elaborator, head)->symbol = symbol;
}

void define_fun(struct script *script, Sexp command) {
    define_macro(script, &command->items[1], &command->items[4]);
}

void define_const(struct script *script, Sexp command) {
    struct sexp head[] = {command->items[1], {.kind = TOKEN_OPEN}, command->items[2]};
    define_macro(script, head, &command->items[3]);
}

/* The flags of a call are fixed when its term is made, before the body that it calls is read. So
 * they are taken from the words of the body, which errs on the side of more. */
static unsigned flags_in_words(struct guard *guard, Sexp s) {
    unsigned flags = 0;
    if (sexp_is_list(s)) guard_poll(guard);
    EACH (i, s->count) flags |= flags_in_words(guard, &s->items[i]);
    if (!sexp_is_symbol(s)) return flags;
    if (s->name->symbol) flags = s->name->symbol->flags & (HAS_HEAP | HAS_CELL | HAS_DECLARED);
    enum word word = sexp_word(s);
    if (word >= WORD_PTO && word <= WORD_SEP_EMP) flags |= HAS_HEAP;
    return word == WORD_PTO ? flags | HAS_CELL : flags;
}

static void define_group(struct script *script, uint32_t first, Sexp bodies, uint32_t count) {
    struct signature *signature = &script->signature;
    unsigned kept = signature->locations.count ? ~0U : HAS_DECLARED;
    for (bool changed = true; changed;) {
        changed = false;
        EACH (i, count) {
            struct symbol *symbol = signature->symbols.at[first + i];
            unsigned flags = symbol->flags | (flags_in_words(signature->guard, &bodies[i]) & kept);
            changed |= flags != symbol->flags && count > 1;
            symbol->flags = (uint16_t)flags;
        }
    }
    uint32_t first_term = script->store.terms.count;
    script->elaborator.defining = true;
    EACH (i, count) read_body(script, signature->symbols.at[first + i], &bodies[i]);
    script->elaborator.defining = false;
    recursion_analyse(&script->store, first, count, first_term);
}

static void introduce_inductive(struct script *script, Sexp head) {
    struct symbol *symbol = introduce(script, SYMBOL_INDUCTIVE, head);
    symbol->flags = HAS_CALL;
    symbol->name->symbol = symbol;
}

void define_fun_rec(struct script *script, Sexp command) {
    introduce_inductive(script, &command->items[1]);
    define_group(script, script->signature.symbols.count - 1, &command->items[4], 1);
}

void define_funs_rec(struct script *script, Sexp command) {
    struct guard *guard = script->signature.guard;
    uint32_t count = command->items[1].count;
    Sexp heads = sexp_list(guard, &command->items[1], 1, UINT32_MAX, "at least one function");
    Sexp bodies = sexp_list(guard, &command->items[2], count, count, "one body for each function");
    /* Reading a sort can make symbols. Doing that first leaves the group's ids consecutive. */
    EACH (i, count) {
        Sexp head = sexp_list(guard, &heads[i], 3, 3, "a name, its parameters and its sort");
        elaborate_variables(&script->elaborator, &head[1]);
        elaborator_recover(&script->elaborator);
        elaborate_sort(&script->elaborator, &head[2]);
    }
    uint32_t first = script->signature.symbols.count;
    EACH (i, count) introduce_inductive(script, heads[i].items);
    define_group(script, first, bodies, count);
}
