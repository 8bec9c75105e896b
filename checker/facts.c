/* facts.c: deciding conjunctions of literals, by unification and isl. */
#include "checker/facts.h"

/* The facts with their equations between locations and terms solved. */
struct solution {
    struct checker *checker;
    struct store *store;
    Term *values;
    Terms integers;
    VECTOR(Terms) not_all; /* Each lists integer equations of which one fails. */
};

static Term value_of(void *context, Term variable) {
    struct solution *solution = context;
    Term value = solution->values[variable->index];
    return value ? formula_map(solution->store, value, value_of, solution) : variable;
}

static Term resolve(struct solution *solution, Term t) {
    return formula_map(solution->store, t, value_of, solution);
}

static bool occurs(struct store *store, Term variable, Term t) {
    struct table seen = {0};
    term_variables(store, t, &seen, &(Terms){0});
    return table_get(&seen, variable->id);
}

/* Equations between integers are listed, and so are the variables that get bound. */
static bool unify(struct solution *solution, Term a, Term b, Terms *equations, Terms *bound) {
    struct store *store = solution->store;
    guard_poll(store->guard);
    Term equation = resolve(solution, literal_compare(store, OP_EQUAL, a, b));
    if (term_is_value(equation)) return equation == store->truth;
    a = equation->args[0];
    b = equation->args[1];
    if (sort_is_int(a->sort)) {
        PUSH(&store->scratch, *equations, equation);
    } else if (a->op == OP_VARIABLE) {
        if (b->count && occurs(store, a, b)) return false;
        solution->values[a->index] = b;
        PUSH(&store->scratch, *bound, a);
    } else {
        EACH (i, a->count)
            if (!unify(solution, a->args[i], b->args[i], equations, bound)) return false;
    }
    return true;
}

/* Terms that could be made equal by binding a variable are let be. That only loses facts. */
static bool keep_apart(struct solution *solution, Term a, Term b) {
    Terms equations = {0}, bound = {0};
    bool unifiable = unify(solution, a, b, &equations, &bound);
    EACH (i, bound.count) solution->values[bound.at[i]->index] = NULL;
    if (!unifiable || bound.count) return true;
    if (equations.count == 1)
        PUSH(&solution->store->scratch, solution->integers,
             literal_negate(solution->store, equations.at[0]));
    else PUSH(&solution->store->scratch, solution->not_all, equations);
    return equations.count;
}

static bool keep_addresses_apart(struct solution *solution, Term a, Term b) {
    return a->sort != b->sort || (sort_is_int(a->sort) ? keep_apart(solution, a, b) : a != b);
}

/* Atoms that were held at the same time have disjoint parts of the heap. */
static bool separate(struct solution *solution, const struct facts *facts) {
    Term *addresses = NEW(&solution->store->scratch, Term, facts->allocations.count);
    EACH (i, facts->allocations.count) {
        addresses[i] = resolve(solution, facts->allocations.at[i].address);
        if (!keep_addresses_apart(solution, addresses[i],
                                  term_nil(solution->store, addresses[i]->sort)))
            return false;
        uint32_t atom = facts->allocations.at[i].atom;
        EACH (j, i) {
            struct allocation older = facts->allocations.at[j];
            bool disjoint = older.atom != atom && (!older.died || older.died > atom);
            if (disjoint && !keep_addresses_apart(solution, addresses[j], addresses[i]))
                return false;
        }
    }
    EACH (i, facts->literals.count) {
        if (facts->literals.at[i]->op != OP_OUTSIDE) continue;
        Term outside = resolve(solution, facts->literals.at[i]->args[0]);
        EACH (j, facts->allocations.count)
            if (!keep_addresses_apart(solution, addresses[j], outside)) return false;
    }
    return true;
}

/* False on a contradiction that needs no arithmetic. */
static bool solve(struct solution *solution, const struct facts *facts, Term extra) {
    struct store *store = solution->store;
    solution->values = NEW(&store->scratch, Term, solution->checker->variables.count);
    Terms waiting = {0};
    EACH (i, facts->literals.count + 1)
        PUSH(&store->scratch, waiting, i ? facts->literals.at[i - 1] : extra);
    /* Solving one equation can turn a disequation over Bool into another. */
    for (bool changed = true; changed;) {
        Terms bound = {0};
        uint32_t kept = 0;
        EACH (i, waiting.count) {
            Term literal = resolve(solution, waiting.at[i]);
            if (literal == store->falsity) return false;
            if (is_arithmetic(literal)) PUSH(&store->scratch, solution->integers, literal);
            else if (literal->op == OP_DISTINCT) waiting.at[kept++] = literal;
            else if (literal->op == OP_EQUAL && !unify(solution, literal->args[0], literal->args[1],
                                                       &solution->integers, &bound))
                return false;
        }
        waiting.count = kept;
        changed = bound.count;
    }
    EACH (i, waiting.count)
        if (sort_is_datatype(waiting.at[i]->args[0]->sort) &&
            !keep_apart(solution, waiting.at[i]->args[0], waiting.at[i]->args[1]))
            return false;
    return separate(solution, facts);
}

/* Whether the integers leave no room to avoid the demands; with none, no room at all. */
static bool integers_force(struct solution *solution, uint32_t next, const Terms *demands,
                           uint32_t first_open) {
    struct store *store = solution->store;
    if (next == solution->not_all.count)
        return (solution->integers.count || demands) &&
               presburger_solve(&solution->checker->presburger, store, &solution->integers, demands,
                                first_open, NULL) == ANSWER_NO;
    const Terms *equations = &solution->not_all.at[next];
    bool forced = true;
    EACH (i, forced ? equations->count : 0) {
        PUSH(&store->scratch, solution->integers, literal_negate(store, equations->at[i]));
        forced = integers_force(solution, next + 1, demands, first_open);
        solution->integers.count--;
    }
    return forced;
}

static bool contradict_with(struct checker *checker, const struct facts *facts, Term extra) {
    struct arena_mark mark = arena_mark(&checker->store->scratch);
    struct solution solution = {checker, .store = checker->store};
    bool contradictory = !solve(&solution, facts, extra) || integers_force(&solution, 0, NULL, 0);
    arena_release(&checker->store->scratch, mark);
    return contradictory;
}

bool facts_contradict(struct checker *checker, const struct facts *facts) {
    return contradict_with(checker, facts, checker->store->truth);
}

static bool is_open_location(Term t, uint32_t first_open) {
    return t->op == OP_VARIABLE && t->index >= first_open && t->sort->data && !sort_is_int(t->sort);
}

/* A demand that is not arithmetic is shown for all values of the open variables, with one
 * exception: an open location can differ from everything else, since there are infinitely many. */
static bool meets(struct solution *solution, const struct facts *facts, Term demand,
                  uint32_t first_open, Terms *integers) {
    struct store *store = solution->store;
    Term literal = resolve(solution, demand);
    if (literal == store->truth) return true;
    if (is_arithmetic(literal)) {
        PUSH(&store->scratch, *integers, literal);
        return true;
    }
    if (literal->op == OP_DISTINCT && (is_open_location(literal->args[0], first_open) ||
                                       is_open_location(literal->args[1], first_open)))
        return true;
    return contradict_with(solution->checker, facts, literal_negate(store, literal));
}

bool facts_entail(struct checker *checker, const struct facts *facts, const Terms *demands,
                  uint32_t first_open) {
    struct arena_mark mark = arena_mark(&checker->store->scratch);
    struct solution solution = {checker, .store = checker->store};
    Terms integers = {0};
    bool entailed = true, consistent = solve(&solution, facts, checker->store->truth);
    EACH (i, consistent && entailed ? demands->count : 0)
        entailed = meets(&solution, facts, demands->at[i], first_open, &integers);
    if (entailed && integers.count) entailed = integers_force(&solution, 0, &integers, first_open);
    arena_release(&checker->store->scratch, mark);
    return entailed;
}

bool facts_identify(struct checker *checker, const struct facts *facts, Term t,
                    const Terms *candidates) {
    struct store *store = checker->store;
    if (terms_contain(candidates, t)) return true;
    struct arena_mark mark = arena_mark(&store->scratch);
    struct solution solution = {checker, .store = store};
    bool found = !solve(&solution, facts, store->truth);
    EACH (i, found ? 0 : candidates->count) {
        Term same = resolve(&solution, literal_compare(store, OP_EQUAL, t, candidates->at[i]));
        found = same == store->truth ||
                (is_arithmetic(same) &&
                 integers_force(&solution, 0, &(Terms){&same, 1, 1}, checker->variables.count));
    }
    arena_release(&store->scratch, mark);
    return found;
}
