/* model.c: the values of a sort, and how far a formula can count. */
#include "base/model/model.h"

/* The number of values, or UINT32_MAX for that many or more. */
static uint32_t size_of(Sort sort);

static uint32_t constructor_size(Symbol constructor) {
    uint64_t size = 1;
    for (uint32_t i = 0; i < constructor->arity && size < UINT32_MAX; i++)
        size *= size_of(constructor->domain[i]);
    return size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
}

static uint32_t size_of(Sort sort) {
    uint64_t size = sort->finite ? 0 : UINT32_MAX;
    for (uint32_t c = 0; c < sort->constructors.count && size < UINT32_MAX; c++)
        size += constructor_size(sort->constructors.at[c]);
    return size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
}

/* Reads the number in the mixed radix of the fields; an infinite field takes all that is left. */
static Term constructed(struct store *store, Symbol constructor, uint32_t number) {
    struct arena_mark mark = arena_mark(&store->scratch);
    Term *fields = NEW(&store->scratch, Term, constructor->arity);
    EACH (i, constructor->arity) {
        uint32_t size = size_of(constructor->domain[i]);
        fields[i] = value_numbered(store, constructor->domain[i], number % size);
        number /= size;
    }
    Term value = term_apply(store, constructor, fields);
    arena_release(&store->scratch, mark);
    return value;
}

Term value_numbered(struct store *store, Sort sort, uint32_t number) {
    guard_poll(store->guard);
    if (sort_is_int(sort)) return term_number(store, number);
    if (!sort_is_datatype(sort)) return term_abstract(store, sort, number);
    /* Starting at the smallest constructor makes the number fall along every cycle of sorts. */
    uint32_t first = constructor_size(sort->smallest);
    if (number < first) return constructed(store, sort->smallest, number);
    number -= first;
    EACH (infinite, 2)
        EACH (c, sort->constructors.count) {
            Symbol constructor = sort->constructors.at[c];
            uint32_t size = constructor_size(constructor);
            if (constructor == sort->smallest || (size == UINT32_MAX) != infinite) continue;
            if (number < size) return constructed(store, constructor, number);
            number -= size;
        }
    return NULL;
}

uint32_t counting_bound(struct arena *arena, struct table *known, Term formula) {
    enum { TOO_MANY = 1 << 20 };
    if (!term_is_spatial(formula)) return 0;
    if (formula->op == OP_PTO || formula->op == OP_EMP) return 1;
    uint32_t bound = table_get_number(known, formula->id);
    if (bound) return bound - 1;
    guard_poll(arena->guard);
    if (formula->op == OP_APPLY) bound = counting_bound(arena, known, formula->symbol->body);
    for (uint32_t i = formula->op == OP_WAND; i < formula->count; i++) {
        uint32_t part = counting_bound(arena, known, formula->args[i]);
        bound = formula->op == OP_SEP ? bound + part : part > bound ? part : bound;
        if (bound > TOO_MANY)
            guard_stop(arena->guard, STOP_UNSUPPORTED, "the formula is too large");
    }
    table_put_number(arena, known, formula->id, bound + 1);
    return bound;
}
