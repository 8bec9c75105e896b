/* leftovers.c: guessing what the goals of a search left open. */
#include "base/model/evaluator.h"

/* Bounds on guessing in infinite sorts. A search that they cut short cannot answer false. */
enum { MOST_NARROWINGS = 8, LARGEST_GUESS = 8 };

static bool try_value(struct search *search, struct slot *slot, struct closure value) {
    evaluator_spend(search->evaluator);
    struct choice choice = choice_open(search);
    if (slot_bind(search, slot, value) && search_finish(search)) return true;
    choice_undo(search, &choice);
    return false;
}

static bool is_extra(const struct evaluator *evaluator, uint32_t index) {
    for (uint32_t i = evaluator->first_extra; i < evaluator->extras.count; i++)
        if (evaluator->extras.at[i]->index == index) return true;
    return false;
}

/* Values that nothing mentions are all alike, so one of them stands for the others. */
static bool guess_abstract(struct search *search, struct slot *slot) {
    struct evaluator *evaluator = search->evaluator;
    struct store *store = evaluator->store;
    uint32_t known = evaluator->model->abstract_count, fresh = known;
    while (is_extra(evaluator, fresh)) fresh++;
    Term value = term_abstract(store, slot->sort, fresh);
    note_extras(evaluator, value);
    if (try_value(search, slot, (struct closure){value, NULL})) return true;
    evaluator->extras.count--;
    if (slot->sort->data &&
        try_value(search, slot, (struct closure){term_nil(store, slot->sort), NULL}))
        return true;
    EACH (i, known + evaluator->extras.count - evaluator->first_extra) {
        uint32_t index =
            i < known ? i : evaluator->extras.at[evaluator->first_extra + i - known]->index;
        if (try_value(search, slot,
                      (struct closure){term_abstract(store, slot->sort, index), NULL}))
            return true;
    }
    return false;
}

static bool try_constructor(struct search *search, struct slot *slot, Symbol constructor) {
    struct evaluator *evaluator = search->evaluator;
    struct frame *frame = frame_create(evaluator, NULL, 0, constructor->arity);
    Term *fields = NEW(evaluator->stack, Term, constructor->arity);
    EACH (i, constructor->arity) {
        frame->slots[i].sort = constructor->domain[i];
        fields[i] = term_variable(evaluator->store, constructor->domain[i], i);
    }
    return try_value(search, slot,
                     (struct closure){term_apply(evaluator->store, constructor, fields), frame});
}

static bool guess_constructor(struct search *search, struct slot *slot) {
    Sort sort = slot->sort;
    if (!sort->finite && search->now.narrowings++ >= MOST_NARROWINGS) {
        search->cut = true;
        return try_value(search, slot,
                         (struct closure){value_numbered(search->evaluator->store, sort, 0), NULL});
    }
    if (try_constructor(search, slot, sort->smallest)) return true;
    EACH (i, sort->constructors.count)
        if (sort->constructors.at[i] != sort->smallest &&
            try_constructor(search, slot, sort->constructors.at[i]))
            return true;
    return false;
}

static bool guess(struct search *search, struct slot *slot) {
    if (sort_is_datatype(slot->sort)) return guess_constructor(search, slot);
    if (!sort_is_int(slot->sort)) return guess_abstract(search, slot);
    search->cut = true;
    for (Number n = 0; n <= LARGEST_GUESS; n = n > 0 ? -n : 1 - n)
        if (try_value(search, slot,
                      (struct closure){term_number(search->evaluator->store, n), NULL}))
            return true;
    return false;
}

/* Tries each subset of the free cells from `cell` on, joined to `part`, as the goal's heap. */
static bool guess_part(struct search *search, const struct goal *goal, uint32_t cell, Terms part) {
    struct evaluator *evaluator = search->evaluator;
    evaluator_spend(evaluator);
    while (cell < search->heap->count && search->owners[cell]) cell++;
    if (cell == search->heap->count) {
        Term heap = term_tuple(evaluator->store, 0, part.at, part.count);
        Term value = value_of(evaluator, goal->steps->formula, goal->frame, heap);
        return value == term_bool(evaluator->store, goal->steps->positive) && search_finish(search);
    }
    bool may_leave = search->now.postponed || search->now.slack;
    struct choice choice = choice_open(search);
    if (may_leave && guess_part(search, goal, cell + 1, part)) return true;
    choice_undo(search, &choice);
    search_take(search, cell, goal->owner);
    part.at[part.count++] = search->heap->args[cell];
    return guess_part(search, goal, cell + 1, part);
}

static bool resume_postponed(struct search *search) {
    const struct goal *goal = search->now.postponed;
    struct slot *slot = unbound_in(search->evaluator, goal->steps->formula, goal->frame);
    if (slot) return guess(search, slot);
    search->now.postponed = goal->next;
    Terms part = {.at = NEW(search->evaluator->stack, Term, search->now.free_cells)};
    return guess_part(search, goal, 0, part);
}

static struct slot *unbound_in_constraint(struct evaluator *evaluator, const struct constraint *c) {
    struct slot *slot = unbound_in(evaluator, c->a.term, c->a.frame);
    return slot || !c->b.term ? slot : unbound_in(evaluator, c->b.term, c->b.frame);
}

static bool report_tail(struct search *search) {
    struct closure tail = search->now.tail;
    EACH (i, tail.term->count) {
        search->tail_args[i] = value_of(search->evaluator, tail.term->args[i], tail.frame, NULL);
        if (!search->tail_args[i]) return guess(search, search->evaluator->blocker);
    }
    return true;
}

bool search_finish(struct search *search) {
    if (search->now.postponed) return resume_postponed(search);
    if (search->now.free_cells && !search->now.slack) return false;
    struct slot *integer = NULL;
    for (const struct constraint *c = search->now.constraints; c; c = c->older) {
        struct slot *slot = c->settled ? NULL : unbound_in_constraint(search->evaluator, c);
        if (slot && !sort_is_int(slot->sort)) return guess(search, slot);
        if (slot) integer = slot;
    }
    if (integer) {
        enum answer answer = search->now.tail.term ? ANSWER_UNKNOWN : solve_integers(search);
        return answer == ANSWER_UNKNOWN ? guess(search, integer) : answer == ANSWER_YES;
    }
    return !search->now.tail.term || report_tail(search);
}
