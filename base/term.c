/* term.c: hash-consing. */
#include "base/term.h"

#include "base/clause.h"

#include <stdlib.h>

/* A place in the open-addressed index. With the hash here, a miss reads no term. */
struct place {
    uint32_t hash, number; /* The term's id plus 1, or 0 if the place is free. */
};

/* The first place from the hash's own that holds this number. */
static struct place *place_of(const struct store *store, uint32_t hash, uint32_t number) {
    uint32_t mask = store->place_count - 1, at = hash & mask;
    while (store->places[at].number != number) at = (at + 1) & mask;
    return &store->places[at];
}

/* Terms enter in order and leave newest first, so no search has to pass a freed place. */
static void enter(struct store *store, Term t) {
    *place_of(store, t->hash, 0) = (struct place){t->hash, t->id + 1};
}

static void rehash(struct store *store, uint32_t place_count) {
    enum { AHEAD = 16 };
    size_t size = place_count * sizeof *store->places;
    store->places = memset(guard_resize(store->guard, store->places, size), 0, size);
    store->place_count = place_count;
    EACH (i, store->terms.count) {
        if (i + AHEAD < store->terms.count)
            __builtin_prefetch(
                &store->places[store->terms.at[i + AHEAD]->hash & (place_count - 1)]);
        enter(store, store->terms.at[i]);
    }
}

void store_init(struct store *store, struct signature *signature) {
    struct guard *guard = signature->guard;
    *store = (struct store){guard, signature, .arena.guard = guard, .scratch.guard = guard};
    rehash(store, 256);
    store->falsity = term_apply(store, signature->boolean->constructors.at[false], NULL);
    store->truth = term_apply(store, signature->boolean->constructors.at[true], NULL);
    store->zero = term_number(store, 0);
    store->emp = term_formula(store, OP_EMP, NULL, 0);
    store->any = term_formula(store, OP_ANY, NULL, 0);
}

void store_free(struct store *store) {
    arena_free(&store->arena);
    arena_free(&store->scratch);
    free(store->terms.at);
    free(store->places);
}

struct store_mark store_mark(const struct store *store) {
    return (struct store_mark){arena_mark(&store->arena), store->terms.count};
}

void store_release(struct store *store, struct store_mark mark) {
    for (; store->terms.count > mark.count; store->terms.count--)
        place_of(store, LAST(store->terms)->hash, store->terms.count)->number = 0;
    arena_release(&store->arena, mark.arena);
}

static unsigned own_flags(Term t) {
    switch (t->op) {
    case OP_ABSTRACT: return HAS_ABSTRACT;
    case OP_NUMBER:
    case OP_CONSTRUCT:
    case OP_TUPLE: return 0;
    case OP_NIL: return sort_is_int(t->sort) ? HAS_OPERATOR : 0; /* Some integer, not yet known. */
    case OP_VARIABLE: return HAS_OPERATOR | HAS_VARIABLE;
    case OP_APPLY: return HAS_OPERATOR | t->symbol->flags;
    case OP_CALL: return HAS_OPERATOR | HAS_CALL | (t->predicate->spatial ? HAS_HEAP : 0);
    case OP_ITE:
    case OP_OR: return HAS_OPERATOR | HAS_CHOICE;
    case OP_EXISTS: return HAS_OPERATOR | HAS_QUANTIFIER;
    case OP_PTO: return HAS_OPERATOR | HAS_HEAP | HAS_CELL;
    case OP_EMP:
    case OP_ANY:
    case OP_SEP:
    case OP_WAND: return HAS_OPERATOR | HAS_HEAP;
    case OP_UNSPECIFIED: return HAS_OPERATOR | HAS_UNSPECIFIED;
    default: return HAS_OPERATOR;
    }
}

static bool has_arguments(Term t, const Term *args, uint32_t count) {
    if (t->count != count) return false;
    EACH (i, count)
        if (t->args[i] != args[i]) return false;
    return true;
}

Term term_make(struct store *store, enum op op, Sort sort, uint64_t payload, const Term *args,
               uint32_t count) {
    /* Neighbouring numbers and variables share a cache line. */
    uint64_t near = count ? 0 : payload & 7;
    uint64_t wide = (payload - near) * 0x9E3779B1U + (sort->id << 8 | op);
    EACH (i, count) wide = wide * 0x100000001B3U + args[i]->id;
    uint32_t hash = (uint32_t)(hash_mix(wide >> 32, wide) ^ near), mask = store->place_count - 1;
    for (uint32_t at = hash & mask; store->places[at].number; at = (at + 1) & mask) {
        if (store->places[at].hash != hash) continue;
        Term t = store->terms.at[store->places[at].number - 1];
        if (t->op == op && t->payload == payload && t->sort == sort &&
            has_arguments(t, args, count))
            return t;
    }

    if (store->terms.count > UINT32_MAX / 8)
        guard_stop(store->guard, STOP_MEMORY, "too many terms");
    if (store->terms.count > mask / 2) rehash(store, (mask < 1 << 18 ? 4 : 2) * store->place_count);
    struct term *t = arena_take(&store->arena, sizeof *t + count * sizeof *args);
    *t = (struct term){(uint8_t)op, 0, store->terms.count, count, hash, sort, {payload}};
    unsigned flags = own_flags(t);
    EACH (i, count) {
        t->args[i] = args[i];
        flags |= args[i]->flags;
    }
    t->flags = (uint16_t)flags;
    APPEND(store->guard, store->terms, t);
    enter(store, t);
    return t;
}

Term term_named_variable(struct store *store, Sort sort, uint32_t index, uint32_t name) {
    struct term layout = {.index = index, .name = name};
    return term_make(store, OP_VARIABLE, sort, layout.payload, NULL, 0);
}

Term term_number(struct store *store, Number number) {
    return term_make(store, OP_NUMBER, store->signature->integer, (uint64_t)number, NULL, 0);
}

Term term_nil(struct store *store, Sort sort) { return term_make(store, OP_NIL, sort, 0, NULL, 0); }

Term term_abstract(struct store *store, Sort sort, uint32_t index) {
    struct term layout = {.index = index, .name = 0};
    return term_make(store, OP_ABSTRACT, sort, layout.payload, NULL, 0);
}

Term term_apply(struct store *store, Symbol symbol, const Term *args) {
    enum op op = symbol->kind == SYMBOL_CONSTRUCTOR ? OP_CONSTRUCT : OP_APPLY;
    return term_make(store, op, symbol->sort, (uintptr_t)symbol, args, symbol->arity);
}

Term term_tuple(struct store *store, Number tag, const Term *args, uint32_t count) {
    return term_make(store, OP_TUPLE, store->signature->boolean, (uint64_t)tag, args, count);
}

void term_variables(struct store *store, Term t, struct table *seen, Terms *variables) {
    if (!(t->flags & HAS_VARIABLE) || !table_add(&store->scratch, seen, t->id)) return;
    guard_poll(store->guard);
    if (t->op == OP_VARIABLE) PUSH(&store->scratch, *variables, t);
    EACH (i, t->count) term_variables(store, t->args[i], seen, variables);
}

uint32_t term_find(const Term *items, uint32_t count, Term t) {
    uint32_t at = 0;
    while (at < count && items[at] != t) at++;
    return at;
}
