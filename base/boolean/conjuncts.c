/* conjuncts.c: the top level of a query without quantifiers and predicates. */
#include "base/boolean/conjuncts.h"

static void flatten(struct store *store, Term t, bool positive, struct table *seen,
                    Terms *conjuncts) {
    if (!table_add(&store->scratch, seen, table_key(t->id, positive))) return;
    guard_poll(store->guard);
    if (t->op == OP_NOT) flatten(store, t->args[0], !positive, seen, conjuncts);
    else if (t->op == (positive ? OP_AND : OP_OR))
        EACH (i, t->count) flatten(store, t->args[i], positive, seen, conjuncts);
    else PUSH(&store->scratch, *conjuncts, positive ? t : formula_not(store, t));
}

struct solution {
    struct store *store;
    Term *values;
};

static Term solved(void *context, Term variable) {
    struct solution *solution = context;
    Term *value = &solution->values[variable->index];
    return *value ? *value = formula_map(solution->store, *value, solved, solution) : variable;
}

/* Only small values, so that substituting them makes nothing much larger. */
static bool solve(struct solution *solution, Term equation) {
    Term a = equation->args[0], b = equation->args[1];
    if (sort_is_int(a->sort)) {
        uint32_t width = linear_width(a);
        struct monomial last = linear_part(a, width - 1);
        if (width > 2 || last.unknown->op != OP_VARIABLE || number_abs(last.coefficient) != 1)
            return false;
        b = linear_combine(solution->store, last.unknown, -last.coefficient, a, 0);
        a = last.unknown;
    }
    if (a->op != OP_VARIABLE) return false;
    EACH (i, b->op == OP_CONSTRUCT ? b->count : 0)
        if (b->args[i] == a || (b->args[i]->count && sort_is_datatype(b->args[i]->sort)))
            return false;
    solution->values[a->index] = b;
    return true;
}

Terms conjuncts_of(struct store *store, const struct query *query) {
    Terms conjuncts = {0};
    flatten(store, query->formula, true, &(struct table){0}, &conjuncts);
    struct solution solution = {store, NEW(&store->scratch, Term, query->variable_count)};
    Terms defining = {0}, others = {0};
    EACH (i, conjuncts.count) {
        Term t = conjuncts.at[i];
        if (t->op == OP_EQUAL) t = formula_map(store, t, solved, &solution);
        if (t->op == OP_EQUAL && solve(&solution, t)) PUSH(&store->scratch, defining, t);
        else PUSH(&store->scratch, others, t);
    }
    Term rest =
        formula_map(store, term_tuple(store, 0, others.at, others.count), solved, &solution);
    EACH (i, rest->count) PUSH(&store->scratch, defining, rest->args[i]);
    return defining;
}

struct comparison {
    struct store *store;
    struct table known;
};

static bool implies(struct comparison *comparison, Term a, Term b);

/* Kuhn's augmenting path: finds operand `i` of `a` a partner in `b`. */
static bool find_partner(struct comparison *comparison, Term a, Term b, uint32_t i,
                         uint32_t *partners, bool *tried) {
    EACH (j, b->count) {
        if (tried[j] || !implies(comparison, a->args[i], b->args[j])) continue;
        tried[j] = true;
        if (partners[j] && !find_partner(comparison, a, b, partners[j] - 1, partners, tried))
            continue;
        partners[j] = i + 1;
        return true;
    }
    return false;
}

static bool operands_pair_up(struct comparison *comparison, Term a, Term b) {
    struct arena *scratch = &comparison->store->scratch;
    uint32_t *partners = NEW(scratch, uint32_t, b->count);
    /* Cells go first, since they tell most pairs apart at once. */
    EACH (others, 2)
        EACH (i, a->count)
            if ((a->args[i]->op != OP_PTO) == others &&
                !find_partner(comparison, a, b, i, partners, NEW(scratch, bool, b->count)))
                return false;
    return true;
}

static bool compare(struct comparison *comparison, Term a, Term b) {
    if (a->op == OP_OR || b->op == OP_AND) {
        Term all = a->op == OP_OR ? a : b;
        EACH (i, all->count)
            if (!implies(comparison, all == a ? a->args[i] : a, all == a ? b : b->args[i]))
                return false;
        return true;
    }
    EACH (i, b->op == OP_OR ? b->count : 0)
        if (implies(comparison, a, b->args[i])) return true;
    EACH (i, a->op == OP_AND ? a->count : 0)
        if (implies(comparison, a->args[i], b)) return true;
    if (a->op != b->op || a->count != b->count) return false;
    if (a->op == OP_SEP) return operands_pair_up(comparison, a, b);
    if (a->op != OP_NOT && a->op != OP_WAND) return false;
    return implies(comparison, b->args[0], a->args[0]) &&
           (a->op == OP_NOT || implies(comparison, a->args[1], b->args[1]));
}

static bool implies(struct comparison *comparison, Term a, Term b) {
    struct store *store = comparison->store;
    if (a == b || a == store->falsity || b == store->truth) return true;
    if (a->op != b->op && a->op != OP_AND && a->op != OP_OR && b->op != OP_AND && b->op != OP_OR)
        return false;
    Term known = table_get(&comparison->known, table_key(a->id, b->id));
    if (known) return known == store->truth;
    guard_poll(store->guard);
    bool holds = compare(comparison, a, b);
    table_put(&store->scratch, &comparison->known, table_key(a->id, b->id),
              term_bool(store, holds));
    return holds;
}

bool contradicts_by_shape(struct store *store, Term premise, const Terms *conjuncts) {
    struct arena_mark mark = arena_mark(&store->scratch);
    Terms denied = {0};
    EACH (i, conjuncts->count)
        if (conjuncts->at[i]->op == OP_NOT)
            PUSH(&store->scratch, denied, conjuncts->at[i]->args[0]);
    bool holds = implies(&(struct comparison){.store = store}, premise,
                         formula_join(store, OP_OR, denied.at, denied.count));
    arena_release(&store->scratch, mark);
    return holds;
}
