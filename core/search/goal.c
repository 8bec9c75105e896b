/* goal.c: from a goal to a lemma, choosing its existential integers first where that helps.
 *
 * "The list splits at some length" is no use as an induction hypothesis. "It splits at every
 * length" is, and the branch then picks the length that it wants. */
#include "core/search/moves.h"
#include "theories/integers.h"

/* An induction cannot come back to nil in a place where the rules pass something else. */
static bool has_moving_nil(const struct task *task, const struct goal *goal) {
    EACH (i, goal->atoms.count) {
        Term atom = state_atom(task->state, goal->atoms.at[i]);
        EACH (j, atom->count)
            if (atom->args[j]->op == OP_NIL && positions_have(moving_positions(task, atom), j))
                return true;
    }
    return false;
}

/* No guard can say that a number is even. */
static bool has_stride(const struct task *task, const struct goal *goal) {
    EACH (i, goal->atoms.count) {
        Term atom = state_atom(task->state, goal->atoms.at[i]);
        EACH (j, atom->op == OP_CALL ? atom->count : 0)
            if (sort_is_int(atom->args[j]->sort) && stride_of(task->store, atom->args[j]) > 1)
                return true;
    }
    return false;
}

static void adopt_lemma(struct goal *goal, const struct goal *variant) {
    goal->use = variant->use;
    goal->order = variant->order;
    goal->choice = variant->choice;
}

static bool prepare_variant(const struct task *task, struct goal *goal, struct goal *variant) {
    if (!choose_guards(task, shape_of(task, variant), variant)) return false;
    adopt_lemma(goal, variant);
    return true;
}

/* From the most to the least general lemma. */
static bool prepare_as_is(const struct task *task, struct goal *goal) {
    struct goal without_nil = *goal, with_strides = *goal;
    without_nil.generalises_nil = without_nil.is_guess = with_strides.keeps_strides = true;
    return (has_moving_nil(task, goal) && prepare_variant(task, goal, &without_nil)) ||
           choose_guards(task, shape_of(task, goal), goal) ||
           (has_stride(task, goal) && prepare_variant(task, goal, &with_strides));
}

/* Gives the side's existential integers the next slots, and moves its other variables above them.
 * Returns how many there are. */
static uint32_t renumber(const struct task *task, struct sides *right, Terms *side) {
    struct store *store = task->store;
    Terms found = {0}, renamed = {0};
    struct table seen = {0};
    EACH (i, side->count) term_variables(store, side->at[i], &seen, &found);
    Term *values = NEW(scratch_of(task), Term, right->next_variable);
    uint32_t next = task->state->slots.count, integers = 0;
    EACH (other, 2)
        EACH (i, found.count) {
            Term variable = found.at[i];
            if (variable->index < right->first_free || sort_is_int(variable->sort) == other)
                continue;
            values[variable->index] = term_variable(store, variable->sort, next++);
            integers += !other;
        }
    EACH (i, side->count)
        PUSH(scratch_of(task), renamed, formula_substitute(store, side->at[i], values));
    *side = renamed;
    right->first_free = task->state->slots.count + integers;
    right->next_variable = next;
    return integers;
}

static bool has_integer_existential(const struct sides *right, Term t) {
    if (sort_is_int(t->sort)) return mentions_free(t, right->first_free);
    EACH (i, t->count)
        if (has_integer_existential(right, t->args[i])) return true;
    return false;
}

/* Whether values that satisfy the facts always exist. If not, the goal gets a blocker. */
static bool can_choose(const struct task *task, struct goal *goal, const Terms *facts) {
    struct state *state = task->state;
    Terms needed = *facts;
    if (terms_contain(facts, task->store->falsity) ||
        !integers_project(task->store, &needed, state->slots.count))
        return false;
    EACH (i, needed.count) {
        if (state_entails(state, needed.at[i])) continue;
        if (state_allows(state, needed.at[i])) goal->blocker = needed.at[i];
        return false;
    }
    return true;
}

static bool prepare_chosen(const struct task *task, struct goal *goal) {
    struct state *state = task->state;
    struct goal chosen = {goal->atoms, goal->right, .keeps_integers = goal->keeps_integers,
                          .is_guess = true};
    Terms side = goal->right.list.at[0], atoms = atoms_at(task, &goal->atoms);
    uint32_t integers = renumber(task, &chosen.right, &side);
    Terms facts = necessary_facts(state->theory, &atoms, &side, chosen.right.first_free,
                                  chosen.right.next_variable);
    /* A lone atom whose size is left open gains nothing from being held to every size. */
    bool determined = side.count > 1;
    EACH (i, facts.count) determined |= facts.at[i]->op == OP_EQUAL;
    if (!determined || !can_choose(task, goal, &facts)) return false;

    struct state_mark mark = state_mark(state);
    chosen.choice = step_create(task, RULE_CHOOSE);
    EACH (i, integers)
        PUSH(task->search->arena, chosen.choice->variables,
             state_fresh(state, task->store->signature->integer));
    bool consistent = true;
    EACH (i, consistent ? facts.count : 0) {
        if (!mentions_free(facts.at[i], mark.slots)) continue;
        PUSH(task->search->arena, chosen.choice->facts, facts.at[i]);
        consistent = state_assume(state, facts.at[i]);
    }
    Term *values = NEW(scratch_of(task), Term, chosen.right.next_variable);
    EACH (i, chosen.choice->variables.count)
        values[mark.slots + i] = state_resolve(state, chosen.choice->variables.at[i], 0);
    EACH (i, side.count) side.at[i] = formula_substitute(task->store, side.at[i], values);
    chosen.right.list = (SideList){&side, 1, 1};
    if (consistent && side_simplify(task, &chosen.right, &side) && prepare_as_is(task, &chosen)) {
        adopt_lemma(goal, &chosen);
        return true;
    }
    state_undo(state, &mark);
    return false;
}

bool goal_prepare(const struct task *task, struct goal *goal) {
    bool chooses = false;
    goal->choice = NULL;
    goal->blocker = NULL;
    if (goal->pattern.count) return choose_guards(task, shape_of(task, goal), goal);
    EACH (i, goal->right.list.count == 1 ? goal->right.list.at[0].count : 0) {
        Term item = goal->right.list.at[0].at[i];
        chooses |= item->op == OP_CALL && has_integer_existential(&goal->right, item);
    }
    if (chooses && prepare_chosen(task, goal)) return true;
    return !goal->blocker && prepare_as_is(task, goal);
}

bool goal_is_plausible(const struct task *task, struct goal *goal) {
    struct state_mark mark = state_mark(task->state);
    bool plausible = goal_prepare(task, goal);
    state_undo(task->state, &mark);
    return plausible;
}

Term goal_stand_in(const struct task *task, struct goal *goal, Term value) {
    goal->is_guess = true;
    PUSH(scratch_of(task), goal->instance, value);
    return term_variable(task->store, value->sort,
                         goal->right.next_variable + goal->instance.count - 1);
}
