/* greedy.c: following a long chain of tail calls in constant memory. */
#include "base/model/evaluator.h"

/* A chain over integers or terms need not repeat, so it is followed only this far. */
enum { LONGEST_OPEN_CHAIN = 1 << 22 };

struct link {
    Symbol symbol; /* Null once the chain has ended. */
    Term *args;
};

/* Moves to the call that the first derivation of this one ends with. False if it has none. */
static bool advance(struct evaluator *evaluator, struct link *link, Term empty, bool *slack) {
    struct search search = search_start(evaluator, empty);
    struct choice start = choice_open(&search);
    search.component = link->symbol->component;
    search.tail_args = link->args;
    struct frame *frame = frame_create(evaluator, NULL, 0, link->symbol->arity);
    EACH (i, link->symbol->arity) {
        frame->slots[i].value.term = link->args[i];
        note_extras(evaluator, link->args[i]);
    }
    const Plan *plan = plan_of(evaluator, (struct step){link->symbol->body, true, true}, frame);
    bool found = search_solve(&search, (struct goal){plan->at, plan->count, 1, frame, NULL, NULL});
    *slack |= search.now.slack != 0;
    link->symbol = search.now.tail.term ? search.now.tail.term->symbol : NULL;
    choice_undo(&search, &start);
    return found;
}

static uint32_t widest_in_component(const struct signature *signature, Symbol symbol) {
    uint32_t widest = 0;
    for (uint32_t i = symbol->component->id; i < signature->symbols.count; i++) {
        Symbol other = signature->symbols.at[i];
        if (other->kind != SYMBOL_INDUCTIVE) break;
        if (other->component == symbol->component && other->arity > widest) widest = other->arity;
    }
    return widest;
}

bool greedy_holds(struct evaluator *evaluator, Term call, struct frame *frame, bool *slack) {
    uint32_t widest = widest_in_component(evaluator->store->signature, call->symbol);
    struct link link = {call->symbol, NEW(evaluator->stack, Term, widest)};
    struct link saved = {NULL, NEW(evaluator->stack, Term, widest)};
    EACH (i, call->count) link.args[i] = value_of(evaluator, call->args[i], frame, NULL);
    Term empty = term_tuple(evaluator->store, 0, NULL, 0);
    /* Brent's method finds a cycle. The chain's length is no part of the evaluator's work. */
    uint64_t work = evaluator->work, open_steps = 0;
    for (uint64_t step = 1; link.symbol; step++) {
        size_t size = link.symbol->arity * sizeof *link.args;
        if (link.symbol == saved.symbol && !memcmp(link.args, saved.args, size)) return false;
        if (!(step & (step - 1))) {
            saved.symbol = link.symbol;
            memcpy(saved.args, link.args, size);
        }
        bool open = false;
        EACH (i, link.symbol->arity) open |= link.args[i]->sort->kind != SORT_UNINTERPRETED;
        evaluator->work = work;
        if ((open && ++open_steps > LONGEST_OPEN_CHAIN) || !advance(evaluator, &link, empty, slack))
            return false;
    }
    return true;
}
