/* naming.c: the names of variables and atoms along a branch. */
#include "core/proof/naming.h"

static void print_variable(const struct printer *printer, Term variable) {
    struct naming *naming = printer->context;
    struct alias alias = naming->aliases.at[variable->index];
    if (!alias.number) {
        print_symbol(printer->text, alias.base);
        return;
    }
    bool bars = symbol_needs_bars(alias.base);
    text_add(printer->text, bars ? "|" : "");
    text_add(printer->text, alias.base);
    text_char(printer->text, '!');
    text_integer(printer->text, alias.number);
    text_add(printer->text, bars ? "|" : "");
}

void naming_start(struct naming *naming, struct solver *solver, struct arena *arena,
                  struct text *text) {
    struct store *store = &solver->knowledge.system.store;
    *naming = (struct naming){
        {text, store->signature, print_variable, naming}, text, store, arena, .solver = solver};
    if (solver->boolean || solver->inclusion) return;
    naming->lemmas = solver->lemmas;
    proof_collect(arena, &naming->lemmas, &naming->numbers, &naming->edges);
}

static const char *base_of(const struct naming *naming, Term variable) {
    if (variable->name) return naming->store->signature->names.all.at[variable->name]->text;
    return sort_is_int(variable->sort) ? "n" : sort_is_datatype(variable->sort) ? "t" : "u";
}

static void set_alias(struct naming *naming, uint32_t slot, struct alias alias) {
    while (naming->aliases.count <= slot) PUSH(naming->arena, naming->aliases, (struct alias){0});
    naming->aliases.at[slot] = alias;
}

void naming_bind(struct naming *naming, uint32_t slot, Term variable) {
    set_alias(naming, slot, (struct alias){base_of(naming, variable), ++naming->numbered});
}

/* A name stays as it is, unless it would hide another or could be taken for a numbered one. */
static bool is_free(const struct naming *naming, const char *base, struct table *taken) {
    const struct name *name = name_intern(&naming->store->signature->names, base, strlen(base));
    return name->id >= WORD_COUNT && !strchr(base, '!') &&
           (!name->symbol || name->symbol->kind != SYMBOL_CONSTRUCTOR) &&
           table_add(naming->arena, taken, name->id);
}

void naming_enter(struct naming *naming, const Terms *variables, const struct lemma *lemma) {
    const char **inherited = lemma ? table_get(&naming->inherited, lemma->id) : NULL;
    struct table taken = {0};
    naming->numbered = naming->aliases.count = 0;
    EACH (i, variables->count) {
        const char *base =
            inherited && inherited[i] ? inherited[i] : base_of(naming, variables->at[i]);
        set_alias(naming, i,
                  (struct alias){base, is_free(naming, base, &taken) ? 0 : ++naming->numbered});
    }
    naming->atoms.count = 0;
    EACH (i, lemma ? lemma->sequent.left.atoms.count : 0)
        PUSH(naming->arena, naming->atoms, lemma->sequent.left.atoms.at[i]);
}

const Term *naming_add(struct naming *naming, const struct addition *addition, const Term *args) {
    const struct clause *clause = addition->clause;
    Term *values = NEW(naming->arena, Term, clause->variables.count);
    EACH (i, clause->variables.count) {
        Term variable = clause->variables.at[i];
        values[i] = i < clause->arity
                        ? args[i]
                        : term_variable(naming->store, variable->sort, addition->env + i);
        if (i >= clause->arity) naming_bind(naming, addition->env + i, variable);
    }
    while (naming->atoms.count < addition->first_atom + clause->atoms.count)
        PUSH(naming->arena, naming->atoms, naming->store->any);
    EACH (i, clause->atoms.count)
        naming->atoms.at[addition->first_atom + i] =
            formula_substitute(naming->store, clause->atoms.at[i], values);
    return values;
}

const Term *naming_add_side(struct naming *naming, const struct clause *side) {
    return naming_add(naming, &(struct addition){.clause = side, .first_atom = naming->atoms.count},
                      side->variables.at);
}

uint32_t naming_use(struct naming *naming, const struct use *use) {
    uint32_t arity = use->lemma->sequent.left.arity,
             number = table_get_number(&naming->numbers, use->lemma->id) - 1;
    if (table_get(&naming->inherited, use->lemma->id)) return number;
    const char **bases = NEW(naming->arena, const char *, arity);
    EACH (i, arity) {
        Term value = use->fold->values[i];
        if (value->op == OP_VARIABLE) bases[i] = naming->aliases.at[value->index].base;
    }
    table_put(naming->arena, &naming->inherited, use->lemma->id, bases);
    return number;
}

const Term *naming_arguments(const struct naming *naming, const struct proof_step *step,
                             const struct addition *addition) {
    return step->rule == RULE_CUT ? step->uses.at[addition->use].fold->values
                                  : naming->atoms.at[step->index]->args;
}

uint32_t naming_formula_number(const struct naming *naming, const struct predicate *predicate) {
    const Predicates *all = &naming->solver->roots.predicates;
    uint32_t number = 0;
    for (uint32_t i = 0; all->at[i] != predicate; i++) number += all->at[i]->formula != NULL;
    return number;
}
