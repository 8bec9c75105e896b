/* lower_formulas.c: lowering formulas. */
#include "base/normal/lowering.h"

static Term where(struct store *store, Term definitions, Term formula) {
    return definitions == store->truth ? formula
                                       : term_binary(store, OP_WHERE, definitions, formula);
}

static enum context flipped(enum context context) {
    if (context == CONTEXT_OTHER) return context;
    return context == CONTEXT_ASSERTED ? CONTEXT_DENIED : CONTEXT_ASSERTED;
}

static Term quantifier(struct lowering *lowering, Term t, const struct environment *outer,
                       enum context context) {
    struct scope *scope = NULL;
    if (context != CONTEXT_ASSERTED) {
        scope = NEW(lowering->arena, struct scope, 1);
        scope->id = ++lowering->next_id;
    }
    uint32_t first_variable = lowering->next_variable;
    Term *values = NEW(lowering->arena, Term, t->count - 1);
    EACH (i, t->count - 1)
        values[i] = lower_fresh(lowering, scope, t->args[i]->sort, t->args[i]->name);
    struct environment inner = {
        outer, t->args[0]->index, ++lowering->next_id, outer->inlined, values, scope};
    Term body = lower_formula(lowering, term_body(t), &inner, scope ? CONTEXT_OTHER : context);
    if (!scope) return body;
    /* Sibling quantifiers share their indices, which keeps a large definition's terms few. A query
     * cannot do that: it makes global variables inside quantifiers. */
    if (!lowering->query) lowering->next_variable = first_variable;
    if (!(body->flags & HAS_VARIABLE)) return body;
    PUSH(lowering->arena, scope->variables, body);
    return term_formula(lowering->store, OP_EXISTS, scope->variables.at, scope->variables.count);
}

static Term connective(struct lowering *lowering, Term t, const struct environment *environment,
                       enum context context) {
    Term *args = arena_take(lowering->arena, t->count * sizeof *args);
    EACH (i, t->count) {
        /* Operands of `sep` speak of different heaps, so they cannot share witnesses. */
        bool same = t->op == OP_AND || t->op == OP_OR || (t->op == OP_ITE && i > 0);
        enum context inner = t->op == OP_NOT ? flipped(context) : same ? context : CONTEXT_OTHER;
        args[i] = lower_formula(lowering, t->args[i], environment, inner);
    }
    return formula_rebuild(lowering->store, t, args);
}

static Term equivalence(struct lowering *lowering, Term t, const struct environment *environment) {
    struct store *store = lowering->store;
    Term a = lower_formula(lowering, t->args[0], environment, CONTEXT_OTHER);
    Term b = lower_formula(lowering, t->args[1], environment, CONTEXT_OTHER);
    if (t->op == OP_DISTINCT) b = formula_not(store, b);
    return formula_ite(store, a, b, formula_not(store, b));
}

static Term atom(struct lowering *lowering, Term t, const struct environment *environment,
                 enum context context) {
    struct store *store = lowering->store;
    Term definitions = store->truth, formula;
    uint32_t spare = t->op == OP_APPLY ? t->symbol->constants.count : 0;
    Term *args = lower_operands(lowering, t, environment, spare, &definitions);
    if (t->op == OP_APPLY && lower_inlines(lowering, t->symbol, environment))
        formula = lower_formula(lowering, t->symbol->body,
                                lower_enter(lowering, t->symbol, args, environment), context);
    else if (t->op == OP_APPLY) formula = lower_call(lowering, t->symbol, args, NULL);
    else if (t->op == OP_TEST)
        formula = lower_test(lowering, t->symbol, args[0], environment->scope, &definitions);
    else if (t->op == OP_EQUAL) formula = formula_equal(store, args[0], args[1]);
    else if (t->op == OP_DISTINCT)
        formula = formula_not(store, formula_equal(store, args[0], args[1]));
    else formula = formula_rebuild(store, t, args);
    return where(store, definitions, formula);
}

static Term dispatch(struct lowering *lowering, Term t, const struct environment *environment,
                     enum context context) {
    if (t->op == OP_VARIABLE || (t->op == OP_APPLY && !t->symbol->body)) {
        struct lowered flag = lower_value(lowering, t, environment);
        return where(lowering->store, flag.definitions,
                     formula_equal(lowering->store, flag.value, lowering->store->truth));
    }
    switch (t->op) {
    case OP_EXISTS: return quantifier(lowering, t, environment, context);
    case OP_NOT:
    case OP_AND:
    case OP_OR:
    case OP_ITE:
    case OP_SEP:
    case OP_WAND: return connective(lowering, t, environment, context);
    case OP_EQUAL:
    case OP_DISTINCT:
        if (sort_is_bool(t->args[0]->sort)) return equivalence(lowering, t, environment);
        return atom(lowering, t, environment, context);
    default: return atom(lowering, t, environment, context);
    }
}

static bool is_flat(Term t) {
    EACH (i, t->count)
        if (t->args[i]->count) return false;
    return t->op != OP_APPLY || t->symbol->recursive;
}

Term lower_formula(struct lowering *lowering, Term t, const struct environment *environment,
                   enum context context) {
    if (!(t->flags & (HAS_QUANTIFIER | HAS_CALL))) context = CONTEXT_OTHER;
    environment = lower_home(lowering, t, environment);
    guard_poll(lowering->store->guard);
    if (t->op != OP_EXISTS && is_flat(t)) return dispatch(lowering, t, environment, context);
    uint64_t key = table_key(t->id, environment->id << 2 | context);
    Term result = table_get(&lowering->formulas, key);
    if (result) return result;
    result = dispatch(lowering, t, environment, context);
    table_put(lowering->arena, &lowering->formulas, key, result);
    return result;
}

struct query lower_query(struct system *system, const Terms *assertions) {
    struct store *store = &system->store;
    struct query query = {0};
    struct lowering lowering = {system, store, &store->scratch, .query = &query};
    Terms parts = {0};
    EACH (i, assertions->count)
        PUSH(lowering.arena, parts,
             lower_formula(&lowering, assertions->at[i], &lowering.top, CONTEXT_ASSERTED));
    EACH (i, lowering.global_definitions.count)
        PUSH(lowering.arena, parts, lowering.global_definitions.at[i]);
    query.formula = formula_join(store, OP_AND, parts.at, parts.count);
    query.variable_count = lowering.index_limit;
    return query;
}

Term lower_definition(struct system *system, const struct predicate *predicate,
                      uint32_t *index_limit) {
    struct store *store = &system->store;
    struct scope scope = {.id = 1};
    struct lowering lowering = {system,
                                store,
                                &store->scratch,
                                .predicate = predicate,
                                .top = {.values = predicate->parameters.at, .scope = &scope},
                                .next_variable = predicate->arity,
                                .index_limit = predicate->arity,
                                .next_id = 1};
    Term body = predicate->symbol->body, formula;
    if (sort_is_bool(body->sort)) {
        formula = lower_formula(&lowering, body, &lowering.top, CONTEXT_OTHER);
    } else {
        struct lowered result = lower_value(&lowering, body, &lowering.top);
        formula = formula_and(store, result.definitions,
                              formula_equal(store, LAST(predicate->parameters), result.value));
    }
    *index_limit = lowering.index_limit;
    return formula;
}
