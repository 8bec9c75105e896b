/* search.c: the search for witnesses and for a split of the heap. */
#include "base/model/evaluator.h"

/* FEW_CELLS need no index. Calls that no value guides are followed only DEEPEST_BLIND deep. */
enum { FEW_CELLS = 8, DEEPEST_BLIND = 10 };

/* What a step did with the goal that follows it. */
enum outcome { FAILED, SOLVED, CONTINUES };

struct search search_start(struct evaluator *evaluator, Term heap) {
    struct search search = {evaluator, heap, .now.free_cells = heap ? heap->count : 0};
    search.owners = NEW(evaluator->stack, const void *, search.now.free_cells);
    if (search.now.free_cells <= FEW_CELLS) return search;
    table_reserve(evaluator->stack, &search.cell_at, heap->count);
    EACH (i, heap->count)
        table_put_number(evaluator->stack, &search.cell_at, heap->args[i]->args[0]->id, i + 1);
    return search;
}

void search_take(struct search *search, uint32_t cell, uintptr_t owner) {
    trail_set(search->evaluator, &search->owners[cell], (const void *)owner);
    search->now.free_cells--;
}

/* The goal that does the step in `frame` and then the rest. */
static struct goal before(struct search *search, const struct goal *rest, struct step step,
                          struct frame *frame) {
    const Plan *plan = plan_of(search->evaluator, step, frame);
    const struct goal *next = rest->count ? COPY(search->evaluator->stack, rest, 1) : rest->next;
    return (struct goal){plan->at, plan->count, rest->owner, frame, rest->call, next};
}

static bool take_cell(struct search *search, const struct goal *goal, Term pto, uint32_t cell) {
    if (search->owners[cell]) return false;
    search_take(search, cell, goal->owner);
    EACH (i, 2)
        if (!post_equation(search, (struct closure){pto->args[i], goal->frame},
                           (struct closure){search->heap->args[cell]->args[i], NULL}, true))
            return false;
    return true;
}

static enum outcome points_to(struct search *search, const struct goal *goal, Term pto) {
    if (!search->now.free_cells) return FAILED;
    Term address = value_of(search->evaluator, pto->args[0], goal->frame, NULL);
    if (address && search->cell_at.count) {
        uint32_t cell = table_get_number(&search->cell_at, address->id);
        return cell && take_cell(search, goal, pto, cell - 1) ? CONTINUES : FAILED;
    }
    EACH (cell, search->heap->count) {
        if (address) {
            if (search->heap->args[cell]->args[0] != address) continue;
            return take_cell(search, goal, pto, cell) ? CONTINUES : FAILED;
        }
        struct choice choice = choice_open(search);
        if (take_cell(search, goal, pto, cell) && search_solve(search, *goal)) return SOLVED;
        choice_undo(search, &choice);
    }
    return FAILED;
}

/* A greedy step commits to its first derivation, so that should be one that ends the chain. */
static enum outcome disjunction(struct search *search, struct goal *goal, struct step step) {
    Term t = step.formula;
    const Term *operands = search->component ? ends_first(search->evaluator, t) : t->args;
    /* Saves what follows once, instead of once for each operand. */
    if (goal->count) {
        goal->next = COPY(search->evaluator->stack, goal, 1);
        goal->count = 0;
    }
    struct choice choice = choice_open(search);
    EACH (i, t->count - 1) {
        step.formula = operands[i];
        if (search_solve(search, before(search, goal, step, goal->frame))) return SOLVED;
        choice_undo(search, &choice);
    }
    step.formula = operands[t->count - 1];
    *goal = before(search, goal, step, goal->frame);
    return CONTINUES;
}

static enum outcome conditional(struct search *search, struct goal *goal, struct step step) {
    Term t = step.formula;
    struct choice choice = choice_open(search);
    EACH (branch, 2) {
        step.formula = t->args[1 + branch];
        struct goal then = before(search, goal, step, goal->frame);
        if (search_solve(search, before(search, &then, (struct step){t->args[0], !branch, false},
                                        goal->frame)))
            return SOLVED;
        choice_undo(search, &choice);
    }
    return FAILED;
}

static enum outcome witnesses(struct search *search, struct goal *goal, struct step step) {
    Term t = step.formula;
    struct frame *frame =
        frame_create(search->evaluator, goal->frame, t->args[0]->index, t->count - 1);
    EACH (i, t->count - 1) frame->slots[i].sort = t->args[i]->sort;
    step.formula = term_body(t);
    *goal = before(search, goal, step, frame);
    return CONTINUES;
}

static enum outcome postpone(struct search *search, const struct goal *goal, struct step step) {
    struct arena *stack = search->evaluator->stack;
    struct goal later = {COPY(stack, &step, 1), 1,    goal->owner,
                         goal->frame,           NULL, search->now.postponed};
    search->now.postponed = COPY(stack, &later, 1);
    return CONTINUES;
}

/* Whether the definition is called again before any cell was taken. */
static bool is_idle(const struct search *search, const struct call *call, Symbol symbol) {
    for (; call && call->free_cells == search->now.free_cells; call = call->caller)
        if (call->symbol == symbol) return true;
    return false;
}

/* Enters a recursive definition, unless that may go on for ever. Returns whether it did. */
static bool enter(struct search *search, const struct goal *goal, Term t, const struct frame *frame,
                  struct call *call) {
    *call = (struct call){t->symbol, search->now.free_cells, 0, goal->call};
    if (term_is_spatial(t)) return !is_idle(search, goal->call, t->symbol);
    bool guided = false, enumerable = true;
    EACH (i, t->count) {
        Term argument = frame->slots[i].value.term;
        bool known = term_is_value(argument);
        guided |= known && argument->sort->kind != SORT_UNINTERPRETED && !argument->sort->finite;
        enumerable &= known || argument->sort->kind == SORT_UNINTERPRETED || argument->sort->finite;
    }
    if (!guided) call->blind_depth = 1 + (goal->call ? goal->call->blind_depth : 0);
    return !enumerable && call->blind_depth <= DEEPEST_BLIND;
}

static enum outcome try_greedy(struct search *search, const struct goal *goal, Term t) {
    bool slack = false;
    if (unbound_in(search->evaluator, t, goal->frame) ||
        !greedy_holds(search->evaluator, t, goal->frame, &slack))
        return FAILED;
    struct choice choice = choice_open(search);
    if (slack) search->now.slack = goal->owner;
    if (search_solve(search, *goal)) return SOLVED;
    choice_undo(search, &choice);
    return FAILED;
}

static enum outcome call(struct search *search, struct goal *goal, struct step step) {
    struct evaluator *evaluator = search->evaluator;
    Term t = step.formula;
    if (t->symbol->component == search->component && search->component && !goal->count &&
        !goal->next) {
        search->now.tail = (struct closure){t, goal->frame};
        return CONTINUES;
    }
    if (t->symbol->recursive && step.owns && !(t->flags & HAS_CELL) && !search->component &&
        try_greedy(search, goal, t) == SOLVED)
        return SOLVED;
    struct frame *frame = frame_for_call(evaluator, t, goal->frame);
    const struct call *inside = goal->call;
    if (t->symbol->recursive) {
        struct call entered;
        if (!enter(search, goal, t, frame, &entered)) {
            search->skipped |= step.owns && search->hasty;
            if (step.owns) return search->hasty ? FAILED : postpone(search, goal, step);
            return post_formula(search, t, goal->frame, true) ? CONTINUES : FAILED;
        }
        inside = COPY(evaluator->stack, &entered, 1);
    }
    step.formula = t->symbol->body;
    *goal = before(search, goal, step, frame);
    goal->call = inside;
    return CONTINUES;
}

static enum outcome take_step(struct search *search, struct goal *goal, struct step step) {
    Term t = step.formula;
    bool branches = t->op == (step.positive ? OP_OR : OP_AND);
    bool chooses = t->op == OP_ITE && !term_is_spatial(t->args[0]);
    bool binds = t->op == OP_EXISTS && step.positive;
    bool calls =
        t->op == OP_APPLY && t->symbol->body && (step.positive || t->symbol->kind == SYMBOL_MACRO);
    /* A pure formula with nothing to guess has one answer, not one for each way to reach it. */
    if (!step.owns && (!(branches || chooses || binds || calls) ||
                       !unbound_in(search->evaluator, t, goal->frame)))
        return post_formula(search, t, goal->frame, step.positive) ? CONTINUES : FAILED;
    if (calls) return call(search, goal, step);
    if (branches) return disjunction(search, goal, step);
    if (chooses) return conditional(search, goal, step);
    if (binds) return witnesses(search, goal, step);
    if (t->op == OP_PTO && step.positive) return points_to(search, goal, t);
    if (t->op != OP_ANY) return postpone(search, goal, step);
    search->now.slack = goal->owner;
    return CONTINUES;
}

bool search_solve(struct search *search, struct goal goal) {
    for (;;) {
        while (!goal.count) {
            if (!goal.next) return search_finish(search);
            goal = *goal.next;
        }
        evaluator_spend(search->evaluator);
        struct step step = *goal.steps++;
        goal.count--;
        enum outcome outcome = take_step(search, &goal, step);
        if (outcome != CONTINUES) return outcome == SOLVED;
    }
}

static bool conclude(struct search *search, const struct choice *start, bool found) {
    choice_undo(search, start);
    if (!found && search->cut)
        evaluator_give_up(search->evaluator, "a quantifier over integers or terms was not decided");
    return found;
}

bool search_holds(struct evaluator *evaluator, Term formula, struct frame *frame, Term heap,
                  Symbol called) {
    bool spatial = term_is_spatial(formula);
    struct search search = search_start(evaluator, spatial ? heap : NULL);
    struct choice start = choice_open(&search);
    struct call entry = {called, search.now.free_cells, 0, NULL};
    struct goal goal = {.owner = 1, .frame = frame, .call = &entry};
    struct step step = {formula, true, spatial};
    if (formula->op == OP_EXISTS) witnesses(&search, &goal, step);
    else goal = before(&search, &goal, step, frame);
    struct choice first_pass = choice_open(&search);
    search.hasty = true;
    bool found = search_solve(&search, goal);
    if (!found && search.skipped) {
        choice_undo(&search, &first_pass);
        search.hasty = false;
        found = search_solve(&search, goal);
    }
    return conclude(&search, &start, found);
}

bool evaluate_split(struct evaluator *evaluator, const Term *operands, uint32_t count, Term heap,
                    uint32_t *owner) {
    struct search search = search_start(evaluator, heap);
    struct choice start = choice_open(&search);
    struct goal goal = {0};
    for (uint32_t i = count; i-- > 0;) {
        goal = before(&search, &goal, (struct step){operands[i], true, true}, evaluator->assigned);
        goal.owner = i + 1;
    }
    bool found = search_solve(&search, goal);
    EACH (i, found ? heap->count : 0)
        owner[i] =
            (uint32_t)(search.owners[i] ? (uintptr_t)search.owners[i] : search.now.slack) - 1;
    return conclude(&search, &start, found);
}
