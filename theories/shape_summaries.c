/* shape_summaries.c: the equalities, disequalities and allocations that a predicate implies. */
#include "theories/summaries.h"

/* Pairs of parameters are compared only up to this arity. */
enum { WIDEST_COMPARED = 24 };

static void note_relation(struct state *state, Terms *facts, Term a, Term b) {
    EACH (apart, 2) {
        Term literal = literal_compare(state->store, apart ? OP_DISTINCT : OP_EQUAL, a, b);
        if (state_entails(state, literal)) PUSH(&state->theory->system->arena, *facts, literal);
    }
}

Terms relations_of_parameters(struct state *state, const struct predicate *predicate) {
    Terms facts = {0};
    EACH (i, predicate->arity) {
        Sort sort = predicate->parameters.at[i]->sort;
        if (sort->kind != SORT_UNINTERPRETED) continue;
        Term parameter = term_variable(state->store, sort, i);
        if (sort->data) note_relation(state, &facts, parameter, term_nil(state->store, sort));
        EACH (j, predicate->arity <= WIDEST_COMPARED ? i : 0)
            if (predicate->parameters.at[j]->sort == sort)
                note_relation(state, &facts, term_variable(state->store, sort, j), parameter);
    }
    return facts;
}

/* Weakens the summary until it holds in the state. Returns whether it changed. */
static bool weaken(struct state *state, const struct predicate *predicate,
                   struct summary *summary) {
    Positions allocated = 0;
    EACH (i, predicate->arity) {
        Term parameter = predicate->parameters.at[i];
        if (parameter->sort->data &&
            state_holder(state, term_variable(state->store, parameter->sort, i)))
            allocated |= position_bit(i);
    }
    Terms *facts = &summary->facts.literals;
    if (summary->empty) {
        *facts = relations_of_parameters(state, predicate);
        summary->allocated = allocated;
        summary->empty = false;
        return true;
    }
    uint32_t kept = 0;
    EACH (i, facts->count)
        if (state_entails(state, facts->at[i])) facts->at[kept++] = facts->at[i];
    bool changed = kept != facts->count || (summary->allocated & ~allocated);
    facts->count = kept;
    summary->allocated &= allocated;
    return changed;
}

void summarise_shapes(struct theory *theory, const Predicates *component) {
    EACH (i, component->count) {
        const struct predicate *predicate = component->at[i];
        traits_of(theory, predicate)->summary = (struct summary){
            .empty = true, .facts = {predicate->arity, .variables = predicate->parameters}};
    }
    struct state *state = state_acquire(theory);
    for (bool changed = true; changed;) {
        changed = false;
        EACH (i, component->count) {
            const struct predicate *predicate = component->at[i];
            struct traits *traits = traits_of(theory, predicate);
            struct summary *summary = &traits->summary;
            EACH (r, predicate->rules.count) {
                if (!summary->empty && !summary->allocated && !summary->facts.literals.count) break;
                if (state_load(state, &predicate->rules.at[traits->rule_order[r]]))
                    changed |= weaken(state, predicate, summary) && traits->recursive;
            }
        }
    }
    state_return(state);
}
