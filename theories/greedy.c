/* greedy.c: building a large sample whose integers are known, without going back. */
#include "theories/sample.h"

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

static bool unfold_with_numbers(struct state *state, uint32_t atom, const Term *numbers,
                                const struct clause *rule) {
    struct atom call = state->atoms.at[atom];
    Number *values = NEW(&state->store->scratch, Number, rule->variables.count);
    if (!solve_apart(state, numbers, rule, values)) return false;
    state_kill(state, atom);
    uint32_t env = state_frame(state, rule, call.term->args, call.env);
    for (uint32_t i = rule->arity; i < rule->variables.count; i++)
        if (sort_is_int(rule->variables.at[i]->sort))
            state->slots.at[env + i].term = term_number(state->store, values[i]);
    /* Summaries only warn of dead ends, and for the integers they have just done so. */
    state->skips_summary_facts = true;
    bool possible = state_add_clause(state, rule, env, &call);
    state->skips_summary_facts = false;
    return possible && state_is_consistent(state);
}

static bool unfold_for_good(struct state *state, uint32_t atom) {
    const struct predicate *predicate = state->atoms.at[atom].term->predicate;
    const struct traits *traits = traits_of(state->theory, predicate);
    struct state_mark mark = state_mark(state);
    struct arena_mark scratch = arena_mark(&state->store->scratch);
    const Term *numbers = known_integers(state, &state->atoms.at[atom]);
    bool done = false;
    EACH (i, done ? 0 : predicate->rules.count) {
        uint32_t rule = traits->rule_order[i];
        done = (numbers && traits->rule_grows[rule]
                    ? unfold_with_numbers(state, atom, numbers, &predicate->rules.at[rule])
                    : state_unfold(state, atom, rule)) &&
               state_fix_integers(state, NULL);
        if (!done) state_undo(state, &mark);
    }
    arena_release(&state->store->scratch, scratch);
    return done;
}

uint32_t unfold_greedily(struct state *state, uint64_t limit) {
    struct state_mark mark = state_mark(state);
    uint32_t count = 0;
    EACH (i, state->theory->work <= limit ? state->atoms.count : 0) {
        if (!state_is_live(state, i) || state->atoms.at[i].term->op != OP_CALL) continue;
        guard_poll(state->store->guard);
        count++;
        if (unfold_for_good(state, i)) continue;
        state_undo(state, &mark);
        return 0;
    }
    return count;
}
