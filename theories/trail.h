/* trail.h: the records inside a state, for the files that implement it. */
#ifndef THEORIES_TRAIL_H
#define THEORIES_TRAIL_H

#include "theories/state.h"

/* A slot as it was; without a variable, the death of an atom. */
struct change {
    uint32_t index;
    struct state_slot slot;
};

struct apart {
    struct ref other;
    uint32_t next;
};

/* An integer that an atom allocates or, without a holder, that is not allocated. */
struct address {
    Term term;
    uint32_t holder;
};

static inline struct state_slot *slot_for_writing(struct state *state, uint32_t index) {
    APPEND(state->store->guard, state->trail, (struct change){index, state->slots.at[index]});
    return &state->slots.at[index];
}

static inline uint32_t slot_index(struct ref variable) {
    return variable.env + variable.term->index;
}

/* Two different atoms that were alive together hold disjoint parts of the heap. */
static inline bool holders_clash(const struct state *state, uint32_t a, uint32_t b) {
    if (!a || !b || a == b) return false;
    uint32_t died = state->atoms.at[(a < b ? a : b) - 1].died;
    return !died || died >= (a < b ? b : a);
}

bool assume_integers(struct state *state, Term literal);
void assume_row(struct state *state, Term literal);
bool assume_outside(struct state *state, Term address, uint32_t env);

#endif
