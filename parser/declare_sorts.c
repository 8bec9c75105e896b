/* declare_sorts.c: the commands that introduce sorts and the heap. */
#include "parser/script.h"

enum { MOST_SORT_PARAMETERS = 100 };

static struct family *new_family(struct script *script, enum sort_kind kind, Sexp s,
                                 uint32_t arity) {
    struct guard *guard = script->signature.guard;
    struct name *name = sexp_name(guard, s, "the name of a sort");
    if (name->family)
        guard_reject(guard, s->position, "sort %.80s is already declared", name->text);
    if (arity > MOST_SORT_PARAMETERS)
        guard_reject(guard, s->position, "a sort has at most %d parameters", MOST_SORT_PARAMETERS);
    return family_declare(&script->signature, kind, name, arity);
}

void declare_sort(struct script *script, Sexp command) {
    uint32_t arity = 0;
    if (command->count > 2)
        arity = sexp_index(script->signature.guard, &command->items[2], "an arity");
    new_family(script, SORT_UNINTERPRETED, &command->items[1], arity);
}

static void use_parameters(struct script *script, Sexp list) {
    struct guard *guard = script->signature.guard;
    Sexp names = sexp_list(guard, list, 0, MOST_SORT_PARAMETERS, "a list of sort parameters");
    EACH (i, list->count) {
        const struct name *name = sexp_name(guard, &names[i], "a sort parameter");
        EACH (j, i)
            if (names[j].name == name)
                guard_reject(guard, names[i].position, "%.80s is bound twice", name->text);
    }
    script->elaborator.sort_parameters = list;
}

void define_sort(struct script *script, Sexp command) {
    use_parameters(script, &command->items[2]);
    Sort body = elaborate_sort(&script->elaborator, &command->items[3]);
    script->elaborator.sort_parameters = NULL;
    new_family(script, SORT_ALIAS, &command->items[1], command->items[2].count)->generic = body;
}

static void bind_symbol(struct script *script, Sexp s, Symbol symbol) {
    elaborate_fresh_name(&script->elaborator, s)->symbol = symbol;
}

static void declare_constructor(struct script *script, Sort sort, Sexp s) {
    struct guard *guard = script->signature.guard;
    Sexp head = sexp_is_list(s) ? sexp_list(guard, s, 1, UINT32_MAX, "a constructor") : s;
    uint32_t count = s->count ? s->count - 1 : 0;
    Sort *fields = NEW(&script->store.scratch, Sort, count);
    struct name **selectors = NEW(&script->store.scratch, struct name *, count);
    EACH (i, count) {
        Sexp pair = sexp_list(guard, &s->items[i + 1], 2, 2, "a selector and its sort");
        selectors[i] = sexp_name(guard, &pair[0], "a selector");
        fields[i] = elaborate_sort(&script->elaborator, &pair[1]);
    }
    Symbol constructor =
        constructor_create(&script->signature, sort, sexp_name(guard, head, "a constructor"),
                           selectors, fields, count);
    bind_symbol(script, head, constructor);
    EACH (i, count) bind_symbol(script, &s->items[i + 1].items[0], constructor->selectors[i]);
}

static bool is_parametric(Sexp body) { return body->count && sexp_word(body->items) == WORD_PAR; }

/* (CONSTRUCTOR ...) or (par (NAME ...) (CONSTRUCTOR ...)) */
static void declare_body(struct script *script, const struct family *family, Sexp body) {
    struct guard *guard = script->signature.guard;
    uint32_t arity = 0;
    script->elaborator.sort_parameters = NULL;
    if (is_parametric(body)) {
        Sexp parts = sexp_list(guard, body, 3, 3, "par, its parameters and the constructors");
        use_parameters(script, &parts[1]);
        arity = parts[1].count;
        body = &parts[2];
    }
    if (arity != family->arity)
        guard_reject(guard, body->position, "%.80s was declared with %u parameters",
                     family->name->text, family->arity);
    Sexp constructors = sexp_list(guard, body, 1, UINT32_MAX, "at least one constructor");
    EACH (i, body->count) declare_constructor(script, family->generic, &constructors[i]);
}

static void finish_datatypes(struct script *script, Sexp command, uint32_t first_family) {
    struct signature *signature = &script->signature;
    elaborator_recover(&script->elaborator);
    if (!signature_complete(signature))
        guard_reject(signature->guard, command->position, "this datatype nests itself without end");
    for (uint32_t i = first_family; i < signature->families.count; i++)
        if (!signature->families.at[i]->generic->smallest)
            guard_reject(signature->guard, command->position, "datatype %.80s has no finite value",
                         signature->families.at[i]->name->text);
}

void declare_datatype(struct script *script, Sexp command) {
    uint32_t first = script->signature.families.count;
    Sexp body = &command->items[2];
    uint32_t arity = is_parametric(body) && body->count > 1 ? body->items[1].count : 0;
    script->elaborator.declaring = true;
    declare_body(script, new_family(script, SORT_DATATYPE, &command->items[1], arity), body);
    finish_datatypes(script, command, first);
}

/* SMT-LIB 2.5: (declare-datatypes (PARAMETER ...) ((NAME CONSTRUCTOR ...) ...)) */
static void declare_old_style(struct script *script, Sexp parameters, Sexp bodies) {
    use_parameters(script, parameters);
    script->elaborator.first_implicit = script->signature.families.count;
    EACH (i, bodies->count)
        new_family(script, SORT_DATATYPE,
                   sexp_list(script->signature.guard, &bodies->items[i], 2, UINT32_MAX,
                             "a sort and its constructors"),
                   parameters->count);
    EACH (i, bodies->count) {
        Sexp body = &bodies->items[i];
        for (uint32_t j = 1; j < body->count; j++)
            declare_constructor(script, body->items[0].name->family->generic, &body->items[j]);
    }
}

static void declare_new_style(struct script *script, Sexp heads, Sexp bodies) {
    struct guard *guard = script->signature.guard;
    sexp_list(guard, bodies, heads->count, heads->count, "one list of constructors for each sort");
    EACH (i, heads->count) {
        Sexp pair = sexp_list(guard, &heads->items[i], 2, 2, "a sort and its arity");
        new_family(script, SORT_DATATYPE, &pair[0], sexp_index(guard, &pair[1], "an arity"));
    }
    EACH (i, heads->count)
        declare_body(script, heads->items[i].items[0].name->family, &bodies->items[i]);
}

void declare_datatypes(struct script *script, Sexp command) {
    struct guard *guard = script->signature.guard;
    uint32_t first = script->signature.families.count;
    Sexp heads = &command->items[1], bodies = &command->items[2];
    sexp_list(guard, heads, 0, UINT32_MAX, "a list of sorts with their arities");
    sexp_list(guard, bodies, 1, UINT32_MAX, "at least one datatype");
    script->elaborator.declaring = true;
    if (heads->count && sexp_is_list(&heads->items[0])) declare_new_style(script, heads, bodies);
    else declare_old_style(script, heads, bodies);
    finish_datatypes(script, command, first);
}

void declare_heap(struct script *script, Sexp command) {
    struct guard *guard = script->signature.guard;
    if (script->signature.locations.count)
        guard_reject(guard, command->position, "the heap is already declared");
    for (uint32_t i = 1; i < command->count; i++) {
        Sexp pair = sexp_list(guard, &command->items[i], 2, 2, "a location sort and a data sort");
        Sort location = elaborate_sort(&script->elaborator, &pair[0]);
        if (sort_is_datatype(location))
            guard_reject(guard, pair[0].position,
                         "a location sort is Int or comes from declare-sort");
        if (location->data)
            guard_reject(guard, pair[0].position, "this location sort is used twice");
        heap_declare(&script->signature, location, elaborate_sort(&script->elaborator, &pair[1]));
    }
}
