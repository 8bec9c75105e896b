/* clause.c: making and simplifying clauses. */
#include "base/clause.h"

#include <assert.h>

struct numbering {
    struct store *store;
    struct arena *arena;
    struct clause *clause;
    Term *renamed;
};

static Term number_variable(void *context, Term variable) {
    struct numbering *numbering = context;
    Term *renamed = &numbering->renamed[variable->index];
    if (!*renamed) {
        Terms *variables = &numbering->clause->variables;
        *renamed = term_variable(numbering->store, variable->sort, variables->count);
        PUSH(numbering->arena, *variables,
             term_named_variable(numbering->store, variable->sort, variables->count,
                                 variable->name));
    }
    return *renamed;
}

struct clause clause_make(struct store *store, struct arena *arena, const Terms *parameters,
                          const Terms *items, uint32_t index_limit) {
    assert(arena != &store->scratch);
    struct arena_mark mark = arena_mark(&store->scratch);
    struct clause clause = {.arity = parameters->count};
    struct numbering numbering = {store, arena, &clause, NEW(&store->scratch, Term, index_limit)};
    EACH (i, parameters->count) number_variable(&numbering, parameters->at[i]);
    EACH (i, items->count) {
        Term item = formula_map(store, items->at[i], number_variable, &numbering);
        if (is_literal(item) || item->op == OP_OUTSIDE) PUSH(arena, clause.literals, item);
        else PUSH(arena, clause.atoms, item);
    }
    arena_release(&store->scratch, mark);
    return clause;
}

struct solving {
    struct store *store;
    Term *values;
    uint32_t first_free;
    bool changed;
    Terms shapes; /* The parameters that are known to be a constructor term. */
    Terms others;
};

static Term current_value(void *context, Term variable) {
    struct solving *solving = context;
    Term *value = &solving->values[variable->index];
    if (!*value) return variable;
    return *value = formula_map(solving->store, *value, current_value, solving);
}

static Term resolve(struct solving *solving, Term t) {
    return solving->changed ? formula_map(solving->store, t, current_value, solving) : t;
}

static bool is_free(const struct solving *solving, Term t) {
    return t->op == OP_VARIABLE && t->index >= solving->first_free;
}

static void bind(struct solving *solving, Term variable, Term value) {
    solving->values[variable->index] = value;
    solving->changed = true;
}

static bool occurs(struct store *store, Term variable, Term t) {
    bool flat = true;
    EACH (i, t->count) flat &= !t->args[i]->count;
    if (flat) return term_find(t->args, t->count, variable) < t->count;
    struct arena_mark mark = arena_mark(&store->scratch);
    struct table seen = {0};
    term_variables(store, t, &seen, &(Terms){0});
    bool found = table_get(&seen, variable->id);
    arena_release(&store->scratch, mark);
    return found;
}

static void solve_integers(struct solving *solving, Term equation) {
    struct linear sum = {0};
    linear_add(solving->store, &sum, equation->args[0], 1);
    for (uint32_t i = sum.parts.count; i-- > 0;) {
        struct monomial part = sum.parts.at[i];
        if (is_free(solving, part.unknown) && number_abs(part.coefficient) == 1) {
            bind(solving, part.unknown, linear_solve(solving->store, &sum, i));
            return;
        }
    }
    PUSH(&solving->store->scratch, solving->others, equation);
}

static bool solve(struct solving *solving, Term equation) {
    struct store *store = solving->store;
    guard_poll(store->guard);
    equation = resolve(solving, equation);
    if (term_is_value(equation)) return equation == store->truth;
    Term a = equation->args[0], b = equation->args[1];
    if (sort_is_int(a->sort)) {
        solve_integers(solving, equation);
    } else if (a->op == OP_CONSTRUCT) {
        EACH (i, a->count)
            if (!solve(solving, literal_compare(store, OP_EQUAL, a->args[i], b->args[i])))
                return false;
    } else if (is_free(solving, b)) {
        bind(solving, b, a);
    } else if (occurs(store, a, b)) {
        return false;
    } else if (is_free(solving, a)) {
        bind(solving, a, b);
    } else if (b->op == OP_CONSTRUCT) {
        bind(solving, a, b);
        PUSH(&store->scratch, solving->shapes, a);
    } else {
        PUSH(&store->scratch, solving->others, equation);
    }
    return true;
}

bool items_simplify(struct store *store, Terms *items, uint32_t first_free, uint32_t index_limit) {
    struct arena *arena = &store->scratch;
    struct solving solving = {store, NEW(arena, Term, index_limit), .first_free = first_free};
    EACH (i, items->count)
        if (items->at[i]->op == OP_EQUAL && !solve(&solving, items->at[i])) return false;
    Terms all = {0};
    EACH (i, solving.shapes.count) {
        Term parameter = solving.shapes.at[i];
        PUSH(arena, all, term_binary(store, OP_EQUAL, parameter, resolve(&solving, parameter)));
    }
    EACH (i, solving.others.count) PUSH(arena, all, resolve(&solving, solving.others.at[i]));
    EACH (i, items->count)
        if (items->at[i]->op != OP_EQUAL) PUSH(arena, all, resolve(&solving, items->at[i]));

    struct table seen = {0};
    *items = all;
    items->count = 0;
    EACH (i, all.count) {
        Term item = all.at[i];
        if (item == store->falsity) return false;
        bool owns_cells = term_is_spatial(item) && item != store->any;
        if (item != store->truth && (owns_cells || table_add(arena, &seen, item->id)))
            items->at[items->count++] = item;
    }
    return true;
}
