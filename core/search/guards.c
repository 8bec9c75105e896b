/* guards.c: learning the fewest facts under which a shape survives its samples.
 *
 * Each counter-example is ruled out by one fact that the branch has. Few and weak guards are what
 * lets a lemma serve as its own induction hypothesis. */
#include "core/search/moves.h"
#include "theories/integers.h"

enum { MOST_GUARDS = 40, LARGEST_BOUND = 6, LARGEST_GUESSED_BOUND = 3 };

struct learner {
    const struct task *task;
    struct store *store;
    struct shape *shape;
    struct goal *goal;
    const Term *values;
    Terms proved_outside; /* Addresses whose exclusion proofs are in `exclusions`. */
    VECTOR(struct exclusion) exclusions;
};

static void add_cure(struct arena *arena, Terms *cures, Term cure) {
    if (!term_is_value(cure)) PUSH(arena, *cures, cure);
}

const struct obstacle *obstacle_of(const struct task *task) {
    struct state *state = task->state;
    struct store *store = task->store;
    struct arena *arena = task->search->arena;
    struct obstacle *obstacle = NEW(arena, struct obstacle, 1);
    uint32_t count = task->lemma->sequent.left.arity;
    const Term *variables = task->lemma->sequent.left.variables.at;
    struct state_mark mark = state_mark(state);
    Number nil = 0;
    state_fix_integers(state, &nil);
    Term *values = NEW(scratch_of(task), Term, count);
    EACH (i, count) {
        values[i] = state_resolve(state, variables[i], 0);
        if (variables[i]->sort->data && state_holder(state, variables[i]))
            add_cure(arena, &obstacle->cures, term_unary(store, OP_OUTSIDE, variables[i]));
    }
    EACH (i, count) {
        if (sort_is_int(values[i]->sort)) {
            PUSH(arena, obstacle->point,
                 (struct assigned){variables[i], linear_constant(values[i])});
            continue;
        }
        if (term_is_value(values[i]) && !values[i]->count)
            add_cure(arena, &obstacle->cures,
                     literal_compare(store, OP_DISTINCT, variables[i], values[i]));
        EACH (j, i)
            if (values[j] == values[i])
                add_cure(arena, &obstacle->cures,
                         literal_compare(store, OP_DISTINCT, variables[j], variables[i]));
    }
    if (store->signature->integer->data)
        PUSH(arena, obstacle->point,
             (struct assigned){term_nil(store, store->signature->integer), nil});
    state_undo(state, &mark);
    return obstacle;
}

/* Takes the address to be allocated in the goal's part, and looks for a conflict with the rest. */
static bool prove_outside(struct learner *learner, Term address) {
    struct task side = *learner->task;
    struct state *state = side.state;
    if (terms_contain(&learner->proved_outside, address)) return true;
    if (state_holder(state, address)) return false;
    struct state_mark mark = state_mark(state);
    EACH (i, state->atoms.count)
        if (state->atoms.at[i].taken && state_is_live(state, i)) state_kill(state, i);
    side.lossy = true;
    bool possible = state_add_allocated(state, address) && state_is_consistent(state);
    Proof proof = possible ? find_nearby_conflict(&side) : step_absurd();
    state_undo(state, &mark);
    if (!proof) return false;
    PUSH(&learner->store->scratch, learner->proved_outside, address);
    PUSH(&learner->store->scratch, learner->exclusions, (struct exclusion){0, mark.atoms, proof});
    return true;
}

static bool holds(struct learner *learner, Term guard) {
    struct state *state = learner->task->state;
    Term instance = formula_substitute(learner->store, guard, learner->values);
    if (instance->op != OP_OUTSIDE) return state_entails(state, instance);
    return state_is_outside_taken(state, instance->args[0]) ||
           prove_outside(learner, instance->args[0]);
}

static void suggest(struct learner *learner, Term guard) {
    if (learner->goal->blocker || guard->op == OP_OUTSIDE) return;
    Term instance = formula_substitute(learner->store, guard, learner->values);
    if (state_allows(learner->task->state, instance)) learner->goal->blocker = instance;
}

static bool breaks(struct store *store, const Assignment *point, Term literal) {
    if (!is_literal(literal)) return false;
    Number value = assignment_value(store, point, literal->args[0]);
    return literal->op == OP_NONNEGATIVE ? value < 0 : !value == (literal->op == OP_DISTINCT);
}

/* All that the branch knows about the integers of the shape. */
static Terms known_integers(struct learner *learner) {
    struct store *store = learner->store;
    struct state *state = learner->task->state;
    uint32_t arity = learner->shape->sequent.left.arity;
    Term *shifted = NEW(&store->scratch, Term, state->slots.count);
    EACH (i, state->slots.count)
        shifted[i] = term_variable(store, state->slots.at[i].variable->sort, arity + i);
    Terms facts = state_integer_facts(state);
    EACH (i, facts.count) facts.at[i] = formula_substitute(store, facts.at[i], shifted);
    EACH (i, arity) {
        Term variable = learner->shape->sequent.left.variables.at[i];
        if (!sort_is_int(variable->sort)) continue;
        Term value = formula_substitute(
            store, state_resolve(state, learner->values[variable->index], 0), shifted);
        PUSH(&store->scratch, facts,
             literal_compare(store, OP_EQUAL, term_variable(store, variable->sort, i), value));
    }
    integers_project(store, &facts, arity);
    return facts;
}

/* A large bound lets any lemma survive, so one that has a fallback may not rest on it. */
static bool hides_from_samples(const struct learner *learner, Term literal) {
    return learner->goal->is_guess &&
           number_abs(linear_constant(literal->args[0])) > LARGEST_GUESSED_BOUND;
}

/* From the most to the least likely to survive an induction step. */
static Terms integer_cures(struct learner *learner, const Assignment *point) {
    static const struct {
        enum op op;
        Number gap;
    } relations[] = {{OP_EQUAL, 0}, {OP_NONNEGATIVE, 0}, {OP_NONNEGATIVE, 1}, {OP_DISTINCT, 0}};
    struct store *store = learner->store;
    Terms cures = {0}, known = known_integers(learner);
    EACH (i, known.count)
        if (is_literal(known.at[i]) && known.at[i]->op != OP_NONNEGATIVE &&
            linear_width(known.at[i]->args[0]) > 2)
            PUSH(&store->scratch, cures, known.at[i]);
    EACH (r, LENGTH(relations))
        EACH (i, point->count)
            EACH (j, relations[r].op == OP_NONNEGATIVE ? point->count : i)
                PUSH(&store->scratch, cures,
                     literal_compare(store, relations[r].op, point->at[i].unknown,
                                     linear_combine(store, point->at[j].unknown, 0, store->zero,
                                                    relations[r].gap)));
    EACH (wide, 2) {
        EACH (i, known.count)
            if (is_literal(known.at[i]) && (linear_width(known.at[i]->args[0]) > 1) != wide)
                PUSH(&store->scratch, cures, known.at[i]);
        EACH (i, wide ? 0 : point->count) {
            struct assigned at = point->at[i];
            if (number_abs(at.value) >= LARGEST_BOUND) continue;
            PUSH(&store->scratch, cures,
                 literal_compare(store, OP_NONNEGATIVE, at.unknown,
                                 term_number(store, at.value + 1)));
            PUSH(&store->scratch, cures,
                 literal_compare(store, OP_NONNEGATIVE, term_number(store, at.value - 1),
                                 at.unknown));
        }
    }
    return cures;
}

/* A disequation between terms that the branch has, over the variables of the shape. */
static Term new_disequation(struct learner *learner, const Terms *guards) {
    struct store *store = learner->store;
    struct state *state = learner->task->state;
    const struct clause *left = &learner->shape->sequent.left;
    Term *inverse = NEW(&store->scratch, Term, state->unequal.count ? state->slots.count : 0);
    EACH (i, state->unequal.count ? left->arity : 0) {
        Term value = learner->values[i];
        if (value->op == OP_VARIABLE) inverse[value->index] = term_variable(store, value->sort, i);
    }
    EACH (i, state->unequal.count) {
        Term known = state_resolve(state, state->unequal.at[i], 0);
        Term same =
            known->op == OP_DISTINCT ? formula_equal(store, known->args[0], known->args[1]) : known;
        Terms variables = {0};
        term_variables(store, same, &(struct table){0}, &variables);
        bool expressible = same->op == OP_EQUAL && known->op == OP_DISTINCT;
        EACH (j, variables.count) expressible &= inverse[variables.at[j]->index] != NULL;
        Term guard =
            expressible ? literal_negate(store, formula_substitute(store, same, inverse)) : NULL;
        if (guard && !terms_contain(guards, guard) && holds(learner, guard)) return guard;
    }
    return NULL;
}

static Term cure_for(struct learner *learner, const struct obstacle *obstacle) {
    EACH (i, obstacle->cures.count)
        if (holds(learner, obstacle->cures.at[i])) return obstacle->cures.at[i];
    Terms cures = obstacle->point.count ? integer_cures(learner, &obstacle->point) : (Terms){0};
    EACH (i, cures.count)
        if (breaks(learner->store, &obstacle->point, cures.at[i]) &&
            !hides_from_samples(learner, cures.at[i]) && holds(learner, cures.at[i]))
            return cures.at[i];
    EACH (i, obstacle->cures.count) suggest(learner, obstacle->cures.at[i]);
    return NULL;
}

/* A lemma that is proved, or being proved, needs no more thought. */
static struct lemma *known_lemma(struct learner *learner) {
    for (struct lemma *lemma = learner->shape->lemmas; lemma; lemma = lemma->sibling) {
        bool usable = lemma->status != LEMMA_UNPROVED && lemma->status != LEMMA_REFUTED;
        EACH (i, usable ? lemma->sequent.left.literals.count : 0)
            usable = holds(learner, lemma->sequent.left.literals.at[i]);
        if (usable) return lemma;
    }
    return NULL;
}

static struct lemma *learn(struct learner *learner) {
    const struct task *task = learner->task;
    Terms guards = learner->shape->necessary;
    guards.capacity = guards.count;
    bool entailed = true;
    EACH (i, guards.count) {
        if (holds(learner, guards.at[i])) continue;
        entailed = false;
        suggest(learner, guards.at[i]);
    }
    if (!entailed) return NULL;
    Terms known = learner->goal->keeps_integers ? known_integers(learner) : (Terms){0};
    EACH (i, known.count)
        if (is_literal(known.at[i]) && !terms_contain(&guards, known.at[i]) &&
            !(linear_width(known.at[i]->args[0]) == 1 && hides_from_samples(learner, known.at[i])))
            PUSH(scratch_of(task), guards, known.at[i]);
    uint32_t necessary = guards.count;
    struct lemma *lemma;
    while (!lemma_survives(task, lemma = shape_lemma(task->search, learner->shape, &guards))) {
        Term cure = guards.count < MOST_GUARDS ? cure_for(learner, lemma->obstacle) : NULL;
        if (!cure && guards.count < MOST_GUARDS) cure = new_disequation(learner, &guards);
        if (!cure || terms_contain(&guards, cure)) return NULL;
        PUSH(scratch_of(task), guards, cure);
    }
    /* A later guard may have made an earlier one unnecessary. */
    for (uint32_t i = necessary; i + 1 < guards.count;) {
        Terms fewer = side_without(task, &guards, i);
        struct lemma *weaker = shape_lemma(task->search, learner->shape, &fewer);
        if (!lemma_survives(task, weaker)) {
            i++;
            continue;
        }
        lemma = weaker;
        guards = fewer;
    }
    return lemma;
}

bool choose_guards(const struct task *task, struct shape *shape, struct goal *goal) {
    struct use *use = &goal->use;
    struct learner learner = {task, task->store, shape, goal, .values = use->fold->values};
    use_take(task, use->fold, 1);
    use->lemma = known_lemma(&learner);
    if (!use->lemma) use->lemma = learn(&learner);
    use_take(task, use->fold, 0);
    if (!use->lemma) return false;
    use->fold->clause = &use->lemma->sequent.left;
    const Terms *guards = &use->lemma->sequent.left.literals;
    EACH (i, guards->count) {
        if (guards->at[i]->op != OP_OUTSIDE) continue;
        Term address = formula_substitute(task->store, guards->at[i]->args[0], learner.values);
        uint32_t at = term_find(learner.proved_outside.at, learner.proved_outside.count, address);
        if (at == learner.proved_outside.count) continue;
        learner.exclusions.at[at].literal = i;
        PUSH(task->search->arena, use->exclusions, learner.exclusions.at[at]);
    }
    return true;
}
