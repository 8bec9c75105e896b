/* linear.c: integer terms in a canonical form. */
#include "base/linear.h"

#include <assert.h>

/* The order never looks at term ids, which differ between the solver and the checker. */
static uint64_t rank(Term unknown) { return unknown->op == OP_NIL ? 0 : unknown->index + 1ULL; }

static void add_unknown(struct store *store, struct linear *sum, Term unknown, Number factor) {
    assert(unknown->op == OP_VARIABLE || unknown->op == OP_NIL);
    uint32_t at = sum->parts.count;
    while (at && rank(sum->parts.at[at - 1].unknown) > rank(unknown)) at--;
    if (at && sum->parts.at[at - 1].unknown == unknown) {
        struct monomial *part = &sum->parts.at[at - 1];
        part->coefficient = number_add(&store->signature->numbers, part->coefficient, factor);
        if (!part->coefficient) memmove(part, part + 1, (sum->parts.count-- - at) * sizeof *part);
        return;
    }
    PUSH(&store->scratch, sum->parts, (struct monomial){0});
    for (uint32_t i = sum->parts.count - 1; i > at; i--) sum->parts.at[i] = sum->parts.at[i - 1];
    sum->parts.at[at] = (struct monomial){unknown, factor};
}

void linear_add(struct store *store, struct linear *sum, Term t, Number factor) {
    struct numbers *numbers = &store->signature->numbers;
    if (!factor) return;
    if (t->op == OP_SCALE) {
        linear_add(store, sum, t->args[0], number_multiply(numbers, factor, t->number));
    } else if (t->op == OP_SUM || t->op == OP_NUMBER) {
        sum->constant =
            number_add(numbers, sum->constant, number_multiply(numbers, t->number, factor));
        EACH (i, t->count) linear_add(store, sum, t->args[i], factor);
    } else {
        add_unknown(store, sum, t, factor);
    }
}

static Term monomial_term(struct store *store, struct monomial part) {
    if (part.coefficient == 1) return part.unknown;
    return term_make(store, OP_SCALE, part.unknown->sort, (uint64_t)part.coefficient, &part.unknown,
                     1);
}

Term linear_term(struct store *store, const struct linear *sum) {
    if (!sum->parts.count) return term_number(store, sum->constant);
    if (sum->parts.count == 1 && !sum->constant) return monomial_term(store, sum->parts.at[0]);
    struct arena_mark mark = arena_mark(&store->scratch);
    Term *parts = NEW(&store->scratch, Term, sum->parts.count);
    EACH (i, sum->parts.count) parts[i] = monomial_term(store, sum->parts.at[i]);
    Term result = term_make(store, OP_SUM, store->signature->integer, (uint64_t)sum->constant,
                            parts, sum->parts.count);
    arena_release(&store->scratch, mark);
    return result;
}

Term linear_combine(struct store *store, Term a, Number factor, Term b, Number constant) {
    struct arena_mark mark = arena_mark(&store->scratch);
    struct linear sum = {.constant = constant};
    linear_add(store, &sum, a, 1);
    linear_add(store, &sum, b, factor);
    Term result = linear_term(store, &sum);
    arena_release(&store->scratch, mark);
    return result;
}

Term linear_solve(struct store *store, const struct linear *sum, uint32_t at) {
    struct monomial part = sum->parts.at[at];
    assert(number_abs(part.coefficient) == 1);
    return linear_combine(store, part.unknown, -part.coefficient, linear_term(store, sum), 0);
}
