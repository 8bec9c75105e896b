/* subsets.c: the subset construction of an automaton, built only as far as it is asked for. */
#include "theories/automata/subsets.h"

/* The transitions of one constructor, by first child: the target, then the other children. */
typedef VECTOR(uint32_t) Moves;

void subsets_start(struct subsets *subsets, struct arena *arena, const struct automaton *automaton,
                   uint32_t spare_words) {
    *subsets =
        (struct subsets){arena, automaton, automaton_words(automaton), .spare_words = spare_words};
    subsets->buffer = NEW(arena, uint64_t, subsets->words);
    EACH (i, automaton->transitions.count) {
        struct transition transition = automaton->transitions.at[i];
        Symbol constructor = transition.constructor;
        Moves *by_first = table_get(&subsets->moves, constructor->id);
        if (!by_first)
            by_first = NEW(arena, Moves, constructor->arity ? automaton->states.count : 1);
        table_put(arena, &subsets->moves, constructor->id, by_first);
        Moves *moves = &by_first[constructor->arity ? transition.children[0] : 0];
        PUSH(arena, *moves, transition.target);
        for (uint32_t j = 1; j < constructor->arity; j++)
            PUSH(arena, *moves, transition.children[j]);
    }
}

static struct subset *intern(struct subsets *subsets) {
    size_t size = subsets->words * sizeof *subsets->buffer;
    uint64_t hash = 0;
    EACH (i, subsets->words) hash = hash_mix(hash, subsets->buffer[i]);
    struct subset *first = table_get(&subsets->by_hash, hash);
    for (struct subset *subset = first; subset; subset = subset->next)
        if (!memcmp(subset->bits, subsets->buffer, size)) return subset;
    struct subset *subset = arena_take(subsets->arena, sizeof *subset + size);
    *subset = (struct subset){subsets->count++, 0, 0, first,
                              NEW(subsets->arena, uint64_t, subsets->spare_words)};
    EACH (i, subsets->words) {
        subset->bits[i] = subsets->buffer[i];
        subset->folded |= subset->bits[i];
        subset->size += (uint32_t)__builtin_popcountll(subset->bits[i]);
    }
    table_put(subsets->arena, &subsets->by_hash, hash, subset);
    return subset;
}

static void apply_moves(uint64_t *result, const Moves *moves, uint32_t arity,
                        struct subset *const *children) {
    for (uint32_t at = 0; at < moves->count; at += arity ? arity : 1) {
        uint64_t fits = 1;
        for (uint32_t j = 1; j < arity; j++)
            fits &= bits_have(children[j]->bits, moves->at[at + j]);
        result[moves->at[at] / 64] |= fits << moves->at[at] % 64;
    }
}

static struct subset *compute(struct subsets *subsets, Symbol constructor,
                              struct subset *const *children) {
    const Moves *by_first = table_get(&subsets->moves, constructor->id);
    guard_poll(subsets->arena->guard);
    memset(subsets->buffer, 0, subsets->words * sizeof *subsets->buffer);
    if (by_first && !constructor->arity) apply_moves(subsets->buffer, by_first, 0, children);
    EACH (word, by_first && constructor->arity ? subsets->words : 0)
        for (uint64_t rest = children[0]->bits[word]; rest; rest &= rest - 1)
            apply_moves(subsets->buffer, &by_first[64 * word + (uint32_t)__builtin_ctzll(rest)],
                        constructor->arity, children);
    return intern(subsets);
}

struct subset *subsets_successor(struct subsets *subsets, Symbol constructor,
                                 struct subset *const *children) {
    enum { ID_BITS = 22 };
    bool has_key = constructor->arity <= 2 && subsets->count < 1U << ID_BITS &&
                   constructor->id < 1U << (64 - 2 * ID_BITS);
    if (!has_key) return compute(subsets, constructor, children);
    uint64_t key = constructor->id;
    EACH (i, 2) key = key << ID_BITS | (i < constructor->arity ? children[i]->id : 0);
    struct subset *successor = table_get(&subsets->successors, key);
    if (!successor)
        table_put(subsets->arena, &subsets->successors, key,
                  successor = compute(subsets, constructor, children));
    return successor;
}
