/* views.c: symbolic heaps of the reduction. */
#include "base/boolean/views.h"

static Term *terms(struct reduction *reduction, uint32_t count) {
    return NEW(reduction->arena, Term, count);
}

static void require(struct reduction *reduction, Term premise, Term conclusion) {
    Term implication =
        formula_or(reduction->store, formula_not(reduction->store, premise), conclusion);
    if (implication != reduction->store->truth)
        PUSH(reduction->arena, reduction->asserted, implication);
}

void reduction_bound_variable(struct reduction *reduction, Term variable) {
    struct store *store = reduction->store;
    const Symbols *constructors = &variable->sort->constructors;
    if (!variable->sort->finite) return;
    guard_poll(store->guard);
    Term *cases = terms(reduction, constructors->count);
    EACH (c, constructors->count) {
        Symbol constructor = constructors->at[c];
        Term *fields = terms(reduction, constructor->arity);
        EACH (i, constructor->arity)
            fields[i] = reduction_variable(reduction, constructor->domain[i]);
        cases[c] = formula_equal(store, variable, term_apply(store, constructor, fields));
    }
    require(reduction, store->truth, formula_join(store, OP_OR, cases, constructors->count));
}

Term reduction_variable(struct reduction *reduction, Sort sort) {
    Term variable = term_variable(reduction->store, sort, reduction->variables.count);
    PUSH(reduction->arena, reduction->variables, variable);
    reduction_bound_variable(reduction, variable);
    return variable;
}

Term reduction_proposition(struct reduction *reduction) {
    return term_proposition(reduction->store, reduction->propositions++);
}

static Term same_address(struct reduction *reduction, uint32_t i, uint32_t j) {
    Term a = reduction->addresses.at[i], b = reduction->addresses.at[j];
    return a->sort == b->sort ? formula_equal(reduction->store, a, b) : reduction->store->falsity;
}

static Term is_not_nil(struct reduction *reduction, uint32_t address) {
    Term a = reduction->addresses.at[address];
    return literal_compare(reduction->store, OP_DISTINCT, a, term_nil(reduction->store, a->sort));
}

Term view_represents(struct reduction *reduction, uint32_t first, uint32_t other) {
    struct store *store = reduction->store;
    if (first > other) return store->falsity;
    Term *known = &reduction->represents[(size_t)other * (other + 1) / 2 + first];
    if (*known) return *known;
    if (first < other)
        return *known = formula_and(store, same_address(reduction, first, other),
                                    view_represents(reduction, first, first));
    Term *differs = terms(reduction, first);
    EACH (i, first) differs[i] = formula_not(store, same_address(reduction, i, first));
    return *known = formula_join(store, OP_AND, differs, first);
}

static struct view view_of(struct reduction *reduction, const Term *bits, uint32_t count,
                           const struct layer *top) {
    guard_poll(reduction->store->guard);
    return (struct view){term_tuple(reduction->store, top ? top->id : 0, bits, count), top};
}

struct view view_nothing(struct reduction *reduction) {
    Term *bits = terms(reduction, reduction->addresses.count);
    EACH (i, reduction->addresses.count) bits[i] = reduction->store->falsity;
    return view_of(reduction, bits, reduction->addresses.count, NULL);
}

Term view_is_empty(struct reduction *reduction, struct view heap) {
    return formula_not(reduction->store,
                       formula_join(reduction->store, OP_OR, heap.bits->args, heap.bits->count));
}

Term view_allocates(struct reduction *reduction, struct view heap, uint32_t address) {
    Term *cases = terms(reduction, address + 1);
    EACH (i, address + 1)
        cases[i] = formula_and(reduction->store, heap.bits->args[i],
                               view_represents(reduction, i, address));
    return formula_join(reduction->store, OP_OR, cases, address + 1);
}

static Term holds_content(struct store *store, const struct layer *layer, uint32_t address,
                          Term content) {
    if (!layer) return store->falsity;
    guard_poll(store->guard);
    Term covers = layer->covers[address];
    if (covers == store->falsity) return holds_content(store, layer->below, address, content);
    Term here = formula_equal(store, layer->contents[address], content);
    return layer->below ? formula_ite(store, covers, here,
                                      holds_content(store, layer->below, address, content))
                        : here;
}

Term view_contains(struct reduction *reduction, struct view heap, Term pto) {
    uint32_t address = address_number(reduction, pto);
    Term allocated = view_allocates(reduction, heap, address);
    return formula_and(reduction->store, allocated,
                       holds_content(reduction->store, heap.top, address, pto->args[1]));
}

struct view view_restrict(struct reduction *reduction, struct view heap, const Term *mask,
                          bool inside) {
    struct store *store = reduction->store;
    Term *bits = terms(reduction, heap.bits->count);
    EACH (i, heap.bits->count)
        bits[i] =
            formula_and(store, heap.bits->args[i], inside ? mask[i] : formula_not(store, mask[i]));
    return view_of(reduction, bits, heap.bits->count, heap.top);
}

static const struct layer *layer_of(struct reduction *reduction, const Term *covers,
                                    const Term *contents, const struct layer *below) {
    struct layer layer = {covers, contents, below, ++reduction->layers};
    return COPY(reduction->arena, &layer, 1);
}

struct view view_arbitrary(struct reduction *reduction, struct view other, uint32_t anonymous) {
    struct store *store = reduction->store;
    uint32_t count = reduction->addresses.count;
    Term *bits = terms(reduction, count + anonymous), *covers = terms(reduction, count),
         *contents = terms(reduction, count);
    EACH (i, count + anonymous) {
        bits[i] = reduction_proposition(reduction);
        if (i > count) require(reduction, bits[i], bits[i - 1]); /* They are all alike. */
    }
    EACH (i, count) {
        contents[i] = reduction_variable(reduction, reduction->addresses.at[i]->sort->data);
        Term needs[] = {view_represents(reduction, i, i), is_not_nil(reduction, i),
                        formula_not(store, other.bits->args[i])};
        require(reduction, bits[i], formula_join(store, OP_AND, needs, LENGTH(needs)));
        EACH (j, i)
            if (contents[j]->sort == contents[i]->sort)
                require(reduction, view_represents(reduction, j, i),
                        formula_equal(store, contents[j], contents[i]));
    }
    struct view heap =
        view_of(reduction, bits, count + anonymous, layer_of(reduction, covers, contents, NULL));
    EACH (i, count) covers[i] = view_allocates(reduction, heap, i);
    return heap;
}

struct view view_cell(struct reduction *reduction, struct view other, uint32_t address,
                      Term content, Term *fits) {
    uint32_t count = reduction->addresses.count;
    Term *bits = terms(reduction, count), *covers = terms(reduction, count),
         *contents = terms(reduction, count);
    EACH (i, count) {
        bits[i] = view_represents(reduction, i, address);
        covers[i] = same_address(reduction, i, address);
        contents[i] = content;
    }
    Term taken = view_allocates(reduction, other, address);
    *fits = formula_and(reduction->store, is_not_nil(reduction, address),
                        formula_not(reduction->store, taken));
    return view_of(reduction, bits, count, layer_of(reduction, covers, contents, NULL));
}

struct view view_union(struct reduction *reduction, struct view heap, struct view more) {
    uint32_t named = reduction->addresses.count,
             count = heap.bits->count + more.bits->count - named;
    Term *bits = terms(reduction, count);
    EACH (i, count)
        bits[i] = i < named ? formula_or(reduction->store, heap.bits->args[i], more.bits->args[i])
                  : i < heap.bits->count ? heap.bits->args[i]
                                         : more.bits->args[i - heap.bits->count + named];
    return view_of(reduction, bits, count,
                   more.top ? layer_of(reduction, more.top->covers, more.top->contents, heap.top)
                            : heap.top);
}
