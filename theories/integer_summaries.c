/* integer_summaries.c: the integer facts that a predicate implies.
 *
 * Small derivations suggest candidates, and the largest inductive subset of those is kept. */
#include "theories/integers.h"
#include "theories/sample.h"
#include "theories/summaries.h"

#include <isl/constraint.h>
#include <isl/set.h>

enum { MOST_EXAMPLES = 10, LARGEST_EXAMPLE = 4, EXAMPLE_WORK = 2000, WIDEST_HULL = 10 };

/* form = residue (mod modulus). A modulus of 0 means that only one value was seen. */
struct congruence {
    Term form;
    Number residue, modulus;
    bool broken;
};

struct candidates {
    struct theory *theory;
    const struct predicate *predicate;
    struct state *state;
    Terms columns; /* The integer parameters, then the number of cells. */
    VECTOR(Terms) examples;
    Terms bounds;
    VECTOR(struct congruence) congruences;
};

static struct arena *memory(const struct candidates *candidates) {
    return &candidates->theory->system->arena;
}

static void note_residue(struct candidates *candidates, struct congruence *congruence, Term value) {
    struct numbers *numbers = &candidates->theory->store->signature->numbers;
    congruence->broken |= value->op != OP_NUMBER;
    if (congruence->broken) return;
    if (candidates->examples.count == 1) congruence->residue = value->number;
    congruence->modulus = number_gcd(numbers, congruence->modulus,
                                     number_add(numbers, value->number, -congruence->residue));
}

/* The state's slot after the parameters stands for the number of cells. */
static bool note_example(void *context) {
    struct candidates *candidates = context;
    struct state *state = candidates->state;
    struct store *store = state->store;
    Number cells = 0;
    EACH (i, state->atoms.count) cells += state->atoms.at[i].term->op == OP_PTO;
    struct state_mark before = state_mark(state);
    struct arena_mark mark = arena_mark(&store->scratch);
    state_assume(state, literal_compare(store, OP_EQUAL, LAST(candidates->columns),
                                        term_number(store, cells)));
    Terms literals = state_integer_facts(state);
    EACH (i, candidates->columns.count) {
        Term column = candidates->columns.at[i];
        Term definition = literal_compare(store, OP_EQUAL, column, state_resolve(state, column, 0));
        if (definition != store->truth) PUSH(&store->scratch, literals, definition);
    }
    integers_project(store, &literals, candidates->predicate->arity + 1);
    Terms example = {0};
    EACH (i, literals.count) {
        Term literal = literals.at[i];
        if (literal->op != OP_DISTINCT && is_literal(literal) &&
            linear_part(literal->args[0], 0).unknown->op != OP_NIL)
            PUSH(memory(candidates), example, literal);
    }
    PUSH(memory(candidates), candidates->examples, example);
    EACH (i, candidates->congruences.count) {
        struct congruence *congruence = &candidates->congruences.at[i];
        note_residue(candidates, congruence, state_resolve(state, congruence->form, 0));
    }
    arena_release(&store->scratch, mark);
    state_undo(state, &before);
    return candidates->examples.count == MOST_EXAMPLES;
}

static void add_bound(struct candidates *candidates, Term sum, bool both_ways) {
    struct store *store = candidates->theory->store;
    EACH (i, 1U + both_ways) {
        Term bound =
            literal_compare(store, OP_NONNEGATIVE, i ? store->zero : sum, i ? sum : store->zero);
        if (is_literal(bound) && !terms_contain(&candidates->bounds, bound))
            PUSH(memory(candidates), candidates->bounds, bound);
    }
}

static isl_stat note_facet(isl_constraint *facet, void *context) {
    struct candidates *candidates = context;
    struct store *store = candidates->theory->store;
    struct linear sum = {.constant =
                             presburger_number(store, isl_constraint_get_constant_val(facet))};
    EACH (i, candidates->columns.count)
        linear_add(store, &sum, candidates->columns.at[i],
                   presburger_number(
                       store, isl_constraint_get_coefficient_val(facet, isl_dim_set, (int)i)));
    bool equation = isl_constraint_is_equality(facet) > 0;
    isl_constraint_free(facet);
    add_bound(candidates, linear_term(store, &sum), equation);
    return isl_stat_ok;
}

static void add_hull(struct candidates *candidates) {
    struct store *store = candidates->theory->store;
    isl_ctx *context = presburger_begin(candidates->theory->presburger);
    isl_set *all = NULL;
    EACH (i, candidates->examples.count) {
        isl_set *example =
            presburger_set(context, store, &candidates->columns, &candidates->examples.at[i]);
        all = i ? isl_set_union(all, example) : example;
    }
    isl_basic_set *hull = isl_basic_set_remove_divs(isl_set_polyhedral_hull(all));
    isl_basic_set_foreach_constraint(hull, note_facet, candidates);
    isl_basic_set_free(hull);
    presburger_end(store);
}

static void propose(struct candidates *candidates) {
    struct store *store = candidates->theory->store;
    const struct predicate *predicate = candidates->predicate;
    Term *args = NEW(&store->scratch, Term, predicate->arity + 1);
    EACH (i, predicate->arity + 1) {
        Sort sort =
            i < predicate->arity ? predicate->parameters.at[i]->sort : store->signature->integer;
        args[i] = term_variable(store, sort, i);
        if (sort_is_int(sort) &&
            (!sort->data || i == predicate->arity || !predicate->spatial ||
             !positions_have(traits_of(candidates->theory, predicate)->roots, i)))
            PUSH(memory(candidates), candidates->columns, args[i]);
    }
    EACH (i, candidates->columns.count)
        EACH (j, i + 1)
            PUSH(memory(candidates), candidates->congruences,
                 (struct congruence){.form =
                                         linear_combine(store, candidates->columns.at[i], -(i != j),
                                                        candidates->columns.at[j], 0)});
    Term call = predicate_call(store, (struct predicate *)predicate, args);
    struct clause start = {
        predicate->arity + 1, {args, predicate->arity + 1, 0}, .atoms = {&call, 1, 1}};
    if (!state_load(candidates->state, &start)) return;
    EACH (size, candidates->examples.count < MOST_EXAMPLES ? LARGEST_EXAMPLE + 1 : 0)
        sample_all(&(struct sampler){candidates->state, note_example, candidates,
                                     .limit = candidates->theory->work + EXAMPLE_WORK,
                                     .leaves_terms_open = true},
                   size);
    if (!candidates->examples.count) return;
    if (candidates->columns.count <= WIDEST_HULL) add_hull(candidates);
    /* A hull leaves out what it implies, and may lose that along with a facet that is dropped. */
    EACH (i, candidates->examples.at[0].count) {
        Term literal = candidates->examples.at[0].at[i];
        add_bound(candidates, literal->args[0], literal->op == OP_EQUAL);
    }
}

static bool is_usable(const struct congruence *congruence) {
    return !congruence->broken && congruence->modulus > 1;
}

/* form = residue + modulus * quotient + offset */
static Term congruence_literal(struct store *store, const struct congruence *congruence, Term form,
                               Term quotient, Term offset) {
    return literal_compare(
        store, OP_EQUAL, form,
        linear_combine(store, offset, congruence->modulus, quotient, congruence->residue));
}

static void publish(const struct candidates *candidates) {
    struct store *store = candidates->theory->store;
    const struct predicate *predicate = candidates->predicate;
    struct clause sized = {.arity = predicate->arity};
    EACH (i, predicate->arity)
        PUSH(memory(candidates), sized.variables, predicate->parameters.at[i]);
    PUSH(memory(candidates), sized.variables, LAST(candidates->columns));
    EACH (i, candidates->bounds.count)
        PUSH(memory(candidates), sized.literals, candidates->bounds.at[i]);
    EACH (i, candidates->congruences.count) {
        const struct congruence *congruence = &candidates->congruences.at[i];
        if (!is_usable(congruence)) continue;
        Term quotient = term_variable(store, store->signature->integer, sized.variables.count);
        PUSH(memory(candidates), sized.variables, quotient);
        PUSH(memory(candidates), sized.literals,
             congruence_literal(store, congruence, congruence->form, quotient, store->zero));
    }
    traits_of(candidates->theory, predicate)->sized = sized;
}

static bool breaks(struct state *state, const struct congruence *congruence, const Term *values) {
    struct store *store = state->store;
    struct state_mark mark = state_mark(state);
    Term quotient = state_fresh(state, store->signature->integer);
    Term offset = state_fresh(state, store->signature->integer);
    Term form = formula_substitute(store, congruence->form, values);
    bool possible =
        state_assume(state, congruence_literal(store, congruence, form, quotient, offset)) &&
        state_assume(state,
                     literal_compare(store, OP_NONNEGATIVE, offset, term_number(store, 1))) &&
        state_assume(state, literal_compare(store, OP_NONNEGATIVE,
                                            term_number(store, congruence->modulus - 1), offset)) &&
        state_is_consistent(state);
    state_undo(state, &mark);
    return possible;
}

/* Drops the candidates that the rule does not keep, given the others. Returns whether any went. */
static bool filter(struct candidates *candidates, const struct clause *rule) {
    struct state *state = candidates->state;
    struct store *store = state->store;
    if (!state_load(state, rule)) return false;
    Term *values = NEW(&store->scratch, Term, rule->arity + 1);
    values[rule->arity] = state_assume_sizes(state);
    if (!values[rule->arity]) return false;
    bool changed = false;
    for (uint32_t i = candidates->bounds.count; i-- > 0;) {
        if (state_entails(state, formula_substitute(store, candidates->bounds.at[i], values)))
            continue;
        candidates->bounds.at[i] = candidates->bounds.at[--candidates->bounds.count];
        changed = true;
    }
    EACH (i, candidates->congruences.count) {
        struct congruence *congruence = &candidates->congruences.at[i];
        if (is_usable(congruence) && breaks(state, congruence, values))
            changed = congruence->broken = true;
    }
    if (changed) publish(candidates);
    return changed;
}

/* The summary proper says nothing of the number of cells, unless a congruence needs it. */
static void extend_summary(struct theory *theory, const struct predicate *predicate) {
    struct traits *traits = traits_of(theory, predicate);
    struct store *store = theory->store;
    uint32_t limit = predicate->arity;
    Term *args = NEW(&store->scratch, Term, predicate->arity);
    EACH (i, predicate->arity) args[i] = term_variable(store, predicate->parameters.at[i]->sort, i);
    Terms facts = {0};
    theory_size(theory, predicate_call(store, (struct predicate *)predicate, args), &facts, &limit);
    Terms projected = facts;
    if (integers_project(store, &projected, predicate->arity)) facts = projected;
    if (terms_contain(&facts, store->falsity)) return;
    EACH (i, traits->summary.facts.literals.count)
        PUSH(&store->scratch, facts, traits->summary.facts.literals.at[i]);
    Terms parameters = {args, predicate->arity, predicate->arity};
    traits->summary.facts = clause_make(store, &theory->system->arena, &parameters, &facts, limit);
    EACH (i, predicate->arity) traits->summary.facts.variables.at[i] = predicate->parameters.at[i];
}

static bool has_integers(const struct predicate *predicate) {
    EACH (i, predicate->arity)
        if (sort_is_int(predicate->parameters.at[i]->sort)) return true;
    return false;
}

void summarise_integers(struct theory *theory, const Predicates *component) {
    bool wanted = false;
    EACH (i, component->count) wanted |= has_integers(component->at[i]);
    if (!wanted) return;
    struct state *state = state_acquire(theory);
    struct candidates *all = NEW(&theory->store->scratch, struct candidates, component->count);
    EACH (i, component->count) {
        all[i] = (struct candidates){theory, component->at[i], .state = state};
        propose(&all[i]);
    }
    EACH (i, component->count) publish(&all[i]);
    for (bool changed = true; changed;) {
        changed = false;
        EACH (i, component->count)
            EACH (r, component->at[i]->rules.count)
                changed |= filter(&all[i], &component->at[i]->rules.at[r]);
    }
    EACH (i, component->count) extend_summary(theory, component->at[i]);
    state_return(state);
}
