/* signature.c: the sorts, the function symbols and the heap declaration in scope. */
#include "base/signature.h"

#include <assert.h>
#include <stdlib.h>

/* A datatype that nests its own instances without end is caught at one of these. */
enum { DEEPEST_INSTANCE = 200, MOST_INSTANCES = 5000 };

static struct sort *sort_create(struct signature *signature, struct sort sort) {
    sort.id = signature->sorts.count;
    struct sort *created = COPY(&signature->arena, &sort, 1);
    APPEND(signature->guard, signature->sorts, created);
    return created;
}

Sort sort_parameter(struct signature *signature, uint32_t position) {
    EACH (i, signature->sorts.count) {
        Sort sort = signature->sorts.at[i];
        if (sort->kind == SORT_PARAMETER && sort->count == position) return sort;
    }
    return sort_create(signature, (struct sort){.kind = SORT_PARAMETER, .count = position});
}

static Sort instance(struct signature *signature, const struct family *family,
                     const Sort *arguments) {
    struct sort sort = {.kind = family->kind, .family = family, .count = family->arity};
    sort.arguments = COPY(&signature->arena, arguments, family->arity);
    EACH (i, family->arity)
        if (arguments[i]->depth >= sort.depth) sort.depth = arguments[i]->depth + 1;
    return sort_create(signature, sort);
}

static Sort substitute(struct signature *signature, Sort sort, const Sort *arguments) {
    guard_poll(signature->guard);
    if (sort->kind == SORT_PARAMETER) return arguments[sort->count];
    if (!sort->count) return sort;
    Sort *substituted = NEW(&signature->arena, Sort, sort->count);
    EACH (i, sort->count) substituted[i] = substitute(signature, sort->arguments[i], arguments);
    return sort_apply(signature, sort->family, substituted);
}

Sort sort_apply(struct signature *signature, const struct family *family, const Sort *arguments) {
    if (!family->arity) return family->generic;
    if (family->kind == SORT_ALIAS) return substitute(signature, family->generic, arguments);
    for (uint32_t i = family->generic->id; i < signature->sorts.count; i++) {
        Sort sort = signature->sorts.at[i];
        if (sort->family == family &&
            !memcmp(sort->arguments, arguments, family->arity * sizeof *arguments))
            return sort;
    }
    return instance(signature, family, arguments);
}

struct family *family_declare(struct signature *signature, enum sort_kind kind, struct name *name,
                              uint32_t arity) {
    assert(!name->family);
    struct family *family = NEW(&signature->arena, struct family, 1);
    *family = (struct family){kind, name, arity, NULL};
    APPEND(signature->guard, signature->families, family);
    name->family = family;
    if (kind == SORT_ALIAS) return family;
    Sort *parameters = NEW(&signature->arena, Sort, arity);
    EACH (i, arity) parameters[i] = sort_parameter(signature, i);
    family->generic = instance(signature, family, parameters);
    return family;
}

struct symbol *symbol_create(struct signature *signature, enum symbol_kind kind, struct name *name,
                             const Sort *domain, uint32_t arity, Sort sort) {
    struct symbol *symbol = NEW(&signature->arena, struct symbol, 1);
    symbol->kind = kind;
    symbol->id = signature->symbols.count;
    symbol->arity = arity;
    symbol->name = name;
    symbol->sort = sort;
    symbol->domain = COPY(&signature->arena, domain, arity);
    APPEND(signature->guard, signature->symbols, symbol);
    return symbol;
}

Symbol constructor_create(struct signature *signature, Sort sort, struct name *name,
                          struct name *const *selectors, const Sort *fields, uint32_t count) {
    struct symbol *constructor =
        symbol_create(signature, SYMBOL_CONSTRUCTOR, name, fields, count, sort);
    Symbol *created = NEW(&signature->arena, Symbol, count);
    EACH (i, count) {
        struct symbol *selector =
            symbol_create(signature, SYMBOL_SELECTOR, selectors[i], &sort, 1, fields[i]);
        selector->index = i;
        selector->constructor = constructor;
        created[i] = selector;
    }
    constructor->selectors = created;
    constructor->index = sort->constructors.count;
    PUSH(&signature->arena, signature->sorts.at[sort->id]->constructors, constructor);
    return constructor;
}

static void instantiate_constructors(struct signature *signature, Sort sort) {
    Sort generic = sort->family->generic;
    EACH (c, generic->constructors.count) {
        Symbol model = generic->constructors.at[c];
        Sort *fields = NEW(&signature->arena, Sort, model->arity);
        struct name **selectors = NEW(&signature->arena, struct name *, model->arity);
        EACH (i, model->arity) {
            fields[i] = substitute(signature, model->domain[i], sort->arguments);
            selectors[i] = model->selectors[i]->name;
        }
        constructor_create(signature, sort, model->name, selectors, fields, model->arity);
    }
}

/* One step of two least fixed points. Returns whether anything changed. */
static bool classify(struct sort *sort) {
    bool finite = true, changed = false;
    EACH (c, sort->constructors.count) {
        Symbol constructor = sort->constructors.at[c];
        bool inhabited = true;
        EACH (i, constructor->arity) {
            Sort field = constructor->domain[i];
            inhabited &= !sort_is_datatype(field) || field->smallest;
            finite &= field->finite;
        }
        if (inhabited && !sort->smallest) {
            sort->smallest = constructor;
            changed = true;
        }
    }
    changed |= finite != sort->finite;
    sort->finite = finite;
    return changed;
}

bool signature_complete(struct signature *signature) {
    uint32_t first = signature->completed, before = signature->sorts.count;
    for (uint32_t i = first; i < signature->sorts.count; i++) {
        Sort sort = signature->sorts.at[i];
        if (sort->depth > DEEPEST_INSTANCE || i > before + MOST_INSTANCES) return false;
        if (sort_is_datatype(sort) && sort != sort->family->generic)
            instantiate_constructors(signature, sort);
    }
    signature->completed = signature->sorts.count;
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = first; i < signature->sorts.count; i++)
            if (sort_is_datatype(signature->sorts.at[i]))
                changed |= classify(signature->sorts.at[i]);
    }
    return true;
}

void heap_declare(struct signature *signature, Sort location, Sort data) {
    APPEND(signature->guard, signature->locations, signature->sorts.at[location->id]);
    LAST(signature->locations)->data = data;
}

void signature_init(struct signature *signature, struct guard *guard) {
    *signature = (struct signature){.guard = guard, .arena.guard = guard, .numbers.guard = guard};
    names_init(&signature->names, guard);
    struct name **words = signature->names.all.at;
    signature->boolean = family_declare(signature, SORT_DATATYPE, words[WORD_BOOL], 0)->generic;
    signature->integer = family_declare(signature, SORT_INT, words[WORD_INT], 0)->generic;
    for (int word = WORD_FALSE; word >= WORD_TRUE; word--)
        words[word]->symbol =
            constructor_create(signature, signature->boolean, words[word], NULL, NULL, 0);
    signature_complete(signature);
}

void signature_free(struct signature *signature) {
    names_free(&signature->names);
    numbers_free(&signature->numbers);
    arena_free(&signature->arena);
    free(signature->families.at);
    free(signature->sorts.at);
    free(signature->symbols.at);
    free(signature->locations.at);
}

struct signature_mark signature_mark(const struct signature *signature) {
    return (struct signature_mark){arena_mark(&signature->arena),  names_mark(&signature->names),
                                   signature->numbers.large.count, signature->families.count,
                                   signature->sorts.count,         signature->symbols.count,
                                   signature->locations.count};
}

void signature_release(struct signature *signature, struct signature_mark mark) {
    for (; signature->locations.count > mark.locations; signature->locations.count--)
        LAST(signature->locations)->data = NULL;
    for (; signature->symbols.count > mark.symbols; signature->symbols.count--) {
        Symbol symbol = LAST(signature->symbols);
        if (symbol->name->symbol == symbol) symbol->name->symbol = NULL;
    }
    for (; signature->families.count > mark.families; signature->families.count--)
        LAST(signature->families)->name->family = NULL;
    signature->sorts.count = mark.sorts;
    if (signature->completed > mark.sorts) signature->completed = mark.sorts;
    numbers_truncate(&signature->numbers, mark.numbers);
    names_release(&signature->names, mark.names);
    arena_release(&signature->arena, mark.arena);
}
