/* equality.c: equations and disequations over locations, terms and integers. */
#include "theories/integers.h"
#include "theories/trail.h"

void assume_row(struct state *state, Term literal) {
    if (literal == state->store->truth) return;
    APPEND(state->store->guard, state->rows, literal);
    state->integers_changed = true;
}

/* The literal is resolved. An equation binds its newest variable, if it can. */
bool assume_integers(struct state *state, Term literal) {
    struct store *store = state->store;
    if (term_is_value(literal)) return literal == store->truth;
    Term sum = literal->args[0];
    for (uint32_t i = literal->op == OP_EQUAL ? linear_width(sum) : 0; i-- > 0;) {
        struct monomial part = linear_part(sum, i);
        if (part.unknown->op != OP_VARIABLE || number_abs(part.coefficient) != 1) continue;
        state_bind(state, part.unknown->index,
                   (struct ref){linear_combine(store, part.unknown, -part.coefficient, sum, 0), 0});
        state->integers_changed = state->terms_changed = true;
        return true;
    }
    assume_row(state, literal);
    return true;
}

static bool is_same(struct ref a, struct ref b) {
    if (a.term->op == OP_VARIABLE && b.term->op == OP_VARIABLE)
        return slot_index(a) == slot_index(b);
    return a.term == b.term && !(a.term->flags & HAS_VARIABLE);
}

static void add_apart(struct state *state, struct ref variable, struct ref other) {
    if (variable.term->op != OP_VARIABLE) return;
    struct state_slot *slot = slot_for_writing(state, slot_index(variable));
    APPEND(state->store->guard, state->aparts, (struct apart){other, slot->apart});
    slot->apart = state->aparts.count;
}

/* Whether what is known of a location allows it to be `value`. If so, `value` learns all that. */
static bool pass_on(struct state *state, struct state_slot known, struct ref value) {
    for (uint32_t at = known.apart; at; at = state->aparts.at[at - 1].next) {
        struct ref other = state->aparts.at[at - 1].other;
        if (is_same(state_follow(state, other.term, other.env), value)) return false;
    }
    if (value.term->op != OP_VARIABLE) return !known.holder;
    const struct state_slot *target = &state->slots.at[slot_index(value)];
    if (holders_clash(state, known.holder, target->holder) || (known.holder && target->outside) ||
        (known.outside && target->holder))
        return false;
    for (uint32_t at = known.apart; at; at = state->aparts.at[at - 1].next)
        add_apart(state, value, state->aparts.at[at - 1].other);
    if (!known.outside && !known.holder) return true;
    struct state_slot *slot = slot_for_writing(state, slot_index(value));
    slot->outside |= known.outside;
    if (known.holder && (!slot->holder || !state_is_live(state, slot->holder - 1)))
        slot->holder = known.holder;
    return true;
}

static bool occurs(struct state *state, uint32_t slot, struct ref ref) {
    if (!(ref.term->flags & HAS_VARIABLE) || !sort_is_datatype(ref.term->sort)) return false;
    if (ref.term->op == OP_VARIABLE) return slot_index(ref) == slot;
    guard_poll(state->store->guard);
    EACH (i, ref.term->count)
        if (occurs(state, slot, state_follow(state, ref.term->args[i], ref.env))) return true;
    return false;
}

static Term integer_equation(struct state *state, struct ref a, struct ref b) {
    Term first = state_resolve(state, a.term, a.env);
    return literal_compare(state->store, OP_EQUAL, first, state_resolve(state, b.term, b.env));
}

/* Equations between integers go to `deferred`, if that is given. */
static bool unify(struct state *state, struct ref a, struct ref b, Terms *deferred) {
    if (is_same(a, b)) return true;
    if (sort_is_int(a.term->sort)) {
        Term equation = integer_equation(state, a, b);
        if (!deferred || term_is_value(equation)) return assume_integers(state, equation);
        PUSH(&state->store->scratch, *deferred, equation);
        return true;
    }
    if (b.term->op == OP_VARIABLE && (a.term->op != OP_VARIABLE || slot_index(a) < slot_index(b)))
        return unify(state, b, a, deferred);
    if (a.term->op == OP_VARIABLE) {
        bool allowed = sort_is_datatype(a.term->sort)
                           ? !occurs(state, slot_index(a), b)
                           : pass_on(state, state->slots.at[slot_index(a)], b);
        if (allowed) state_bind(state, slot_index(a), b);
        state->terms_changed = true;
        return allowed;
    }
    if (a.term->op != OP_CONSTRUCT || a.term->symbol != b.term->symbol) return false;
    guard_poll(state->store->guard);
    EACH (i, a.term->count)
        if (!unify(state, state_follow(state, a.term->args[i], a.env),
                   state_follow(state, b.term->args[i], b.env), deferred))
            return false;
    return true;
}

bool state_unify(struct state *state, struct ref a, struct ref b) {
    return unify(state, a, b, NULL);
}

bool state_assume_in(struct state *state, Term literal, uint32_t env) {
    if (term_is_value(literal)) return literal == state->store->truth;
    if (literal->op == OP_OUTSIDE) return assume_outside(state, literal->args[0], env);
    if (is_arithmetic(literal)) return assume_integers(state, state_resolve(state, literal, env));
    struct ref a = state_follow(state, literal->args[0], env);
    struct ref b = state_follow(state, literal->args[1], env);
    if (literal->op == OP_EQUAL) return unify(state, a, b, NULL);
    if (is_same(a, b)) return false;
    if (!sort_is_datatype(a.term->sort)) {
        add_apart(state, a, b);
        add_apart(state, b, a);
        return true;
    }
    literal = state_resolve(state, literal, env);
    if (literal->op != OP_DISTINCT) return state_assume(state, literal);
    APPEND(state->store->guard, state->unequal, literal);
    state->terms_changed = true;
    return true;
}

/* What a disequation between terms comes to: falsity if they are the same, an integer literal if
 * they differ in one integer alone, and otherwise nothing that the state keeps track of. */
static Term integer_residue(struct state *state, Term literal) {
    struct state_mark mark = state_mark(state);
    Terms equations = {0};
    bool open = !unify(state, state_follow(state, literal->args[0], 0),
                       state_follow(state, literal->args[1], 0), &equations) ||
                state->trail.count != mark.trail;
    state_undo(state, &mark);
    if (open || equations.count > 1) return state->store->truth;
    return equations.count ? literal_negate(state->store, equations.at[0]) : state->store->falsity;
}

Terms state_integer_facts(struct state *state) {
    struct store *store = state->store;
    Terms facts = {0};
    for (uint32_t i = state->first_row; i < state->rows.count + state->unequal.count; i++) {
        Term fact = i < state->rows.count
                        ? state_resolve(state, state->rows.at[i], 0)
                        : integer_residue(state, state->unequal.at[i - state->rows.count]);
        if (fact == store->falsity) return (Terms){COPY(&store->scratch, &fact, 1), 1, 1};
        if (fact != store->truth) PUSH(&store->scratch, facts, fact);
    }
    return facts;
}

static enum answer solve(struct state *state, Assignment *point) {
    Terms facts = state_integer_facts(state);
    if (!facts.count) return ANSWER_YES;
    if (facts.at[0] == state->store->falsity) return ANSWER_NO;
    state->theory->work += facts.count;
    if (facts.count == 1 && !point) return ANSWER_YES;
    return integers_solve(state->theory->presburger, state->store, &facts, point);
}

bool state_is_consistent(struct state *state) {
    bool changed = (state->integers_changed && state->rows.count > state->first_row) ||
                   (state->terms_changed && state->unequal.count);
    state->integers_changed = state->terms_changed = false;
    if (!changed) return true;
    struct arena_mark mark = arena_mark(&state->store->scratch);
    enum answer answer = solve(state, NULL);
    arena_release(&state->store->scratch, mark);
    return answer != ANSWER_NO;
}

bool state_fix_integers(struct state *state, Number *nil) {
    struct store *store = state->store;
    struct arena_mark mark = arena_mark(&store->scratch);
    Assignment point = {0};
    bool found = solve(state, &point) == ANSWER_YES, mentions_nil = false;
    EACH (i, found ? point.count : 0) {
        Term unknown = point.at[i].unknown, value = term_number(store, point.at[i].value);
        mentions_nil |= unknown->op == OP_NIL;
        if (unknown->op == OP_VARIABLE) state_bind(state, unknown->index, (struct ref){value, 0});
        else if (nil) *nil = value->number;
    }
    if (found && !mentions_nil) state->first_row = state->rows.count;
    state->terms_changed = true;
    arena_release(&store->scratch, mark);
    return found;
}
