/* sorts.c: sort expressions and sort errors. */
#include "parser/elaborate.h"
#include "parser/print.h"

#include <stdio.h>

static Sort parameter_named(struct elaborator *elaborator, const struct name *name) {
    Sexp parameters = elaborator->sort_parameters;
    EACH (i, parameters ? parameters->count : 0)
        if (parameters->items[i].name == name) return sort_parameter(elaborator->signature, i);
    return NULL;
}

static bool takes_parameters_implicitly(const struct elaborator *elaborator,
                                        const struct family *family) {
    if (!elaborator->first_implicit) return false;
    for (uint32_t i = elaborator->first_implicit; i < elaborator->signature->families.count; i++)
        if (elaborator->signature->families.at[i] == family) return true;
    return false;
}

static Sort read_sort(struct elaborator *elaborator, Sexp s) {
    struct guard *guard = elaborator->guard;
    guard_poll(guard);
    Sexp head = sexp_is_list(s) ? sexp_list(guard, s, 2, UINT32_MAX, "a sort") : s;
    uint32_t count = s->count ? s->count - 1 : 0;
    if (sexp_word(head) == WORD_INDEXED)
        guard_reject(guard, s->position, "indexed sorts are not supported");
    const struct name *name = sexp_name(guard, head, "a sort");
    Sort parameter = parameter_named(elaborator, name);
    if (!parameter && !name->family)
        guard_reject(guard, head->position, "unknown sort %.80s", name->text);
    if (!parameter && !count && takes_parameters_implicitly(elaborator, name->family))
        return name->family->generic;
    uint32_t arity = parameter ? 0 : name->family->arity;
    if (count != arity)
        guard_reject(guard, head->position, "sort %.80s takes %u arguments, not %u", name->text,
                     arity, count);
    if (parameter) return parameter;
    Sort *arguments = NEW(&elaborator->store->scratch, Sort, count);
    EACH (i, count) arguments[i] = read_sort(elaborator, &s->items[i + 1]);
    return sort_apply(elaborator->signature, name->family, arguments);
}

Sort elaborate_sort(struct elaborator *elaborator, Sexp s) {
    Sort sort = read_sort(elaborator, s);
    if (!elaborator->declaring && !signature_complete(elaborator->signature))
        guard_reject(elaborator->guard, s->position, "this sort nests too deeply");
    return sort;
}

static void describe(struct guard *guard, Sort sort, char *description, size_t size) {
    if (sort->depth > 3) {
        snprintf(description, size, "(%.60s ...)", sort->family->name->text);
        return;
    }
    struct text text = {.guard = guard};
    print_sort(&text, sort);
    snprintf(description, size, "%s", text.bytes);
    text_free(&text);
}

void elaborate_expect(struct elaborator *elaborator, Sexp at, Sort found, Sort wanted) {
    if (found == wanted) return;
    char found_text[80], wanted_text[80];
    describe(elaborator->guard, found, found_text, sizeof found_text);
    describe(elaborator->guard, wanted, wanted_text, sizeof wanted_text);
    guard_reject(elaborator->guard, at->position, "expected sort %s, found %s", wanted_text,
                 found_text);
}
