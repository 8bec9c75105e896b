/* sides.c: the right sides of a branch, as lists of items. */
#include "core/search/moves.h"
#include "theories/integers.h"

bool side_simplify(const struct task *task, const struct sides *sides, Terms *side) {
    if (!items_simplify(task->store, side, sides->first_free, sides->next_variable)) return false;
    uint32_t kept = 0;
    EACH (i, side->count) {
        Term item = side->at[i];
        if (is_literal(item) && !mentions_free(item, sides->first_free)) {
            if (state_entails(task->state, item)) continue;
            if (!state_allows(task->state, item)) return false;
        }
        side->at[kept++] = item;
    }
    side->count = kept;
    return true;
}

struct sides sides_from(const struct task *task, const Clauses *right) {
    struct state *state = task->state;
    struct sides sides = {.first_free = state->slots.count, .next_variable = state->slots.count};
    Terms args = {0};
    EACH (i, right->count) {
        while (args.count < right->at[i].arity)
            PUSH(scratch_of(task), args,
                 state_resolve(state, right->at[i].variables.at[args.count], 0));
        Terms side = {0};
        clause_instantiate(task->store, &right->at[i], args.at, &sides.next_variable, &side);
        if (side_simplify(task, &sides, &side)) PUSH(scratch_of(task), sides.list, side);
    }
    return sides;
}

struct sides sides_of(const struct task *task) {
    return sides_from(task, &task->lemma->sequent.right);
}

struct clause side_as_clause(const struct task *task, const struct sides *sides,
                             const Terms *side) {
    Terms slots = {0};
    EACH (i, sides->first_free)
        PUSH(scratch_of(task), slots,
             term_variable(task->store, task->state->slots.at[i].variable->sort, i));
    return clause_make(task->store, task->search->arena, &slots, side, sides->next_variable);
}

bool mentions(struct store *store, Term t, uint32_t variable) {
    if (t->op == OP_VARIABLE) return t->index == variable;
    guard_poll(store->guard);
    EACH (i, t->count)
        if (mentions(store, t->args[i], variable)) return true;
    return false;
}

Term sides_fresh(const struct task *task, struct sides *sides, Sort sort) {
    return term_variable(task->store, sort, sides->next_variable++);
}

bool sides_are_same(const Terms *a, const Terms *b) {
    bool same = a->count == b->count;
    EACH (i, same ? a->count : 0) same = terms_contain(b, a->at[i]) && terms_contain(a, b->at[i]);
    return same;
}

void sides_add(const struct task *task, SideList *list, Terms side) {
    EACH (i, list->count)
        if (sides_are_same(&list->at[i], &side)) return;
    PUSH(scratch_of(task), *list, side);
}

Terms side_without(const struct task *task, const Terms *side, uint32_t position) {
    Terms rest = {0};
    EACH (i, side->count)
        if (i != position) PUSH(scratch_of(task), rest, side->at[i]);
    return rest;
}

bool side_unfold(const struct task *task, struct sides *sides, const Terms *side, uint32_t position,
                 uint32_t rule, Terms *result) {
    Term atom = side->at[position];
    task->search->theory->work += 2;
    *result = side_without(task, side, position);
    clause_instantiate(task->store, &atom->predicate->rules.at[rule], atom->args,
                       &sides->next_variable, result);
    return side_simplify(task, sides, result);
}

bool side_take_atom(const struct task *task, const struct sides *sides, const Terms *side,
                    uint32_t position, Term atom, Terms *result) {
    Term own = side->at[position];
    if (own->args[0]->sort != atom->args[0]->sort) return false;
    *result = side_without(task, side, position);
    EACH (i, own->count)
        PUSH(scratch_of(task), *result,
             literal_compare(task->store, OP_EQUAL, own->args[i], atom->args[i]));
    return side_simplify(task, sides, result);
}

Term side_open_literal(const struct sides *sides, const Terms *side, bool equations) {
    EACH (i, side->count) {
        Term item = side->at[i];
        if (is_literal(item) && !mentions_free(item, sides->first_free) &&
            (equations || item->op != OP_EQUAL || is_arithmetic(item)))
            return item;
    }
    return NULL;
}

static bool is_implied(const struct task *task, const struct sides *sides, const Terms *side,
                       uint32_t position) {
    struct theory *theory = task->search->theory;
    Terms items = state_integer_facts(task->state), facts = {0};
    uint32_t next_variable = sides->next_variable;
    EACH (i, side->count) {
        Term item = side->at[i];
        if (item->op == OP_CALL)
            clause_instantiate(task->store, &traits_of(theory, item->predicate)->summary.facts,
                               item->args, &next_variable, &items);
        else
            PUSH(scratch_of(task), items, i == position ? literal_negate(task->store, item) : item);
    }
    EACH (i, items.count)
        if (is_arithmetic(items.at[i])) PUSH(scratch_of(task), facts, items.at[i]);
    theory->work += facts.count;
    return integers_solve(theory->presburger, task->store, &facts, NULL) == ANSWER_NO;
}

void sides_drop_implied(const struct task *task, struct sides *sides) {
    EACH (i, sides->list.count) {
        Terms *side = &sides->list.at[i];
        for (uint32_t at = side->count; at-- > 0;)
            if (is_arithmetic(side->at[at]) && is_implied(task, sides, side, at))
                *side = side_without(task, side, at);
    }
}

bool side_is_too_small(const Terms *side, uint32_t cells) {
    uint32_t own = 0;
    EACH (i, side->count)
        own += side->at[i]->op == OP_PTO ? 1 : term_is_spatial(side->at[i]) ? cells : 0;
    return own < cells;
}
