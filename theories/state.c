/* state.c: the slots of a state, its frames and its history. */
#include "theories/trail.h"

#include <assert.h>
#include <stdlib.h>

struct state *state_acquire(struct theory *theory) {
    if (theory->states_in_use == theory->states.count) {
        struct state state = {theory, .store = theory->store};
        PUSH(&theory->system->arena, theory->states, COPY(&theory->system->arena, &state, 1));
    }
    struct state *state = theory->states.at[theory->states_in_use++];
    state_undo(state, &(struct state_mark){0});
    return state;
}

void state_return(struct state *state) {
    assert(state == state->theory->states.at[state->theory->states_in_use - 1]);
    state->theory->states_in_use--;
}

void states_free(struct theory *theory) {
    arena_free(&theory->match_arena);
    EACH (i, theory->states.count) {
        struct state *state = theory->states.at[i];
        free(state->slots.at);
        free(state->atoms.at);
        free(state->trail.at);
        free(state->aparts.at);
        free(state->rows.at);
        free(state->unequal.at);
        free(state->addresses.at);
    }
}

struct state_mark state_mark(const struct state *state) {
    return (struct state_mark){
        state->slots.count,      state->atoms.count,  state->trail.count,   state->aparts.count,
        state->rows.count,       state->first_row,    state->unequal.count, state->addresses.count,
        state->integers_changed, state->terms_changed};
}

void state_undo(struct state *state, const struct state_mark *mark) {
    for (uint32_t i = mark->slots || mark->atoms ? state->trail.count : 0; i-- > mark->trail;) {
        const struct change *change = &state->trail.at[i];
        if (change->slot.variable) state->slots.at[change->index] = change->slot;
        else state->atoms.at[change->index].died = 0;
    }
    state->slots.count = mark->slots;
    state->atoms.count = mark->atoms;
    state->trail.count = mark->trail;
    state->aparts.count = mark->aparts;
    state->rows.count = mark->rows;
    state->first_row = mark->first_row;
    state->unequal.count = mark->unequal;
    state->addresses.count = mark->addresses;
    state->integers_changed = mark->integers_changed;
    state->terms_changed = mark->terms_changed;
}

void state_commit(struct state *state, const struct state_mark *step,
                  const struct state_mark *start) {
    uint32_t kept = step->trail;
    for (uint32_t i = step->trail; i < state->trail.count; i++) {
        const struct change *change = &state->trail.at[i];
        if (change->index < (change->slot.variable ? start->slots : start->atoms))
            state->trail.at[kept++] = *change;
    }
    state->trail.count = kept;
}

Term state_fresh(struct state *state, Sort sort) {
    Term variable = term_variable(state->store, sort, state->slots.count);
    APPEND(state->store->guard, state->slots, (struct state_slot){.variable = variable});
    return variable;
}

uint32_t state_frame(struct state *state, const struct clause *clause, const Term *args,
                     uint32_t env) {
    uint32_t frame = state->slots.count;
    state->theory->work++;
    EACH (i, clause->variables.count) {
        struct ref value = {0};
        if (i < clause->arity && (args || frame)) {
            value = state_follow(state, args ? args[i] : clause->variables.at[i], args ? env : 0);
            /* Sums are kept in frame 0, so that a long count does not become a long chain. */
            if (value.term->op == OP_SUM || value.term->op == OP_SCALE)
                value = (struct ref){state_resolve(state, value.term, value.env), 0};
        }
        APPEND(state->store->guard, state->slots,
               (struct state_slot){clause->variables.at[i], value.term, .env = value.env});
    }
    return frame;
}

static void add_resolved(struct state *state, struct linear *sum, Term t, uint32_t env,
                         Number factor) {
    struct store *store = state->store;
    struct numbers *numbers = &store->signature->numbers;
    struct ref ref = state_follow(state, t, env);
    t = ref.term;
    if (t->op == OP_SCALE) factor = number_multiply(numbers, factor, t->number);
    else if (t->op == OP_SUM || t->op == OP_NUMBER)
        sum->constant =
            number_add(numbers, sum->constant, number_multiply(numbers, factor, t->number));
    else linear_add(store, sum, state_resolve(state, t, ref.env), factor);
    guard_poll(store->guard);
    EACH (i, t->count) add_resolved(state, sum, t->args[i], ref.env, factor);
}

/* In one pass, since the terms for its parts would be garbage. */
static Term resolve_arithmetic(struct state *state, Term t, uint32_t env) {
    struct store *store = state->store;
    struct arena_mark mark = arena_mark(&store->scratch);
    struct linear sum = {0};
    add_resolved(state, &sum, is_literal(t) ? t->args[0] : t, env, 1);
    Term result = is_literal(t) ? literal_of_sum(store, t->op, &sum) : linear_term(store, &sum);
    arena_release(&store->scratch, mark);
    return result;
}

Term state_resolve(struct state *state, Term t, uint32_t env) {
    struct store *store = state->store;
    struct ref ref = state_follow(state, t, env);
    t = ref.term;
    if (t->op == OP_VARIABLE)
        return ref.env || t->name ? term_variable(store, t->sort, slot_index(ref)) : t;
    if (!(t->flags & HAS_VARIABLE)) return t;
    if (sort_is_int(t->sort) || is_arithmetic(t)) return resolve_arithmetic(state, t, ref.env);
    guard_poll(store->guard);
    struct arena_mark mark = arena_mark(&store->scratch);
    Term *args = arena_take(&store->scratch, t->count * sizeof *args);
    bool changed = false;
    EACH (i, t->count) {
        args[i] = state_resolve(state, t->args[i], ref.env);
        changed |= args[i] != t->args[i];
    }
    Term result = changed ? formula_rebuild(store, t, args) : t;
    arena_release(&store->scratch, mark);
    return result;
}

void state_bind(struct state *state, uint32_t index, struct ref value) {
    struct state_slot *slot = slot_for_writing(state, index);
    slot->term = value.term;
    slot->env = value.env;
}

bool state_allows(struct state *state, Term literal) {
    struct state_mark mark = state_mark(state);
    bool allowed = state_assume(state, literal) && state_is_consistent(state);
    state_undo(state, &mark);
    return allowed;
}

bool state_entails(struct state *state, Term literal) {
    if (literal->op != OP_EQUAL || sort_is_int(literal->args[0]->sort) || state->rows.count)
        return !state_allows(state, literal_negate(state->store, literal));
    return state_resolve(state, literal, 0) == state->store->truth;
}
