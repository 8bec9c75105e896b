/* upward.c: an inclusion of tree automata, by an invariant. */
#include "base/automaton.h"
#include "checker/checker.h"

typedef VECTOR(uint32_t) Numbers;
typedef VECTOR(const struct transition *) Transitions;

struct invariant {
    struct checker *checker;
    struct automaton left, right;
    uint32_t words;
    VECTOR(const uint64_t *) sets;
    Numbers *claims;       /* By left state: one of these sets holds of each of its terms. */
    struct table by_first; /* The right transitions, by constructor and first child. */
    struct table known;    /* Successors that were computed before. */
    Term *chosen;          /* The numbers of the sets for the children. */
};

/* A set of right states, and the left states for which it is known to include a claimed one. */
struct successor {
    uint64_t *states, *enough_for;
};

static uint32_t read_state(struct checker *checker, const struct automaton *automaton, Sexp s) {
    uint32_t number = automaton_find(automaton, read_predicate(checker, s));
    if (!number) reject(checker, s, "this predicate is no state of that side");
    return number - 1;
}

static void read_item(struct invariant *invariant, Sexp s) {
    struct checker *checker = invariant->checker;
    if (sexp_starts(s, "all")) {
        uint64_t *set = NEW(&checker->arena, uint64_t, invariant->words);
        EACH (i, s->count - 1)
            bits_add(set, read_state(checker, &invariant->right, &s->items[i + 1]));
        PUSH(&checker->arena, invariant->sets, set);
        return;
    }
    if (!sexp_starts(s, "implies") || s->count < 2) reject(checker, s, "expected all or implies");
    Numbers *claim = &invariant->claims[read_state(checker, &invariant->left, &s->items[1])];
    EACH (i, s->count - 2)
        PUSH(&checker->arena, *claim,
             read_below(checker, &s->items[i + 2], invariant->sets.count, "the number of a set"));
}

static const uint64_t *chosen_set(const struct invariant *invariant, uint32_t position) {
    return invariant->sets.at[invariant->chosen[position]->number];
}

static const struct successor *successor_of(struct invariant *invariant, Symbol constructor) {
    struct arena *arena = &invariant->checker->arena;
    Term key = term_tuple(invariant->checker->store, constructor->id, invariant->chosen,
                          constructor->arity);
    const struct successor *known = table_get(&invariant->known, key->id);
    if (known) return known;
    struct successor successor = {NEW(arena, uint64_t, invariant->words),
                                  NEW(arena, uint64_t, automaton_words(&invariant->left))};
    EACH (first, constructor->arity ? invariant->right.states.count : 1) {
        if (constructor->arity && !bits_have(chosen_set(invariant, 0), first)) continue;
        const Transitions *transitions =
            table_get(&invariant->by_first, table_key(constructor->id, first));
        EACH (i, transitions ? transitions->count : 0) {
            bool applies = true;
            EACH (j, constructor->arity)
                applies &= bits_have(chosen_set(invariant, j), transitions->at[i]->children[j]);
            if (applies) bits_add(successor.states, transitions->at[i]->target);
        }
    }
    known = COPY(arena, &successor, 1);
    table_put(arena, &invariant->known, key->id, known);
    return known;
}

/* Whichever claimed sets hold of the children, some claimed set holds of the whole. */
static bool is_kept(struct invariant *invariant, const struct transition *transition,
                    uint32_t position) {
    guard_poll(&invariant->checker->guard);
    if (position < transition->constructor->arity) {
        const Numbers *claim = &invariant->claims[transition->children[position]];
        EACH (i, claim->count) {
            invariant->chosen[position] = term_number(invariant->checker->store, claim->at[i]);
            if (!is_kept(invariant, transition, position + 1)) return false;
        }
        return true;
    }
    const struct successor *successor = successor_of(invariant, transition->constructor);
    const Numbers *claim = &invariant->claims[transition->target];
    EACH (i, bits_have(successor->enough_for, transition->target) ? 0 : claim->count)
        if (bits_include(successor->states, invariant->sets.at[claim->at[i]], invariant->words))
            bits_add(successor->enough_for, transition->target);
    return bits_have(successor->enough_for, transition->target);
}

static bool proves_root(const struct invariant *invariant, const struct sequent *root) {
    const Numbers *claim = &invariant->claims[automaton_state_of(&invariant->left, &root->left)];
    EACH (i, claim->count) {
        bool accepted = false;
        EACH (j, root->right.count)
            accepted |= bits_have(invariant->sets.at[claim->at[i]],
                                  automaton_state_of(&invariant->right, &root->right.at[j]));
        if (!accepted) return false;
    }
    return true;
}

void check_upward(struct checker *checker, Sexp s) {
    struct arena *arena = &checker->arena;
    struct invariant invariant = {.checker = checker};
    checker->roots = roots_of(&checker->system, arena, &checker->query, 0);
    if (!automata_of(arena, &checker->roots, &invariant.left, &invariant.right))
        reject(checker, s, "the problem is no inclusion of automata");
    invariant.words = automaton_words(&invariant.right);
    invariant.claims = NEW(arena, Numbers, invariant.left.states.count);
    EACH (i, s->count - 1) read_item(&invariant, &s->items[i + 1]);
    EACH (i, invariant.right.transitions.count) {
        const struct transition *transition = &invariant.right.transitions.at[i];
        uint64_t key = table_key(transition->constructor->id,
                                 transition->constructor->arity ? transition->children[0] : 0);
        if (!table_get(&invariant.by_first, key))
            table_put(arena, &invariant.by_first, key, NEW(arena, Transitions, 1));
        Transitions *transitions = table_get(&invariant.by_first, key);
        PUSH(arena, *transitions, transition);
    }
    EACH (i, invariant.left.transitions.count) {
        const struct transition *transition = &invariant.left.transitions.at[i];
        invariant.chosen = NEW(arena, Term, transition->constructor->arity);
        if (!is_kept(&invariant, transition, 0))
            reject(checker, s, "the invariant is not inductive");
    }
    EACH (i, checker->roots.all.count)
        if (!proves_root(&invariant, &checker->roots.all.at[i].sequent))
            reject(checker, s, "the invariant allows a term that no right side accepts");
}
