/* upward.c: inclusion of tree automata, upward with antichains.
 *
 * A pair is a left state with all the right states that hold of some term of it. Only the least
 * sets matter, since a term with fewer right states is the better counter-example. */
#include "theories/automata/automata.h"
#include "theories/automata/subsets.h"

struct pair {
    uint32_t state;
    bool subsumed;
    struct subset *subset;
    Term witness;
    uint64_t cost;
};

typedef VECTOR(struct pair *) Pairs;

/* The transitions that differ only in their target. */
struct bundle {
    Symbol constructor;
    const uint32_t *children;
    VECTOR(uint32_t) targets;
    struct bundle *next;
};

struct left_state {
    Pairs least, combined; /* The antichain, and those of it that have left the queue. */
    VECTOR(const struct bundle *) parents;
    VECTOR(uint32_t) roots;
};

struct upward {
    struct store *store;
    struct arena *arena;
    const struct roots *roots;
    struct automaton left, right;
    struct subsets subsets;
    struct left_state *states;
    Pairs queue; /* A binary heap. */
    struct pair **chosen;
    struct subset **chosen_subsets;
    struct inclusion *result;
};

static bool comes_before(const struct pair *a, const struct pair *b) {
    return a->subset->size != b->subset->size ? a->subset->size < b->subset->size
                                              : a->cost < b->cost;
}

static void enqueue(struct upward *upward, struct pair *pair) {
    PUSH(upward->arena, upward->queue, pair);
    struct pair **heap = upward->queue.at;
    uint32_t at = upward->queue.count - 1;
    for (; at && comes_before(pair, heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = pair;
}

static struct pair *dequeue(struct upward *upward) {
    struct pair **heap = upward->queue.at, *first = heap[0], *last = heap[--upward->queue.count];
    uint32_t at = 0;
    for (uint32_t child; (child = 2 * at + 1) < upward->queue.count; at = child) {
        child += child + 1 < upward->queue.count && comes_before(heap[child + 1], heap[child]);
        if (!comes_before(heap[child], last)) break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
}

static void drop_subsumed(Pairs *pairs) {
    uint32_t kept = 0;
    EACH (i, pairs->count)
        if (!pairs->at[i]->subsumed) pairs->at[kept++] = pairs->at[i];
    pairs->count = kept;
}

static void check_roots(struct upward *upward, const struct pair *pair) {
    const struct left_state *state = &upward->states[pair->state];
    EACH (i, state->roots.count) {
        const Clauses *right = &upward->roots->all.at[state->roots.at[i]].sequent.right;
        bool accepted = false;
        EACH (j, right->count)
            accepted |=
                bits_have(pair->subset->bits, automaton_state_of(&upward->right, &right->at[j]));
        if (accepted) continue;
        upward->result->witness = pair->witness;
        upward->result->root = state->roots.at[i];
    }
}

static void offer(struct upward *upward, uint32_t target, struct subset *subset,
                  Symbol constructor) {
    Pairs *least = &upward->states[target].least;
    bits_add(subset->offered, target);
    EACH (i, least->count)
        if (subset_includes(&upward->subsets, subset, least->at[i]->subset)) return;
    EACH (i, least->count)
        least->at[i]->subsumed = subset_includes(&upward->subsets, least->at[i]->subset, subset);
    drop_subsumed(least);
    struct pair pair = {target, false, subset, .cost = 1};
    Term *fields = NEW(upward->arena, Term, constructor->arity);
    EACH (i, constructor->arity) {
        fields[i] = upward->chosen[i]->witness;
        pair.cost += upward->chosen[i]->cost < UINT32_MAX ? upward->chosen[i]->cost : UINT32_MAX;
    }
    pair.witness = term_apply(upward->store, constructor, fields);
    PUSH(upward->arena, *least, COPY(upward->arena, &pair, 1));
    enqueue(upward, LAST(*least));
    check_roots(upward, &pair);
}

/* Every choice of children in which `fresh` first occurs at position `fixed`. */
static void combine(struct upward *upward, const struct bundle *bundle, uint32_t position,
                    uint32_t fixed, struct pair *fresh) {
    if (position == bundle->constructor->arity) {
        struct subset *subset =
            subsets_successor(&upward->subsets, bundle->constructor, upward->chosen_subsets);
        EACH (i, bundle->targets.count)
            if (!bits_have(subset->offered, bundle->targets.at[i]))
                offer(upward, bundle->targets.at[i], subset, bundle->constructor);
        return;
    }
    const Pairs *choices = position == fixed ? &(Pairs){&fresh, 1, 1}
                                             : &upward->states[bundle->children[position]].combined;
    EACH (i, choices->count) {
        struct pair *choice = choices->at[i];
        if (choice->subsumed || (position < fixed && choice == fresh)) continue;
        upward->chosen[position] = choice;
        upward->chosen_subsets[position] = choice->subset;
        combine(upward, bundle, position + 1, fixed, fresh);
    }
}

static struct bundle *bundle_for(struct upward *upward, struct table *bundles,
                                 const struct transition *transition) {
    uint32_t arity = transition->constructor->arity;
    uint64_t hash = transition->constructor->id;
    EACH (i, arity) hash = hash_mix(hash, transition->children[i]);
    struct bundle fresh = {transition->constructor, transition->children,
                           .next = table_get(bundles, hash)};
    for (struct bundle *bundle = fresh.next; bundle; bundle = bundle->next)
        if (bundle->constructor == fresh.constructor &&
            !memcmp(bundle->children, fresh.children, arity * sizeof *fresh.children))
            return bundle;
    struct bundle *bundle = COPY(upward->arena, &fresh, 1);
    table_put(upward->arena, bundles, hash, bundle);
    EACH (i, arity) {
        struct left_state *child = &upward->states[bundle->children[i]];
        if (!child->parents.count || LAST(child->parents) != bundle)
            PUSH(upward->arena, child->parents, bundle);
    }
    return bundle;
}

static void start(struct upward *upward) {
    struct table bundles = {0};
    VECTOR(const struct bundle *) leaves = {0};
    uint32_t widest = 0;
    upward->states = NEW(upward->arena, struct left_state, upward->left.states.count);
    EACH (i, upward->roots->all.count)
        PUSH(upward->arena,
             upward
                 ->states[automaton_state_of(&upward->left, &upward->roots->all.at[i].sequent.left)]
                 .roots,
             i);
    EACH (i, upward->left.transitions.count) {
        const struct transition *transition = &upward->left.transitions.at[i];
        struct bundle *bundle = bundle_for(upward, &bundles, transition);
        if (!bundle->constructor->arity && !bundle->targets.count)
            PUSH(upward->arena, leaves, bundle);
        if (bundle->constructor->arity > widest) widest = bundle->constructor->arity;
        PUSH(upward->arena, bundle->targets, transition->target);
    }
    upward->chosen = NEW(upward->arena, struct pair *, widest);
    upward->chosen_subsets = NEW(upward->arena, struct subset *, widest);
    subsets_start(&upward->subsets, upward->arena, &upward->right, automaton_words(&upward->left));
    EACH (i, leaves.count) combine(upward, leaves.at[i], 0, 0, NULL);
}

static void saturate(struct upward *upward) {
    while (upward->queue.count && !upward->result->witness) {
        struct pair *pair = dequeue(upward);
        if (pair->subsumed) continue;
        struct left_state *state = &upward->states[pair->state];
        drop_subsumed(&state->combined);
        PUSH(upward->arena, state->combined, pair);
        EACH (i, state->parents.count) {
            const struct bundle *bundle = state->parents.at[i];
            guard_poll(upward->arena->guard);
            EACH (position, bundle->constructor->arity)
                if (bundle->children[position] == pair->state)
                    combine(upward, bundle, 0, position, pair);
        }
    }
}

static void state_invariant(const struct upward *upward, struct arena *arena) {
    struct inclusion *result = upward->result;
    uint32_t *numbers = NEW(upward->arena, uint32_t, upward->subsets.count);
    EACH (i, upward->left.states.count) {
        const Pairs *least = &upward->states[i].least;
        uint32_t *sets = NEW(arena, uint32_t, least->count);
        EACH (j, least->count) {
            const struct subset *subset = least->at[j]->subset;
            if (!numbers[subset->id]) {
                Predicates members = {NEW(arena, struct predicate *, subset->size), 0,
                                      subset->size};
                EACH (k, upward->right.states.count)
                    if (bits_have(subset->bits, k))
                        members.at[members.count++] = upward->right.states.at[k];
                PUSH(arena, result->sets, members);
                numbers[subset->id] = result->sets.count;
            }
            sets[j] = numbers[subset->id] - 1;
        }
        PUSH(arena, result->claims, (struct claim){upward->left.states.at[i], least->count, sets});
    }
}

bool automata_decide(struct store *store, struct arena *arena, const struct roots *roots,
                     struct inclusion *inclusion) {
    struct arena_mark mark = arena_mark(&store->scratch);
    struct upward upward = {store, &store->scratch, roots, .result = inclusion};
    *inclusion = (struct inclusion){0};
    bool recognised = automata_of(upward.arena, roots, &upward.left, &upward.right);
    if (recognised) {
        start(&upward);
        saturate(&upward);
        if (!inclusion->witness) state_invariant(&upward, arena);
    }
    arena_release(&store->scratch, mark);
    return recognised;
}
