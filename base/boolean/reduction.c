/* reduction.c: from Boolean separation logic to pure formulas. */
#include "base/boolean/views.h"
#include "base/model/model.h"

enum { MOST_ADDRESSES = 4000 };

/* A strict formula holds only of cells at its own addresses. For a precise one, those addresses are
 * known in advance: its part of a heap is all the cells there. */
enum kind { LOOSE = 1, STRICT, PRECISE };

static enum kind kind_of(struct reduction *reduction, Term t) {
    if (t->op == OP_PTO || t->op == OP_EMP) return PRECISE;
    if (!term_is_spatial(t) || t->op == OP_NOT || t->op == OP_WAND) return LOOSE;
    enum kind kind = table_get_number(&reduction->kinds, t->id);
    if (kind) return kind;
    guard_poll(reduction->store->guard);
    kind = t->op == OP_AND ? LOOSE : t->op == OP_SEP ? PRECISE : STRICT;
    for (uint32_t i = t->op == OP_ITE; i < t->count; i++) {
        enum kind part = kind_of(reduction, t->args[i]);
        if (t->op == OP_AND ? part > kind : part < kind) kind = part;
    }
    table_put_number(reduction->arena, &reduction->kinds, t->id, kind);
    return kind;
}

static void add_footprint(struct reduction *reduction, Term precise, Term *mask) {
    guard_poll(reduction->store->guard);
    if (precise->op == OP_PTO) {
        uint32_t address = address_number(reduction, precise);
        EACH (i, address + 1)
            mask[i] = formula_or(reduction->store, mask[i], view_represents(reduction, i, address));
        return;
    }
    EACH (i, precise->count) {
        if (kind_of(reduction, precise->args[i]) != PRECISE) continue;
        add_footprint(reduction, precise->args[i], mask);
        if (precise->op == OP_AND) return;
    }
}

static Term *footprint(struct reduction *reduction, Term precise, struct view heap) {
    Term *mask = NEW(reduction->arena, Term, heap.bits->count);
    EACH (i, heap.bits->count) mask[i] = reduction->store->falsity;
    add_footprint(reduction, precise, mask);
    return mask;
}

static Term reduce(struct reduction *reduction, Term t, struct view heap, bool positive);

static Term signed_as(struct reduction *reduction, Term t, bool positive) {
    return positive ? t : formula_not(reduction->store, t);
}

static Term all_of(struct reduction *reduction, const Terms *parts, bool positive) {
    return formula_join(reduction->store, positive ? OP_AND : OP_OR, parts->at, parts->count);
}

static Term proxy_for(struct reduction *reduction, Term formula, struct view heap) {
    PUSH(reduction->arena, reduction->proxies,
         (struct proxy){reduction_proposition(reduction), formula, .heap = heap});
    Term proposition = LAST(reduction->proxies).proposition;
    table_put_number(reduction->arena, &reduction->proxy_numbers, proposition->id,
                     reduction->proxies.count);
    return proposition;
}

static void add_witnessed_split(struct reduction *reduction, const Terms *operands,
                                struct view heap, Terms *parts) {
    EACH (i, operands->count - 1) {
        Term *mask = NEW(reduction->arena, Term, heap.bits->count);
        EACH (j, heap.bits->count) mask[j] = reduction_proposition(reduction);
        PUSH(reduction->arena, *parts,
             reduce(reduction, operands->at[i], view_restrict(reduction, heap, mask, true), true));
        heap = view_restrict(reduction, heap, mask, false);
    }
    PUSH(reduction->arena, *parts, reduce(reduction, LAST(*operands), heap, true));
}

/* Precise operands take their parts without any guessing. */
static Term separation(struct reduction *reduction, Term t, struct view heap, bool positive) {
    struct store *store = reduction->store;
    Terms parts = {0}, open = {0};
    bool slack = false;
    EACH (i, t->count) {
        Term operand = t->args[i];
        if (!term_is_spatial(operand)) {
            PUSH(reduction->arena, parts, signed_as(reduction, operand, positive));
            slack = true;
        } else if (kind_of(reduction, operand) != PRECISE) {
            PUSH(reduction->arena, open, operand);
        } else {
            const Term *mask = footprint(reduction, operand, heap);
            PUSH(reduction->arena, parts,
                 operand->op == OP_PTO
                     ? signed_as(reduction, view_contains(reduction, heap, operand), positive)
                     : reduce(reduction, operand, view_restrict(reduction, heap, mask, true),
                              positive));
            heap = view_restrict(reduction, heap, mask, false);
        }
    }
    if (slack || !open.count) PUSH(reduction->arena, open, slack ? store->truth : store->emp);
    if (open.count == 1)
        PUSH(reduction->arena, parts, reduce(reduction, open.at[0], heap, positive));
    else if (positive) add_witnessed_split(reduction, &open, heap, &parts);
    else
        PUSH(reduction->arena, parts,
             proxy_for(reduction, term_formula(store, OP_SEP, open.at, open.count), heap));
    return all_of(reduction, &parts, positive);
}

static uint32_t anonymous_cells(struct reduction *reduction, Term must_hold, Term other) {
    if (kind_of(reduction, must_hold) != LOOSE) return 0;
    uint32_t a = counting_bound(reduction->arena, &reduction->bounds, must_hold);
    uint32_t b = counting_bound(reduction->arena, &reduction->bounds, other);
    return a > b ? a : b;
}

static Term magic_wand(struct reduction *reduction, Term t, struct view heap, bool positive) {
    struct store *store = reduction->store;
    Term added = t->args[0], possible;
    struct view extension;
    if (added->op == OP_PTO) {
        extension =
            view_cell(reduction, heap, address_number(reduction, added), added->args[1], &possible);
    } else if (positive) {
        return proxy_for(reduction, t, heap);
    } else {
        extension = view_arbitrary(reduction, heap, anonymous_cells(reduction, added, t->args[1]));
        possible = reduce(reduction, added, extension, true);
    }
    Term result = reduce(reduction, t->args[1], view_union(reduction, heap, extension), positive);
    return positive ? formula_or(store, formula_not(store, possible), result)
                    : formula_and(store, possible, result);
}

static Term connective(struct reduction *reduction, Term t, struct view heap, bool positive) {
    Terms parts = {0};
    for (uint32_t i = t->op == OP_ITE; i < t->count; i++)
        PUSH(reduction->arena, parts, reduce(reduction, t->args[i], heap, positive));
    if (t->op == OP_ITE) return formula_ite(reduction->store, t->args[0], parts.at[0], parts.at[1]);
    return all_of(reduction, &parts, positive == (t->op == OP_AND));
}

static Term reduce(struct reduction *reduction, Term t, struct view heap, bool positive) {
    if (!term_is_spatial(t)) return signed_as(reduction, t, positive);
    if (t->op == OP_NOT) return reduce(reduction, t->args[0], heap, !positive);
    if (t->op == OP_EMP) return signed_as(reduction, view_is_empty(reduction, heap), positive);
    uint64_t key = table_key(t->id, heap.bits->id << 1 | positive);
    Term result = table_get(&reduction->reduced, key);
    if (result) return result;
    guard_poll(reduction->store->guard);
    if (t->op == OP_PTO)
        result = separation(reduction, term_unary(reduction->store, OP_SEP, t), heap, positive);
    else if (t->op == OP_SEP) result = separation(reduction, t, heap, positive);
    else if (t->op == OP_WAND) result = magic_wand(reduction, t, heap, positive);
    else result = connective(reduction, t, heap, positive);
    table_put(reduction->arena, &reduction->reduced, key, result);
    return result;
}

static void survey(struct reduction *reduction, Term t, struct table *seen, bool *has_wand) {
    if (!term_is_spatial(t) || !table_add(reduction->arena, seen, t->id)) return;
    guard_poll(reduction->store->guard);
    *has_wand |= t->op == OP_WAND;
    EACH (i, t->count) survey(reduction, t->args[i], seen, has_wand);
    if (t->op != OP_PTO) return;
    if (!table_get(&reduction->address_numbers, t->args[0]->id)) {
        PUSH(reduction->arena, reduction->addresses, t->args[0]);
        table_put_number(reduction->arena, &reduction->address_numbers, t->args[0]->id,
                         reduction->addresses.count);
    }
    if (table_add(reduction->arena, seen, t->args[1]->id))
        PUSH(reduction->arena, reduction->contents, t->args[1]);
}

/* An extension may hold something that no formula mentions. This gives that a name. */
static void name_other_contents(struct reduction *reduction) {
    struct store *store = reduction->store;
    uint32_t mentioned = reduction->contents.count;
    EACH (i, store->signature->locations.count) {
        Sort sort = store->signature->locations.at[i]->data;
        if (sort->finite) continue;
        Term other = reduction_variable(reduction, sort);
        EACH (j, mentioned)
            if (reduction->contents.at[j]->sort == sort)
                PUSH(reduction->arena, reduction->asserted,
                     formula_not(store, formula_equal(store, other, reduction->contents.at[j])));
        PUSH(reduction->arena, reduction->contents, other);
    }
}

static Term without_name(void *store, Term variable) {
    return term_variable(store, variable->sort, variable->index);
}

void reduction_start(struct reduction *reduction, struct store *store, struct arena *arena,
                     const struct query *query, const Terms *conjuncts) {
    *reduction = (struct reduction){store, .arena = arena};
    EACH (i, query->variable_count)
        PUSH(arena, reduction->variables, term_variable(store, store->signature->integer, i));
    EACH (i, query->globals.count)
        reduction->variables.at[query->globals.at[i]->index] =
            without_name(store, query->globals.at[i]);
    EACH (i, query->variable_count) reduction_bound_variable(reduction, reduction->variables.at[i]);
    Term whole = formula_map(store, formula_join(store, OP_AND, conjuncts->at, conjuncts->count),
                             without_name, store);
    bool has_wand = false;
    survey(reduction, whole, &(struct table){0}, &has_wand);
    size_t count = reduction->addresses.count;
    if (count > MOST_ADDRESSES)
        guard_stop(store->guard, STOP_UNSUPPORTED,
                   "a Boolean formula has more than 4000 addresses");
    reduction->represents = NEW(arena, Term, count * (count + 1) / 2);
    if (has_wand) name_other_contents(reduction);
    reduction->heap = view_arbitrary(reduction, view_nothing(reduction),
                                     anonymous_cells(reduction, whole, whole));
    PUSH(arena, reduction->asserted, reduce(reduction, whole, reduction->heap, true));
}

static void add_instance(struct reduction *reduction, struct proxy proxy, Terms *escapes) {
    PUSH(reduction->arena, *escapes, formula_not(reduction->store, proxy.proposition));
    PUSH(reduction->arena, reduction->asserted, all_of(reduction, escapes, false));
}

void reduction_add_split(struct reduction *reduction, uint32_t number, const uint32_t *owners) {
    struct proxy proxy = reduction->proxies.at[number];
    Terms escapes = {0};
    EACH (i, proxy.formula->count) {
        Term *mask = NEW(reduction->arena, Term, proxy.heap.bits->count);
        EACH (j, proxy.heap.bits->count) mask[j] = term_bool(reduction->store, owners[j] == i);
        PUSH(reduction->arena, escapes,
             reduce(reduction, proxy.formula->args[i],
                    view_restrict(reduction, proxy.heap, mask, true), false));
    }
    add_instance(reduction, proxy, &escapes);
}

void reduction_add_extension(struct reduction *reduction, uint32_t number, const Term *contents,
                             uint32_t anonymous) {
    struct store *store = reduction->store;
    struct proxy proxy = reduction->proxies.at[number];
    uint32_t named = reduction->addresses.count;
    Term *bits = NEW(reduction->arena, Term, named + anonymous);
    EACH (i, named + anonymous) bits[i] = term_bool(store, i >= named);
    struct view extension = {term_tuple(store, 0, bits, named + anonymous), NULL};
    struct view whole = view_union(reduction, proxy.heap, extension);
    Terms escapes = {0};
    EACH (i, named) {
        if (!contents[i]) continue;
        Term fits;
        struct view cell = view_cell(reduction, whole, i, contents[i], &fits);
        PUSH(reduction->arena, escapes, formula_not(store, fits));
        extension = view_union(reduction, extension, cell);
        whole = view_union(reduction, whole, cell);
    }
    PUSH(reduction->arena, escapes, reduce(reduction, proxy.formula->args[0], extension, false));
    PUSH(reduction->arena, escapes, reduce(reduction, proxy.formula->args[1], whole, true));
    add_instance(reduction, proxy, &escapes);
}
