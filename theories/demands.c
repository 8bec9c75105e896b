/* demands.c: the pure side of a match. */
#include "base/model/model.h"
#include "theories/integers.h"
#include "theories/match.h"

enum { MOST_GUESSES = 4, MOST_FINITE_GUESSES = 16 };

static Term first_free(Term t, uint32_t frozen) {
    if (t->op == OP_VARIABLE) return t->index >= frozen ? t : NULL;
    EACH (i, t->flags & HAS_VARIABLE ? t->count : 0) {
        Term found = first_free(t->args[i], frozen);
        if (found) return found;
    }
    return NULL;
}

bool mentions_free(Term t, uint32_t frozen) { return first_free(t, frozen); }

static bool is_free(const struct matcher *matcher, struct ref ref) {
    return ref.term->op == OP_VARIABLE && ref.env + ref.term->index >= matcher->frozen;
}

/* A resolved literal over universal variables. */
static bool condition(struct matcher *matcher, Term literal) {
    struct state *state = matcher->state;
    if (term_is_value(literal)) return literal == state->store->truth;
    bool arithmetic = is_arithmetic(literal);
    if (matcher->mode == MATCH_SAMPLE && literal->op == OP_EQUAL && !arithmetic) return false;
    if ((matcher->mode == MATCH_STRICT || !arithmetic) && state_entails(state, literal))
        return true;
    if (matcher->mode == MATCH_STRICT) return false;
    PUSH(matcher->arena, matcher->conditions, literal);
    return state_assume(state, literal) && state_is_consistent(state);
}

static bool defer(struct matcher *matcher, Term literal, uint32_t env) {
    PUSH(matcher->arena, matcher->deferred, (struct ref){literal, env});
    return true;
}

static bool demand_integers(struct matcher *matcher, Term literal) {
    if (!mentions_free(literal, matcher->frozen)) return condition(matcher, literal);
    Term sum = literal->args[0];
    for (uint32_t i = literal->op == OP_EQUAL ? linear_width(sum) : 0; i-- > 0;) {
        struct monomial part = linear_part(sum, i);
        if (!is_free(matcher, (struct ref){part.unknown, 0}) || number_abs(part.coefficient) != 1)
            continue;
        Term value = linear_combine(matcher->state->store, part.unknown, -part.coefficient, sum, 0);
        state_bind(matcher->state, part.unknown->index, (struct ref){value, 0});
        return true;
    }
    return defer(matcher, literal, 0);
}

bool demand_equal(struct matcher *matcher, struct ref a, struct ref b) {
    struct state *state = matcher->state;
    a = state_follow(state, a.term, a.env);
    b = state_follow(state, b.term, b.env);
    Sort sort = a.term->sort;
    if (!sort_is_int(sort)) {
        if (is_free(matcher, a) || is_free(matcher, b)) return state_unify(state, a, b);
        if (a.term->op == OP_CONSTRUCT && b.term->op == OP_CONSTRUCT) {
            if (a.term->symbol != b.term->symbol) return false;
            guard_poll(state->store->guard);
            EACH (i, a.term->count)
                if (!demand_equal(matcher, (struct ref){a.term->args[i], a.env},
                                  (struct ref){b.term->args[i], b.env}))
                    return false;
            return true;
        }
        if (a.term->op == OP_VARIABLE && b.term->op == OP_VARIABLE &&
            a.env + a.term->index == b.env + b.term->index)
            return true;
        if (a.term->op == OP_NIL && b.term->op == OP_NIL) return true;
        if (matcher->mode != MATCH_CONDITIONAL) return false;
    }
    Term first = state_resolve(state, a.term, a.env);
    Term literal =
        literal_compare(state->store, OP_EQUAL, first, state_resolve(state, b.term, b.env));
    if (sort_is_int(sort)) return demand_integers(matcher, literal);
    return !mentions_free(literal, matcher->frozen) && condition(matcher, literal);
}

bool demand_literal(struct matcher *matcher, Term literal, uint32_t env) {
    struct state *state = matcher->state;
    if (literal->op == OP_OUTSIDE) return defer(matcher, literal, env);
    if (is_arithmetic(literal)) return demand_integers(matcher, state_resolve(state, literal, env));
    if (literal->op == OP_EQUAL)
        return demand_equal(matcher, (struct ref){literal->args[0], env},
                            (struct ref){literal->args[1], env});
    literal = state_resolve(state, literal, env);
    if (literal->op == OP_EQUAL) return demand_literal(matcher, literal, 0);
    return mentions_free(literal, matcher->frozen) ? defer(matcher, literal, 0)
                                                   : condition(matcher, literal);
}

static bool settle_integers(struct matcher *matcher) {
    struct state *state = matcher->state;
    struct store *store = state->store;
    Terms demands = {0};
    EACH (i, matcher->deferred.count) {
        struct ref ref = matcher->deferred.at[i];
        Term literal =
            is_arithmetic(ref.term) ? state_resolve(state, ref.term, ref.env) : store->truth;
        if (literal == store->falsity) return false;
        if (literal != store->truth) PUSH(&store->scratch, demands, literal);
    }
    Terms projected = demands;
    if (!demands.count || integers_project(store, &projected, matcher->frozen)) {
        EACH (i, projected.count)
            if (!condition(matcher, state_resolve(state, projected.at[i], 0))) return false;
        return true;
    }
    Terms facts = state_integer_facts(state);
    state->theory->work += 200;
    Assignment point = {0};
    enum answer escapes = presburger_solve(state->theory->presburger, store, &facts, &demands,
                                           matcher->frozen, &point);
    if (escapes == ANSWER_NO) return true;
    /* No literal describes where the match holds, but a sample can go on with one bad point. */
    if (escapes == ANSWER_YES && !matcher->escape.count)
        EACH (i, point.count)
            PUSH(matcher->arena, matcher->escape,
                 literal_compare(store, OP_EQUAL, point.at[i].unknown,
                                 term_number(store, point.at[i].value)));
    matcher->uncertain = true;
    return false;
}

/* A disequation that still has a variable to be found. */
static bool settle_disequation(struct matcher *matcher, uint32_t at, Term literal,
                               bool (*then)(struct matcher *)) {
    struct state *state = matcher->state;
    Term variable = first_free(literal, matcher->frozen);
    Sort sort = variable->sort;
    /* There is always a location that differs from all the others. A proof says so only of these.
     */
    bool whole = variable == literal->args[0] || variable == literal->args[1];
    if (whole && !sort->finite && (sort->data || matcher->mode == MATCH_SAMPLE))
        return demands_settle(matcher, at + 1, then);
    EACH (number, sort->finite ? MOST_FINITE_GUESSES : MOST_GUESSES) {
        Term value = value_numbered(state->store, sort, number);
        if (!value) return false;
        if (value->flags & HAS_ABSTRACT) break;
        struct state_mark mark = state_mark(state);
        uint32_t conditions = matcher->conditions.count;
        state_bind(state, variable->index, (struct ref){value, 0});
        if (demands_settle(matcher, at, then)) return true;
        matcher->conditions.count = conditions;
        state_undo(state, &mark);
    }
    matcher->uncertain = true;
    return false;
}

bool demands_settle(struct matcher *matcher, uint32_t from, bool (*then)(struct matcher *)) {
    struct state *state = matcher->state;
    for (uint32_t i = from; i < matcher->deferred.count; i++) {
        struct ref ref = matcher->deferred.at[i];
        if (is_arithmetic(ref.term)) continue;
        Term literal = state_resolve(state, ref.term, ref.env);
        bool open = mentions_free(literal, matcher->frozen);
        if (literal->op == OP_OUTSIDE) {
            if (open || !state_is_outside_taken(state, literal->args[0])) return false;
        } else if (open) {
            return settle_disequation(matcher, i, literal, then);
        } else if (!condition(matcher, literal)) {
            return false;
        }
    }
    return settle_integers(matcher) && then(matcher);
}
