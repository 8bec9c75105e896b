/* model.c: reading a model, and evaluating every assertion in it. */
#include "base/model/model.h"
#include "checker/checker.h"

struct loader {
    struct checker *checker;
    struct store *store; /* The script's. */
    struct model model;
    struct table abstracts, done;
};

/* Allows only values and case distinctions on parameters, so a meaning is total and closed.
 * Abstract values are numbered afresh, without gaps. */
static Term admit(struct loader *loader, Sexp s, Term t) {
    bool allowed = t->op <= OP_CONSTRUCT || t->op == OP_ITE || t->op == OP_EQUAL || t->op == OP_AND;
    if (!allowed || (t->op == OP_NIL && sort_is_int(t->sort)))
        reject(loader->checker, s, "a model holds only values and ite");
    if (!t->count && t->op != OP_ABSTRACT) return t;
    Term result = table_get(&loader->done, t->id);
    if (result) return result;
    guard_poll(loader->store->guard);
    Term *args = NEW(&loader->checker->arena, Term, t->count);
    EACH (i, t->count) args[i] = admit(loader, s, t->args[i]);
    if (t->op != OP_ABSTRACT) {
        result = term_with(loader->store, t, args);
    } else {
        /* Value 0 is also the default for what the model leaves open, so it keeps its number. */
        uint32_t index = t->index ? table_get_number(&loader->abstracts, t->sort->id) + 1 : 0;
        if (index)
            table_put_number(&loader->checker->arena, &loader->abstracts, t->sort->id, index);
        if (index >= loader->model.abstract_count) loader->model.abstract_count = index + 1;
        result = term_abstract(loader->store, t->sort, index);
    }
    table_put(&loader->checker->arena, &loader->done, t->id, result);
    return result;
}

static Term read_value(struct loader *loader, Sexp s, Sort sort) {
    Term value = admit(loader, s, elaborate_of_sort(&loader->checker->script.elaborator, s, sort));
    if (!term_is_value(value)) reject(loader->checker, s, "expected a value");
    return value;
}

static void read_heap(struct loader *loader, Sexp s) {
    struct checker *checker = loader->checker;
    struct elaborator *elaborator = &checker->script.elaborator;
    bool several = sexp_starts(s, "sep");
    uint32_t count = several ? s->count - 1 : sexp_starts(s, "pto");
    if (!count && elaborate_term(elaborator, s) != loader->store->emp)
        reject(checker, s, "expected emp, a cell or a sep of cells");
    Term *cells = NEW(&checker->arena, Term, count);
    struct table addresses = {0};
    EACH (i, count) {
        Sexp cell = several ? &s->items[i + 1] : s,
             parts = read_list(checker, cell, 3, 3, "a cell");
        Sort location = elaborate_term(elaborator, &parts[1])->sort;
        if (!sexp_starts(cell, "pto") || !location->data) reject(checker, cell, "expected a cell");
        Term address = read_value(loader, &parts[1], location);
        if (address->op == OP_NIL ||
            (address->op == OP_NUMBER && address->number == loader->model.nil))
            reject(checker, cell, "a cell is at nil");
        if (!table_add(&checker->arena, &addresses, address->id))
            reject(checker, cell, "two cells have the same address");
        cells[i] = term_binary(loader->store, OP_PTO, address,
                               read_value(loader, &parts[2], location->data));
    }
    loader->model.heap = term_tuple(loader->store, 0, cells, count);
}

static void read_meaning(struct loader *loader, Sexp parts) {
    struct checker *checker = loader->checker;
    struct elaborator *elaborator = &checker->script.elaborator;
    Symbol symbol = sexp_name(&checker->guard, &parts[1], "a name")->symbol;
    if (!symbol || (symbol->kind != SYMBOL_DECLARED && symbol->kind != SYMBOL_SELECTOR))
        reject(checker, &parts[1], "the problem declares no such symbol");
    read_list(checker, &parts[2], symbol->arity, symbol->arity, "a variable for each parameter");
    const Term *parameters = elaborate_variables(elaborator, &parts[2]);
    Symbol constructor = symbol->constructor
                             ? constructor_named(parameters[0]->sort, symbol->constructor->name)
                             : NULL;
    if (constructor) symbol = constructor->selectors[symbol->index];
    EACH (i, symbol->arity)
        elaborate_expect(elaborator, &parts[2], parameters[i]->sort, symbol->domain[i]);
    elaborate_expect(elaborator, &parts[3], elaborate_sort(elaborator, &parts[3]), symbol->sort);
    if (table_get(&loader->model.meanings, symbol->id))
        reject(checker, &parts[1], "this symbol has a value already");
    Term body = admit(loader, &parts[4], elaborate_of_sort(elaborator, &parts[4], symbol->sort));
    table_put(&checker->arena, &loader->model.meanings, symbol->id, body);
    elaborator_recover(elaborator);
}

/* A definition that is no least fixed point has a meaning only if it is a total function. Building
 * its rules checks that. */
static void check_totality(struct checker *checker) {
    const struct signature *signature = &checker->script.signature;
    bool needed = false;
    EACH (i, signature->symbols.count)
        needed |= signature->symbols.at[i]->recursive && !signature->symbols.at[i]->monotone;
    if (!needed) return;
    lower_query(&checker->system, &checker->assertions);
    system_build(&checker->system);
}

void check_model(struct checker *checker, Sexp s) {
    struct loader loader = {checker, &checker->script.store, .model.abstract_count = 1};
    Sexp entries = read_list(checker, s, 0, UINT32_MAX, "a model"), heap = NULL;
    checker->script.elaborator.reads_model = true;
    EACH (i, s->count) {
        Sexp parts = read_list(checker, &entries[i], 5, 5, "a define-fun");
        bool own = sexp_is_symbol(&parts[1]) &&
                   (!parts[1].name->symbol ||
                    table_get(&loader.model.meanings, parts[1].name->symbol->id));
        if (!sexp_is(&parts[0], "define-fun")) reject(checker, &entries[i], "expected define-fun");
        if (own && sexp_is(&parts[1], "@heap")) heap = &parts[4];
        else if (own && sexp_is(&parts[1], "@nil"))
            loader.model.nil =
                read_value(&loader, &parts[4], checker->script.signature.integer)->number;
        else read_meaning(&loader, parts);
    }
    loader.model.heap = term_tuple(loader.store, 0, NULL, 0);
    if (heap) read_heap(&loader, heap);
    check_totality(checker);
    struct evaluator *evaluator =
        evaluator_create(loader.store, &checker->presburger, &loader.model, &checker->arena,
                         &checker->stack, UINT64_MAX);
    EACH (i, checker->assertions.count)
        if (evaluate(evaluator, checker->assertions.at[i], loader.model.heap) !=
            loader.store->truth)
            guard_reject(&checker->guard, s->position, "assertion %u is false in the model", i + 1);
}
