/* constraints.c: binding variables, and the pure formulas that wait for them. */
#include "base/model/evaluator.h"

struct watcher {
    struct constraint *constraint;
    struct watcher *next;
};

void trail_set(struct evaluator *evaluator, const void **place, const void *content) {
    struct undo undo = {place, NULL};
    memcpy(&undo.content, place, sizeof content);
    PUSH(evaluator->memory, evaluator->trail, undo);
    memcpy(place, &content, sizeof content);
}

struct choice choice_open(const struct search *search) {
    const struct evaluator *evaluator = search->evaluator;
    return (struct choice){search->now, arena_mark(evaluator->stack), evaluator->trail.count,
                           evaluator->extras.count};
}

void choice_undo(struct search *search, const struct choice *choice) {
    struct evaluator *evaluator = search->evaluator;
    for (; evaluator->trail.count > choice->trail; evaluator->trail.count--)
        memcpy(LAST(evaluator->trail).place, &LAST(evaluator->trail).content, sizeof(void *));
    evaluator->extras.count = choice->extras;
    arena_release(evaluator->stack, choice->mark);
    search->now = choice->progress;
}

static struct constraint *wait(struct search *search, struct closure a, struct closure b,
                               bool positive) {
    struct constraint constraint = {a, b, positive, NULL, search->now.constraints};
    return search->now.constraints = COPY(search->evaluator->stack, &constraint, 1);
}

static bool watch(struct search *search, struct slot *slot, struct constraint *constraint) {
    struct watcher watcher = {constraint, slot->watchers};
    trail_set(search->evaluator, (const void **)&slot->watchers,
              COPY(search->evaluator->stack, &watcher, 1));
    return true;
}

bool slot_bind(struct search *search, struct slot *slot, struct closure value) {
    trail_set(search->evaluator, (const void **)&slot->value.term, value.term);
    slot->value.frame = value.frame;
    for (const struct watcher *watcher = slot->watchers; watcher; watcher = watcher->next) {
        struct constraint *constraint = watcher->constraint;
        if (constraint->settled) continue;
        evaluator_spend(search->evaluator);
        trail_set(search->evaluator, &constraint->settled, constraint);
        bool holds = constraint->b.term
                         ? post_equation(search, constraint->a, constraint->b, constraint->positive)
                         : post_formula(search, constraint->a.term, constraint->a.frame,
                                        constraint->positive);
        if (!holds) return false;
    }
    return true;
}

struct unknown {
    struct slot *slot;
    Number coefficient;
};

struct sum {
    VECTOR(struct unknown) parts;
    Number constant;
};

/* False if a part that is not linear waits for a variable. */
static bool add_to(struct evaluator *evaluator, struct sum *sum, struct closure closure,
                   Number factor) {
    struct numbers *numbers = &evaluator->store->signature->numbers;
    evaluator_spend(evaluator);
    closure = closure_follow(closure);
    Term t = closure.term;
    if (t->op == OP_VARIABLE) {
        struct slot *slot = slot_of(t, closure.frame);
        uint32_t at = 0;
        while (at < sum->parts.count && sum->parts.at[at].slot != slot) at++;
        if (at == sum->parts.count) PUSH(evaluator->stack, sum->parts, (struct unknown){slot, 0});
        struct unknown *part = &sum->parts.at[at];
        part->coefficient = number_add(numbers, part->coefficient, factor);
        if (!part->coefficient) *part = sum->parts.at[--sum->parts.count];
        return true;
    }
    if (t->op == OP_SCALE)
        return add_to(evaluator, sum, (struct closure){t->args[0], closure.frame},
                      number_multiply(numbers, factor, t->number));
    if (t->op != OP_SUM && !(t = value_of(evaluator, t, closure.frame, NULL))) return false;
    sum->constant = number_add(numbers, sum->constant, number_multiply(numbers, t->number, factor));
    EACH (i, t->count)
        if (!add_to(evaluator, sum, (struct closure){t->args[i], closure.frame}, factor))
            return false;
    return true;
}

static bool post_integers(struct search *search, struct closure a, struct closure b,
                          bool positive) {
    struct evaluator *evaluator = search->evaluator;
    struct numbers *numbers = &evaluator->store->signature->numbers;
    struct sum sum = {0};
    struct arena_mark mark = arena_mark(evaluator->stack);
    if (!add_to(evaluator, &sum, a, 1) || !add_to(evaluator, &sum, b, -1))
        return watch(search, evaluator->blocker, wait(search, a, b, positive));
    struct unknown first = sum.parts.count ? sum.parts.at[0] : (struct unknown){0};
    struct unknown second = sum.parts.count > 1 ? sum.parts.at[1] : first;
    arena_release(evaluator->stack, mark);
    if (!sum.parts.count) return !sum.constant == positive;
    if (sum.parts.count == 1 && positive) {
        if (number_mod(numbers, sum.constant, first.coefficient)) return false;
        Number value = -number_div(numbers, sum.constant, first.coefficient);
        return slot_bind(search, first.slot,
                         (struct closure){term_number(evaluator->store, value), NULL});
    }
    struct constraint *constraint = wait(search, a, b, positive);
    if (positive) watch(search, second.slot, constraint);
    return watch(search, first.slot, constraint);
}

enum occurrence { ABSENT, PERHAPS, INSIDE };

static enum occurrence occurrence_of(struct evaluator *evaluator, const struct slot *slot,
                                     struct closure closure) {
    closure = closure_follow(closure);
    Term t = closure.term;
    if (t->op == OP_VARIABLE) return slot_of(t, closure.frame) == slot ? INSIDE : ABSENT;
    if (!(t->flags & HAS_VARIABLE)) return ABSENT;
    evaluator_spend(evaluator);
    bool constructs = t->op == OP_CONSTRUCT;
    const Terms *variables = constructs ? NULL : variables_of(evaluator, t);
    enum occurrence most = ABSENT;
    EACH (i, constructs ? t->count : variables->count) {
        struct closure part = {constructs ? t->args[i] : variables->at[i], closure.frame};
        enum occurrence found = occurrence_of(evaluator, slot, part);
        if (found > most) most = constructs ? found : PERHAPS;
    }
    return most;
}

/* As far as a constructor or an unbound variable, if it can be evaluated that far. */
static struct closure head_of(struct evaluator *evaluator, struct closure closure) {
    closure = closure_follow(closure);
    if (closure.term->op == OP_VARIABLE || term_is_value(closure.term)) return closure;
    Term value = value_of(evaluator, closure.term, closure.frame, NULL);
    return value ? (struct closure){value, NULL} : closure;
}

static bool post_to_variable(struct search *search, struct closure variable, struct closure other,
                             bool positive) {
    struct evaluator *evaluator = search->evaluator;
    struct slot *slot = slot_of(variable.term, variable.frame);
    if (other.term->op == OP_VARIABLE && slot_of(other.term, other.frame) == slot) return positive;
    enum occurrence occurrence = occurrence_of(evaluator, slot, other);
    if (occurrence == INSIDE) return !positive;
    if (positive && occurrence == ABSENT) return slot_bind(search, slot, other);
    if (!positive && search->component && other.term->op == OP_NIL) {
        /* A greedy step commits to a value at once. */
        Term value = term_abstract(evaluator->store, other.term->sort, 0);
        note_extras(evaluator, value);
        return slot_bind(search, slot, (struct closure){value, NULL});
    }
    return watch(search, slot, wait(search, variable, other, positive));
}

bool post_equation(struct search *search, struct closure a, struct closure b, bool positive) {
    struct evaluator *evaluator = search->evaluator;
    if (sort_is_int(a.term->sort)) return post_integers(search, a, b, positive);
    a = head_of(evaluator, a);
    b = head_of(evaluator, b);
    if (term_is_value(a.term) && term_is_value(b.term)) return (a.term == b.term) == positive;
    if (a.term->op == OP_VARIABLE) return post_to_variable(search, a, b, positive);
    if (b.term->op == OP_VARIABLE) return post_to_variable(search, b, a, positive);
    if (a.term->op == OP_CONSTRUCT && b.term->op == OP_CONSTRUCT) {
        if (a.term->symbol != b.term->symbol) return !positive;
        evaluator_spend(evaluator);
        EACH (i, positive ? a.term->count : 0)
            if (!post_equation(search, (struct closure){a.term->args[i], a.frame},
                               (struct closure){b.term->args[i], b.frame}, true))
                return false;
        if (positive) return true;
    }
    struct slot *slot = unbound_in(evaluator, a.term, a.frame);
    if (!slot) slot = unbound_in(evaluator, b.term, b.frame);
    return watch(search, slot, wait(search, a, b, positive));
}

bool post_formula(struct search *search, Term formula, struct frame *frame, bool positive) {
    struct evaluator *evaluator = search->evaluator;
    struct closure closure = {formula, frame};
    if (formula->op == OP_EQUAL || formula->op == OP_DISTINCT)
        return post_equation(search, (struct closure){formula->args[0], frame},
                             (struct closure){formula->args[1], frame},
                             positive == (formula->op == OP_EQUAL));
    Term wanted = term_bool(evaluator->store, positive);
    if (closure_follow(closure).term->op == OP_VARIABLE)
        return post_equation(search, closure, (struct closure){wanted, NULL}, true);
    Term value = value_of(evaluator, formula, frame, NULL);
    if (value) return value == wanted;
    return watch(search, evaluator->blocker, wait(search, closure, (struct closure){0}, positive));
}

static Term literal_for(struct evaluator *evaluator, const struct constraint *constraint,
                        struct table *columns) {
    struct store *store = evaluator->store;
    struct closure a = closure_follow(constraint->a);
    enum op op = constraint->b.term ? OP_EQUAL : OP_NONNEGATIVE;
    if (op == OP_EQUAL ? !sort_is_int(a.term->sort) : a.term->op != op) return NULL;
    if (op == OP_NONNEGATIVE) a.term = a.term->args[0];
    struct sum sum = {0};
    if (!add_to(evaluator, &sum, a, 1) ||
        (op == OP_EQUAL && !add_to(evaluator, &sum, constraint->b, -1)))
        return NULL;
    struct linear linear = {.constant = sum.constant};
    EACH (i, sum.parts.count) {
        uintptr_t key = (uintptr_t)sum.parts.at[i].slot;
        if (!table_get(columns, key))
            table_put(&store->scratch, columns, key,
                      term_variable(store, store->signature->integer, columns->count));
        linear_add(store, &linear, table_get(columns, key), sum.parts.at[i].coefficient);
    }
    Term literal = literal_of_sum(store, op, &linear);
    return constraint->positive ? literal : literal_negate(store, literal);
}

enum answer solve_integers(struct search *search) {
    struct evaluator *evaluator = search->evaluator;
    struct store *store = evaluator->store;
    struct arena_mark mark = arena_mark(&store->scratch);
    struct table columns = {0};
    Terms literals = {0};
    enum answer answer = ANSWER_YES;
    for (const struct constraint *c = search->now.constraints; c && answer == ANSWER_YES;
         c = c->older) {
        Term literal = c->settled ? store->truth : literal_for(evaluator, c, &columns);
        if (!literal || literal == store->falsity) answer = literal ? ANSWER_NO : ANSWER_UNKNOWN;
        else if (literal != store->truth) PUSH(&store->scratch, literals, literal);
    }
    if (answer == ANSWER_YES && literals.count)
        answer = presburger_solve(evaluator->presburger, store, &literals, NULL, 0, NULL);
    arena_release(&store->scratch, mark);
    return answer;
}
