/* formula.c: building lowered formulas, with the simplifications that need no search. */
#include "base/formula.h"

#include <assert.h>

/* Up to this many operands or visits, a table costs more than it saves. */
enum { FEW = 24 };

Term literal_of_sum(struct store *store, enum op op, struct linear *sum) {
    struct numbers *numbers = &store->signature->numbers;
    if (!sum->parts.count) {
        if (op == OP_NONNEGATIVE) return term_bool(store, sum->constant >= 0);
        return term_bool(store, !sum->constant == (op == OP_EQUAL));
    }
    Number divisor = 0;
    for (uint32_t i = 0; i < sum->parts.count && divisor != 1; i++)
        divisor = number_gcd(numbers, sum->parts.at[i].coefficient, divisor);
    if (op != OP_NONNEGATIVE) {
        if (divisor != 1 && number_mod(numbers, sum->constant, divisor))
            return term_bool(store, op == OP_DISTINCT);
        if (sum->parts.at[0].coefficient < 0) divisor = -divisor;
    }
    if (divisor != 1) {
        EACH (i, sum->parts.count)
            sum->parts.at[i].coefficient =
                number_div(numbers, sum->parts.at[i].coefficient, divisor);
        sum->constant = number_div(numbers, sum->constant, divisor);
    }
    return term_formula(store, op, (Term[]){linear_term(store, sum), store->zero},
                        op == OP_NONNEGATIVE ? 1 : 2);
}

static bool clash(Term a, Term b) {
    if (term_is_value(a) && term_is_value(b)) return a != b;
    return a->op == OP_CONSTRUCT && b->op == OP_CONSTRUCT && a->symbol != b->symbol;
}

Term literal_compare(struct store *store, enum op op, Term a, Term b) {
    if (sort_is_int(a->sort)) {
        struct arena_mark mark = arena_mark(&store->scratch);
        struct linear sum = {0};
        linear_add(store, &sum, a, 1);
        linear_add(store, &sum, b, -1);
        Term result = literal_of_sum(store, op, &sum);
        arena_release(&store->scratch, mark);
        return result;
    }
    if (a == b || clash(a, b)) return term_bool(store, (a == b) == (op == OP_EQUAL));
    if (b->op == OP_VARIABLE && (a->op != OP_VARIABLE || b->index < a->index))
        return literal_compare(store, op, b, a);
    if (op == OP_DISTINCT && sort_is_bool(b->sort) && term_is_value(b))
        return term_binary(store, OP_EQUAL, a, term_bool(store, b == store->falsity));
    return term_binary(store, op, a, b);
}

Term literal_negate(struct store *store, Term literal) {
    if (term_is_value(literal)) return term_bool(store, literal == store->falsity);
    assert(is_literal(literal));
    if (literal->op == OP_NONNEGATIVE)
        return literal_compare(store, OP_NONNEGATIVE, term_number(store, -1), literal->args[0]);
    return literal_compare(store, literal->op == OP_EQUAL ? OP_DISTINCT : OP_EQUAL,
                           literal->args[0], literal->args[1]);
}

Term formula_equal(struct store *store, Term a, Term b) {
    if (a == b || a->op != OP_CONSTRUCT || b->op != OP_CONSTRUCT || clash(a, b))
        return literal_compare(store, OP_EQUAL, a, b);
    guard_poll(store->guard);
    struct arena_mark mark = arena_mark(&store->scratch);
    Term *fields = NEW(&store->scratch, Term, a->count);
    EACH (i, a->count) fields[i] = formula_equal(store, a->args[i], b->args[i]);
    Term result = formula_join(store, OP_AND, fields, a->count);
    arena_release(&store->scratch, mark);
    return result;
}

Term formula_not(struct store *store, Term a) {
    if (term_is_value(a) || is_literal(a)) return literal_negate(store, a);
    return a->op == OP_NOT ? a->args[0] : term_unary(store, OP_NOT, a);
}

Term formula_join(struct store *store, enum op op, const Term *operands, uint32_t count) {
    Term neutral = term_bool(store, op == OP_AND), absorbing = term_bool(store, op != OP_AND);
    if (term_find(operands, count, absorbing) < count) return absorbing;
    struct arena_mark mark = arena_mark(&store->scratch);
    Term *kept = arena_take(&store->scratch, count * sizeof *kept);
    uint32_t kept_count = 0;
    struct table seen = {0};
    EACH (i, count) {
        Term t = operands[i];
        if (t == neutral) continue;
        if (count <= FEW ? term_find(kept, kept_count, t) == kept_count
                         : table_add(&store->scratch, &seen, t->id))
            kept[kept_count++] = t;
    }
    Term result = kept_count > 1 ? term_formula(store, op, kept, kept_count)
                  : kept_count   ? kept[0]
                                 : neutral;
    arena_release(&store->scratch, mark);
    return result;
}

Term formula_ite(struct store *store, Term condition, Term then, Term otherwise) {
    if (term_is_value(condition)) return condition == store->truth ? then : otherwise;
    if (then == otherwise) return then;
    if (!term_is_spatial(condition))
        return term_formula(store, OP_ITE, (Term[]){condition, then, otherwise}, 3);
    Term first = formula_and(store, condition, then);
    return formula_or(store, first, formula_and(store, formula_not(store, condition), otherwise));
}

static Term rebuild_sum(struct store *store, Term t, const Term *args) {
    struct arena_mark mark = arena_mark(&store->scratch);
    struct linear sum = {.constant = t->op == OP_SUM ? t->number : 0};
    EACH (i, t->count) linear_add(store, &sum, args[i], t->op == OP_SUM ? 1 : t->number);
    Term result = linear_term(store, &sum);
    arena_release(&store->scratch, mark);
    return result;
}

Term formula_rebuild(struct store *store, Term t, const Term *args) {
    switch (t->op) {
    case OP_SUM:
    case OP_SCALE: return rebuild_sum(store, t, args);
    case OP_EQUAL:
    case OP_DISTINCT: return literal_compare(store, t->op, args[0], args[1]);
    case OP_NONNEGATIVE: return literal_compare(store, t->op, args[0], store->zero);
    case OP_NOT: return formula_not(store, args[0]);
    case OP_ITE: return formula_ite(store, args[0], args[1], args[2]);
    case OP_AND:
    case OP_OR: return formula_join(store, t->op, args, t->count);
    default: return term_with(store, t, args);
    }
}

struct mapping {
    struct store *store;
    variable_map map;
    void *context;
    uint32_t visits;
    struct table done;
};

static Term map_term(struct mapping *mapping, Term t) {
    struct store *store = mapping->store;
    if (!(t->flags & HAS_VARIABLE)) return t;
    if (t->op == OP_VARIABLE) return mapping->map(mapping->context, t);
    Term result = table_get(&mapping->done, t->id);
    if (result) return result;
    guard_poll(store->guard);
    Term *args = arena_take(&store->scratch, t->count * sizeof *args);
    bool changed = false;
    EACH (i, t->count) {
        args[i] = map_term(mapping, t->args[i]);
        changed |= args[i] != t->args[i];
    }
    result = changed ? formula_rebuild(store, t, args) : t;
    if (++mapping->visits > FEW) table_put(&store->scratch, &mapping->done, t->id, result);
    return result;
}

Term formula_map(struct store *store, Term t, variable_map map, void *context) {
    struct arena_mark mark = arena_mark(&store->scratch);
    Term result = map_term(&(struct mapping){store, map, context, 0, {0}}, t);
    arena_release(&store->scratch, mark);
    return result;
}

static Term look_up(void *values, Term variable) {
    Term value = ((const Term *)values)[variable->index];
    return value ? value : variable;
}

Term formula_substitute(struct store *store, Term t, const Term *values) {
    return formula_map(store, t, look_up, (void *)values);
}
