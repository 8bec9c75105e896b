/* theory.c: what the shape of its rules says about a predicate. */
#include "theories/theory.h"

#include "base/size_change.h"
#include "theories/summaries.h"

#include <stdlib.h>

static uint32_t saturating_sum(uint32_t a, uint32_t b) { return a + b < a ? UINT32_MAX : a + b; }

uint32_t theory_least_cells(const struct theory *theory, const Term *atoms, uint32_t count) {
    uint32_t cells = 0;
    EACH (i, count)
        cells = saturating_sum(cells, atoms[i]->op == OP_CALL
                                          ? traits_of(theory, atoms[i]->predicate)->cells
                                          : atoms[i]->op == OP_PTO);
    return cells;
}

static uint32_t rule_height(const struct theory *theory, const struct clause *rule) {
    uint32_t height = 0;
    EACH (i, rule->atoms.count) {
        Term atom = rule->atoms.at[i];
        if (atom->op == OP_CALL && traits_of(theory, atom->predicate)->height > height)
            height = traits_of(theory, atom->predicate)->height;
    }
    return saturating_sum(height, 1);
}

/* The parameters that a term of a rule is, directly or by one of the rule's equations. */
static Positions parameters_equal_to(const struct clause *rule, Term t) {
    if (t->op != OP_VARIABLE || t->index >= rule->arity) return 0;
    Positions positions = position_bit(t->index);
    EACH (i, rule->literals.count) {
        Term literal = rule->literals.at[i];
        if (literal->op != OP_EQUAL || literal->args[1]->op != OP_VARIABLE) continue;
        if (literal->args[0] == t) positions |= position_bit(literal->args[1]->index);
        if (literal->args[1] == t) positions |= position_bit(literal->args[0]->index);
    }
    return positions;
}

/* What the calls of a rule pass on from the traits of their predicates. */
static void inherit(const struct theory *theory, const struct clause *rule, bool has_cell,
                    struct traits *traits) {
    EACH (i, rule->atoms.count) {
        Term atom = rule->atoms.at[i];
        if (atom->op != OP_CALL) continue;
        const struct traits *called = traits_of(theory, atom->predicate);
        traits->infinite |= called->infinite;
        EACH (j, atom->count) {
            Term argument = atom->args[j];
            bool parameter = argument->op == OP_VARIABLE && argument->index < rule->arity;
            Positions position = parameter ? position_bit(argument->index) : 0;
            if (!has_cell && positions_have(called->roots, j)) traits->roots |= position;
            if (positions_have(called->inspected, j)) traits->inspected |= position;
            if (called->component == traits->component && position != position_bit(j))
                traits->moving |= position_bit(j);
        }
    }
}

static void study_rule(const struct theory *theory, const struct clause *rule,
                       struct traits *traits) {
    bool has_cell = false, has_call = false;
    EACH (i, rule->atoms.count) has_call |= rule->atoms.at[i]->op == OP_CALL;
    EACH (i, rule->atoms.count) {
        Term atom = rule->atoms.at[i];
        if (atom->op != OP_PTO) continue;
        has_cell = true;
        /* The cell of a base case may be the far end of the structure. */
        if (has_call || !traits->recursive)
            traits->roots |= parameters_equal_to(rule, atom->args[0]);
    }
    EACH (i, rule->literals.count) {
        Term literal = rule->literals.at[i];
        if (literal->count == 2 && literal->args[1]->op == OP_CONSTRUCT)
            traits->inspected |= parameters_equal_to(rule, literal->args[0]);
    }
    inherit(theory, rule, has_cell, traits);
    uint32_t height = rule_height(theory, rule);
    uint32_t cells = theory_least_cells(theory, rule->atoms.at, rule->atoms.count);
    if (height < traits->height) traits->height = height;
    if (cells < traits->cells) traits->cells = cells;
}

static bool study_rules(const struct theory *theory, const struct predicate *predicate) {
    struct traits *traits = traits_of(theory, predicate), before = *traits;
    guard_poll(theory->store->guard);
    EACH (i, predicate->rules.count) study_rule(theory, &predicate->rules.at[i], traits);
    return traits->roots != before.roots || traits->inspected != before.inspected ||
           traits->height != before.height || traits->cells != before.cells ||
           traits->infinite != before.infinite;
}

static int compare_keys(const void *a, const void *b) {
    uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

static void order_rules(struct theory *theory, const struct predicate *predicate) {
    struct traits *traits = traits_of(theory, predicate);
    uint32_t count = predicate->rules.count;
    uint64_t *keys = NEW(&theory->store->scratch, uint64_t, count);
    traits->rule_order = NEW(&theory->system->arena, uint32_t, count);
    traits->rule_grows = NEW(&theory->system->arena, bool, count);
    EACH (r, count) {
        const struct clause *rule = &predicate->rules.at[r];
        keys[r] = table_key(rule_height(theory, rule), r);
        EACH (i, rule->atoms.count)
            traits->rule_grows[r] |= rule->atoms.at[i]->op == OP_CALL &&
                                     traits_of(theory, rule->atoms.at[i]->predicate)->infinite;
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    EACH (r, count) traits->rule_order[r] = (uint32_t)keys[r];
}

/* Groups the predicates into those that call each other, callees first. */
static Predicates *components_of(struct theory *theory, const Predicates *fresh) {
    struct arena *scratch = &theory->store->scratch;
    struct table place = {0};
    Edges calls = {0};
    EACH (i, fresh->count) table_put_number(scratch, &place, fresh->at[i]->id, i + 1);
    EACH (i, fresh->count)
        EACH (r, fresh->at[i]->rules.count) {
            const Terms *atoms = &fresh->at[i]->rules.at[r].atoms;
            EACH (j, atoms->count) {
                Term atom = atoms->at[j];
                uint32_t called =
                    atom->op == OP_CALL ? table_get_number(&place, atom->predicate->id) : 0;
                if (called) PUSH(scratch, calls, (struct edge){.source = i, .target = called - 1});
            }
        }
    const uint32_t *number = strong_components(scratch, &calls, fresh->count);
    Predicates *components = NEW(scratch, Predicates, fresh->count);
    EACH (i, fresh->count) {
        traits_of(theory, fresh->at[i])->component = theory->components + number[i];
        PUSH(scratch, components[number[i] - 1], fresh->at[i]);
    }
    theory->components += fresh->count;
    EACH (i, calls.count) {
        struct traits *traits = traits_of(theory, fresh->at[calls.at[i].source]);
        if (number[calls.at[i].source] == number[calls.at[i].target])
            traits->recursive = traits->infinite = true;
    }
    return components;
}

void theory_study(struct theory *theory, const Predicates *predicates) {
    struct arena *arena = &theory->system->arena;
    struct arena_mark mark = arena_mark(&theory->store->scratch);
    while (theory->traits.count < theory->system->predicates.count)
        PUSH(arena, theory->traits, NULL);
    Predicates fresh = {0};
    EACH (i, predicates->count) {
        if (traits_of(theory, predicates->at[i])) continue;
        struct traits traits = {.height = UINT32_MAX, .cells = UINT32_MAX};
        theory->traits.at[predicates->at[i]->id] = COPY(arena, &traits, 1);
        PUSH(&theory->store->scratch, fresh, predicates->at[i]);
    }
    const Predicates *components = components_of(theory, &fresh);
    EACH (c, fresh.count) {
        const Predicates *component = &components[c];
        for (bool changed = true; changed;) {
            changed = false;
            EACH (i, component->count) changed |= study_rules(theory, component->at[i]);
        }
        EACH (i, component->count) order_rules(theory, component->at[i]);
    }
    EACH (c, theory->skips_summaries ? 0 : fresh.count)
        if (components[c].count) summarise_shapes(theory, &components[c]);
    EACH (c, theory->skips_summaries ? 0 : fresh.count)
        if (components[c].count) summarise_integers(theory, &components[c]);
    arena_release(&theory->store->scratch, mark);
}

struct predicate *theory_universal(struct theory *theory, Sort sort) {
    struct predicate *predicate = system_universal(theory->system, sort);
    if (predicate->id < theory->traits.count && traits_of(theory, predicate)) return predicate;
    struct arena_mark mark = arena_mark(&theory->store->scratch);
    Term call = predicate_call(theory->store, predicate, predicate->parameters.at);
    Predicates reached = {0};
    predicates_reached(&theory->store->scratch, &(struct clause){.atoms = {&call, 1, 1}},
                       &(struct table){0}, &reached);
    theory_study(theory, &reached);
    arena_release(&theory->store->scratch, mark);
    return predicate;
}

void clause_instantiate(struct store *store, const struct clause *clause, const Term *args,
                        uint32_t *next_variable, Terms *items) {
    Term *values = arena_take(&store->scratch, clause->variables.count * sizeof *values);
    EACH (i, clause->variables.count)
        values[i] = i < clause->arity
                        ? args[i]
                        : term_variable(store, clause->variables.at[i]->sort, (*next_variable)++);
    EACH (i, clause->literals.count)
        PUSH(&store->scratch, *items, formula_substitute(store, clause->literals.at[i], values));
    EACH (i, clause->atoms.count)
        PUSH(&store->scratch, *items, formula_substitute(store, clause->atoms.at[i], values));
}

Term theory_size(struct theory *theory, Term atom, Terms *literals, uint32_t *next_variable) {
    struct store *store = theory->store;
    if (atom->op == OP_PTO) return term_number(store, 1);
    Term size = term_variable(store, store->signature->integer, *next_variable);
    const struct traits *traits = atom->op == OP_CALL ? traits_of(theory, atom->predicate) : NULL;
    if (traits && traits->sized.variables.count)
        clause_instantiate(store, &traits->sized, atom->args, next_variable, literals);
    else ++*next_variable;
    if (!term_is_spatial(atom)) return store->zero;
    PUSH(&store->scratch, *literals,
         literal_compare(store, OP_NONNEGATIVE, size,
                         term_number(store, traits ? traits->cells : 0)));
    return size;
}
