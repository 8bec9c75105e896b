/* sat.c: pure formulas as propositional clauses, by Tseitin's encoding. */
#include "base/boolean/sat.h"

#include <ccadical.h>

enum { TRUE_VARIABLE = 1, SATISFIABLE = 10 };

static int should_stop(void *context) {
    (void)context;
    return guard_signal != 0;
}

static void add_clause(struct sat *sat, int a, int b, int c) {
    ccadical_add(sat->solver, a);
    if (b) ccadical_add(sat->solver, b);
    if (c) ccadical_add(sat->solver, c);
    ccadical_add(sat->solver, 0);
}

void sat_start(struct sat *sat, struct store *store) {
    sat_stop(sat);
    *sat =
        (struct sat){ccadical_init(), store, .arena.guard = store->guard, .count = TRUE_VARIABLE};
    ccadical_set_option(sat->solver, "quiet", 1);
    /* Starting from "all different" makes for few theory conflicts. */
    ccadical_set_option(sat->solver, "phase", 0);
    ccadical_set_option(sat->solver, "lucky", 0);
    ccadical_set_terminate(sat->solver, NULL, should_stop);
    add_clause(sat, TRUE_VARIABLE, 0, 0);
}

void sat_stop(struct sat *sat) {
    if (sat->solver) ccadical_release(sat->solver);
    arena_free(&sat->arena);
    *sat = (struct sat){0};
}

Term term_proposition(struct store *store, uint32_t index) {
    struct term layout = {.index = index, .name = 0};
    return term_make(store, OP_PROPOSITION, store->signature->boolean, layout.payload, NULL, 0);
}

/* Of a formula and its negation, only one gets a variable. */
static bool is_negative(const struct store *store, Term t) {
    if (t->op == OP_NONNEGATIVE) return linear_part(t->args[0], 0).coefficient < 0;
    return t == store->falsity || t->op == OP_NOT || t->op == OP_DISTINCT ||
           (t->op == OP_EQUAL && t->args[1] == store->falsity && t->args[0]->op == OP_VARIABLE);
}

static int encode(struct sat *sat, Term t) {
    if (is_negative(sat->store, t)) return -encode(sat, formula_not(sat->store, t));
    int gate =
        t == sat->store->truth ? TRUE_VARIABLE : (int)table_get_number(&sat->variables, t->id);
    if (gate) return gate;
    guard_poll(sat->store->guard);
    bool is_gate = t->op == OP_AND || t->op == OP_OR || t->op == OP_ITE;
    int *inputs = NEW(&sat->arena, int, is_gate ? t->count : 0);
    EACH (i, is_gate ? t->count : 0) inputs[i] = encode(sat, t->args[i]);
    gate = ++sat->count;
    table_put_number(&sat->arena, &sat->variables, t->id, (uint32_t)gate);
    if (t->op == OP_ITE) {
        for (int sign = 1; sign >= -1; sign -= 2) {
            add_clause(sat, -sign * gate, -inputs[0], sign * inputs[1]);
            add_clause(sat, -sign * gate, inputs[0], sign * inputs[2]);
        }
    } else if (is_gate) {
        int sign = t->op == OP_AND ? 1 : -1;
        EACH (i, t->count) add_clause(sat, -sign * gate, sign * inputs[i], 0);
        EACH (i, t->count) ccadical_add(sat->solver, -sign * inputs[i]);
        add_clause(sat, sign * gate, 0, 0);
    }
    return gate;
}

void sat_assert(struct sat *sat, Term formula) {
    if (formula->op != OP_OR) {
        add_clause(sat, encode(sat, formula), 0, 0);
        return;
    }
    EACH (i, formula->count) encode(sat, formula->args[i]);
    EACH (i, formula->count) ccadical_add(sat->solver, encode(sat, formula->args[i]));
    ccadical_add(sat->solver, 0);
}

bool sat_solve(struct sat *sat) {
    int outcome = ccadical_solve(sat->solver);
    if (!outcome) guard_trip(sat->store->guard);
    return outcome == SATISFIABLE;
}

bool sat_value(struct sat *sat, Term formula) {
    if (is_negative(sat->store, formula)) return !sat_value(sat, formula_not(sat->store, formula));
    int variable = (int)table_get_number(&sat->variables, formula->id);
    return formula == sat->store->truth || (variable && ccadical_val(sat->solver, variable) > 0);
}
