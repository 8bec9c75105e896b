/* shape.c: the canonical form of a goal, under which lemmas are found again. */
#include "core/search/moves.h"
#include "theories/integers.h"

#include <stdlib.h>

#define NO_ATOM UINT32_MAX

enum { LONGEST_STRIDE = 16 };

struct entry {
    uint64_t hash;
    Term item;
    uint32_t place; /* The atom of the state, or the position in its side. */
};

typedef VECTOR(struct entry) Entries;

struct group {
    uint64_t hash;
    uint32_t place;
    Entries entries;
};

struct shaper {
    const struct task *task;
    struct store *store;
    uint32_t first_abstract;
    Terms abstracted; /* What each variable from `first_abstract` on stands for. */
    struct group left, *right;
    uint32_t right_count;
    uint64_t *colours, *next_colours;
    const struct goal *goal;
};

static bool is_existential(const struct shaper *shaper, Term t) {
    const struct sides *right = &shaper->goal->right;
    return t->op == OP_VARIABLE && t->index >= right->first_free && t->index < right->next_variable;
}

static Term stand_in_for(struct shaper *shaper, Term value) {
    uint32_t at = term_find(shaper->abstracted.at, shaper->abstracted.count, value);
    if (at == shaper->abstracted.count) PUSH(&shaper->store->scratch, shaper->abstracted, value);
    return term_variable(shaper->store, value->sort, shaper->first_abstract + at);
}

Number stride_of(struct store *store, Term sum) {
    Number stride = 0;
    EACH (i, linear_width(sum))
        stride = number_gcd(&store->signature->numbers, stride, linear_part(sum, i).coefficient);
    return stride > 1 && stride <= LONGEST_STRIDE ? stride : 1;
}

static Term stand_in_with_stride(struct shaper *shaper, Term sum, Number stride) {
    struct store *store = shaper->store;
    struct numbers *numbers = &store->signature->numbers;
    if (stride == 1) return stand_in_for(shaper, sum);
    struct linear quotient = {.constant = number_div(numbers, linear_constant(sum), stride)};
    EACH (i, linear_width(sum))
        linear_add(store, &quotient, linear_part(sum, i).unknown,
                   number_div(numbers, linear_part(sum, i).coefficient, stride));
    return linear_combine(store, store->zero, stride,
                          stand_in_for(shaper, linear_term(store, &quotient)),
                          number_mod(numbers, linear_constant(sum), stride));
}

/* One variable stands for the universal part of a sum. A mere bound in a literal stays as it is. */
static Term abstract_sum(struct shaper *shaper, Term sum, bool in_literal) {
    struct store *store = shaper->store;
    if (sum->op == OP_NIL) return sum;
    struct linear free = {0};
    EACH (i, linear_width(sum)) {
        struct monomial part = linear_part(sum, i);
        if (is_existential(shaper, part.unknown))
            linear_add(store, &free, part.unknown, part.coefficient);
    }
    Term kept = linear_term(store, &free), rest = linear_combine(store, sum, -1, kept, 0);
    if (rest->op == OP_NUMBER && (in_literal || free.parts.count)) return sum;
    /* A bound on an existential variable is often another atom's argument, moved across. */
    Number sign = free.parts.count && linear_part(rest, 0).coefficient < 0 ? -1 : 1;
    rest = linear_combine(store, store->zero, sign, rest, 0);
    Number stride = shaper->goal->keeps_strides && !in_literal ? stride_of(store, rest) : 1;
    return linear_combine(store, kept, sign, stand_in_with_stride(shaper, rest, stride), 0);
}

static Term abstract(struct shaper *shaper, Term t, bool in_literal) {
    if (sort_is_int(t->sort)) return abstract_sum(shaper, t, in_literal);
    if (!t->count) return t;
    guard_poll(shaper->store->guard);
    Term *args = NEW(&shaper->store->scratch, Term, t->count);
    EACH (i, t->count)
        args[i] = shaper->goal->generalises_nil && t->op == OP_CALL && t->args[i]->op == OP_NIL
                      ? stand_in_for(shaper, t->args[i])
                      : abstract(shaper, t->args[i], is_arithmetic(t));
    return formula_rebuild(shaper->store, t, args);
}

static bool is_symmetric(Term t) {
    return t->op == OP_SUM || t->op == OP_EQUAL || t->op == OP_DISTINCT;
}

static uint64_t hash_of(const struct shaper *shaper, Term t) {
    if (t->op == OP_VARIABLE)
        return shaper->colours[t->index] + t->sort->id + (is_existential(shaper, t) ? 64 : 0);
    uint64_t own = t->op == OP_CALL        ? t->predicate->id
                   : t->op == OP_CONSTRUCT ? t->symbol->id
                                           : t->payload;
    uint64_t hash = hash_mix(t->op, own);
    EACH (i, t->count)
        hash += hash_mix(is_symmetric(t) ? 1 : i + 1, hash_mix(7, hash_of(shaper, t->args[i])));
    return hash_mix(hash, 1);
}

static void spread(struct shaper *shaper, Term t, uint64_t hash) {
    if (t->op == OP_VARIABLE) shaper->next_colours[t->index] += hash;
    EACH (i, t->flags & HAS_VARIABLE ? t->count : 0)
        spread(shaper, t->args[i], hash_mix(hash, is_symmetric(t) ? 1 : i + 1));
}

static int compare_entries(const void *a, const void *b) {
    const struct entry *x = a, *y = b;
    if (x->item->op != y->item->op) return x->item->op < y->item->op ? -1 : 1;
    if (x->hash != y->hash) return x->hash < y->hash ? -1 : 1;
    return (x->place > y->place) - (x->place < y->place);
}

/* Shorter sides come first, so that samples find the longer ones unnecessary. */
static int compare_groups(const void *a, const void *b) {
    const struct group *x = a, *y = b;
    if (x->entries.count != y->entries.count) return x->entries.count < y->entries.count ? -1 : 1;
    if (x->hash != y->hash) return x->hash < y->hash ? -1 : 1;
    return (x->place > y->place) - (x->place < y->place);
}

/* Sorts the group and passes its hashes on to the variables. Returns the number of ties. */
static uint32_t refine(struct shaper *shaper, struct group *group, uint64_t salt) {
    group->hash = salt;
    EACH (i, group->entries.count) {
        struct entry *entry = &group->entries.at[i];
        entry->hash = hash_of(shaper, entry->item);
        group->hash += entry->hash;
    }
    if (group->entries.count > 1)
        qsort(group->entries.at, group->entries.count, sizeof(struct entry), compare_entries);
    uint32_t ties = 0;
    EACH (i, group->entries.count) {
        const struct entry *entry = &group->entries.at[i];
        spread(shaper, entry->item, hash_mix(entry->hash, group->hash));
        ties += i && entry[-1].hash == entry->hash;
    }
    return ties;
}

/* Colour refinement, until it breaks no more ties. What stays tied is nearly always symmetric. */
static void order(struct shaper *shaper) {
    uint32_t limit = shaper->first_abstract + shaper->abstracted.count;
    shaper->colours = NEW(&shaper->store->scratch, uint64_t, limit);
    shaper->next_colours = NEW(&shaper->store->scratch, uint64_t, limit);
    for (uint32_t before = UINT32_MAX, round = 0;; round++) {
        uint32_t ties = refine(shaper, &shaper->left, 1);
        EACH (i, shaper->right_count) ties += refine(shaper, &shaper->right[i], 2);
        if (shaper->right_count > 1)
            qsort(shaper->right, shaper->right_count, sizeof(struct group), compare_groups);
        EACH (i, shaper->right_count)
            ties += i && shaper->right[i - 1].hash == shaper->right[i].hash;
        if (!ties || (ties >= before && round > 1)) return;
        before = ties;
        memcpy(shaper->colours, shaper->next_colours, limit * sizeof *shaper->colours);
    }
}

static void add_entry(struct shaper *shaper, struct group *group, Term item, uint32_t place) {
    PUSH(&shaper->store->scratch, group->entries,
         (struct entry){0, abstract(shaper, item, false), place});
}

/* Collects the variables of datatypes whose constructors the item asks for. */
static void find_inspected(struct shaper *shaper, Term item, Terms *found) {
    Positions inspected = item->op == OP_CALL
                              ? traits_of(shaper->task->search->theory, item->predicate)->inspected
                              : ~(Positions)0;
    EACH (i, item->count) {
        Term t = item->args[i];
        if (!positions_have(inspected, i) || !sort_is_datatype(t->sort)) continue;
        if (t->op == OP_CONSTRUCT) find_inspected(shaper, t, found);
        else if (!is_existential(shaper, t) && !terms_contain(found, t))
            PUSH(&shaper->store->scratch, *found, t);
    }
}

/* A variable that the right side takes apart, and no left atom does, gets a universal predicate to
 * do induction on. */
static void add_universals(struct shaper *shaper) {
    struct state *state = shaper->task->state;
    Terms wanted = {0}, covered = {0};
    bool spatial = false;
    EACH (i, shaper->right_count)
        EACH (j, shaper->right[i].entries.count) {
            find_inspected(shaper, shaper->right[i].entries.at[j].item, &wanted);
            spatial |= term_is_spatial(shaper->right[i].entries.at[j].item);
        }
    EACH (i, shaper->left.entries.count) {
        Term atom = shaper->left.entries.at[i].item;
        if (atom->op == OP_CALL) find_inspected(shaper, atom, &covered);
        else if (atom->op == OP_PTO && spatial && atom->args[1]->op == OP_VARIABLE)
            find_inspected(shaper, atom, &wanted);
    }
    EACH (i, wanted.count) {
        if (terms_contain(&covered, wanted.at[i])) continue;
        Term atom = predicate_call(
            shaper->store, theory_universal(state->theory, wanted.at[i]->sort), &wanted.at[i]);
        uint32_t place = NO_ATOM;
        EACH (j, state->atoms.count)
            if (state_is_live(state, j) && state->atoms.at[j].term->payload == atom->payload &&
                state_atom(state, j) == atom)
                place = j;
        add_entry(shaper, &shaper->left, atom, place);
    }
}

static Terms items_of(struct shaper *shaper, const struct group *group) {
    Terms items = {0};
    EACH (i, group->entries.count) PUSH(&shaper->store->scratch, items, group->entries.at[i].item);
    return items;
}

static void add_universal_variables(struct shaper *shaper, const Terms *items, struct table *seen,
                                    Terms *parameters) {
    Terms found = {0};
    EACH (i, items->count) term_variables(shaper->store, items->at[i], seen, &found);
    EACH (i, found.count)
        if (!is_existential(shaper, found.at[i]))
            PUSH(&shaper->store->scratch, *parameters, found.at[i]);
}

static Term clause_key(struct store *store, const struct clause *clause) {
    Term parts[] = {term_tuple(store, 0, clause->literals.at, clause->literals.count),
                    term_tuple(store, 0, clause->atoms.at, clause->atoms.count)};
    return term_tuple(store, clause->arity, parts, 2);
}

Terms necessary_facts(struct theory *theory, const Terms *atoms, const Terms *side, uint32_t hidden,
                      uint32_t next_variable) {
    struct store *store = theory->store;
    Terms facts = {0};
    Term excess = store->zero;
    bool counts = false;
    EACH (i, atoms->count + side->count) {
        Term item = i < atoms->count ? atoms->at[i] : side->at[i - atoms->count];
        counts |= is_arithmetic(item) ||
                  (item->op == OP_CALL && traits_of(theory, item->predicate)->sized.literals.count);
    }
    EACH (i, counts ? atoms->count + side->count : 0) {
        Term item = i < atoms->count ? atoms->at[i] : side->at[i - atoms->count];
        if (is_arithmetic(item)) PUSH(&store->scratch, facts, item);
        if (!is_literal(item))
            excess = linear_combine(store, excess, i < atoms->count ? 1 : -1,
                                    theory_size(theory, item, &facts, &next_variable), 0);
    }
    PUSH(&store->scratch, facts, literal_compare(store, OP_EQUAL, excess, store->zero));
    Terms literals = {0};
    EACH (i, facts.count) {
        if (facts.at[i] == store->falsity)
            return (Terms){COPY(&store->scratch, &store->falsity, 1), 1, 1};
        if (facts.at[i] != store->truth) PUSH(&store->scratch, literals, facts.at[i]);
    }
    integers_project(store, &literals, hidden);
    return literals;
}

/* Those that the left side does not give by itself. Each is kept only if it adds to the others. */
static void find_necessary(struct search *search, struct shape *shape) {
    const struct sequent *sequent = &shape->sequent;
    if (sequent->right.count != 1) return;
    const struct clause *right = &sequent->right.at[0];
    Terms side = right->atoms;
    side.capacity = side.count;
    EACH (i, right->literals.count) PUSH(&search->store->scratch, side, right->literals.at[i]);
    Terms facts = necessary_facts(search->theory, &sequent->left.atoms, &side, right->arity,
                                  right->variables.count);
    if (!facts.count) return;
    struct state *state = state_acquire(search->theory);
    bool consistent = state_load(state, &sequent->left);
    EACH (equations, 2)
        EACH (i, consistent ? facts.count : 0) {
            Term fact = facts.at[i];
            if ((fact->op != OP_EQUAL) != equations || state_entails(state, fact)) continue;
            PUSH(search->arena, shape->necessary, fact);
            consistent = state_assume(state, fact) && state_is_consistent(state);
        }
    state_return(state);
}

static struct shape *intern(struct shaper *shaper, const Terms *parameters, const Terms *sides) {
    struct search *search = shaper->task->search;
    struct store *store = shaper->store;
    uint32_t limit = shaper->first_abstract + shaper->abstracted.count;
    struct arena_mark mark = arena_mark(search->arena);
    struct shape shape = {0};
    Term *keys = NEW(&store->scratch, Term, shaper->right_count + 1);
    EACH (i, shaper->right_count + 1) {
        struct clause clause = clause_make(store, search->arena, parameters, &sides[i], limit);
        keys[i] = clause_key(store, &clause);
        if (i) PUSH(search->arena, shape.sequent.right, clause);
        else shape.sequent.left = clause;
    }
    Term key = term_tuple(store, 0, keys, shaper->right_count + 1);
    struct shape *known = table_get(&search->shapes, key->id);
    if (known) {
        arena_release(search->arena, mark);
        return known;
    }
    known = COPY(search->arena, &shape, 1);
    find_necessary(search, known);
    table_put(search->arena, &search->shapes, key->id, known);
    return known;
}

/* What a parameter of the shape is on the branch. */
static Term value_of(const struct shaper *shaper, Term parameter) {
    const struct goal *goal = shaper->goal;
    Term t = parameter->index < shaper->first_abstract
                 ? parameter
                 : shaper->abstracted.at[parameter->index - shaper->first_abstract];
    if (!goal->instance.count) return t;
    Term *values = NEW(&shaper->store->scratch, Term, shaper->first_abstract);
    EACH (i, goal->instance.count) values[goal->right.next_variable + i] = goal->instance.at[i];
    return formula_substitute(shaper->store, t, values);
}

struct shape *shape_of(const struct task *task, struct goal *goal) {
    struct store *store = task->store;
    struct arena *arena = task->search->arena;
    struct shaper shaper = {task, store, goal->right.next_variable + goal->instance.count,
                            .right_count = goal->right.list.count, .goal = goal};
    task->search->theory->work += 10 + goal->atoms.count;
    EACH (i, goal->atoms.count) {
        Term atom = state_atom(task->state, goal->atoms.at[i]);
        bool idle = atom->op == OP_CALL && atom->predicate->kind == PREDICATE_UNIVERSAL;
        /* Of equal pure atoms the last stays, since its derivation is the lowest. */
        for (uint32_t j = i + 1; j < goal->atoms.count && !idle && !term_is_spatial(atom); j++)
            idle = state_atom(task->state, goal->atoms.at[j]) == atom;
        if (goal->pattern.count) atom = goal->pattern.at[i];
        if (!idle) add_entry(&shaper, &shaper.left, atom, goal->atoms.at[i]);
    }
    shaper.right = NEW(&store->scratch, struct group, shaper.right_count);
    EACH (i, shaper.right_count) {
        shaper.right[i].place = i;
        EACH (j, goal->right.list.at[i].count)
            add_entry(&shaper, &shaper.right[i], goal->right.list.at[i].at[j], j);
    }
    add_universals(&shaper);
    order(&shaper);

    Terms parameters = {0}, *sides = NEW(&store->scratch, Terms, shaper.right_count + 1);
    struct table seen = {0};
    goal->order = (Indices){0};
    EACH (i, shaper.right_count + 1) {
        sides[i] = items_of(&shaper, i ? &shaper.right[i - 1] : &shaper.left);
        add_universal_variables(&shaper, &sides[i], &seen, &parameters);
        if (i) PUSH(&store->scratch, goal->order, shaper.right[i - 1].place);
    }
    struct shape *shape = intern(&shaper, &parameters, sides);
    struct fold fold = {.supplies = NEW(arena, struct supply, sides[0].count),
                        .values = NEW(arena, Term, parameters.count)};
    EACH (i, parameters.count) fold.values[i] = value_of(&shaper, parameters.at[i]);
    EACH (i, sides[0].count) {
        uint32_t place = shaper.left.entries.at[i].place;
        fold.supplies[i] =
            (struct supply){place == NO_ATOM ? FROM_TRIVIAL : FROM_ATOM, place, NULL};
    }
    fold.clause = &shape->sequent.left;
    goal->use = (struct use){.fold = COPY(arena, &fold, 1)};
    return shape;
}

struct lemma *shape_lemma(struct search *search, struct shape *shape, const Terms *guards) {
    for (struct lemma *lemma = shape->lemmas; lemma; lemma = lemma->sibling) {
        const Terms *own = &lemma->sequent.left.literals;
        bool same = own->count == guards->count;
        EACH (i, same ? own->count : 0) same = terms_contain(guards, own->at[i]);
        if (same) return lemma;
    }
    struct lemma *lemma = lemma_create(search, &shape->sequent);
    lemma->sequent.left.literals =
        (Terms){COPY(search->arena, guards->at, guards->count), guards->count, guards->count};
    lemma->sibling = shape->lemmas;
    return shape->lemmas = lemma;
}
