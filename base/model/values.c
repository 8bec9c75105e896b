/* values.c: the value of a term whose variables have values. */
#include "base/model/evaluator.h"
#include "base/normal/expand.h"

enum { LARGE_HEAP = 1 << 12, TRAIL_PER_CELL = 24 };

struct evaluator *evaluator_create(struct store *store, struct presburger *presburger,
                                   const struct model *model, struct arena *memory,
                                   struct arena *stack, uint64_t work) {
    struct evaluator evaluator = {store,        presburger,           model, memory, stack,
                                  .work = work, .assumed = UINT32_MAX};
    /* Room that is never touched costs nothing, while growing leaves copies behind. */
    uint32_t cells = model->heap ? model->heap->count : 0;
    if (cells > LARGE_HEAP && cells < UINT32_MAX / TRAIL_PER_CELL) {
        evaluator.trail.capacity = TRAIL_PER_CELL * cells;
        evaluator.trail.at = arena_take(memory, evaluator.trail.capacity * sizeof(struct undo));
    }
    return COPY(memory, &evaluator, 1);
}

void evaluator_give_up(struct evaluator *evaluator, const char *reason) {
    guard_stop(evaluator->store->guard, STOP_UNSUPPORTED, "%s", reason);
}

struct frame *frame_create(struct evaluator *evaluator, struct frame *outer, uint32_t first,
                           uint32_t count) {
    struct frame *frame =
        arena_take(evaluator->stack, sizeof *frame + count * sizeof *frame->slots);
    *frame = (struct frame){outer, first, NULL};
    EACH (i, count) frame->slots[i] = (struct slot){0};
    return frame;
}

struct frame *frame_for_call(struct evaluator *evaluator, Term call, struct frame *caller) {
    struct frame *frame = frame_create(evaluator, NULL, 0, call->count);
    EACH (i, call->count) {
        struct closure argument = closure_follow((struct closure){call->args[i], caller});
        if (argument.term->op != OP_VARIABLE && !term_is_value(argument.term)) {
            Term value = value_of(evaluator, argument.term, argument.frame, NULL);
            if (value) argument.term = value;
        }
        frame->slots[i].value = argument;
    }
    return frame;
}

void evaluator_assign(struct evaluator *evaluator, const Term *values, uint32_t count) {
    evaluator->assigned = frame_create(evaluator, NULL, 0, count);
    evaluator->assigned->key = term_tuple(evaluator->store, 0, NULL, 0);
    EACH (i, count) evaluator->assigned->slots[i].value.term = values[i];
}

const Terms *variables_of(struct evaluator *evaluator, Term t) {
    Terms *variables = table_get(&evaluator->variables, t->id);
    if (variables) return variables;
    struct arena_mark mark = arena_mark(&evaluator->store->scratch);
    Terms found = free_variables(evaluator->store, t);
    found.at = COPY(evaluator->memory, found.at, found.count);
    arena_release(&evaluator->store->scratch, mark);
    variables = COPY(evaluator->memory, &found, 1);
    table_put(evaluator->memory, &evaluator->variables, t->id, variables);
    return variables;
}

struct slot *unbound_in(struct evaluator *evaluator, Term t, struct frame *frame) {
    struct closure closure = closure_follow((struct closure){t, frame});
    if (closure.term->op == OP_VARIABLE) return slot_of(closure.term, closure.frame);
    if (!(closure.term->flags & HAS_VARIABLE) || !closure.frame || closure.frame->key) return NULL;
    guard_poll(evaluator->store->guard);
    const Terms *variables = variables_of(evaluator, closure.term);
    EACH (i, variables->count) {
        struct slot *slot = unbound_in(evaluator, variables->at[i], closure.frame);
        if (slot) return slot;
    }
    return NULL;
}

void note_extras(struct evaluator *evaluator, Term value) {
    if (value->op == OP_ABSTRACT && value->index >= evaluator->model->abstract_count)
        PUSH(evaluator->memory, evaluator->extras, value);
    guard_poll(evaluator->store->guard);
    if (value->flags & HAS_ABSTRACT)
        EACH (i, value->count) note_extras(evaluator, value->args[i]);
}

static Term run_body(struct evaluator *evaluator, Term call, Term body, Term heap) {
    struct frame *frame = frame_for_call(evaluator, call, NULL);
    frame->key = call;
    if (call->symbol->kind != SYMBOL_INDUCTIVE || !term_is_spatial(call))
        return value_of(evaluator, body, frame, heap);
    return term_bool(evaluator->store, search_holds(evaluator, body, frame, heap, call->symbol));
}

/* A call that meets itself again counts as false there: the smallest derivation never does that.
 * That is what makes a predicate its least fixed point. */
static Term inductive_value(struct evaluator *evaluator, Term call, Term heap) {
    struct store *store = evaluator->store;
    uint64_t key = table_key(call->id, term_is_spatial(call) ? heap->id : UINT32_MAX);
    Term known = table_get(&evaluator->results, key);
    if (known && known->op != OP_TUPLE) return known;
    if (known && known->number) {
        if (!call->symbol->monotone)
            evaluator_give_up(evaluator, "a function calls itself for ever");
        if (known->number < evaluator->assumed) evaluator->assumed = (uint32_t)known->number;
        return store->falsity;
    }
    uint32_t depth = ++evaluator->call_depth, assumed = evaluator->assumed;
    uint32_t first_extra = evaluator->first_extra, extras = evaluator->extras.count;
    table_put(evaluator->memory, &evaluator->results, key, term_tuple(store, depth, NULL, 0));
    evaluator->assumed = UINT32_MAX;
    evaluator->first_extra = extras;
    EACH (i, call->count) note_extras(evaluator, call->args[i]);

    Term result = run_body(evaluator, call, call->symbol->body, heap);

    bool final = result == store->truth || evaluator->assumed >= depth;
    table_put(evaluator->memory, &evaluator->results, key,
              final ? result : term_tuple(store, 0, NULL, 0));
    if (final || assumed < evaluator->assumed) evaluator->assumed = assumed;
    evaluator->call_depth--;
    evaluator->first_extra = first_extra;
    evaluator->extras.count = extras;
    return result;
}

static Term applied(struct evaluator *evaluator, Term call, Term heap) {
    Symbol symbol = call->symbol;
    if (symbol->kind == SYMBOL_INDUCTIVE) return inductive_value(evaluator, call, heap);
    if (symbol->kind == SYMBOL_SELECTOR && call->args[0]->symbol == symbol->constructor)
        return call->args[0]->args[symbol->index];
    Term body = symbol->body ? symbol->body : table_get(&evaluator->model->meanings, symbol->id);
    if (!body) return value_numbered(evaluator->store, symbol->sort, 0);
    return term_is_value(body) ? body : run_body(evaluator, call, body, heap);
}

static Number arithmetic(struct evaluator *evaluator, Term t, const Term *args) {
    struct numbers *numbers = &evaluator->store->signature->numbers;
    Number result = t->number;
    if (t->op == OP_SUM) {
        EACH (i, t->count) result = number_add(numbers, result, args[i]->number);
        return result;
    }
    if (t->op == OP_SCALE) return number_multiply(numbers, args[0]->number, result);
    if (t->op == OP_PRODUCT) return number_multiply(numbers, args[0]->number, args[1]->number);
    if (!args[1]->number) evaluator_give_up(evaluator, "division by zero");
    return (t->op == OP_DIV ? number_div : number_mod)(numbers, args[0]->number, args[1]->number);
}

static Term strict_value(struct evaluator *evaluator, Term t, struct frame *frame, Term heap) {
    struct store *store = evaluator->store;
    Term *args = arena_take(evaluator->stack, t->count * sizeof *args);
    EACH (i, t->count) {
        args[i] = value_of(evaluator, t->args[i], frame, heap);
        if (!args[i]) return NULL;
    }
    switch (t->op) {
    case OP_CONSTRUCT: return term_with(store, t, args);
    case OP_APPLY: return applied(evaluator, term_with(store, t, args), heap);
    case OP_TEST: return term_bool(store, args[0]->symbol == t->symbol);
    case OP_EQUAL: return term_bool(store, args[0] == args[1]);
    case OP_DISTINCT: return term_bool(store, args[0] != args[1]);
    case OP_NONNEGATIVE: return term_bool(store, args[0]->number >= 0);
    case OP_NOT: return term_bool(store, args[0] == store->falsity);
    case OP_PTO:
        return term_bool(store, heap->count == 1 && heap->args[0] == term_with(store, t, args));
    default: return term_number(store, arithmetic(evaluator, t, args));
    }
}

/* Operands without calls go first: they may be what keeps a recursion from going on. */
static Term junction(struct evaluator *evaluator, Term t, struct frame *frame, Term heap) {
    Term deciding = term_bool(evaluator->store, t->op == OP_OR);
    struct slot *blocker = NULL;
    for (unsigned late = 0; late <= (t->flags & HAS_CALL) && !blocker; late += HAS_CALL)
        EACH (i, t->count) {
            if ((t->args[i]->flags & HAS_CALL) != late) continue;
            Term value = value_of(evaluator, t->args[i], frame, heap);
            if (value == deciding) return value;
            if (!value) blocker = evaluator->blocker;
        }
    evaluator->blocker = blocker;
    return blocker ? NULL : term_bool(evaluator->store, t->op == OP_AND);
}

static Term compute(struct evaluator *evaluator, Term t, struct frame *frame, Term heap) {
    struct store *store = evaluator->store;
    switch (t->op) {
    case OP_NIL: return term_number(store, evaluator->model->nil);
    case OP_EMP: return term_bool(store, !heap->count);
    case OP_AND:
    case OP_OR: return junction(evaluator, t, frame, heap);
    case OP_ITE: {
        Term condition = value_of(evaluator, t->args[0], frame, heap);
        if (!condition) return NULL;
        return value_of(evaluator, t->args[condition == store->truth ? 1 : 2], frame, heap);
    }
    case OP_EXISTS:
    case OP_SEP:
    case OP_WAND:
        evaluator->blocker = unbound_in(evaluator, t, frame);
        if (evaluator->blocker) return NULL;
        return term_bool(store, t->op == OP_WAND ? !wand_refutation(evaluator, t, frame, heap)
                                                 : search_holds(evaluator, t, frame, heap, NULL));
    default: return strict_value(evaluator, t, frame, heap);
    }
}

/* Remembering pays where a term may be shared and is more than a step of work. */
static bool is_worth_remembering(Term t) {
    if (t->op == OP_EXISTS) return false;
    if (t->op == OP_APPLY)
        return t->symbol->kind == SYMBOL_MACRO || (t->count && t->args[0]->count);
    EACH (i, t->count)
        if (t->args[i]->count || t->args[i]->op == OP_APPLY) return true;
    return false;
}

Term value_of(struct evaluator *evaluator, Term t, struct frame *frame, Term heap) {
    struct closure closure = closure_follow((struct closure){t, frame});
    t = closure.term;
    if (term_is_value(t)) return t;
    if (t->op == OP_VARIABLE) {
        evaluator->blocker = slot_of(t, closure.frame);
        return NULL;
    }
    evaluator_spend(evaluator);
    frame = t->flags & HAS_VARIABLE ? closure.frame : NULL;
    uint64_t key = 0;
    if ((!frame || frame->key) && is_worth_remembering(t)) {
        Term place = term_tuple(evaluator->store, 1, (Term[]){t, frame ? frame->key : t}, 2);
        key = table_key(place->id, term_is_spatial(t) ? heap->id : UINT32_MAX);
        Term known = table_get(&evaluator->results, key);
        if (known) return known;
    }
    struct arena_mark mark = arena_mark(evaluator->stack);
    Term result = compute(evaluator, t, frame, heap);
    arena_release(evaluator->stack, mark);
    if (key && evaluator->assumed == UINT32_MAX)
        table_put(evaluator->memory, &evaluator->results, key, result);
    return result;
}

Term evaluate(struct evaluator *evaluator, Term t, Term heap) {
    return value_of(evaluator, t, evaluator->assigned, heap);
}

Term evaluate_wand(struct evaluator *evaluator, Term wand, Term heap) {
    return wand_refutation(evaluator, wand, evaluator->assigned, heap);
}
