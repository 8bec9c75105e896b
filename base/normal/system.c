/* system.c: the inductive system, built on demand from the definitions in scope. */
#include "base/normal/system.h"

#include "base/normal/expand.h"
#include "base/normal/lower.h"

void system_init(struct system *system, struct signature *signature) {
    *system = (struct system){.arena.guard = signature->guard};
    store_init(&system->store, signature);
}

void system_free(struct system *system) {
    store_free(&system->store);
    arena_free(&system->arena);
}

static struct predicate *find(struct system *system, enum predicate_kind kind, uint32_t key) {
    return table_get(&system->known, table_key(kind, key));
}

static struct predicate *create(struct system *system, enum predicate_kind kind, uint32_t key) {
    struct predicate *predicate = NEW(&system->arena, struct predicate, 1);
    predicate->kind = kind;
    predicate->id = system->predicates.count;
    PUSH(&system->arena, system->predicates, predicate);
    table_put(&system->arena, &system->known, table_key(kind, key), predicate);
    return predicate;
}

static void add_parameter(struct system *system, struct predicate *predicate, Sort sort,
                          uint32_t name) {
    PUSH(&system->arena, predicate->parameters,
         term_named_variable(&system->store, sort, predicate->arity, name));
    predicate->arity++;
}

static struct predicate *of_symbol(struct system *system, enum predicate_kind kind, Symbol symbol) {
    struct predicate *predicate = find(system, kind, symbol->id);
    if (predicate) return predicate;
    const char *name = symbol->name->text;
    if (!symbol->monotone && !symbol->structural)
        guard_stop(system->store.guard, STOP_UNSUPPORTED,
                   sort_is_bool(symbol->sort)
                       ? "%.80s recurses under a negation, and not structurally"
                       : "the function %.80s does not recurse structurally",
                   name);
    if (!symbol->monotone && (symbol->flags & HAS_HEAP))
        guard_stop(system->store.guard, STOP_UNSUPPORTED,
                   "%.80s depends on the heap and is no positive predicate", name);
    predicate = create(system, kind, symbol->id);
    predicate->symbol = symbol;
    predicate->spatial = symbol->flags & HAS_HEAP;
    EACH (i, symbol->arity)
        add_parameter(system, predicate, symbol->domain[i], symbol->parameters[i]->name);
    EACH (i, symbol->constants.count)
        add_parameter(system, predicate, symbol->constants.at[i]->sort,
                      symbol->constants.at[i]->name->id);
    if (!sort_is_bool(symbol->sort)) add_parameter(system, predicate, symbol->sort, 0);
    return predicate;
}

struct predicate *system_defined(struct system *system, Symbol symbol) {
    return of_symbol(system, PREDICATE_DEFINED, symbol);
}

struct predicate *system_complement(struct system *system, Symbol symbol) {
    return of_symbol(system, PREDICATE_COMPLEMENT, symbol);
}

static struct clause constructor_rule(struct system *system, const struct predicate *universal,
                                      Symbol constructor) {
    struct store *store = &system->store;
    Term *fields = NEW(&store->scratch, Term, constructor->arity);
    Terms items = {0};
    EACH (i, constructor->arity) {
        fields[i] = term_variable(store, constructor->domain[i], i + 1);
        if (sort_is_datatype(fields[i]->sort))
            PUSH(&store->scratch, items,
                 predicate_call(store, system_universal(system, fields[i]->sort), &fields[i]));
    }
    PUSH(&store->scratch, items,
         term_binary(store, OP_EQUAL, universal->parameters.at[0],
                     term_apply(store, constructor, fields)));
    return clause_make(store, &system->arena, &universal->parameters, &items,
                       constructor->arity + 1);
}

struct predicate *system_universal(struct system *system, Sort sort) {
    struct predicate *predicate = find(system, PREDICATE_UNIVERSAL, sort->id);
    if (predicate) return predicate;
    guard_poll(system->store.guard);
    predicate = create(system, PREDICATE_UNIVERSAL, sort->id);
    add_parameter(system, predicate, sort, 0);
    struct arena_mark mark = arena_mark(&system->store.scratch);
    EACH (i, sort->constructors.count)
        PUSH(&system->arena, predicate->rules,
             constructor_rule(system, predicate, sort->constructors.at[i]));
    arena_release(&system->store.scratch, mark);
    return predicate;
}

Term system_name_formula(struct system *system, enum predicate_kind kind, Term formula) {
    struct store *store = &system->store;
    Terms args = free_variables(store, formula), all = {0};
    struct table seen = {0};
    EACH (i, args.count) term_variables(store, args.at[i], &seen, &all);
    term_variables(store, formula, &seen, &all);
    /* Formulas that differ only in the names of their variables share a predicate. */
    Term canonical = rename_variables(store, formula, all.at, all.count, 0, false);
    struct predicate *predicate = find(system, kind, canonical->id);
    if (!predicate) {
        predicate = create(system, kind, canonical->id);
        predicate->formula = canonical;
        predicate->spatial = term_is_spatial(formula);
        predicate->index_limit = all.count;
        EACH (i, args.count) add_parameter(system, predicate, args.at[i]->sort, 0);
    }
    return predicate_call(store, predicate, args.at);
}

static void build(struct system *system, struct predicate *predicate) {
    struct expander expander = {system, &system->store, predicate->index_limit};
    Symbol symbol = predicate->symbol;
    Disjuncts bodies;
    if (symbol) {
        /* Both halves of a total function are built, since that checks its selectors. */
        if (!symbol->monotone && sort_is_bool(symbol->sort)) {
            system_defined(system, symbol);
            system_complement(system, symbol);
        }
        Term body = lower_definition(system, predicate, &expander.next_variable);
        bodies = expand_whole(&expander, body, predicate->kind == PREDICATE_DEFINED);
    } else if (predicate->kind == PREDICATE_AUXILIARY) {
        bodies = expand(&expander, predicate->formula, true);
    } else {
        bodies = expand_weakened(&expander, predicate->formula);
    }
    predicate->rules = expand_into_clauses(&expander, &system->arena, &bodies,
                                           &predicate->parameters, predicate->spatial);
}

void system_build(struct system *system) {
    for (; system->built < system->predicates.count; system->built++) {
        struct predicate *predicate = system->predicates.at[system->built];
        struct arena_mark mark = arena_mark(&system->store.scratch);
        if (predicate->kind != PREDICATE_UNIVERSAL) build(system, predicate);
        arena_release(&system->store.scratch, mark);
    }
}

static void note_calls(struct arena *arena, const struct clause *clause, struct table *seen,
                       Predicates *found) {
    EACH (i, clause->atoms.count) {
        Term atom = clause->atoms.at[i];
        if (atom->op == OP_CALL && table_add(arena, seen, atom->predicate->id))
            PUSH(arena, *found, atom->predicate);
    }
}

void predicates_reached(struct arena *arena, const struct clause *clause, struct table *seen,
                        Predicates *found) {
    uint32_t next = found->count;
    note_calls(arena, clause, seen, found);
    for (; next < found->count; next++) {
        const Clauses *rules = &found->at[next]->rules;
        EACH (i, rules->count) note_calls(arena, &rules->at[i], seen, found);
    }
}
