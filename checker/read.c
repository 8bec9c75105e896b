/* read.c: the terms, atoms and clauses of a certificate. The problem's parser checks their sorts.
 */
#include "checker/checker.h"

void reject(struct checker *checker, Sexp s, const char *reason) {
    guard_reject(&checker->guard, s->position, "%s", reason);
}

Sexp read_list(struct checker *checker, Sexp s, uint32_t least, uint32_t most, const char *what) {
    return sexp_list(&checker->guard, s, least, most, what);
}

uint32_t read_below(struct checker *checker, Sexp s, uint32_t limit, const char *what) {
    uint32_t number = sexp_index(&checker->guard, s, what);
    if (number >= limit) guard_reject(&checker->guard, s->position, "%s is out of range", what);
    return number;
}

static Term read_any(struct checker *checker, Sexp s, Sort sort) {
    Term parsed = elaborate_of_sort(&checker->script.elaborator, s, sort);
    Term t = lower_plain(checker->store, parsed, checker->variables.at);
    if (!t) reject(checker, s, "only variables, nil, constructors and linear sums may stand here");
    return t;
}

Term read_term(struct checker *checker, Sexp s, Sort sort) {
    Term t = read_any(checker, s, sort);
    if (is_literal(t)) reject(checker, s, "a literal stands where a term belongs");
    return t;
}

Term read_literal(struct checker *checker, Sexp s) {
    Term t = read_any(checker, s, checker->store->signature->boolean);
    if (!is_literal(t) && !term_is_value(t)) reject(checker, s, "expected a literal");
    return t;
}

Term bind_variable(struct checker *checker, Sexp s, Sort sort) {
    uint32_t index = checker->variables.count;
    if (s) {
        struct name *name = sexp_name(&checker->guard, s, "a variable");
        if (name->local) reject(checker, s, "this variable is not fresh");
        elaborator_bind(&checker->script.elaborator, name,
                        term_variable(&checker->script.store, sort, index));
    }
    PUSH(&checker->arena, checker->variables, term_variable(checker->store, sort, index));
    return LAST(checker->variables);
}

void bind_sorted(struct checker *checker, Sexp list) {
    Sexp pairs = read_list(checker, list, 0, UINT32_MAX, "a list of sorted variables");
    EACH (i, list->count) {
        Sexp pair = read_list(checker, &pairs[i], 2, 2, "a variable and its sort");
        bind_variable(checker, &pair[0], elaborate_sort(&checker->script.elaborator, &pair[1]));
    }
}

struct scope_mark scope_mark(const struct checker *checker) {
    return (struct scope_mark){checker->variables.count, checker->script.elaborator.shadows.count};
}

void scope_leave(struct checker *checker, struct scope_mark mark) {
    checker->variables.count = mark.variables;
    elaborator_unbind(&checker->script.elaborator, mark.shadows);
}

static struct predicate *numbered_formula(struct checker *checker, Sexp s) {
    uint32_t wanted = sexp_index(&checker->guard, s, "the number of a formula");
    EACH (i, checker->roots.predicates.count)
        if (checker->roots.predicates.at[i]->formula && !wanted--)
            return checker->roots.predicates.at[i];
    reject(checker, s, "the problem has no such formula");
}

struct predicate *read_predicate(struct checker *checker, Sexp s) {
    Sexp subject = sexp_is_list(s) ? &read_list(checker, s, 2, 2, "a predicate")[1] : s;
    if (sexp_starts(s, "formula")) return numbered_formula(checker, subject);
    if (sexp_starts(s, "is")) {
        Sort sort = elaborate_sort(&checker->script.elaborator, subject);
        if (!sort_is_datatype(sort))
            reject(checker, subject, "only a datatype has a universal predicate");
        return system_universal(&checker->system, sort);
    }
    bool negated = sexp_starts(s, "not");
    if (subject != s && !negated && !sexp_starts(s, "defined"))
        reject(checker, s, "expected a predicate");
    Symbol symbol = sexp_name(&checker->guard, subject, "a predicate")->symbol;
    if (!symbol || symbol->kind != SYMBOL_INDUCTIVE)
        reject(checker, subject, "the problem defines no such predicate");
    if (negated &&
        (!symbol->structural || !sort_is_bool(symbol->sort) || (symbol->flags & HAS_HEAP)))
        reject(checker, subject, "only a pure, structural predicate has a complement");
    struct predicate *predicate =
        (negated ? system_complement : system_defined)(&checker->system, symbol);
    system_build(&checker->system);
    return predicate;
}

Term read_atom(struct checker *checker, Sexp s) {
    if (sexp_word(s) == WORD_TRUE) return checker->store->any;
    Sexp parts = read_list(checker, s, 1, UINT32_MAX, "an atom");
    if (sexp_word(&parts[0]) == WORD_PTO) {
        read_list(checker, s, 3, 3, "a cell");
        Sort location = elaborate_term(&checker->script.elaborator, &parts[1])->sort;
        if (!location->data) reject(checker, &parts[1], "expected a location");
        Term address = read_term(checker, &parts[1], location);
        return term_binary(checker->store, OP_PTO, address,
                           read_term(checker, &parts[2], location->data));
    }
    struct predicate *predicate = read_predicate(checker, &parts[0]);
    read_list(checker, s, predicate->arity + 1, predicate->arity + 1,
              "an argument for each parameter");
    Term *args = NEW(&checker->arena, Term, predicate->arity);
    EACH (i, predicate->arity)
        args[i] = read_term(checker, &parts[i + 1], predicate->parameters.at[i]->sort);
    return predicate_call(checker->store, predicate, args);
}

struct clause read_side(struct checker *checker, Sexp s) {
    Sexp parts = read_list(checker, s, 4, 4, "(exists (VARIABLE ...) (LITERAL ...) (ATOM ...))");
    if (sexp_word(&parts[0]) != WORD_EXISTS) reject(checker, s, "expected exists");
    struct scope_mark mark = scope_mark(checker);
    struct clause side = {.arity = mark.variables};
    bind_sorted(checker, &parts[1]);
    EACH (i, checker->variables.count)
        PUSH(&checker->arena, side.variables, checker->variables.at[i]);
    Sexp literals = read_list(checker, &parts[2], 0, UINT32_MAX, "a list of literals");
    Sexp atoms = read_list(checker, &parts[3], 0, UINT32_MAX, "a list of atoms");
    EACH (i, parts[2].count)
        PUSH(&checker->arena, side.literals, read_literal(checker, &literals[i]));
    EACH (i, parts[3].count) PUSH(&checker->arena, side.atoms, read_atom(checker, &atoms[i]));
    scope_leave(checker, mark);
    return side;
}
