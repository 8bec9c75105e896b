/* applications.c: resolving an identifier and applying it to its operands. */
#include "parser/operators.h"

/* Fills in the sort parameters that make `generic` equal to `actual`, as far as they can. */
static void infer(Sort generic, Sort actual, Sort *parameters) {
    if (generic->kind == SORT_PARAMETER) {
        if (!parameters[generic->count]) parameters[generic->count] = actual;
    } else if (generic->family == actual->family) {
        EACH (i, generic->count) infer(generic->arguments[i], actual->arguments[i], parameters);
    }
}

static Symbol constructor_instance(const struct application *application, Symbol generic) {
    struct elaborator *elaborator = application->elaborator;
    const struct family *family = generic->sort->family;
    if (!family->arity) return generic;
    Sort *parameters = NEW(&elaborator->store->scratch, Sort, family->arity);
    if (application->sort) infer(generic->sort, application->sort, parameters);
    EACH (i, generic->arity) infer(generic->domain[i], application->args[i]->sort, parameters);
    EACH (i, family->arity)
        if (!parameters[i])
            guard_reject(elaborator->guard, application->head->position,
                         "the sort of %.60s is ambiguous, so write (as %.60s SORT)",
                         generic->name->text, generic->name->text);
    Sort sort = sort_apply(elaborator->signature, family, parameters);
    if (!signature_complete(elaborator->signature))
        guard_reject(elaborator->guard, application->head->position, "this sort nests too deeply");
    return sort->constructors.at[generic->index];
}

/* The constructor in the sort of the only operand. */
static Symbol constructor_of_operand(const struct application *application, Symbol generic) {
    application_expect_count(application, 1, 1);
    Sort sort = application->args[0]->sort;
    if (sort->family != generic->sort->family)
        application_expect_sort(application, 0, generic->sort);
    return sort->constructors.at[generic->index];
}

static Term tester(const struct application *application, Symbol generic) {
    struct store *store = application->elaborator->store;
    return term_make(store, OP_TEST, store->signature->boolean,
                     (uintptr_t)constructor_of_operand(application, generic), application->args, 1);
}

static Symbol constructor_in_name(struct elaborator *elaborator, const struct name *name) {
    if (strncmp(name->text, "is-", 3) != 0) return NULL;
    Symbol symbol =
        name_intern(&elaborator->signature->names, name->text + 3, name->length - 3)->symbol;
    return symbol && symbol->kind == SYMBOL_CONSTRUCTOR ? symbol : NULL;
}

struct expansion {
    struct store *store;
    const Term *args;
    uint32_t arity, shift;
    struct table done;
};

static Term apply_definition(struct store *store, Symbol symbol, const Term *args, uint32_t level);

static Term expand(struct expansion *expansion, Term t, uint32_t level) {
    struct store *store = expansion->store;
    if (!(t->flags & HAS_VARIABLE)) return t;
    if (t->op == OP_VARIABLE)
        return t->index < expansion->arity
                   ? expansion->args[t->index]
                   : term_named_variable(store, t->sort, t->index + expansion->shift, t->name);
    Term result = table_get(&expansion->done, t->id);
    if (result) return result;
    guard_poll(store->guard);
    Term *args = NEW(&store->scratch, Term, t->count);
    if (t->op == OP_EXISTS) level = t->args[t->count - 2]->index + expansion->shift + 1;
    EACH (i, t->count) args[i] = expand(expansion, t->args[i], level);
    result = t->op == OP_APPLY ? apply_definition(store, t->symbol, args, level)
                               : term_with(store, t, args);
    table_put(&store->scratch, &expansion->done, t->id, result);
    return result;
}

/* A call stays a call, unless an operand speaks of the heap: then it is no value to pass, and
 * means what it does at each place where the macro uses it. The macro's own variables move to
 * `level` and up, clear of those in the operands. */
static Term apply_definition(struct store *store, Symbol symbol, const Term *args, uint32_t level) {
    bool spatial = false;
    EACH (i, symbol->arity) spatial |= term_is_spatial(args[i]);
    if (!spatial || symbol->kind != SYMBOL_MACRO) return term_apply(store, symbol, args);
    return expand(&(struct expansion){store, args, symbol->arity, level, {0}}, symbol->body, level);
}

static Term user_symbol(const struct application *application, Symbol symbol) {
    struct elaborator *elaborator = application->elaborator;
    application_expect_count(application, symbol->arity, symbol->arity);
    if (symbol->kind == SYMBOL_CONSTRUCTOR) symbol = constructor_instance(application, symbol);
    if (symbol->kind == SYMBOL_SELECTOR)
        symbol = constructor_of_operand(application, symbol->constructor)->selectors[symbol->index];
    EACH (i, symbol->arity) application_expect_sort(application, i, symbol->domain[i]);
    return apply_definition(elaborator->store, symbol, application->args, elaborator->level);
}

static Term abstract_value(const struct application *application) {
    struct guard *guard = application->elaborator->guard;
    const char *suffix = strrchr(application->head->name->text, '_');
    if (!suffix || !suffix[1] || suffix[1 + strspn(suffix + 1, "0123456789")] ||
        application->count || application->sort->kind != SORT_UNINTERPRETED)
        guard_reject(guard, application->head->position, "expected a value such as (as @L_0 L)");
    struct sexp digits = {TOKEN_NUMERAL, 0, application->head->position, .text = suffix + 1};
    return term_abstract(application->elaborator->store, application->sort,
                         sexp_index(guard, &digits, "the number of a value"));
}

static Term plain(const struct application *application) {
    struct elaborator *elaborator = application->elaborator;
    struct name *name = sexp_name(elaborator->guard, application->head, "a term");
    enum word word = sexp_word(application->head);
    if (name->local && !application->count &&
        (!application->sort || name->local->sort == application->sort))
        return name->local;
    if (name->local && application->count && !name->symbol && !word)
        guard_reject(elaborator->guard, application->head->position, "%.80s is not a function",
                     name->text);
    bool is_nil = (word == WORD_NIL || word == WORD_SEP_NIL) && application->sort &&
                  application->sort->data && name->symbol &&
                  name->symbol->sort != application->sort;
    if (elaborator->reads_model && application->sort && name->text[0] == '@' && !name->symbol)
        return abstract_value(application);
    if (name->symbol && !is_nil) return user_symbol(application, name->symbol);
    Term t = operator_apply(application, word);
    if (t) return t;
    Symbol tested = constructor_in_name(elaborator, name);
    if (tested) return tester(application, tested);
    guard_reject(elaborator->guard, application->head->position, "unknown symbol %.80s",
                 name->text);
}

/* (_ emp L D) or (as emp L D). */
static Term typed_emp(const struct application *application, Sexp parts) {
    struct elaborator *elaborator = application->elaborator;
    Sort location = elaborate_sort(elaborator, &parts[2]);
    application_expect_count(application, 0, 0);
    application_expect_heap(application, location, elaborate_sort(elaborator, &parts[3]));
    return elaborator->store->emp;
}

static Term divisible(const struct application *application, Sexp divisor) {
    struct store *store = application->elaborator->store;
    Sort integer = store->signature->integer;
    application_expect_count(application, 1, 1);
    application_expect_sort(application, 0, integer);
    Term modulus = elaborate_term(application->elaborator, divisor);
    if (divisor->kind != TOKEN_NUMERAL || modulus == store->zero)
        guard_reject(store->guard, divisor->position, "expected a positive numeral");
    Term rest = term_make(store, OP_MOD, integer, 0, (Term[]){application->args[0], modulus}, 2);
    return term_binary(store, OP_EQUAL, rest, store->zero);
}

Term elaborate_application(struct elaborator *elaborator, Sexp whole, Sexp head, const Term *args,
                           uint32_t count) {
    struct guard *guard = elaborator->guard;
    struct application application = {elaborator, whole, head, args, count, NULL};
    if (!sexp_is_list(head)) return plain(&application);
    Sexp parts = sexp_list(guard, head, 3, 4, "a function name");
    enum word form = sexp_word(&parts[0]), word = sexp_word(&parts[1]);
    if (form != WORD_AS && form != WORD_INDEXED)
        guard_reject(guard, head->position, "expected a function name");
    sexp_name(guard, &parts[1], "a function name");
    application.head = &parts[1];
    if (head->count == 4 && (word == WORD_EMP || word == WORD_SEP_EMP))
        return typed_emp(&application, parts);
    if (head->count == 3 && form == WORD_AS) {
        application.sort = elaborate_sort(elaborator, &parts[2]);
        Term t = plain(&application);
        elaborate_expect(elaborator, head, t->sort, application.sort);
        return t;
    }
    if (head->count == 3 && word == WORD_DIVISIBLE) return divisible(&application, &parts[2]);
    if (head->count != 3 || word != WORD_IS)
        guard_reject(guard, head->position, "unknown indexed symbol %.80s", parts[1].name->text);
    Symbol tested = sexp_name(guard, &parts[2], "a constructor")->symbol;
    if (!tested || tested->kind != SYMBOL_CONSTRUCTOR)
        guard_reject(guard, parts[2].position, "%.80s is not a constructor", parts[2].name->text);
    return tester(&application, tested);
}
