/* greedy.c: building a large sample whose integers are known, without going back. */
#include "theories/sample.h"

/* The integers are solved for, not guessed, this many steps from either end of a countdown. */
enum { MARGIN = 16 };

/* The call's integer arguments, by position; null unless they are all numbers. */
static const Term *known_integers(struct state *state, const struct atom *call) {
    Term *numbers = NEW(&state->store->scratch, Term, call->term->count);
    EACH (i, call->term->count) {
        if (!sort_is_int(call->term->args[i]->sort)) continue;
        numbers[i] = state_resolve(state, call->term->args[i], call->env);
        if (numbers[i]->op != OP_NUMBER) return NULL;
    }
    return state->store->signature->integer->data ? NULL : numbers;
}

/* Finds the rule's integers in a state of its own. The terms that this takes are then freed, which
 * keeps the store small and fast. */
static bool solve_apart(struct state *state, const Term *numbers, const struct clause *rule,
                        Number *values) {
    struct state *apart = state_acquire(state->theory);
    struct store_mark garbage = store_mark(state->store);
    state_frame(apart, rule, NULL, 0);
    EACH (i, rule->arity)
        if (numbers[i]) state_bind(apart, i, (struct ref){numbers[i], 0});
    bool possible = state_add_clause(apart, rule, 0, NULL) && state_fix_integers(apart, NULL);
    EACH (i, possible ? rule->variables.count : 0)
        if (sort_is_int(rule->variables.at[i]->sort))
            values[i] = linear_constant(state_resolve(apart, rule->variables.at[i], 0));
    state_return(apart);
    store_release(state->store, garbage);
    return possible;
}

/* The values that a rule's integers had at its last unfolding, and how they had changed. */
struct trend {
    Number *values, *steps;
    uint32_t uses;
};

struct builder {
    struct state *state;
    struct table trends; /* By rule. */
};

static struct trend *trend_of(struct builder *builder, const struct clause *rule) {
    struct arena *scratch = &builder->state->store->scratch;
    struct trend *trend = table_get(&builder->trends, (uintptr_t)rule);
    if (trend) return trend;
    trend = NEW(scratch, struct trend, 1);
    trend->values = NEW(scratch, Number, rule->variables.count);
    trend->steps = NEW(scratch, Number, rule->variables.count);
    table_put(scratch, &builder->trends, (uintptr_t)rule, trend);
    return trend;
}

/* Lengths mostly fall in equal steps, and checking a guess is much cheaper than solving. */
static bool extrapolate(struct numbers *arithmetic, const struct trend *trend, const Term *numbers,
                        const struct clause *rule, Number *values) {
    bool counts_down = false;
    EACH (i, trend->uses >= MARGIN ? rule->variables.count : 0) {
        Number step = trend->steps[i];
        values[i] = number_add(arithmetic, trend->values[i], step);
        if (i >= rule->arity || !numbers[i]) continue;
        if (numbers[i]->number != values[i]) return false;
        counts_down |= step < 0 && values[i] / MARGIN > -step;
    }
    return counts_down;
}

static bool unfold_with_values(struct state *state, uint32_t atom, const struct clause *rule,
                               const Number *values) {
    struct state_mark mark = state_mark(state);
    struct atom call = state->atoms.at[atom];
    state_kill(state, atom);
    uint32_t env = state_frame(state, rule, call.term->args, call.env);
    for (uint32_t i = rule->arity; i < rule->variables.count; i++)
        if (sort_is_int(rule->variables.at[i]->sort))
            state->slots.at[env + i].term = term_number(state->store, values[i]);
    /* Summaries only warn of dead ends, and the integers are past changing. */
    state->skips_summary_facts = true;
    bool possible = state_add_clause(state, rule, env, &call);
    state->skips_summary_facts = false;
    possible = possible && state_is_consistent(state);
    if (!possible) state_undo(state, &mark);
    return possible;
}

static bool unfold_with_numbers(struct state *state, uint32_t atom, const Term *numbers,
                                const struct clause *rule, struct trend *trend) {
    struct numbers *arithmetic = &state->store->signature->numbers;
    Number *values = NEW(&state->store->scratch, Number, rule->variables.count);
    bool guessed = extrapolate(arithmetic, trend, numbers, rule, values) &&
                   unfold_with_values(state, atom, rule, values);
    if (!guessed && !(solve_apart(state, numbers, rule, values) &&
                      unfold_with_values(state, atom, rule, values)))
        return false;
    EACH (i, rule->variables.count) {
        trend->steps[i] = number_add(arithmetic, values[i], -trend->values[i]);
        trend->values[i] = values[i];
    }
    trend->uses++;
    return true;
}

static bool unfold_by_rule(struct builder *builder, uint32_t atom, uint32_t rule, bool grows) {
    struct state *state = builder->state;
    const struct clause *clause = &state->atoms.at[atom].term->predicate->rules.at[rule];
    struct trend *trend = grows ? trend_of(builder, clause) : NULL;
    struct arena_mark scratch = arena_mark(&state->store->scratch);
    const Term *numbers = grows ? known_integers(state, &state->atoms.at[atom]) : NULL;
    bool done = (numbers ? unfold_with_numbers(state, atom, numbers, clause, trend)
                         : state_unfold(state, atom, rule)) &&
                state_fix_integers(state, NULL);
    arena_release(&state->store->scratch, scratch);
    return done;
}

static bool unfold_for_good(struct builder *builder, uint32_t atom) {
    struct state *state = builder->state;
    const struct predicate *predicate = state->atoms.at[atom].term->predicate;
    const struct traits *traits = traits_of(state->theory, predicate);
    struct state_mark mark = state_mark(state);
    EACH (i, predicate->rules.count) {
        uint32_t rule = traits->rule_order[i];
        if (unfold_by_rule(builder, atom, rule, traits->rule_grows[rule])) return true;
        state_undo(state, &mark);
    }
    return false;
}

uint32_t unfold_greedily(struct state *state, uint64_t limit) {
    struct builder builder = {state};
    struct state_mark mark = state_mark(state);
    struct arena_mark scratch = arena_mark(&state->store->scratch);
    uint32_t count = 0;
    bool stuck = false;
    EACH (i, !stuck && state->theory->work <= limit ? state->atoms.count : 0) {
        if (!state_is_live(state, i) || state->atoms.at[i].term->op != OP_CALL) continue;
        guard_poll(state->store->guard);
        count++;
        struct state_mark step = state_mark(state);
        stuck = !unfold_for_good(&builder, i);
        state_commit(state, &step, &mark);
    }
    if (stuck) state_undo(state, &mark);
    arena_release(&state->store->scratch, scratch);
    return stuck ? 0 : count;
}
