/* lower_values.c: lowering data terms. */
#include "base/normal/lowering.h"

enum key { KEY_ENVIRONMENT, KEY_STAND_IN, KEY_FIELDS, KEY_RESULT };

static uint64_t key_of(struct lowering *lowering, enum key kind, Symbol symbol, const Term *args,
                       uint32_t count, const struct scope *scope) {
    Term call = term_tuple(lowering->store, (Number)symbol->id << 2 | kind, args, count);
    return table_key(call->id, scope ? scope->id : 0);
}

Term lower_fresh(struct lowering *lowering, struct scope *scope, Sort sort, uint32_t name) {
    Term variable = term_named_variable(lowering->store, sort, lowering->next_variable++, name);
    if (lowering->next_variable > lowering->index_limit)
        lowering->index_limit = lowering->next_variable;
    if (scope) PUSH(lowering->arena, scope->variables, variable);
    else PUSH(lowering->arena, lowering->query->globals, variable);
    return variable;
}

/* What remains to be said where the defined variable is used. */
static Term define(struct lowering *lowering, const struct scope *scope, Term definition) {
    if (scope) return definition;
    PUSH(lowering->arena, lowering->global_definitions, definition);
    return lowering->store->truth;
}

/* Ackermann's constraint: equal arguments give equal results. */
static Term congruence(struct lowering *lowering, struct stand_in a, struct stand_in b) {
    struct store *store = lowering->store;
    Terms cases = {0};
    EACH (i, a.symbol->arity)
        PUSH(lowering->arena, cases,
             formula_not(store, formula_equal(store, a.args[i], b.args[i])));
    PUSH(lowering->arena, cases, formula_equal(store, a.variable, b.variable));
    return formula_join(store, OP_OR, cases.at, cases.count);
}

static Term stand_in(struct lowering *lowering, Symbol symbol, const Term *args) {
    uint64_t key = key_of(lowering, KEY_STAND_IN, symbol, args, symbol->arity, NULL);
    struct stand_in added = {symbol, NULL, table_get(&lowering->by_key, key)};
    if (added.variable) return added.variable;
    added.args = COPY(lowering->arena, args, symbol->arity);
    added.variable = lower_fresh(lowering, NULL, symbol->sort, symbol->name->id);
    table_put(lowering->arena, &lowering->by_key, key, added.variable);
    struct query *query = lowering->query;
    bool determined = symbol->constructor && symbol->domain[0]->constructors.count == 1;
    EACH (i, symbol->arity && !determined ? query->stand_ins.count : 0)
        if (query->stand_ins.at[i].symbol == symbol)
            define(lowering, NULL, congruence(lowering, query->stand_ins.at[i], added));
    PUSH(lowering->arena, query->stand_ins, added);
    return added.variable;
}

static Term constant(struct lowering *lowering, Symbol symbol) {
    if (lowering->query) return stand_in(lowering, symbol, NULL);
    Symbol owner = lowering->predicate->symbol;
    uint32_t at = 0;
    while (owner->constants.at[at] != symbol) at++;
    return lowering->predicate->parameters.at[owner->arity + at];
}

/* For each constructor of the value's sort, that constructor applied to the value's fields. */
struct shapes {
    Term *terms;
    Term definition;
};

static const struct shapes *shapes_of(struct lowering *lowering, Term value, struct scope *scope) {
    const Symbols *constructors = &value->sort->constructors;
    uint64_t key = key_of(lowering, KEY_FIELDS, constructors->at[0], &value, 1, scope);
    struct shapes *shapes = table_get(&lowering->by_key, key);
    if (shapes) return shapes;
    shapes = NEW(lowering->arena, struct shapes, 1);
    shapes->terms = NEW(lowering->arena, Term, constructors->count);
    Term *cases = NEW(lowering->arena, Term, constructors->count);
    EACH (c, constructors->count) {
        Symbol constructor = constructors->at[c];
        Term *fields = NEW(lowering->arena, Term, constructor->arity);
        EACH (i, constructor->arity) {
            Symbol selector = constructor->selectors[i];
            fields[i] = scope ? lower_fresh(lowering, scope, selector->sort, selector->name->id)
                              : stand_in(lowering, selector, &value);
        }
        shapes->terms[c] = term_apply(lowering->store, constructor, fields);
        cases[c] = formula_equal(lowering->store, value, shapes->terms[c]);
    }
    shapes->definition =
        define(lowering, scope, formula_join(lowering->store, OP_OR, cases, constructors->count));
    table_put(lowering->arena, &lowering->by_key, key, shapes);
    return shapes;
}

Term lower_test(struct lowering *lowering, Symbol constructor, Term value, struct scope *scope,
                Term *definitions) {
    struct store *store = lowering->store;
    if (value->op == OP_CONSTRUCT) return term_bool(store, value->symbol == constructor);
    const struct shapes *shapes = shapes_of(lowering, value, scope);
    *definitions = formula_and(store, *definitions, shapes->definition);
    return formula_equal(store, value, shapes->terms[constructor->index]);
}

static Term selection(struct lowering *lowering, Symbol selector, Term value, struct scope *scope,
                      Term *definitions) {
    struct store *store = lowering->store;
    Symbol constructor = selector->constructor;
    if (value->op == OP_CONSTRUCT && value->symbol == constructor)
        return value->args[selector->index];
    Term fits = lower_test(lowering, constructor, value, scope, definitions);
    Term unspecified = term_formula(store, OP_UNSPECIFIED, NULL, 0);
    if (scope)
        *definitions =
            formula_and(store, *definitions, formula_ite(store, fits, store->truth, unspecified));
    return shapes_of(lowering, value, scope)->terms[constructor->index]->args[selector->index];
}

const struct environment *lower_enter(struct lowering *lowering, Symbol symbol, const Term *args,
                                      const struct environment *caller) {
    uint64_t key = key_of(lowering, KEY_ENVIRONMENT, symbol, args, symbol->arity, caller->scope);
    struct environment *environment = table_get(&lowering->by_key, key);
    if (environment) return environment;
    environment = NEW(lowering->arena, struct environment, 1);
    *environment = (struct environment){NULL,
                                        0,
                                        ++lowering->next_id,
                                        caller->inlined + (symbol->kind == SYMBOL_INDUCTIVE),
                                        args,
                                        caller->scope};
    table_put(lowering->arena, &lowering->by_key, key, environment);
    return environment;
}

/* A property of one term or address may be a state of an automaton, which must keep its shape. */
static bool may_be_a_state(Symbol symbol) {
    if (symbol->arity != 1 || !sort_is_bool(symbol->sort)) return false;
    Sort sort = symbol->domain[0];
    return symbol->flags & HAS_HEAP ? sort->data != NULL : sort_is_datatype(sort);
}

/* A definition that is one plain conjunction reads better in place. Going no deeper than two levels
 * keeps a tower of them from doubling at each. */
bool lower_inlines(const struct lowering *lowering, Symbol symbol,
                   const struct environment *caller) {
    return symbol->kind == SYMBOL_MACRO ||
           (symbol->kind == SYMBOL_INDUCTIVE && !symbol->recursive &&
            !lowering->system->as_written && caller->inlined < 2 &&
            !(symbol->body->flags & HAS_CHOICE) && !may_be_a_state(symbol));
}

Term lower_call(struct lowering *lowering, Symbol symbol, Term *args, Term result) {
    struct predicate *predicate = system_defined(lowering->system, symbol);
    EACH (i, symbol->constants.count)
        args[symbol->arity + i] = constant(lowering, symbol->constants.at[i]);
    if (result) args[predicate->arity - 1] = result;
    return predicate_call(lowering->store, predicate, args);
}

static Term function_result(struct lowering *lowering, Symbol symbol, Term *args,
                            struct scope *scope, Term *definitions) {
    uint64_t key = key_of(lowering, KEY_RESULT, symbol, args, symbol->arity, scope);
    Term result = table_get(&lowering->by_key, key);
    if (!result) result = lower_fresh(lowering, scope, symbol->sort, symbol->name->id);
    table_put(lowering->arena, &lowering->by_key, key, result);
    Term graph = lower_call(lowering, symbol, args, result);
    *definitions = formula_and(lowering->store, *definitions, define(lowering, scope, graph));
    return result;
}

static Term application(struct lowering *lowering, Term t, const struct environment *environment,
                        Term *definitions) {
    Symbol symbol = t->symbol;
    Term *args = lower_operands(lowering, t, environment, symbol->constants.count + 1, definitions);
    if (lower_inlines(lowering, symbol, environment)) {
        struct lowered body =
            lower_value(lowering, symbol->body, lower_enter(lowering, symbol, args, environment));
        *definitions = formula_and(lowering->store, *definitions, body.definitions);
        return body.value;
    }
    if (symbol->kind == SYMBOL_SELECTOR)
        return selection(lowering, symbol, args[0], environment->scope, definitions);
    if (symbol->kind == SYMBOL_INDUCTIVE)
        return function_result(lowering, symbol, args, environment->scope, definitions);
    if (!symbol->arity) return constant(lowering, symbol);
    if (environment->scope)
        guard_stop(lowering->store->guard, STOP_UNSUPPORTED,
                   "the uninterpreted function %.80s is applied under a quantifier or in a "
                   "recursive definition",
                   symbol->name->text);
    return stand_in(lowering, symbol, args);
}

static Term nonlinear(struct lowering *lowering, Term t, const Term *args, struct scope *scope,
                      Term *definitions) {
    struct store *store = lowering->store;
    struct numbers *numbers = &store->signature->numbers;
    Term a = args[0], b = args[1];
    if (t->op == OP_PRODUCT && a->op == OP_NUMBER)
        return linear_combine(store, store->zero, a->number, b, 0);
    if (b->op != OP_NUMBER) guard_stop(store->guard, STOP_UNSUPPORTED, "non-linear arithmetic");
    if (t->op == OP_PRODUCT) return linear_combine(store, store->zero, b->number, a, 0);
    if (!b->number) guard_stop(store->guard, STOP_UNSUPPORTED, "division by zero");
    Term quotient = a->op == OP_NUMBER
                        ? term_number(store, number_div(numbers, a->number, b->number))
                        : lower_fresh(lowering, scope, t->sort, 0);
    Term rest = linear_combine(store, a, -b->number, quotient, 0);
    Term largest = term_number(store, number_add(numbers, number_abs(b->number), -1));
    Term bounds = formula_and(store, literal_compare(store, OP_NONNEGATIVE, rest, store->zero),
                              literal_compare(store, OP_NONNEGATIVE, largest, rest));
    *definitions = formula_and(store, *definitions, define(lowering, scope, bounds));
    return t->op == OP_DIV ? quotient : rest;
}

static struct lowered choice(struct lowering *lowering, struct scope *scope, Term condition,
                             struct lowered then, struct lowered otherwise) {
    struct store *store = lowering->store;
    if (term_is_value(condition)) return condition == store->truth ? then : otherwise;
    Term result = lower_fresh(lowering, scope, then.value->sort, 0);
    Term first = formula_and(store, then.definitions, formula_equal(store, result, then.value));
    Term second =
        formula_and(store, otherwise.definitions, formula_equal(store, result, otherwise.value));
    return (struct lowered){result,
                            define(lowering, scope, formula_ite(store, condition, first, second))};
}

static bool is_formula(Term t) {
    if (!sort_is_bool(t->sort) || t->op == OP_CONSTRUCT) return false;
    return t->op != OP_APPLY || t->symbol->body;
}

static struct lowered lower_compound(struct lowering *lowering, Term t,
                                     const struct environment *environment) {
    struct store *store = lowering->store;
    struct lowered result = {NULL, store->truth};
    if (is_formula(t))
        return choice(lowering, environment->scope,
                      lower_formula(lowering, t, environment, CONTEXT_OTHER),
                      (struct lowered){store->truth, store->truth},
                      (struct lowered){store->falsity, store->truth});
    if (t->op == OP_ITE) {
        Term condition = lower_formula(lowering, t->args[0], environment, CONTEXT_OTHER);
        struct lowered then = lower_value(lowering, t->args[1], environment);
        return choice(lowering, environment->scope, condition, then,
                      lower_value(lowering, t->args[2], environment));
    }
    if (t->op == OP_APPLY) {
        result.value = application(lowering, t, environment, &result.definitions);
        return result;
    }
    Term *args = lower_operands(lowering, t, environment, 0, &result.definitions);
    result.value = t->op >= OP_PRODUCT
                       ? nonlinear(lowering, t, args, environment->scope, &result.definitions)
                       : formula_rebuild(store, t, args);
    return result;
}

const struct environment *lower_home(struct lowering *lowering, Term t,
                                     const struct environment *environment) {
    return lowering->query && !(t->flags & HAS_VARIABLE) ? &lowering->top : environment;
}

struct lowered lower_value(struct lowering *lowering, Term t,
                           const struct environment *environment) {
    struct store *store = lowering->store;
    if (t->op == OP_VARIABLE) {
        while (t->index < environment->first) environment = environment->outer;
        return (struct lowered){environment->values[t->index - environment->first], store->truth};
    }
    if (term_is_spatial(t))
        guard_stop(store->guard, STOP_UNSUPPORTED, "a formula about the heap inside a data term");
    environment = lower_home(lowering, t, environment);
    const struct lowered *known = table_get(&lowering->values, table_key(t->id, environment->id));
    if (known) return *known;
    guard_poll(store->guard);
    struct lowered result = lower_compound(lowering, t, environment);
    table_put(lowering->arena, &lowering->values, table_key(t->id, environment->id),
              COPY(lowering->arena, &result, 1));
    return result;
}

Term *lower_operands(struct lowering *lowering, Term t, const struct environment *environment,
                     uint32_t spare, Term *definitions) {
    Term *args = arena_take(lowering->arena, (t->count + spare) * sizeof *args);
    EACH (i, t->count) {
        struct lowered operand = lower_value(lowering, t->args[i], environment);
        args[i] = operand.value;
        if (operand.definitions != lowering->store->truth)
            *definitions = formula_and(lowering->store, *definitions, operand.definitions);
    }
    return args;
}

Term lower_plain(struct store *store, Term parsed, const Term *variables) {
    if (parsed->op == OP_VARIABLE) return variables[parsed->index];
    bool plain = parsed->op <= OP_SCALE || is_literal(parsed);
    if (!plain || parsed->op == OP_ABSTRACT) return NULL;
    guard_poll(store->guard);
    struct arena_mark mark = arena_mark(&store->scratch);
    Term *args = NEW(&store->scratch, Term, parsed->count);
    EACH (i, parsed->count) {
        args[i] = lower_plain(store, parsed->args[i], variables);
        plain &= args[i] && !is_literal(args[i]);
    }
    Term result = plain ? formula_rebuild(store, parsed, args) : NULL;
    arena_release(&store->scratch, mark);
    return result;
}
