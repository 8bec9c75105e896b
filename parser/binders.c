/* binders.c: terms, down to their applications: local names, quantifiers, match and attributes. */
#include "parser/elaborate.h"

#include <stdlib.h>

void elaborator_init(struct elaborator *elaborator, struct store *store) {
    *elaborator = (struct elaborator){store->guard, store->signature, .store = store};
}

void elaborator_free(struct elaborator *elaborator) { free(elaborator->shadows.at); }

void elaborator_bind(struct elaborator *elaborator, struct name *name, Term meaning) {
    APPEND(elaborator->guard, elaborator->shadows, (struct shadow){name, name->local});
    name->local = meaning;
}

void elaborator_unbind(struct elaborator *elaborator, uint32_t shadow_count) {
    for (; elaborator->shadows.count > shadow_count; elaborator->shadows.count--)
        LAST(elaborator->shadows).name->local = LAST(elaborator->shadows).hidden;
}

void elaborator_recover(struct elaborator *elaborator) {
    elaborator_unbind(elaborator, 0);
    elaborator->level = elaborator->first_implicit = 0;
    elaborator->sort_parameters = NULL;
    elaborator->declaring = elaborator->defining = false;
}

struct name *elaborate_fresh_name(struct elaborator *elaborator, Sexp s) {
    struct name *name = sexp_name(elaborator->guard, s, "a name");
    if (name->symbol || (name->id > WORD_LAST_RESERVED && name->id <= WORD_LAST_FIXED))
        guard_reject(elaborator->guard, s->position, "%.80s is already declared", name->text);
    return name;
}

/* The name that a binder introduces, which must differ from the others of the same binder. */
static struct name *binder_name(struct elaborator *elaborator, Sexp s, struct table *taken) {
    struct name *name = sexp_name(elaborator->guard, s, "a variable");
    if (!table_add(&elaborator->store->scratch, taken, name->id))
        guard_reject(elaborator->guard, s->position, "%.80s is bound twice", name->text);
    return name;
}

Term *elaborate_variables(struct elaborator *elaborator, Sexp list) {
    sexp_list(elaborator->guard, list, 0, UINT32_MAX, "a list of sorted variables");
    Term *variables = NEW(&elaborator->store->scratch, Term, list->count + 1);
    struct table taken = {0};
    EACH (i, list->count) {
        Sexp pair = sexp_list(elaborator->guard, &list->items[i], 2, 2, "a variable and its sort");
        struct name *name = binder_name(elaborator, &pair[0], &taken);
        variables[i] = term_named_variable(elaborator->store, elaborate_sort(elaborator, &pair[1]),
                                           elaborator->level++, name->id);
        elaborator_bind(elaborator, name, variables[i]);
    }
    return variables;
}

static Term quantifier(struct elaborator *elaborator, Sexp s, bool universal) {
    struct store *store = elaborator->store;
    Sexp parts = sexp_list(elaborator->guard, s, 3, 3, "a quantifier, its variables and a body");
    sexp_list(elaborator->guard, &parts[1], 1, UINT32_MAX, "at least one sorted variable");
    uint32_t count = parts[1].count;
    Term *args = elaborate_variables(elaborator, &parts[1]);
    Term body = elaborate_of_sort(elaborator, &parts[2], elaborator->signature->boolean);
    elaborator->level -= count;
    args[count] = universal ? term_unary(store, OP_NOT, body) : body;
    Term exists = term_formula(store, OP_EXISTS, args, count + 1);
    return universal ? term_unary(store, OP_NOT, exists) : exists;
}

static Term let(struct elaborator *elaborator, Sexp s) {
    struct guard *guard = elaborator->guard;
    Sexp parts = sexp_list(guard, s, 3, 3, "let, its bindings and a body");
    Sexp bindings = sexp_list(guard, &parts[1], 1, UINT32_MAX, "at least one binding");
    Term *values = NEW(&elaborator->store->scratch, Term, parts[1].count);
    EACH (i, parts[1].count)
        values[i] = elaborate_term(elaborator,
                                   &sexp_list(guard, &bindings[i], 2, 2, "a name and a term")[1]);
    struct table taken = {0};
    EACH (i, parts[1].count)
        elaborator_bind(elaborator, binder_name(elaborator, &bindings[i].items[0], &taken),
                        values[i]);
    return elaborate_term(elaborator, &parts[2]);
}

Symbol constructor_named(Sort sort, const struct name *name) {
    Symbol generic = name->symbol;
    if (!generic || generic->kind != SYMBOL_CONSTRUCTOR || generic->sort->family != sort->family)
        return NULL;
    return sort->constructors.at[generic->index];
}

/* Binds the pattern's variables, and returns its constructor or null if it matches everything. */
static Symbol pattern(struct elaborator *elaborator, Sexp s, Term subject) {
    struct guard *guard = elaborator->guard;
    Sexp head = sexp_is_list(s) ? sexp_list(guard, s, 1, UINT32_MAX, "a pattern") : s;
    struct name *name = sexp_name(guard, head, "a pattern");
    Symbol constructor = constructor_named(subject->sort, name);
    if (!constructor && head == s) {
        elaborator_bind(elaborator, name, subject);
        return NULL;
    }
    if (!constructor)
        guard_reject(guard, head->position, "%.80s is not a constructor of this sort", name->text);
    if (constructor->arity != (s->count ? s->count - 1 : 0))
        guard_reject(guard, s->position, "%.80s has %u fields", name->text, constructor->arity);
    struct table taken = {0};
    EACH (i, constructor->arity)
        elaborator_bind(elaborator, binder_name(elaborator, &s->items[i + 1], &taken),
                        term_apply(elaborator->store, constructor->selectors[i], &subject));
    return constructor;
}

/* Becomes a chain of ite on testers. */
static Term match(struct elaborator *elaborator, Sexp s) {
    struct guard *guard = elaborator->guard;
    struct store *store = elaborator->store;
    Sexp parts = sexp_list(guard, s, 3, 3, "match, a term and its cases");
    Sexp cases = sexp_list(guard, &parts[2], 1, UINT32_MAX, "at least one case");
    Term subject = elaborate_term(elaborator, &parts[1]);
    if (!sort_is_datatype(subject->sort))
        guard_reject(guard, parts[1].position, "match needs a term of a datatype");
    uint32_t count = parts[2].count, uncovered = subject->sort->constructors.count, reached = 0;
    Symbol *constructors = NEW(&store->scratch, Symbol, count);
    Term *bodies = NEW(&store->scratch, Term, count);
    bool *covered = NEW(&store->scratch, bool, uncovered);
    EACH (i, count) {
        Sexp pair = sexp_list(guard, &cases[i], 2, 2, "a pattern and a term");
        uint32_t shadows = elaborator->shadows.count;
        constructors[i] = pattern(elaborator, &pair[0], subject);
        bodies[i] = elaborate_term(elaborator, &pair[1]);
        elaborate_expect(elaborator, &pair[1], bodies[i]->sort, bodies[0]->sort);
        elaborator_unbind(elaborator, shadows);
        if (!uncovered) continue;
        reached = i;
        uncovered = constructors[i] ? uncovered - !covered[constructors[i]->index] : 0;
        if (constructors[i]) covered[constructors[i]->index] = true;
    }
    if (uncovered) guard_reject(guard, s->position, "this match misses a constructor");
    Term result = bodies[reached];
    while (reached-- > 0) {
        Term test = term_make(store, OP_TEST, store->signature->boolean,
                              (uintptr_t)constructors[reached], &subject, 1);
        result =
            term_make(store, OP_ITE, result->sort, 0, (Term[]){test, bodies[reached], result}, 3);
    }
    return result;
}

/* Whether `t` uses a variable that is bound outside it, where `level` variables are. */
static bool is_open(struct store *store, Term t, uint32_t level, struct table *seen) {
    if (!(t->flags & HAS_VARIABLE) || !table_add(&store->scratch, seen, table_key(t->id, level)))
        return false;
    guard_poll(store->guard);
    if (t->op == OP_VARIABLE) return t->index < level;
    if (t->op == OP_EXISTS && t->args[0]->index < level) level = t->args[0]->index;
    EACH (i, t->count)
        if (is_open(store, t->args[i], level, seen)) return true;
    return false;
}

static void name_term(struct elaborator *elaborator, Sexp s, Term t) {
    struct name *name = elaborate_fresh_name(elaborator, s);
    if (is_open(elaborator->store, t, elaborator->level, &(struct table){0}))
        guard_reject(elaborator->guard, s->position, "a named term must be closed");
    if (elaborator->defining && (t->flags & HAS_CALL))
        guard_reject(elaborator->guard, s->position,
                     "a term with a recursive call cannot be named inside a recursive definition");
    struct symbol *symbol =
        symbol_create(elaborator->signature, SYMBOL_MACRO, name, NULL, 0, t->sort);
    symbol->body = t;
    symbol->flags = t->flags & ~HAS_VARIABLE;
    elaborator->named = name->symbol = symbol;
}

static Term annotated(struct elaborator *elaborator, Sexp s) {
    Sexp parts = sexp_list(elaborator->guard, s, 3, UINT32_MAX, "a term and its attributes");
    Term t = elaborate_term(elaborator, &parts[1]);
    for (uint32_t i = 2; i < s->count; i++) {
        if (parts[i].kind != TOKEN_KEYWORD)
            guard_reject(elaborator->guard, parts[i].position, "expected an attribute");
        bool has_value = i + 1 < s->count && parts[i + 1].kind != TOKEN_KEYWORD;
        if (sexp_word(&parts[i]) == WORD_NAMED) name_term(elaborator, &parts[i + has_value], t);
        i += has_value;
    }
    return t;
}

static Term compound(struct elaborator *elaborator, Sexp s) {
    Sexp head = sexp_list(elaborator->guard, s, 2, UINT32_MAX, "a function and its arguments");
    switch (sexp_word(head)) {
    case WORD_LET: return let(elaborator, s);
    case WORD_EXISTS: return quantifier(elaborator, s, false);
    case WORD_FORALL: return quantifier(elaborator, s, true);
    case WORD_MATCH: return match(elaborator, s);
    case WORD_BANG: return annotated(elaborator, s);
    case WORD_AS:
    case WORD_INDEXED: return elaborate_application(elaborator, s, s, NULL, 0);
    default: break;
    }
    Term *args = arena_take(&elaborator->store->scratch, (s->count - 1) * sizeof *args);
    EACH (i, s->count - 1) args[i] = elaborate_term(elaborator, &s->items[i + 1]);
    return elaborate_application(elaborator, s, head, args, s->count - 1);
}

Term elaborate_term(struct elaborator *elaborator, Sexp s) {
    struct store *store = elaborator->store;
    if (sexp_is_symbol(s) && s->name->local) return s->name->local;
    if (s->kind == TOKEN_NUMERAL)
        return term_number(store, number_parse(&elaborator->signature->numbers, s->text));
    if (s->kind == TOKEN_CONSTANT || s->kind == TOKEN_STRING)
        guard_reject(elaborator->guard, s->position, "the only numbers and literals are integers");
    guard_poll(elaborator->guard);
    struct arena_mark mark = arena_mark(&store->scratch);
    uint32_t shadows = elaborator->shadows.count;
    Term t = sexp_is_list(s) ? compound(elaborator, s)
                             : elaborate_application(elaborator, s, s, NULL, 0);
    elaborator_unbind(elaborator, shadows);
    arena_release(&store->scratch, mark);
    return t;
}

Term elaborate_of_sort(struct elaborator *elaborator, Sexp s, Sort sort) {
    Term t = elaborate_term(elaborator, s);
    elaborate_expect(elaborator, s, t->sort, sort);
    return t;
}
