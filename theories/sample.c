/* sample.c: unfolding the atoms of a state until only cells are left. */
#include "theories/sample.h"

enum { GENERIC_FUEL = 2, DEEPEST_GENERATION = 120, MOST_LOOSE_CELLS = 2 };

static uint32_t random_below(struct sampler *sampler, uint32_t bound) {
    sampler->random = hash_mix(sampler->random, 0x2545F4914F6CDD1DU);
    return (uint32_t)(sampler->random >> 20) % bound;
}

static bool generate(struct sampler *sampler, uint32_t next, uint32_t next_slot);

static void share_fuel(struct sampler *sampler, uint32_t parent, uint32_t first) {
    struct state *state = sampler->state;
    const struct traits *traits = traits_of(state->theory, state->atoms.at[parent].term->predicate);
    uint32_t fuel = state->atoms.at[parent].fuel, count = state->atoms.count - first;
    uint32_t favoured = count && sampler->uneven ? first + random_below(sampler, count) : first,
             inner = 0;
    for (uint32_t i = first; i < state->atoms.count; i++) {
        Term child = state->atoms.at[i].term;
        inner += child->op == OP_CALL &&
                 traits_of(state->theory, child->predicate)->component == traits->component;
    }
    for (uint32_t i = first; i < state->atoms.count; i++) {
        struct atom *child = &state->atoms.at[i];
        bool continues =
            child->term->op == OP_CALL &&
            traits_of(state->theory, child->term->predicate)->component == traits->component;
        child->fuel = !traits->recursive ? fuel : continues ? fuel - (fuel > 0) : fuel > 0;
        if (sampler->uneven && i != favoured && (inner > 1 || !continues))
            child->fuel = random_below(sampler, child->fuel + 1 + !continues);
    }
}

static bool try_rule(struct sampler *sampler, uint32_t atom, uint32_t rule, bool grows,
                     uint32_t next_slot) {
    struct state *state = sampler->state;
    if (sampler->exhaustive && grows && !sampler->remaining) return false;
    struct state_mark mark = state_mark(state);
    bool done = false;
    if (state_unfold(state, atom, rule) && (!sampler->pinned || state_fix_integers(state, NULL))) {
        share_fuel(sampler, atom, mark.atoms);
        sampler->remaining -= grows;
        sampler->size++;
        done = generate(sampler, atom + 1, next_slot);
        sampler->size--;
        sampler->remaining += grows;
    }
    state_undo(state, &mark);
    return done;
}

/* With fuel, rules that grow come first; without, those that end soonest. */
static bool unfold(struct sampler *sampler, uint32_t index, uint32_t next_slot) {
    struct atom atom = sampler->state->atoms.at[index];
    const struct traits *traits = traits_of(sampler->state->theory, atom.term->predicate);
    uint32_t count = atom.term->predicate->rules.count;
    if (!count ||
        (atom.generation > DEEPEST_GENERATION && !sampler->pinned && !sampler->exhaustive))
        return false;
    uint32_t turn =
        sampler->uneven && (atom.fuel || !traits->recursive) ? random_below(sampler, count) : 0;
    EACH (pass, atom.fuel ? 2 : 1)
        EACH (i, count) {
            uint32_t rule =
                traits->rule_order[atom.fuel ? count - 1 - (i + turn) % count : (i + turn) % count];
            bool grows = traits->rule_grows[rule];
            if (atom.fuel && grows == pass) continue;
            if (try_rule(sampler, index, rule, grows && traits->recursive, next_slot)) return true;
        }
    return false;
}

/* ANY becomes a few cells that nothing points to. */
static bool loosen(struct sampler *sampler, uint32_t index, uint32_t next_slot) {
    struct state *state = sampler->state;
    const struct signature *signature = state->store->signature;
    struct atom any = state->atoms.at[index];
    struct state_mark mark = state_mark(state);
    state_kill(state, index);
    uint32_t wanted = any.fuel < MOST_LOOSE_CELLS ? any.fuel : MOST_LOOSE_CELLS,
             remaining = sampler->remaining;
    bool done = false;
    for (uint32_t cells = 0; !done; cells++) {
        if (sampler->exhaustive || cells == wanted) done = generate(sampler, index + 1, next_slot);
        if (sampler->exhaustive ? !sampler->remaining-- : cells == wanted) break;
        Sort location = signature->locations.at[random_below(sampler, signature->locations.count)];
        Term address = state_fresh(state, location);
        state_add_atom(
            state, term_binary(state->store, OP_PTO, address, state_fresh(state, location->data)),
            0, &any);
    }
    sampler->remaining = remaining;
    state_undo(state, &mark);
    return done;
}

static bool instantiate(struct sampler *sampler, uint32_t next, uint32_t slot) {
    struct state *state = sampler->state;
    Term variable = term_variable(state->store, state->slots.at[slot].variable->sort, slot);
    struct predicate *universal = theory_universal(state->theory, variable->sort);
    struct state_mark mark = state_mark(state);
    state_add_atom(state, predicate_call(state->store, universal, &variable), 0, NULL);
    LAST(state->atoms).fuel =
        sampler->uneven ? random_below(sampler, sampler->fuel + 1) : sampler->fuel;
    bool done = generate(sampler, next, slot + 1);
    state_undo(state, &mark);
    return done;
}

/* True if sampling is over: a visit stopped it, one sample was enough, or the work ran out. */
static bool generate(struct sampler *sampler, uint32_t next, uint32_t next_slot) {
    struct state *state = sampler->state;
    if (state->theory->work > sampler->limit) return true;
    for (; next < state->atoms.count; next++) {
        enum op op = state->atoms.at[next].term->op;
        if (op == OP_PTO || !state_is_live(state, next)) continue;
        return op == OP_ANY ? loosen(sampler, next, next_slot) : unfold(sampler, next, next_slot);
    }
    for (; next_slot < state->slots.count && !sampler->leaves_terms_open; next_slot++) {
        const struct state_slot *slot = &state->slots.at[next_slot];
        if (!slot->term && sort_is_datatype(slot->variable->sort))
            return instantiate(sampler, next, next_slot);
    }
    if (sampler->exhaustive && sampler->remaining) return false;
    sampler->visited++;
    sampler->stopped = sampler->visit(sampler->context);
    return sampler->stopped || !sampler->exhaustive;
}

static bool start(struct sampler *sampler) {
    EACH (i, sampler->state->atoms.count) sampler->state->atoms.at[i].source = i;
    sampler->stopped = false;
    generate(sampler, 0, 0);
    return sampler->stopped;
}

static void fuel_all(struct sampler *sampler, uint32_t fuel) {
    sampler->fuel = fuel;
    EACH (i, sampler->state->atoms.count) sampler->state->atoms.at[i].fuel = fuel;
}

bool sample_numbered(struct sampler *sampler, uint32_t number) {
    static const uint32_t uniform[] = {GENERIC_FUEL, 1, 0};
    struct state *state = sampler->state;
    sampler->exhaustive = sampler->pinned = false;
    sampler->uneven = number >= LENGTH(uniform);
    sampler->random = number;
    fuel_all(sampler, sampler->uneven ? 3 + number / 24 : uniform[number]);
    uint32_t code = number, place = 0;
    EACH (i, sampler->uneven ? state->atoms.count : 0) {
        struct atom *atom = &state->atoms.at[i];
        if (atom->died || atom->term->op == OP_PTO) continue;
        /* Counting in base 4 reaches every small combination for the first two atoms. */
        atom->fuel = number < 20 && place++ < 2 ? (code + (place == 2 ? number : 0)) % 4
                                                : random_below(sampler, sampler->fuel + 1);
        code /= 4;
    }
    return start(sampler);
}

bool sample_all(struct sampler *sampler, uint32_t size) {
    sampler->exhaustive = true;
    sampler->uneven = sampler->pinned = false;
    sampler->remaining = size;
    fuel_all(sampler, 0);
    return start(sampler);
}

bool sample_pinned(struct sampler *sampler) {
    struct state_mark mark = state_mark(sampler->state);
    sampler->pinned = true;
    sampler->uneven = sampler->exhaustive = false;
    fuel_all(sampler, 0);
    bool possible = state_fix_integers(sampler->state, NULL);
    if (possible) sampler->size += unfold_greedily(sampler->state, sampler->limit);
    bool stopped = possible && start(sampler);
    state_undo(sampler->state, &mark);
    return stopped;
}
