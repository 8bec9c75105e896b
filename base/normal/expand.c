/* expand.c: from lowered formulas to disjunctions of symbolic heaps. */
#include "base/normal/expand.h"

/* A product of disjunctions is multiplied out up to this size. Past it, they get names. */
enum { WIDEST_PRODUCT = 8, DEEPEST_GUARD = 16 };

static struct arena *scratch(const struct expander *expander) { return &expander->store->scratch; }

static Disjuncts only(struct expander *expander, Term item) {
    struct disjunct disjunct = {.owns_heap = item && term_is_spatial(item)};
    if (item && item != expander->store->emp) PUSH(scratch(expander), disjunct.items, item);
    return (Disjuncts){COPY(scratch(expander), &disjunct, 1), 1, 1};
}

static Term signed_formula(struct expander *expander, Term formula, bool positive) {
    return positive ? formula : formula_not(expander->store, formula);
}

static Disjuncts named(struct expander *expander, enum predicate_kind kind, Term formula,
                       bool positive) {
    if (formula->flags & HAS_UNSPECIFIED)
        guard_stop(expander->store->guard, STOP_UNSUPPORTED,
                   "a selector under a quantifier or a spatial operator that is negated");
    return only(expander, system_name_formula(expander->system, kind,
                                              signed_formula(expander, formula, positive)));
}

static bool is_contradictory(struct expander *expander, const struct disjunct *disjunct) {
    struct arena_mark mark = arena_mark(scratch(expander));
    Terms items = disjunct->items;
    bool contradictory = !items_simplify(expander->store, &items, 0, expander->next_variable);
    EACH (i, contradictory ? 0 : items.count)
        contradictory |= is_literal(items.at[i]) &&
                         terms_contain(&items, literal_negate(expander->store, items.at[i]));
    arena_release(scratch(expander), mark);
    return contradictory;
}

static void absorb(struct expander *expander, struct disjunct *into, const struct disjunct *part) {
    EACH (i, part->items.count) PUSH(scratch(expander), into->items, part->items.at[i]);
    into->owns_heap |= part->owns_heap;
}

static void multiply(struct expander *expander, Disjuncts *sofar, const Disjuncts *factor) {
    if (factor->count == 1) {
        EACH (i, sofar->count) absorb(expander, &sofar->at[i], &factor->at[0]);
        return;
    }
    Disjuncts product = {0};
    EACH (i, sofar->count)
        EACH (j, factor->count) {
            guard_poll(expander->store->guard);
            struct disjunct both = {0};
            absorb(expander, &both, &sofar->at[i]);
            absorb(expander, &both, &factor->at[j]);
            if (!is_contradictory(expander, &both)) PUSH(scratch(expander), product, both);
        }
    *sofar = product;
}

/* The number of disjuncts that expanding would give if nothing got a name, or more than the limit.
 * Each visit costs fuel, so that shared subformulas cannot make this slow. */
static uint32_t width(Term t, bool positive, uint32_t *fuel) {
    if (!*fuel) return WIDEST_PRODUCT + 1;
    --*fuel;
    switch (t->op) {
    case OP_NOT: return width(t->args[0], !positive, fuel);
    case OP_EXISTS: return positive ? width(term_body(t), true, fuel) : 1;
    case OP_WHERE: return width(t->args[0], true, fuel) * width(t->args[1], positive, fuel);
    case OP_ITE:
        return width(t->args[0], true, fuel) * width(t->args[1], positive, fuel) +
               width(t->args[0], false, fuel) * width(t->args[2], positive, fuel);
    case OP_SEP:
    case OP_AND:
    case OP_OR: break;
    default: return 1;
    }
    if (t->op == OP_SEP && !positive) return 1;
    bool is_sum = (t->op == OP_OR) == positive;
    uint32_t total = !is_sum;
    for (uint32_t i = 0; i < t->count && total <= WIDEST_PRODUCT; i++) {
        uint32_t part = width(t->args[i], positive, fuel);
        total = is_sum ? total + part : total * part;
    }
    return total <= WIDEST_PRODUCT ? total : WIDEST_PRODUCT + 1;
}

static bool is_conjunction(Term t, bool positive) { return t->op == (positive ? OP_AND : OP_OR); }

/* A selector's guard must stay in sight of it, so a formula with selectors never gets a name. */
static Disjuncts expand_factor(struct expander *expander, Term t, bool positive, uint32_t times) {
    uint32_t fuel = 256;
    while (t->op == OP_NOT) {
        t = t->args[0];
        positive = !positive;
    }
    bool branches =
        t->op == OP_ITE || t->op == OP_WHERE || t->op == OP_EXISTS || is_conjunction(t, !positive);
    if (!branches || (t->flags & HAS_UNSPECIFIED)) return expand(expander, t, positive);
    uint32_t own = width(t, positive, &fuel);
    if (own == 1 || own * times <= WIDEST_PRODUCT) return expand(expander, t, positive);
    return named(expander, PREDICATE_AUXILIARY, t, positive);
}

static void conjoin(struct expander *expander, Disjuncts *sofar, Term operand, bool positive,
                    struct table *seen) {
    guard_poll(expander->store->guard);
    if (operand->op == OP_NOT) {
        conjoin(expander, sofar, operand->args[0], !positive, seen);
    } else if (positive && (is_literal(operand) || operand->op == OP_CALL)) {
        struct disjunct item = {{&operand, 1, 1}, term_is_spatial(operand)};
        EACH (i, sofar->count) absorb(expander, &sofar->at[i], &item);
    } else if (!table_add(scratch(expander), seen, table_key(operand->id, positive))) {
        return;
    } else if (operand->op == OP_WHERE) {
        conjoin(expander, sofar, operand->args[0], true, seen);
        conjoin(expander, sofar, operand->args[1], positive, seen);
    } else if (is_conjunction(operand, positive) && !term_is_spatial(operand)) {
        EACH (i, operand->count) conjoin(expander, sofar, operand->args[i], positive, seen);
    } else {
        Disjuncts factor = expand_factor(expander, operand, positive, sofar->count);
        multiply(expander, sofar, &factor);
    }
}

void expand_conjoin(struct expander *expander, Disjuncts *sofar, Term operand, bool positive) {
    conjoin(expander, sofar, operand, positive, &(struct table){0});
}

static Disjuncts conjunction(struct expander *expander, Term t, bool positive) {
    uint32_t heaps = 0;
    EACH (i, t->count) heaps += term_is_spatial(t->args[i]);
    if (heaps > 1) return named(expander, PREDICATE_OPAQUE, t, positive);
    Disjuncts result = only(expander, NULL);
    struct table seen = {0};
    EACH (i, t->count) conjoin(expander, &result, t->args[i], positive, &seen);
    return result;
}

static Disjuncts separation(struct expander *expander, Term t) {
    Disjuncts result = only(expander, expander->store->emp);
    EACH (i, t->count) {
        Disjuncts factor = expand_factor(expander, t->args[i], true, result.count);
        EACH (j, factor.count)
            if (!factor.at[j].owns_heap)
                PUSH(scratch(expander), factor.at[j].items, expander->store->any);
        multiply(expander, &result, &factor);
    }
    return result;
}

static void unite(struct expander *expander, Disjuncts *into, Disjuncts more) {
    EACH (i, more.count) PUSH(scratch(expander), *into, more.at[i]);
}

/* For a Boolean combination of tests on datatypes, the most selectors that one test needs, plus 1.
 * For any other formula, 0. */
static uint32_t guard_rank(Term t, uint32_t depth) {
    if (is_literal(t)) return sort_is_datatype(t->args[0]->sort);
    if (depth > DEEPEST_GUARD || (t->flags & (HAS_CALL | HAS_HEAP | HAS_QUANTIFIER))) return 0;
    if (t->op == OP_WHERE) {
        uint32_t rank = guard_rank(t->args[1], depth + 1);
        for (Term d = t->args[0]; rank && d->op == OP_AND; d = d->args[0]) rank++;
        return rank;
    }
    uint32_t rank = 0;
    EACH (i, t->count) {
        uint32_t part = guard_rank(t->args[i], depth + 1);
        if (!part) return 0;
        if (part > rank) rank = part;
    }
    return rank;
}

/* Reads `a or b` as `a or (not a and b)` where `a` may guard a selector in `b`. */
static Disjuncts guarded_disjunction(struct expander *expander, Term t, bool positive) {
    uint32_t *ranks = NEW(scratch(expander), uint32_t, t->count);
    EACH (i, t->count) ranks[i] = guard_rank(t->args[i], 0) - 1;
    Disjuncts result = {0};
    EACH (i, t->count) {
        Disjuncts part = only(expander, NULL);
        struct table seen = {0};
        EACH (j, t->args[i]->flags & HAS_UNSPECIFIED ? t->count : 0)
            if (ranks[j] < ranks[i] || (ranks[j] == ranks[i] && j < i && ranks[j] != UINT32_MAX))
                conjoin(expander, &part, t->args[j], !positive, &seen);
        conjoin(expander, &part, t->args[i], positive, &seen);
        unite(expander, &result, part);
    }
    return result;
}

static Disjuncts conditional(struct expander *expander, Term t, bool positive) {
    Disjuncts result = {0};
    EACH (branch, 2) {
        Disjuncts part = only(expander, NULL);
        struct table seen = {0};
        conjoin(expander, &part, t->args[0], !branch, &seen);
        conjoin(expander, &part, t->args[1 + branch], positive, &seen);
        unite(expander, &result, part);
    }
    return result;
}

static Disjuncts some_cell(struct expander *expander) {
    struct store *store = expander->store;
    Disjuncts result = {0};
    EACH (i, store->signature->locations.count) {
        Sort location = store->signature->locations.at[i];
        Term address = term_variable(store, location, expander->next_variable++);
        Term data = term_variable(store, location->data, expander->next_variable++);
        Disjuncts cell = only(expander, term_binary(store, OP_PTO, address, data));
        PUSH(scratch(expander), cell.at[0].items, store->any);
        unite(expander, &result, cell);
    }
    return result;
}

static Disjuncts negated_atom(struct expander *expander, Term t) {
    if (t == expander->store->emp) return some_cell(expander);
    if (t->op == OP_UNSPECIFIED) return only(expander, t);
    if (t->op != OP_CALL || t->predicate->spatial || !t->predicate->symbol->structural)
        return named(expander, PREDICATE_OPAQUE, t, false);
    struct predicate *complement = system_complement(expander->system, t->predicate->symbol);
    return only(expander, predicate_call(expander->store, complement, t->args));
}

static Disjuncts expand_in(struct expander *expander, Term t, bool positive, bool whole) {
    struct store *store = expander->store;
    guard_poll(store->guard);
    if (term_is_value(t) || is_literal(t)) {
        t = signed_formula(expander, t, positive);
        return t == store->falsity ? (Disjuncts){0} : only(expander, t == store->truth ? NULL : t);
    }
    Disjuncts result = {0};
    switch (t->op) {
    case OP_NOT: return expand_in(expander, t->args[0], !positive, whole);
    case OP_ITE: return conditional(expander, t, positive);
    case OP_WHERE:
        result = only(expander, NULL);
        expand_conjoin(expander, &result, t, positive);
        return result;
    case OP_AND:
    case OP_OR:
        if (is_conjunction(t, positive)) return conjunction(expander, t, positive);
        if (t->flags & HAS_UNSPECIFIED) return guarded_disjunction(expander, t, positive);
        EACH (i, t->count)
            unite(expander, &result, expand_in(expander, t->args[i], positive, whole));
        return result;
    case OP_WAND: return named(expander, PREDICATE_OPAQUE, t, positive);
    default: break;
    }
    if (!positive) return negated_atom(expander, t);
    if (t->op == OP_SEP) return separation(expander, t);
    if (t->op != OP_EXISTS) return only(expander, t);
    if (whole) return expand_in(expander, term_body(t), true, true);
    uint32_t first = expander->next_variable;
    expander->next_variable += t->count - 1;
    return expand(expander,
                  rename_variables(store, term_body(t), t->args, t->count - 1, first, true), true);
}

Disjuncts expand(struct expander *expander, Term formula, bool positive) {
    return expand_in(expander, formula, positive, false);
}

Disjuncts expand_whole(struct expander *expander, Term formula, bool positive) {
    return expand_in(expander, formula, positive, true);
}

Disjuncts expand_weakened(struct expander *expander, Term formula) {
    Disjuncts result = only(expander, NULL);
    Term heap = NULL;
    EACH (i, formula->op == OP_AND ? formula->count : 0) {
        Term part = formula->args[i];
        if (!term_is_spatial(part)) expand_conjoin(expander, &result, part, true);
        else if (!heap || heap->op == OP_NOT) heap = part;
    }
    if (heap) expand_conjoin(expander, &result, heap, true);
    return result;
}

bool expand_finish(struct expander *expander, struct disjunct disjunct, bool spatial,
                   uint32_t first_free, Terms *items) {
    struct store *store = expander->store;
    *items = disjunct.items;
    if (spatial && !disjunct.owns_heap) PUSH(scratch(expander), *items, store->any);
    if (!items_simplify(store, items, first_free, expander->next_variable)) return false;
    EACH (i, items->count) {
        if (items->at[i]->op != OP_UNSPECIFIED) continue;
        if (is_contradictory(expander, &disjunct)) return false;
        guard_stop(store->guard, STOP_UNSUPPORTED,
                   "a selector of a bound variable may meet another constructor than its own");
    }
    return true;
}

Clauses expand_into_clauses(struct expander *expander, struct arena *arena,
                            const Disjuncts *disjuncts, const Terms *parameters, bool spatial) {
    Clauses clauses = {NEW(arena, struct clause, disjuncts->count), 0, disjuncts->count};
    EACH (i, disjuncts->count) {
        struct arena_mark mark = arena_mark(scratch(expander));
        Terms items;
        if (expand_finish(expander, disjuncts->at[i], spatial, parameters->count, &items))
            clauses.at[clauses.count++] =
                clause_make(expander->store, arena, parameters, &items, expander->next_variable);
        arena_release(scratch(expander), mark);
    }
    return clauses;
}
