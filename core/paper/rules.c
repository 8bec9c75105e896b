/* rules.c: the inference rules of the paper, for terms and for heaps. */
#include "core/paper/walk.h"

/* Within the paper's restrictions none of these is reached. */
enum {
    MOST_DETOURS_IN_A_ROW = 8,
    MOST_DETOURS = 2000,
    DEEPEST_RIGHT_UNFOLDING = 8,
    MOST_RIGHT_UNFOLDINGS = 4096,
    AXIOM_WORK = 1 << 16
};

static bool has_flat_arguments(Term atom) {
    EACH (i, atom->count)
        if (atom->args[i]->count) return false;
    return atom->op == OP_CALL;
}

/* p(x) |- q1(x), ..., qn(x). A system has finitely many of these. */
static bool is_basic(const struct sequent *sequent) {
    const struct clause *left = &sequent->left;
    bool basic = left->atoms.count == 1 && !left->literals.count &&
                 has_flat_arguments(left->atoms.at[0]) && left->arity <= left->atoms.at[0]->count;
    EACH (i, sequent->right.count) {
        const struct clause *side = &sequent->right.at[i];
        basic &= side->variables.count == side->arity && !side->literals.count;
        EACH (j, side->atoms.count)
            basic &= has_flat_arguments(side->atoms.at[j]) &&
                     (side->atoms.count == 1 || !term_is_spatial(side->atoms.at[j]));
    }
    return basic;
}

static Proof go_on(const struct task *task) { return walk_on(task, walk_of(task)); }

/* (LU). The paper starts from a single atom. Any other root stands for a predicate that has it as
 * its one rule, so unfolding that changes nothing. */
Proof paper_left_unfold(const struct task *task) {
    struct walk walk = *walk_of(task);
    struct task next = *task;
    next.strategy = &walk;
    bool first = !walk.has_unfolded_left, basic = first && is_basic(&task->lemma->sequent);
    walk.has_unfolded_left = true;
    if (!basic && (walk.detours++ == MOST_DETOURS_IN_A_ROW || ++*walk.all_detours > MOST_DETOURS))
        return NULL;
    struct checkpoint checkpoint = checkpoint_of(task->search);
    Proof proof = first && !basic && !task->parent ? go_on(&next) : NULL;
    EACH (universal, 2)
        EACH (i, proof || task_is_over(task) ? 0 : task->state->atoms.count) {
            Term atom = task->state->atoms.at[i].term;
            if (!state_is_live(task->state, i) || atom->op != OP_CALL ||
                (atom->predicate->kind == PREDICATE_UNIVERSAL) != universal)
                continue;
            checkpoint_restore(task->search, checkpoint);
            proof = step_unfold(&next, i, go_on);
        }
    return proof;
}

/* Whether the constraints on the left can decide among the rules of a right atom. */
static bool meets_constraint(const struct task *task, Term atom) {
    struct state *state = task->state;
    const struct traits *traits = traits_of(state->theory, atom->predicate);
    bool nothing_to_wait_for = !has_calls(state) || (!traits->recursive && !traits->roots);
    EACH (i, atom->count) {
        Term argument = atom->args[i];
        if (positions_have(traits->inspected, i) && argument->op == OP_CONSTRUCT) return true;
        if (mentions_free(argument, state->slots.count)) continue;
        nothing_to_wait_for &= !positions_have(traits->inspected, i);
        uint32_t holder = positions_have(traits->roots, i) ? state_holder(state, argument) : 0;
        if (holder && state->atoms.at[holder - 1].term->op == OP_PTO) return true;
    }
    return nothing_to_wait_for;
}

static uint32_t count_atoms(const Terms *items, enum op op) {
    uint32_t count = 0;
    EACH (i, items->count) count += items->at[i]->op == op;
    return count;
}

/* The place of an atom to unfold, or past the end. A side that has all its cells waits for RD. */
static uint32_t atom_to_unfold(const struct task *task, const Terms *side) {
    uint32_t cells = 0;
    EACH (i, task->state->atoms.count)
        cells += state_is_live(task->state, i) && task->state->atoms.at[i].term->op == OP_PTO;
    bool waits = count_atoms(side, OP_PTO) >= cells + (!cells || !has_calls(task->state));
    EACH (i, side->count) {
        Term item = side->at[i];
        if (item->op == OP_CALL && item->predicate->kind != PREDICATE_OPAQUE &&
            !(waits && term_is_spatial(item)) && meets_constraint(task, item))
            return i;
    }
    return side->count;
}

static void add_right_side(const struct task *task, struct walk *walk, struct clause side,
                           uint32_t depth) {
    PUSH(scratch_of(task), walk->right, side);
    PUSH(scratch_of(task), walk->depths, depth);
}

/* (RU) */
bool paper_right_unfold(const struct task *task, struct walk *walk) {
    const struct walk before = *walk;
    EACH (i, walk->unfolded < MOST_RIGHT_UNFOLDINGS ? before.right.count : 0) {
        struct sides sides = sides_from(task, &(Clauses){&before.right.at[i], 1, 1});
        if (!sides.list.count || before.depths.at[i] >= DEEPEST_RIGHT_UNFOLDING) continue;
        Terms side = sides.list.at[0], unfolded;
        uint32_t at = atom_to_unfold(task, &side);
        if (at == side.count) continue;
        walk->right = (Clauses){0};
        walk->depths = (Indices){0};
        walk->unfolded++;
        EACH (j, before.right.count)
            if (j != i) add_right_side(task, walk, before.right.at[j], before.depths.at[j]);
        EACH (rule, side.at[at]->predicate->rules.count) {
            if (!side_unfold(task, &sides, &side, at, rule, &unfolded)) continue;
            /* Taking a closed term apart comes to an end by itself. */
            bool shrinks = !(side.at[at]->flags & (HAS_VARIABLE | HAS_HEAP)) &&
                           !terms_contain(&unfolded, side.at[at]);
            add_right_side(task, walk, side_as_clause(task, &sides, &unfolded),
                           before.depths.at[i] + !shrinks);
        }
        return true;
    }
    return false;
}

/* (AX). The step that is returned retraces the RU steps that led here. */
Proof paper_axiom(const struct task *task) {
    const Clauses *right = &walk_of(task)->right;
    EACH (i, right->count) {
        struct matcher matcher = {task->state, MATCH_STRICT,
                                  task->search->theory->work + AXIOM_WORK, .never_unfolds = true};
        if (match(&matcher, &right->at[i])) return step_axiom(task);
    }
    return NULL;
}

/* Proves a premise, which is the goal without any guard. Meeting an open one again is (ID). */
static bool establish(const struct task *task, struct goal *goal) {
    const struct walk *walk = walk_of(task);
    struct shape *shape = shape_of(task, goal);
    struct lemma *lemma = shape_lemma(task->search, shape, &(Terms){0});
    bool may_link = strategy_after(walk->strategy, walk->outlook, PAPER_ID) & STRATEGY_END;
    struct walk inner = *walk;
    struct task next = *task;
    next.strategy = &inner;
    if (lemma->status == LEMMA_OPEN && !may_link) {
        if (inner.detours++ == MOST_DETOURS_IN_A_ROW || ++*inner.all_detours > MOST_DETOURS)
            return false;
        lemma = lemma_create(task->search, &shape->sequent);
    }
    goal->use.lemma = lemma;
    goal->use.fold->clause = &lemma->sequent.left;
    return lemma_establish(&next, &goal->use, walk_begin);
}

/* The sides that are left after one cell of the left has been matched. */
static SideList match_cell(const struct task *task, const struct sides *sides, Term cell) {
    SideList results = {0};
    EACH (i, sides->list.count) {
        Terms side = sides->list.at[i], rest;
        if (terms_contain(&side, task->store->any)) sides_add(task, &results, side);
        EACH (j, side.count)
            if (side.at[j]->op == OP_PTO && side_take_atom(task, sides, &side, j, cell, &rest))
                sides_add(task, &results, rest);
    }
    return results;
}

/* (RD). A right side stays if the left constraint entails its own. */
Proof paper_reduce(const struct task *task) {
    struct goal goal = {.right = sides_from(task, &walk_of(task)->right)};
    Indices atoms = live_atoms(task);
    bool loose = false, spatial = false;
    EACH (i, atoms.count) {
        Term atom = state_atom(task->state, atoms.at[i]);
        loose |= atom->op == OP_ANY;
        spatial |= atom->op == OP_CALL && term_is_spatial(atom);
        if (atom->op == OP_PTO) goal.right.list = match_cell(task, &goal.right, atom);
        else if (atom->op == OP_CALL) PUSH(scratch_of(task), goal.atoms, atoms.at[i]);
    }
    SideList matched = goal.right.list;
    goal.right.list = (SideList){0};
    EACH (i, matched.count) {
        Terms side = matched.at[i];
        uint32_t any = term_find(side.at, side.count, task->store->any);
        if (count_atoms(&side, OP_CALL) + count_atoms(&side, OP_ANY) < side.count ||
            (loose && any == side.count))
            continue;
        sides_add(task, &goal.right.list, spatial ? side : side_without(task, &side, any));
    }
    if (establish(task, &goal)) return step_cut(task, &goal.use, 1, step_axiom);
    lift_counterexamples(task, &goal, 1);
    return NULL;
}

static bool find_conjunction(const Terms *side, uint32_t conjuncts[2]) {
    EACH (i, side->count)
        EACH (j, i) {
            Term a = side->at[j], b = side->at[i];
            if (a->op != OP_CALL || b->op != OP_CALL || a->count != b->count ||
                memcmp(a->args, b->args, a->count * sizeof *a->args) != 0)
                continue;
            conjuncts[0] = i;
            conjuncts[1] = j;
            return true;
        }
    return false;
}

/* Proves the sequent with each conjunct left out in turn. Sides keep their places as labels. */
static Proof prove_each_conjunct(const struct task *task, const struct goal *whole, uint32_t at,
                                 const uint32_t conjuncts[2]) {
    uint32_t count = whole->right.list.count;
    Premises premises = {0};
    Targets targets = {0};
    EACH (half, 2) {
        struct goal goal = *whole;
        goal.right.list.at = COPY(scratch_of(task), whole->right.list.at, count);
        goal.right.list.at[at] = side_without(task, &goal.right.list.at[at], conjuncts[half]);
        if (!establish(task, &goal)) {
            lift_counterexamples(task, &goal, 1);
            return NULL;
        }
        EACH (i, half ? count : 0)
            if (goal.order.at[i] == at) goal.order.at[i] = count;
        PUSH(scratch_of(task), premises, (struct premise){goal.use, goal.order});
    }
    EACH (i, count) {
        PUSH(scratch_of(task), targets, (Indices){0});
        PUSH(scratch_of(task), LAST(targets), i);
    }
    PUSH(scratch_of(task), targets.at[at], count);
    return step_cover(task, &premises, &targets, step_axiom);
}

/* (∧R). `sep` does not distribute over `and`, so this is for terms only. */
Proof paper_and_right(const struct task *task) {
    struct goal goal = {live_atoms(task), sides_from(task, &walk_of(task)->right)};
    EACH (i, goal.atoms.count)
        if (term_is_spatial(task->state->atoms.at[goal.atoms.at[i]].term)) return NULL;
    EACH (i, goal.right.list.count) {
        const Terms *side = &goal.right.list.at[i];
        Term whole = term_tuple(task->store, 0, side->at, side->count);
        uint32_t conjuncts[2];
        if (!term_is_spatial(whole) && !mentions_free(whole, goal.right.first_free) &&
            find_conjunction(side, conjuncts))
            return prove_each_conjunct(task, &goal, i, conjuncts);
    }
    return NULL;
}

/* (SP) */
Proof paper_split(const struct task *task) {
    struct sides sides = sides_from(task, &walk_of(task)->right);
    return step_split(task, &sides,
                      &(struct splitting){establish, lift_counterexamples, step_axiom});
}

static bool has_instance_of(const struct task *task, const struct sides *sides,
                            const struct clause *wanted, const Term *values) {
    Terms instance = {0};
    clause_instantiate(task->store, wanted, values, &(uint32_t){0}, &instance);
    EACH (i, sides->list.count)
        if (sides_are_same(&sides->list.at[i], &instance)) return true;
    return false;
}

/* The use of a basic pivot whose right side, for this left atom, is contained in `sides`. */
static bool link_to(const struct task *task, struct lemma *pivot, uint32_t atom,
                    const struct sides *sides, struct use *use) {
    const struct sequent *sequent = &pivot->sequent;
    Term held = state_atom(task->state, atom);
    if (!is_basic(sequent) || held->op != OP_CALL ||
        held->predicate != sequent->left.atoms.at[0]->predicate)
        return false;
    Term pattern = sequent->left.atoms.at[0],
         *values = NEW(scratch_of(task), Term, sequent->left.arity);
    EACH (i, pattern->count)
        if (pattern->args[i]->op == OP_VARIABLE) values[pattern->args[i]->index] = held->args[i];
    bool fits = term_find(values, sequent->left.arity, NULL) == sequent->left.arity &&
                formula_substitute(task->store, pattern, values) == held;
    EACH (i, fits ? sequent->right.count : 0)
        fits = has_instance_of(task, sides, &sequent->right.at[i], values);
    if (!fits) return false;
    struct arena *arena = task->search->arena;
    struct supply supply = {FROM_ATOM, atom, NULL};
    struct fold fold = {&sequent->left, COPY(arena, &supply, 1),
                        .values = COPY(arena, values, sequent->left.arity)};
    *use = (struct use){pivot, .fold = COPY(arena, &fold, 1)};
    return true;
}

/* (ID), where the leaf has more on the right than its pivot. */
Proof paper_infinite_descent(const struct task *task) {
    Indices atoms = live_atoms(task);
    if (atoms.count != 1) return NULL;
    struct sides sides = sides_from(task, &walk_of(task)->right);
    for (const struct task *ancestor = task; ancestor; ancestor = ancestor->parent) {
        struct use use;
        if (link_to(task, ancestor->lemma, atoms.at[0], &sides, &use) &&
            lemma_establish(task, &use, walk_begin))
            return step_cut(task, &use, 1, step_axiom);
    }
    return NULL;
}
