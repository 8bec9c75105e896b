/* boolean.c: the loop between CaDiCaL and the theory of the literals. */
#include "theories/boolean/boolean.h"

enum { MOST_CONFLICTS_AT_ONCE = 32, MOST_SHAPE_COMPARISONS = 64 };

static bool refute_by_shape(struct boolean *boolean, const Terms *conjuncts) {
    uint32_t comparisons = 0;
    EACH (i, comparisons < MOST_SHAPE_COMPARISONS ? conjuncts->count : 0) {
        if (!term_is_spatial(conjuncts->at[i])) continue;
        comparisons++;
        boolean->premise = i;
        if (contradicts_by_shape(boolean->theory->store, conjuncts->at[i], conjuncts)) return true;
    }
    return false;
}

/* What the assignment needs in order to make the asserted formulas true. */
struct reasons {
    struct boolean *boolean;
    struct arena *arena;
    struct table seen;
    Terms literals, propositions;
};

static void explain(struct reasons *reasons, Term t, bool value) {
    struct sat *sat = reasons->boolean->sat;
    if (term_is_value(t) || !table_add(reasons->arena, &reasons->seen, t->id)) return;
    guard_poll(sat->store->guard);
    if (is_literal(t)) {
        PUSH(reasons->arena, reasons->literals, value ? t : literal_negate(sat->store, t));
    } else if (t->op == OP_PROPOSITION) {
        if (value) PUSH(reasons->arena, reasons->propositions, t);
    } else if (t->op == OP_NOT) {
        explain(reasons, t->args[0], !value);
    } else if (t->op == OP_ITE) {
        bool condition = sat_value(sat, t->args[0]);
        explain(reasons, t->args[0], condition);
        explain(reasons, t->args[condition ? 1 : 2], value);
    } else if ((t->op == OP_AND) == value) {
        EACH (i, t->count) explain(reasons, t->args[i], value);
    } else {
        Term chosen = NULL;
        EACH (i, t->count) {
            if (sat_value(sat, t->args[i]) != value) continue;
            if (table_get(&reasons->seen, t->args[i]->id)) return;
            if (!chosen) chosen = t->args[i];
        }
        explain(reasons, chosen, value);
    }
}

static bool assume_all(struct state *state, const Term *literals, uint32_t count) {
    EACH (i, count)
        if (!state_assume(state, literals[i])) return false;
    return state_is_consistent(state);
}

/* The shortest prefix that contradicts the state, by bisection. The whole list does. */
static uint32_t shortest_conflict(struct state *state, const Term *literals, uint32_t count) {
    struct state_mark start = state_mark(state);
    uint32_t consistent = 0;
    while (consistent + 1 < count) {
        uint32_t middle = (consistent + count) / 2;
        struct state_mark mark = state_mark(state);
        if (assume_all(state, literals + consistent, middle - consistent)) {
            consistent = middle;
        } else {
            count = middle;
            state_undo(state, &mark);
        }
    }
    state_undo(state, &start);
    return count;
}

/* Records a minimal conflict among the literals, and returns the place of its last one. */
static uint32_t learn_conflict(struct boolean *boolean, struct state *state,
                               const Terms *literals) {
    struct state_mark start = state_mark(state);
    Terms core = {0};
    uint32_t last = shortest_conflict(state, literals->at, literals->count) - 1;
    for (uint32_t at = last;; at = shortest_conflict(state, literals->at, at) - 1) {
        PUSH(boolean->arena, core, literals->at[at]);
        if (!assume_all(state, &literals->at[at], 1) || !at) break;
    }
    state_undo(state, &start);
    PUSH(boolean->arena, boolean->conflicts, core);
    return last;
}

static Term conflict_clause(struct boolean *boolean, const Terms *conflict) {
    struct store *store = boolean->theory->store;
    Term *negated = NEW(boolean->arena, Term, conflict->count);
    EACH (i, conflict->count) negated[i] = literal_negate(store, conflict->at[i]);
    return formula_join(store, OP_OR, negated, conflict->count);
}

/* A state overlooks terms that may differ in any of several integers. For those, this adds the
 * conflict that makes CaDiCaL pick one. Returns whether there was any. */
static bool split_disequation(struct boolean *boolean, struct state *state,
                              const struct state_mark *empty, Terms literals) {
    EACH (i, state->unequal.count) {
        Term unequal = state_resolve(state, state->unequal.at[i], 0);
        Term same = unequal->op == OP_DISTINCT
                        ? formula_equal(state->store, unequal->args[0], unequal->args[1])
                        : unequal;
        Terms equations = {0};
        PUSH(&state->store->scratch, equations, same);
        bool open = same->op == OP_AND;
        EACH (j, open ? equations.count : 0) {
            Term part = equations.at[j];
            EACH (k, part->op == OP_AND ? part->count : 0)
                PUSH(&state->store->scratch, equations, part->args[k]);
            open = part->op == OP_AND || (is_arithmetic(part) && state_allows(state, part));
        }
        if (!open) continue;
        EACH (j, equations.count)
            if (equations.at[j]->op != OP_AND)
                PUSH(&state->store->scratch, literals, equations.at[j]);
        state_undo(state, empty);
        learn_conflict(boolean, state, &literals);
        PUSH(boolean->arena, boolean->reduction.asserted,
             conflict_clause(boolean, &LAST(boolean->conflicts)));
        return true;
    }
    return false;
}

/* Whether the literals have a model. If so it is in `values`; if not, there are new conflicts. */
static enum answer check_literals(struct boolean *boolean, struct state *state, Terms literals) {
    const Terms *variables = &boolean->reduction.variables;
    state_load(state, &(struct clause){variables->count, .variables = *variables});
    struct state_mark empty = state_mark(state);
    uint32_t found = 0;
    for (; found < MOST_CONFLICTS_AT_ONCE && !assume_all(state, literals.at, literals.count);
         found++) {
        state_undo(state, &empty);
        uint32_t last = learn_conflict(boolean, state, &literals);
        literals.at[last] = literals.at[--literals.count];
    }
    if (found || split_disequation(boolean, state, &empty, literals)) return ANSWER_NO;
    boolean->model = (struct model){0};
    boolean->values = NEW(boolean->arena, Term, variables->count);
    return sample_values(state, state->store, &boolean->model, boolean->values, variables->count)
               ? ANSWER_YES
               : ANSWER_UNKNOWN;
}

static enum answer check_assignment(struct boolean *boolean, struct state *state) {
    struct reasons reasons = {boolean, .arena = &state->store->scratch};
    EACH (i, boolean->reduction.asserted.count)
        explain(&reasons, boolean->reduction.asserted.at[i], true);
    enum answer answer = check_literals(boolean, state, reasons.literals);
    return answer == ANSWER_YES ? boolean_check_proxies(boolean, &reasons.propositions) : answer;
}

enum answer boolean_solve(struct boolean *boolean, const struct query *query) {
    struct store *store = boolean->theory->store;
    Terms conjuncts = conjuncts_of(store, query);
    boolean->by_shape = refute_by_shape(boolean, &conjuncts);
    if (boolean->by_shape) return ANSWER_NO;
    reduction_start(&boolean->reduction, store, boolean->arena, query, &conjuncts);
    sat_start(boolean->sat, store);
    struct state *state = state_acquire(boolean->theory);
    const Terms *asserted = &boolean->reduction.asserted;
    enum answer answer = ANSWER_NO;
    for (uint32_t formulas = 0, conflicts = 0; answer == ANSWER_NO;) {
        while (formulas < asserted->count) sat_assert(boolean->sat, asserted->at[formulas++]);
        while (conflicts < boolean->conflicts.count)
            sat_assert(boolean->sat, conflict_clause(boolean, &boolean->conflicts.at[conflicts++]));
        if (!sat_solve(boolean->sat)) break;
        struct arena_mark mark = arena_mark(&store->scratch);
        answer = check_assignment(boolean, state);
        arena_release(&store->scratch, mark);
    }
    state_return(state);
    return answer;
}
