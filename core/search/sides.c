/* sides.c: the right sides of a branch, as lists of items. */
#include "core/search/moves.h"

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

struct sides sides_of(const struct task *task) {
    const struct sequent *sequent = &task->lemma->sequent;
    struct sides sides = {.first_free = task->state->slots.count,
                          .next_variable = task->state->slots.count};
    Term *args = NEW(scratch_of(task), Term, sequent->right.count ? sequent->left.arity : 0);
    EACH (i, sequent->right.count ? sequent->left.arity : 0)
        args[i] = state_resolve(task->state, sequent->left.variables.at[i], 0);
    EACH (i, sequent->right.count) {
        Terms side = {0};
        clause_instantiate(task->store, &sequent->right.at[i], args, &sides.next_variable, &side);
        if (side_simplify(task, &sides, &side)) PUSH(scratch_of(task), sides.list, side);
    }
    return sides;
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

Term side_open_literal(const struct sides *sides, const Terms *side, bool equations) {
    EACH (i, side->count) {
        Term item = side->at[i];
        if (is_literal(item) && !mentions_free(item, sides->first_free) &&
            (equations || item->op != OP_EQUAL || is_arithmetic(item)))
            return item;
    }
    return NULL;
}
