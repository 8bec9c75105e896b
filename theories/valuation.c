/* valuation.c: turning a sample into values. */
#include "theories/sample.h"

enum { MOST_TRIES = 64 };

struct valuation {
    struct state *state;
    struct store *store;
    struct model *model;
    Term *known;    /* By slot. */
    uint32_t *used; /* By sort: how many values are given out. */
};

static Term unbound_value(struct valuation *valuation, Sort sort) {
    if (sort_is_int(sort)) return valuation->store->zero;
    Term value = term_abstract(valuation->store, sort, valuation->used[sort->id]++);
    if (value->index >= valuation->model->abstract_count)
        valuation->model->abstract_count = value->index + 1;
    return value;
}

static Term value_at(struct valuation *valuation, Term t, uint32_t env) {
    struct store *store = valuation->store;
    guard_poll(store->guard);
    if (t->op == OP_VARIABLE) {
        const struct state_slot *slot = &valuation->state->slots.at[env + t->index];
        Term *known = &valuation->known[env + t->index];
        if (!*known)
            *known = slot->term ? value_at(valuation, slot->term, slot->env)
                                : unbound_value(valuation, t->sort);
        return *known;
    }
    if (t->op == OP_NIL && sort_is_int(t->sort)) return term_number(store, valuation->model->nil);
    struct arena_mark mark = arena_mark(&store->scratch);
    Term *args = arena_take(&store->scratch, t->count * sizeof *args);
    EACH (i, t->count) args[i] = value_at(valuation, t->args[i], env);
    Term value = formula_rebuild(store, t, args);
    arena_release(&store->scratch, mark);
    return value;
}

/* The value, with new variables in place of its abstract parts. */
static Term pattern_of(struct state *state, Term value) {
    if (value->op == OP_ABSTRACT) return state_fresh(state, value->sort);
    if (!(value->flags & HAS_ABSTRACT)) return value;
    Term *args = NEW(&state->store->scratch, Term, value->count);
    EACH (i, value->count) args[i] = pattern_of(state, value->args[i]);
    return term_with(state->store, value, args);
}

/* A disequation rules out one value at a time, so trying values in turn soon finds one. */
static bool give_term(struct state *state, uint32_t slot) {
    Sort sort = state->slots.at[slot].variable->sort;
    EACH (number, MOST_TRIES + state->unequal.count) {
        Term value = value_numbered(state->store, sort, number);
        if (!value) return false;
        struct state_mark mark = state_mark(state);
        Term variable = term_variable(state->store, sort, slot);
        if (state_unify(state, (struct ref){variable, 0},
                        (struct ref){pattern_of(state, value), 0}) &&
            state_is_consistent(state))
            return true;
        state_undo(state, &mark);
    }
    return false;
}

/* Gives an integer that only terms constrain a value that keeps them apart. */
static bool give_integer(struct state *state, uint32_t slot) {
    EACH (number, MOST_TRIES + state->unequal.count) {
        struct state_mark mark = state_mark(state);
        state_bind(state, slot, (struct ref){term_number(state->store, number), 0});
        state->terms_changed = true;
        if (state_is_consistent(state)) return true;
        state_undo(state, &mark);
    }
    return false;
}

static bool is_open(const struct state *state, uint32_t slot, enum sort_kind kind) {
    return !state->slots.at[slot].term && state->slots.at[slot].variable->sort->kind == kind;
}

bool sample_values(struct state *state, struct store *store, struct model *model, Term *values,
                   uint32_t count) {
    if (!state_fix_integers(state, &model->nil)) return false;
    EACH (i, state->unequal.count ? state->slots.count : 0)
        if (is_open(state, i, SORT_INT) && !give_integer(state, i)) return false;
    EACH (i, state->slots.count)
        if (is_open(state, i, SORT_DATATYPE) && !give_term(state, i)) return false;
    struct arena *scratch = &state->store->scratch;
    struct arena_mark mark = arena_mark(scratch);
    struct valuation valuation = {state, store, model, NEW(scratch, Term, state->slots.count),
                                  NEW(scratch, uint32_t, store->signature->sorts.count)};
    EACH (i, count) values[i] = value_at(&valuation, state->slots.at[i].variable, 0);
    Terms cells = {0};
    EACH (i, state->atoms.count) {
        const struct atom *atom = &state->atoms.at[i];
        if (atom->term->op == OP_PTO && !atom->died)
            PUSH(scratch, cells, value_at(&valuation, atom->term, atom->env));
    }
    model->heap = term_tuple(store, 0, cells.at, cells.count);
    arena_release(scratch, mark);
    return true;
}
