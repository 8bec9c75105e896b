/* reduce.c: the paper's RU and RD. Takes cells off both sides, unfolding the right to find them. */
#include "core/search/moves.h"

enum { DEEPEST_UNFOLDING = 5, MOST_SIDES = 48, MOST_TERM_UNFOLDINGS = 64, MOST_SPLITS = 16 };

struct reducer {
    const struct task *task;
    struct sides *sides;
    Term cell;
    SideList results;
};

/* Whether a term is the address, as it stands or by an equation of the side. */
static bool is_at(const Terms *side, Term t, Term address) {
    if (t == address) return true;
    EACH (i, side->count) {
        Term item = side->at[i];
        if (item->op == OP_EQUAL && ((item->args[0] == t && item->args[1] == address) ||
                                     (item->args[1] == t && item->args[0] == address)))
            return true;
    }
    return false;
}

static bool is_rooted_at(const struct task *task, const Terms *side, Term item, Term address) {
    if (item->op == OP_PTO) return is_at(side, item->args[0], address);
    if (item->op != OP_CALL || item->predicate->kind == PREDICATE_OPAQUE) return false;
    Positions roots = traits_of(task->search->theory, item->predicate)->roots;
    EACH (i, item->count)
        if (positions_have(roots, i) && is_at(side, item->args[i], address)) return true;
    return false;
}

static uint32_t find_rooted(const struct task *task, const Terms *side, Term address) {
    EACH (cells_first, 2)
        EACH (i, side->count)
            if ((side->at[i]->op == OP_PTO) != cells_first &&
                is_rooted_at(task, side, side->at[i], address))
                return i;
    return side->count;
}

static void remove_cell(struct reducer *reducer, const Terms *side, uint32_t position) {
    Terms rest;
    if (side_take_atom(reducer->task, reducer->sides, side, position, reducer->cell, &rest))
        PUSH(scratch_of(reducer->task), reducer->results, rest);
}

static bool may_start_anywhere(const struct reducer *reducer, Term atom) {
    if (atom->op != OP_CALL || !term_is_spatial(atom) || atom->predicate->kind == PREDICATE_OPAQUE)
        return false;
    Positions roots = traits_of(reducer->task->search->theory, atom->predicate)->roots;
    EACH (i, atom->count)
        if (positions_have(roots, i) && !mentions_free(atom->args[i], reducer->sides->first_free))
            return false;
    return true;
}

/* No atom is rooted at the cell, so one whose root is existential has to be. */
static void find_anywhere(struct reducer *reducer, const Terms *side, uint32_t from,
                          uint32_t depth) {
    for (uint32_t i = from; i < side->count && reducer->results.count <= MOST_SIDES; i++) {
        Term item = side->at[i];
        if (item->op == OP_PTO && mentions_free(item->args[0], reducer->sides->first_free))
            remove_cell(reducer, side, i);
        EACH (rule, depth && may_start_anywhere(reducer, item) ? item->predicate->rules.count : 0) {
            Terms unfolded;
            if (!side_unfold(reducer->task, reducer->sides, side, i, rule, &unfolded)) continue;
            uint32_t added = item->predicate->rules.at[rule].atoms.count;
            bool recursive = traits_of(reducer->task->search->theory, item->predicate)->recursive;
            if (added <= unfolded.count)
                find_anywhere(reducer, &unfolded, unfolded.count - added,
                              recursive ? 0 : depth - 1);
        }
    }
}

static void find_cell(struct reducer *reducer, const Terms *side, const struct predicate *last,
                      uint32_t depth) {
    const struct task *task = reducer->task;
    uint32_t at = find_rooted(task, side, reducer->cell->args[0]);
    if (reducer->results.count > MOST_SIDES) return;
    if (at == side->count) {
        if (terms_contain(side, task->store->any)) PUSH(scratch_of(task), reducer->results, *side);
        find_anywhere(reducer, side, 0, depth ? 0 : 2);
        return;
    }
    Term item = side->at[at];
    if (item->op == OP_PTO) {
        remove_cell(reducer, side, at);
        return;
    }
    /* A rule that starts with its own predicate again would be unfolded for ever. */
    EACH (rule,
          depth < DEEPEST_UNFOLDING && item->predicate != last ? item->predicate->rules.count : 0) {
        Terms unfolded;
        if (side_unfold(task, reducer->sides, side, at, rule, &unfolded))
            find_cell(reducer, &unfolded,
                      item->predicate->rules.at[rule].atoms.count ? item->predicate : NULL,
                      depth + 1);
    }
}

/* Keeps what is left of the right sides after taking the cell out, if it can hold `cells` more. */
static void sides_reduce(const struct task *task, struct sides *sides, Term cell, uint32_t cells) {
    struct reducer reducer = {task, sides, .cell = cell};
    EACH (i, sides->list.count) find_cell(&reducer, &sides->list.at[i], NULL, 0);
    sides->list = (SideList){0};
    EACH (i, reducer.results.count)
        if (!side_is_too_small(&reducer.results.at[i], cells))
            sides_add(task, &sides->list, reducer.results.at[i]);
}

/* A pure atom with a constructor where its rules look, or one that does not recurse at all. */
static uint32_t find_driven(const struct task *task, const Terms *side, bool spatial_too) {
    EACH (at, side->count) {
        Term item = side->at[at];
        if (item->op != OP_CALL || item->predicate->kind == PREDICATE_OPAQUE ||
            (term_is_spatial(item) && !spatial_too))
            continue;
        const struct traits *traits = traits_of(task->search->theory, item->predicate);
        if (!traits->recursive) return at;
        EACH (i, term_is_spatial(item) ? 0 : item->count)
            if (positions_have(traits->inspected, i) && item->args[i]->op == OP_CONSTRUCT)
                return at;
    }
    return side->count;
}

/* Returns whether it unfolded anything. */
static bool unfold_driven(const struct task *task, struct sides *sides, bool spatial_too) {
    SideList todo = sides->list;
    todo.capacity = todo.count;
    sides->list = (SideList){0};
    uint32_t unfoldings = 0;
    EACH (i, todo.count) {
        Terms side = todo.at[i], unfolded;
        uint32_t at =
            unfoldings < MOST_TERM_UNFOLDINGS ? find_driven(task, &side, spatial_too) : side.count;
        if (at == side.count) sides_add(task, &sides->list, side);
        unfoldings += at < side.count;
        EACH (rule, at < side.count ? side.at[at]->predicate->rules.count : 0)
            if (side_unfold(task, sides, &side, at, rule, &unfolded))
                PUSH(scratch_of(task), todo, unfolded);
    }
    return unfoldings;
}

static bool is_anchored(const struct task *task, const struct sides *sides, Term cell) {
    EACH (i, sides->list.count)
        if (find_rooted(task, &sides->list.at[i], cell->args[0]) < sides->list.at[i].count)
            return true;
    return !sides->list.count;
}

static uint32_t least_cells(const struct task *task, const Indices *atoms) {
    uint32_t cells = 0;
    EACH (i, atoms->count)
        cells += theory_least_cells(task->search->theory, &task->state->atoms.at[atoms->at[i]].term,
                                    1) > 0;
    return cells;
}

/* Takes one cell off, and returns whether it found one that leaves some right side. */
static bool take_cell(const struct task *task, struct goal *goal, bool anchored) {
    EACH (i, goal->atoms.count) {
        if (task->state->atoms.at[goal->atoms.at[i]].term->op != OP_PTO) continue;
        Term cell = state_atom(task->state, goal->atoms.at[i]);
        if (anchored && !is_anchored(task, &goal->right, cell)) continue;
        struct sides reduced = goal->right;
        sides_reduce(task, &reduced, cell, least_cells(task, &goal->atoms) - 1);
        if (reduced.list.count > MOST_SIDES || (!reduced.list.count && goal->right.list.count))
            continue;
        goal->right = reduced;
        memmove(&goal->atoms.at[i], &goal->atoms.at[i + 1],
                (--goal->atoms.count - i) * sizeof *goal->atoms.at);
        return true;
    }
    return false;
}

static Term open_literal(const struct sides *sides, bool equations) {
    Term literal = NULL;
    EACH (i, literal ? 0 : sides->list.count)
        literal = side_open_literal(sides, &sides->list.at[i], equations);
    return literal;
}

/* First with only the right sides that the samples needed, then with all. */
static Proof cut_with_few_sides(const struct task *task, struct goal *goal) {
    struct goal fewer = {goal->atoms, goal->right};
    fewer.right.list = (SideList){0};
    bool prepared = goal->right.list.count > 1 && goal_is_plausible(task, goal);
    EACH (i, prepared ? goal->order.count : 0)
        if (goal->use.lemma->used[i])
            PUSH(scratch_of(task), fewer.right.list, goal->right.list.at[goal->order.at[i]]);
    if (!fewer.right.list.count || fewer.right.list.count == goal->right.list.count)
        return cut_or_split(task, goal, 1, conclude);
    Proof proof = cut_goals(task, &fewer, 1, conclude, &(Term){NULL});
    struct task next = *task;
    next.fuel--;
    return proof || next.fuel < 0 ? proof : cut_or_split(&next, goal, 1, conclude);
}

Proof move_reduce(const struct task *task) {
    struct goal goal = {live_atoms(task), sides_of(task)};
    Term literal = goal.right.list.count > 1 ? open_literal(&goal.right, true) : NULL;
    bool reduced = unfold_driven(task, &goal.right, false);
    while (!literal && take_cell(task, &goal, true)) {
        reduced = true;
        literal = open_literal(&goal.right, false);
    }
    if (!literal && !reduced)
        reduced = unfold_driven(task, &goal.right, true) || take_cell(task, &goal, false);
    if (!literal && reduced) literal = open_literal(&goal.right, false);
    if (literal && task->splits < MOST_SPLITS) return step_cases(task, literal, settle);
    if (reduced) sides_drop_implied(task, &goal.right);
    return reduced ? cut_with_few_sides(task, &goal) : NULL;
}

Proof move_cancel(const struct task *task) {
    struct goal goal = {.right = sides_of(task)};
    Indices atoms = live_atoms(task);
    EACH (i, atoms.count) {
        Term atom = state_atom(task->state, atoms.at[i]);
        bool shared = goal.right.list.count && term_is_spatial(atom) && atom->op != OP_ANY;
        EACH (j, goal.right.list.count) shared &= terms_contain(&goal.right.list.at[j], atom);
        if (!shared) PUSH(scratch_of(task), goal.atoms, atoms.at[i]);
        EACH (j, shared ? goal.right.list.count : 0) {
            Terms *side = &goal.right.list.at[j];
            *side = side_without(task, side, term_find(side->at, side->count, atom));
        }
    }
    return goal.atoms.count < atoms.count ? cut_goals(task, &goal, 1, conclude, &(Term){NULL})
                                          : NULL;
}

Proof move_generalise(const struct task *task) {
    struct goal goal = {live_atoms(task), sides_of(task)};
    return cut_with_few_sides(task, &goal);
}
