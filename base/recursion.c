/* recursion.c: how a group of inductive definitions calls itself. */
#include "base/recursion.h"

#include "base/size_change.h"

enum polarity { POSITIVE, NEGATIVE, MIXED };

struct analysis {
    struct store *store;
    struct arena *arena;
    struct symbol **group;
    uint32_t first, count;
    uint32_t *visited; /* By term id and polarity: the last caller to get there, from 1. */
    uint32_t first_term;
    Edges calls;
    VECTOR(bool) positive; /* By call. */
    struct table seen;
    Symbols constants;
};

/* An arc for each argument that is a parameter, or a chain of selectors on one. */
static Arcs arcs_of(struct analysis *analysis, Symbol caller, Term call) {
    Arcs arcs = {0};
    EACH (i, call->count) {
        Term t = call->args[i];
        while (t->op == OP_APPLY && t->symbol->kind == SYMBOL_SELECTOR) t = t->args[0];
        if (t->op == OP_VARIABLE && t->index < caller->arity)
            PUSH(analysis->arena, arcs, (struct arc){t->index, i, t != call->args[i]});
    }
    return arcs;
}

static enum polarity polarity_of_operand(Term t, uint32_t i, enum polarity polarity) {
    if (t->op == OP_NOT || (t->op == OP_WAND && i == 0))
        return polarity == MIXED ? MIXED : polarity == POSITIVE ? NEGATIVE : POSITIVE;
    bool keeps = t->op == OP_AND || t->op == OP_OR || t->op == OP_SEP || t->op == OP_WAND ||
                 t->op == OP_EXISTS || (t->op == OP_ITE && i > 0);
    return keeps ? polarity : MIXED;
}

static void find_calls(struct analysis *analysis, uint32_t caller, Term t, enum polarity polarity) {
    if (!(t->flags & HAS_CALL)) return;
    uint32_t *visited = &analysis->visited[3 * (size_t)(t->id - analysis->first_term) + polarity];
    if (*visited == caller + 1) return;
    *visited = caller + 1;
    guard_poll(analysis->store->guard);
    if (t->op == OP_APPLY && t->symbol->kind == SYMBOL_INDUCTIVE &&
        t->symbol->id >= analysis->first) {
        Arcs arcs = arcs_of(analysis, analysis->group[caller], t);
        PUSH(analysis->arena, analysis->calls,
             (struct edge){caller, t->symbol->id - analysis->first, arcs});
        PUSH(analysis->arena, analysis->positive, polarity == POSITIVE);
    }
    EACH (i, t->count)
        if (t->args[i]->id >= analysis->first_term)
            find_calls(analysis, caller, t->args[i], polarity_of_operand(t, i, polarity));
}

static void find_constants(struct analysis *analysis, Term t) {
    if (!(t->flags & HAS_DECLARED) || !table_add(analysis->arena, &analysis->seen, t->id)) return;
    guard_poll(analysis->store->guard);
    if (t->op == OP_APPLY && t->symbol->body) find_constants(analysis, t->symbol->body);
    if (t->op == OP_APPLY && t->symbol->kind == SYMBOL_DECLARED && !t->count)
        PUSH(&analysis->store->signature->arena, analysis->constants, t->symbol);
    EACH (i, t->count) find_constants(analysis, t->args[i]);
}

static bool descends(struct analysis *analysis, const Edges *calls) {
    bool some_smaller = false;
    EACH (i, calls->count)
        EACH (j, calls->at[i].arcs.count) some_smaller |= calls->at[i].arcs.at[j].smaller;
    uint32_t culprit;
    return !calls->count || (some_smaller && size_change_terminates(analysis->arena, calls,
                                                                    analysis->count, &culprit));
}

struct component {
    Symbol representative;
    Edges calls;
    bool negates, structural;
};

static void classify(struct analysis *analysis) {
    struct arena *arena = analysis->arena;
    const uint32_t *number = strong_components(arena, &analysis->calls, analysis->count);
    struct component *components = NEW(arena, struct component, analysis->count + 1);
    EACH (i, analysis->calls.count) {
        struct edge call = analysis->calls.at[i];
        if (number[call.source] != number[call.target]) continue;
        PUSH(arena, components[number[call.source]].calls, call);
        components[number[call.source]].negates |= !analysis->positive.at[i];
    }
    EACH (i, analysis->count) {
        struct symbol *symbol = analysis->group[i];
        struct component *component = &components[number[i]];
        if (!component->representative) {
            component->representative = symbol;
            component->structural = descends(analysis, &component->calls);
        }
        symbol->component = component->representative;
        symbol->recursive = component->calls.count > 0;
        symbol->monotone = sort_is_bool(symbol->sort) && !component->negates;
        symbol->structural = component->structural;
        symbol->constants = analysis->constants;
    }
}

void recursion_analyse(struct store *store, uint32_t first, uint32_t count, uint32_t first_term) {
    struct arena_mark mark = arena_mark(&store->scratch);
    struct analysis analysis = {
        store,          &store->scratch, store->signature->symbols.at + first,
        .first = first, .count = count,  .first_term = first_term};
    analysis.visited =
        NEW(analysis.arena, uint32_t, 3 * (size_t)(store->terms.count - analysis.first_term));
    EACH (i, count) {
        Term body = analysis.group[i]->body;
        if (body->id >= analysis.first_term) find_calls(&analysis, i, body, POSITIVE);
        find_constants(&analysis, body);
    }
    classify(&analysis);
    arena_release(&store->scratch, mark);
}
