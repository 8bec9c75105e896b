/* models.c: building a model of the assertions, confirming it and printing it. */
#include "core/solver.h"
#include "parser/print.h"

struct importer {
    struct solver *solver;
    struct store *store; /* The script's. */
    const Term *values;
    struct table done;
};

/* The value, in the script's store, of a term over the query's variables. */
static Term import(struct importer *importer, Term t) {
    struct store *store = importer->store;
    struct model *model = &importer->solver->model;
    if (store_owns(store, t)) return t;
    if (t->op == OP_VARIABLE) {
        Term value = importer->values[t->index];
        return value ? import(importer, value) : value_numbered(store, t->sort, 0);
    }
    if (t->op == OP_NIL && sort_is_int(t->sort)) return term_number(store, model->nil);
    if (t->op == OP_ABSTRACT && t->index >= model->abstract_count)
        model->abstract_count = t->index + 1;
    bool may_be_shared =
        t->op == OP_CONSTRUCT && t->count && t->args[t->count - 1]->count + t->args[0]->count;
    Term result = may_be_shared ? table_get(&importer->done, t->id) : NULL;
    if (result) return result;
    guard_poll(store->guard);
    struct arena_mark mark = arena_mark(&importer->solver->stack);
    Term *args = arena_take(&importer->solver->stack, t->count * sizeof *args);
    EACH (i, t->count) args[i] = import(importer, t->args[i]);
    result = formula_rebuild(store, t, args);
    arena_release(&importer->solver->stack, mark);
    if (may_be_shared) table_put(&importer->solver->memory, &importer->done, t->id, result);
    return result;
}

static void add_meaning(struct importer *importer, const struct stand_in *stand_in) {
    struct store *store = importer->store;
    struct solver *solver = importer->solver;
    Symbol symbol = stand_in->symbol;
    Term meaning = import(importer, stand_in->variable);
    Term *tests = NEW(&solver->memory, Term, symbol->arity);
    EACH (i, symbol->arity) {
        Term argument = import(importer, stand_in->args[i]);
        if (symbol->constructor && argument->symbol == symbol->constructor) return;
        tests[i] = term_binary(store, OP_EQUAL, term_variable(store, argument->sort, i), argument);
    }
    Term otherwise = table_get(&solver->model.meanings, symbol->id);
    if (otherwise) {
        Term parts[] = {symbol->arity == 1 ? tests[0]
                                           : term_formula(store, OP_AND, tests, symbol->arity),
                        meaning, otherwise};
        if (meaning != otherwise)
            meaning = term_make(store, OP_ITE, meaning->sort, 0, parts, LENGTH(parts));
    }
    table_put(&solver->memory, &solver->model.meanings, symbol->id, meaning);
}

struct evaluation {
    struct solver *solver;
    uint64_t work;
    bool holds;
};

static struct evaluator *evaluator_for(struct solver *solver, uint64_t work) {
    arena_release(&solver->stack, (struct arena_mark){0});
    return evaluator_create(&solver->script->store, &solver->presburger, &solver->model,
                            &solver->memory, &solver->stack, work);
}

static void evaluate_assertions(void *context) {
    struct evaluation *evaluation = context;
    struct solver *solver = evaluation->solver;
    struct evaluator *evaluator = evaluator_for(solver, evaluation->work);
    evaluation->holds = true;
    EACH (i, evaluation->holds ? solver->assertions.count : 0)
        evaluation->holds = evaluate(evaluator, solver->assertions.at[i], solver->model.heap) ==
                            solver->script->store.truth;
}

bool solver_confirm(struct solver *solver, const Term *values, const struct model *found,
                    uint64_t work) {
    struct store *store = &solver->script->store;
    struct store_mark garbage = store_mark(store);
    arena_release(&solver->memory, (struct arena_mark){0});
    solver->model = (struct model){
        .nil = found->nil, .abstract_count = found->abstract_count ? found->abstract_count : 1};
    struct importer importer = {solver, store, .values = values};
    EACH (i, solver->query.stand_ins.count) add_meaning(&importer, &solver->query.stand_ins.at[i]);
    solver->model.heap = import(&importer, found->heap);
    struct arena_mark mark = arena_mark(&solver->memory);
    struct evaluation evaluation = {solver, work, false};
    bool holds = guard_try(store->guard, STOP_UNSUPPORTED, evaluate_assertions, &evaluation) &&
                 evaluation.holds;
    arena_release(&solver->memory, mark);
    if (!holds) store_release(store, garbage);
    return holds;
}

Term solver_value(struct solver *solver, Term t) {
    enum { VALUE_WORK = 1 << 26 };
    struct arena_mark mark = arena_mark(&solver->memory);
    Term value = evaluate(evaluator_for(solver, VALUE_WORK), t, solver->model.heap);
    arena_release(&solver->memory, mark);
    return value;
}

static void print_parameter(const struct printer *printer, Term variable) {
    text_add(printer->text, "@x");
    text_integer(printer->text, variable->index);
}

static void print_meaning(const struct printer *printer, Symbol symbol, Term meaning) {
    struct text *text = printer->text;
    text_add(text, "(define-fun ");
    print_symbol(text, symbol->name->text);
    text_add(text, " (");
    EACH (i, symbol->arity) {
        text_add(text, i ? " (" : "(");
        print_parameter(printer, &(struct term){.index = i});
        text_char(text, ' ');
        print_sort(text, symbol->domain[i]);
        text_char(text, ')');
    }
    text_add(text, ") ");
    print_sort(text, symbol->sort);
    text_char(text, ' ');
    print_term(printer, meaning);
    text_char(text, ')');
}

static void print_heap(const struct printer *printer, const struct store *store, Term heap) {
    text_add(printer->text, "(define-fun @heap () Bool ");
    if (heap->count > 1) text_add(printer->text, "(sep");
    if (!heap->count) print_term(printer, store->emp);
    EACH (i, heap->count) {
        if (heap->count > 1) text_line(printer->text, 2);
        print_term(printer, heap->args[i]);
    }
    text_add(printer->text, heap->count > 1 ? "))" : ")");
}

void solver_print_model(const struct solver *solver, struct text *text) {
    struct store *store = &solver->script->store;
    const struct signature *signature = store->signature;
    struct printer printer = {text, signature, print_parameter, NULL};
    const char *separator = "";
    text_char(text, '(');
    EACH (i, signature->symbols.count) {
        Symbol symbol = signature->symbols.at[i];
        Term meaning = table_get(&solver->model.meanings, symbol->id);
        if (!meaning && symbol->kind != SYMBOL_DECLARED) continue;
        text_add(text, separator);
        separator = "\n ";
        print_meaning(&printer, symbol, meaning ? meaning : value_numbered(store, symbol->sort, 0));
    }
    if (signature->locations.count) text_add(text, separator);
    if (signature->integer->data) {
        text_add(text, "(define-fun @nil () Int ");
        print_term(&printer, term_number(store, solver->model.nil));
        text_add(text, ")\n ");
    }
    if (signature->locations.count) print_heap(&printer, store, solver->model.heap);
    text_char(text, ')');
}
