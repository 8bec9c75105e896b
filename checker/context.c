/* context.c: the left side of a sequent, as the steps of a proof refine it. */
#include "checker/context.h"

static struct arena *arena_of(const struct context *context) { return &context->checker->arena; }

struct context_mark context_mark(const struct context *context) {
    return (struct context_mark){scope_mark(context->checker), context->facts.literals.count,
                                 context->facts.allocations.count, context->atoms.count};
}

static void set_death(struct context *context, uint32_t atom, uint32_t died) {
    context->atoms.at[atom].died = died;
    EACH (i, context->facts.allocations.count)
        if (context->facts.allocations.at[i].atom == atom)
            context->facts.allocations.at[i].died = died;
}

/* Each death adds a blank atom, so that its time lies after every earlier mark. */
void context_kill(struct context *context, uint32_t atom) {
    uint32_t now = context->atoms.count + 1;
    PUSH(arena_of(context), context->atoms,
         (struct held_atom){context->checker->store->any, .died = now});
    set_death(context, atom, now);
}

void context_undo(struct context *context, struct context_mark mark) {
    scope_leave(context->checker, mark.scope);
    context->facts.literals.count = mark.literals;
    context->facts.allocations.count = mark.allocations;
    context->atoms.count = mark.atoms;
    EACH (i, mark.atoms)
        if (context->atoms.at[i].died > mark.atoms) set_death(context, i, 0);
}

void context_assume(struct context *context, Term literal) {
    PUSH(arena_of(context), context->facts.literals, literal);
}

void context_add_allocation(struct context *context, Term address) {
    PUSH(arena_of(context), context->facts.allocations,
         (struct allocation){address, context->atoms.count - 1, 0});
}

void context_add_atom(struct context *context, Term term, const struct name *label,
                      const struct held_atom *parent) {
    PUSH(arena_of(context), context->atoms,
         (struct held_atom){term, label, 0, parent ? parent->origin : 0, parent != NULL, 0});
    if (term->op == OP_PTO) context_add_allocation(context, term->args[0]);
    const struct stated_summary *summary =
        term->op == OP_CALL ? table_get(&context->summaries, term->predicate->id) : NULL;
    if (!summary) return;
    if (summary->empty) {
        context_assume(context, context->checker->store->falsity);
        return;
    }
    EACH (i, summary->allocated.count)
        context_add_allocation(context, term->args[summary->allocated.at[i]->index]);
    context_add_clause(context, &summary->facts, term->args, NULL, NULL, NULL);
}

void context_add_clause(struct context *context, const struct clause *clause, const Term *args,
                        Sexp names, Sexp labels, const struct held_atom *parent) {
    struct checker *checker = context->checker;
    uint32_t own = clause->variables.count - clause->arity;
    if (names) read_list(checker, names, own, own, "a name for each new variable");
    if (labels)
        read_list(checker, labels, clause->atoms.count, clause->atoms.count,
                  "a label for each new atom");
    Term *values = NEW(arena_of(context), Term, clause->variables.count);
    EACH (i, clause->variables.count)
        values[i] = i < clause->arity
                        ? args[i]
                        : bind_variable(checker, names ? &names->items[i - clause->arity] : NULL,
                                        clause->variables.at[i]->sort);
    EACH (i, clause->literals.count)
        context_assume(context, formula_substitute(checker->store, clause->literals.at[i], values));
    EACH (i, clause->atoms.count)
        context_add_atom(context, formula_substitute(checker->store, clause->atoms.at[i], values),
                         labels ? sexp_name(&checker->guard, &labels->items[i], "a label") : NULL,
                         parent);
}

uint32_t context_find(struct context *context, Sexp label) {
    const struct name *name = sexp_name(&context->checker->guard, label, "the label of an atom");
    for (uint32_t i = context->atoms.count; i-- > 0;) {
        if (context->atoms.at[i].label != name) continue;
        if (context->atoms.at[i].died)
            reject(context->checker, label, "this atom is gone from the heap");
        return i;
    }
    reject(context->checker, label, "no atom has this label");
}

bool context_entails(struct context *context, Term literal) {
    return facts_entail(context->checker, &context->facts, &(Terms){&literal, 1, 1},
                        context->checker->variables.count);
}

bool context_allocates_elsewhere(struct context *context, Term address, uint32_t part) {
    Terms candidates = {0};
    EACH (i, context->facts.allocations.count) {
        struct allocation allocation = context->facts.allocations.at[i];
        if (allocation.died || context->atoms.at[allocation.atom].part == part) continue;
        if (!address) return true;
        if (allocation.address->sort == address->sort)
            PUSH(arena_of(context), candidates, allocation.address);
    }
    return address && facts_identify(context->checker, &context->facts, address, &candidates);
}
