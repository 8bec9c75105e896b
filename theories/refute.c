/* refute.c: looking for a sample, and an aliasing of it, that satisfies no right side. */
#include "theories/refute.h"

#include "theories/match.h"

enum { MOST_MERGED = 5 };

static bool refute(struct refuter *refuter, uint32_t aliasings, bool pinned);

/* The match holds under its conditions, so a counter-example breaks a first one of them. */
static bool break_conditions(struct refuter *refuter, const Terms *conditions, uint32_t aliasings) {
    struct state *state = refuter->sampler.state;
    struct state_mark start = state_mark(state);
    bool found = false;
    EACH (i, found || state->theory->work > refuter->sampler.limit ? 0 : conditions->count) {
        Term condition = conditions->at[i];
        bool merges = !is_arithmetic(condition);
        struct state_mark mark = state_mark(state);
        found = (aliasings || !merges) &&
                state_assume(state, literal_negate(state->store, condition)) &&
                state_is_consistent(state) && refute(refuter, aliasings - merges, false);
        state_undo(state, &mark);
        if (!state_assume(state, condition)) break;
    }
    state_undo(state, &start);
    return found;
}

static bool pin_and_refute(struct refuter *refuter, const Terms *escape, uint32_t aliasings) {
    struct state *state = refuter->sampler.state;
    struct state_mark mark = state_mark(state);
    bool consistent = true;
    EACH (i, consistent ? escape->count : 0) consistent = state_assume(state, escape->at[i]);
    bool found = consistent && state_is_consistent(state) && refute(refuter, aliasings, true);
    state_undo(state, &mark);
    return found;
}

/* Where the sequent does not say all that `found` asks for, no condition points at the locations to
 * merge. So this tries the first few with each other, and with nil. */
static bool merge_blindly(struct refuter *refuter, uint32_t aliasings) {
    struct state *state = refuter->sampler.state;
    Terms locations = {0};
    EACH (i, locations.count < MOST_MERGED ? state->slots.count : 0) {
        Sort sort = state->slots.at[i].variable->sort;
        if (sort->data && !state->slots.at[i].term)
            PUSH(&state->store->scratch, locations, term_variable(state->store, sort, i));
    }
    bool found = false;
    EACH (i, locations.count)
        EACH (j, found || state->theory->work > refuter->sampler.limit ? 0 : i + 1) {
            Term a = locations.at[i],
                 b = i == j ? term_nil(state->store, a->sort) : locations.at[j];
            struct state_mark mark = state_mark(state);
            found = a->sort == b->sort &&
                    state_assume(state, literal_compare(state->store, OP_EQUAL, a, b)) &&
                    state_is_consistent(state) && refute(refuter, aliasings - 1, false);
            state_undo(state, &mark);
        }
    return found;
}

static bool refute(struct refuter *refuter, uint32_t aliasings, bool pinned) {
    struct state *state = refuter->sampler.state;
    struct arena_mark mark = arena_mark(&state->store->scratch);
    struct matcher matcher = {state, MATCH_SAMPLE, refuter->sampler.limit,
                              .idle_limit = 6 + refuter->sampler.size};
    Terms escape = {0};
    uint32_t side = 0;
    for (; side < refuter->right->count && !match(&matcher, &refuter->right->at[side]); side++)
        if (matcher.escape.count) escape = matcher.escape;
    bool found;
    if (side < refuter->right->count) {
        if (refuter->used) refuter->used[side] = true;
        found = break_conditions(refuter, &matcher.conditions, aliasings);
    } else if (escape.count && !pinned) {
        found = pin_and_refute(refuter, &escape, aliasings);
    } else {
        found = (!matcher.uncertain || refuter->bold) && refuter->found(refuter->context);
        if (!found && refuter->bold && aliasings && !refuter->sampler.pinned)
            found = merge_blindly(refuter, aliasings);
    }
    arena_release(&state->store->scratch, mark);
    return found;
}

static bool visit(void *context) {
    enum { LEAST_WORK = 1 << 14, WORK_PER_ATOM = 32 };
    struct refuter *refuter = context;
    struct sampler *sampler = &refuter->sampler;
    /* What was allowed for building a large sample is far too much for matching a small one. */
    uint64_t enough = sampler->state->theory->work + LEAST_WORK +
                      (uint64_t)WORK_PER_ATOM * sampler->state->atoms.count;
    if (sampler->pinned && enough < sampler->limit) sampler->limit = enough;
    return refute(refuter, refuter->aliasings, false);
}

void refuter_prepare(struct refuter *refuter) {
    refuter->sampler.visit = visit;
    refuter->sampler.context = refuter;
}
