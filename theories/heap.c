/* heap.c: the atoms of a state, and what they allocate. */
#include "theories/trail.h"

static bool keep_integer_apart(struct state *state, Term address, uint32_t holder) {
    struct store *store = state->store;
    bool consistent =
        !holder || state_assume(state, literal_compare(store, OP_DISTINCT, address,
                                                       term_nil(store, address->sort)));
    EACH (i, consistent ? state->addresses.count : 0) {
        struct address other = state->addresses.at[i];
        if (!holder != !other.holder || holders_clash(state, holder, other.holder))
            consistent =
                state_assume(state, literal_compare(store, OP_DISTINCT, address, other.term));
    }
    APPEND(store->guard, state->addresses, (struct address){address, holder});
    return consistent;
}

static bool allocate(struct state *state, Term address, uint32_t env, uint32_t holder) {
    if (sort_is_int(address->sort))
        return keep_integer_apart(state, state_resolve(state, address, env), holder);
    struct ref ref = state_follow(state, address, env);
    if (ref.term->op != OP_VARIABLE) return !holder;
    struct state_slot *slot = slot_for_writing(state, slot_index(ref));
    if (holder ? slot->outside || holders_clash(state, holder, slot->holder) : slot->holder != 0)
        return false;
    slot->holder = holder;
    slot->outside = !holder;
    return true;
}

bool assume_outside(struct state *state, Term address, uint32_t env) {
    return allocate(state, address, env, 0);
}

static bool assume_summary(struct state *state, Term atom, uint32_t env, uint32_t holder) {
    const struct summary *summary = &traits_of(state->theory, atom->predicate)->summary;
    if (summary->empty) return false;
    EACH (i, summary->allocated ? atom->count : 0)
        if (positions_have(summary->allocated, i) && !allocate(state, atom->args[i], env, holder))
            return false;
    if (state->skips_summary_facts) return true;
    const Terms *facts = &summary->facts.literals;
    uint32_t frame = facts->count ? state_frame(state, &summary->facts, atom->args, env) : 0;
    EACH (i, facts->count) {
        /* A summary's own variables have no names in a proof, so no slot may be bound to them. */
        if (is_arithmetic(facts->at[i]))
            assume_row(state, state_resolve(state, facts->at[i], frame));
        else if (!state_assume_in(state, facts->at[i], frame)) return false;
    }
    return true;
}

bool state_add_atom(struct state *state, Term term, uint32_t env, const struct atom *parent) {
    struct atom atom = {.term = term, .env = env};
    if (parent) {
        atom.origin = parent->origin;
        atom.generation = parent->generation + 1;
        atom.source = parent->source;
    }
    APPEND(state->store->guard, state->atoms, atom);
    if (term->op == OP_PTO) return allocate(state, term->args[0], env, state->atoms.count);
    return term->op != OP_CALL || assume_summary(state, term, env, state->atoms.count);
}

bool state_add_allocated(struct state *state, Term address) {
    state_add_atom(state, state->store->any, 0, NULL);
    return allocate(state, address, 0, state->atoms.count);
}

bool state_add_clause(struct state *state, const struct clause *clause, uint32_t env,
                      const struct atom *parent) {
    EACH (i, clause->literals.count)
        if (!state_assume_in(state, clause->literals.at[i], env)) return false;
    EACH (i, clause->atoms.count)
        if (!state_add_atom(state, clause->atoms.at[i], env, parent)) return false;
    return true;
}

bool state_load(struct state *state, const struct clause *clause) {
    state_undo(state, &(struct state_mark){0});
    state_frame(state, clause, NULL, 0);
    bool consistent = state_add_clause(state, clause, 0, NULL);
    EACH (i, state->atoms.count) state->atoms.at[i].origin = i + 1;
    return consistent && state_is_consistent(state);
}

void state_kill(struct state *state, uint32_t atom) {
    APPEND(state->store->guard, state->trail, (struct change){.index = atom});
    state->atoms.at[atom].died = state->atoms.count;
}

bool state_unfold(struct state *state, uint32_t index, uint32_t rule) {
    struct atom parent = state->atoms.at[index];
    const struct predicate *predicate = parent.term->predicate;
    /* The rules of an opaque predicate are no derivation of it, so they have no height. */
    if (predicate->kind == PREDICATE_OPAQUE) parent.origin = 0;
    guard_poll(state->store->guard);
    state_kill(state, index);
    const struct clause *clause = &predicate->rules.at[rule];
    uint32_t env = state_frame(state, clause, parent.term->args, parent.env);
    return state_add_clause(state, clause, env, &parent) && state_is_consistent(state);
}

Term state_assume_sizes(struct state *state) {
    struct store *store = state->store;
    Term total = store->zero;
    Terms facts = {0};
    uint32_t next = state->slots.count;
    EACH (i, state->atoms.count)
        if (state_is_live(state, i))
            total =
                linear_combine(store, total, 1,
                               theory_size(state->theory, state_atom(state, i), &facts, &next), 0);
    while (state->slots.count < next) state_fresh(state, store->signature->integer);
    EACH (i, facts.count)
        if (!state_assume(state, facts.at[i])) return NULL;
    return state_is_consistent(state) ? total : NULL;
}

/* The record of an integer that equals the address and has a live holder, or none at all. */
static const struct address *find_integer(struct state *state, Term address, bool held) {
    EACH (entailed, 2)
        EACH (i, state->addresses.count) {
            struct address other = state->addresses.at[i];
            if (held ? !other.holder || !state_is_live(state, other.holder - 1) : other.holder != 0)
                continue;
            Term same = state_resolve(
                state, literal_compare(state->store, OP_EQUAL, address, other.term), 0);
            if (entailed ? state_entails(state, same) : same == state->store->truth)
                return &state->addresses.at[i];
        }
    return NULL;
}

uint32_t state_holder(struct state *state, Term address) {
    if (sort_is_int(address->sort)) {
        const struct address *found = find_integer(state, address, true);
        return found ? found->holder : 0;
    }
    struct ref ref = state_follow(state, address, 0);
    uint32_t holder = ref.term->op == OP_VARIABLE ? state->slots.at[slot_index(ref)].holder : 0;
    return holder && state_is_live(state, holder - 1) ? holder : 0;
}

bool state_is_outside_taken(struct state *state, Term address) {
    struct store *store = state->store;
    uint32_t holder = state_holder(state, address);
    if (holder) return !state->atoms.at[holder - 1].taken;
    if (sort_is_int(address->sort))
        return find_integer(state, address, false) ||
               state_entails(state, literal_compare(store, OP_EQUAL, address,
                                                    term_nil(store, address->sort)));
    struct ref ref = state_follow(state, address, 0);
    return ref.term->op != OP_VARIABLE || state->slots.at[slot_index(ref)].outside;
}
