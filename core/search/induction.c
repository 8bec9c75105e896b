/* induction.c: choosing the atom to do induction on, and applying a hypothesis inside a frame. */
#include "core/search/moves.h"

enum {
    MOST_CHOICES = 3,
    MOST_INSTANCES = 3,
    MOST_CUTS = 4,
    DEEPEST_ANCESTOR = 6,
    MATCH_WORK = 300,
    MOST_SPLITS = 8
};

/* Where unfolding a call begins. One that grows from its far end allocates no argument at once. */
static Positions leading(const struct task *task, Term call) {
    const struct traits *traits = traits_of(task->search->theory, call->predicate);
    Positions leading = traits->roots | traits->inspected;
    return leading || !term_is_spatial(call) ? leading : traits->moving;
}

/* Whether a right atom starts, or looks, at the term. */
static bool is_awaited(const struct task *task, const struct sides *sides, Term t) {
    EACH (i, sides->list.count)
        EACH (j, sides->list.at[i].count) {
            Term item = sides->list.at[i].at[j];
            Positions positions = item->op == OP_CALL ? leading(task, item) : item->op == OP_PTO;
            EACH (k, item->count)
                if (positions_have(positions, k) && item->args[k] == t) return true;
        }
    return false;
}

/* The number of other left atoms that unfolding would drive. */
static uint32_t followers(const struct task *task, uint32_t index, Term t) {
    struct state *state = task->state;
    uint32_t count = 0;
    EACH (i, state->atoms.count) {
        const struct atom *atom = &state->atoms.at[i];
        EACH (j, i != index && !atom->died && atom->term->op == OP_CALL ? atom->term->count : 0)
            count +=
                positions_have(traits_of(state->theory, atom->term->predicate)->inspected, j) &&
                state_resolve(state, atom->term->args[j], atom->env) == t;
    }
    return count;
}

static uint32_t promise_of(const struct task *task, const struct sides *sides, uint32_t index) {
    Term atom = state_atom(task->state, index);
    const struct traits *traits = traits_of(task->search->theory, atom->predicate);
    uint32_t promise = 2 + (contention(task->state, index) ? 40 : 0) + (traits->recursive ? 0 : 4);
    if (atom->predicate->kind == PREDICATE_OPAQUE || task->state->atoms.at[index].generation > 2)
        return 1;
    EACH (i, atom->count) {
        if (!positions_have(leading(task, atom), i)) continue;
        promise += is_awaited(task, sides, atom->args[i]) ? 20 : 0;
        promise += atom->args[i]->op == OP_CONSTRUCT ? 30 : followers(task, index, atom->args[i]);
    }
    return promise;
}

struct instances {
    const struct task *task;
    struct lemma *lemma;
    struct fold *found[MOST_INSTANCES];
    uint32_t count;
    Term blocker;
};

static bool uses_a_call(const struct state *state, const struct fold *fold) {
    EACH (i, fold->clause->atoms.count) {
        struct supply supply = fold->supplies[i];
        if (supply.kind == FROM_ATOM ? state->atoms.at[supply.index].term->op == OP_CALL
                                     : supply.kind == FROM_FOLD && uses_a_call(state, supply.fold))
            return true;
    }
    return false;
}

static bool note_instance(struct matcher *matcher) {
    struct instances *instances = matcher->context;
    if (!uses_a_call(matcher->state, matcher->top)) return false;
    EACH (i, matcher->top->clause->variables.count)
        if (mentions_free(state_resolve(matcher->state, matcher->top->clause->variables.at[i],
                                        matcher->top->env),
                          matcher->frozen))
            return false;
    if (matcher->mode == MATCH_CONDITIONAL) {
        bool arithmetic = true;
        EACH (i, matcher->conditions.count)
            arithmetic &= matcher->conditions.at[i]->op != OP_EQUAL ||
                          is_arithmetic(matcher->conditions.at[i]);
        return arithmetic;
    }
    struct derivation derivation = match_save(matcher, instances->task->search->arena);
    if (!derivation.open.count) instances->found[instances->count++] = derivation.fold;
    return instances->count == MOST_INSTANCES;
}

/* No left atom fixes a variable that only the right side has. Such a variable keeps the value that
 * it has now, except for `spared`, which the guards may fix. */
static void find_instances(struct instances *instances, const Terms *loose, uint32_t spared,
                           enum match_mode mode) {
    const struct task *task = instances->task;
    struct state *state = task->state;
    struct clause left = instances->lemma->sequent.left;
    left.arity = 0;
    struct state_mark mark = state_mark(state);
    uint32_t env = state_frame(state, &left, NULL, 0);
    EACH (i, loose->count)
        if (i != spared)
            state_bind(state, env + loose->at[i]->index,
                       (struct ref){state_resolve(state, loose->at[i], 0), 0});
    struct matcher matcher = {state,
                              mode,
                              state->theory->work + (MATCH_WORK << task->search->effort),
                              note_instance,
                              .context = instances,
                              .leaves_frame = true,
                              .idle_limit = 2};
    bool stopped = match_in(&matcher, &instances->lemma->sequent.left, env, mark.slots);
    state_undo(state, &mark);
    EACH (i, stopped && !instances->blocker ? matcher.conditions.count : 0)
        if (!state_entails(state, matcher.conditions.at[i]))
            instances->blocker = matcher.conditions.at[i];
}

static Terms right_only_variables(const struct task *task, const struct clause *left) {
    Terms loose = {0};
    struct table seen = {0};
    EACH (i, left->atoms.count) term_variables(task->store, left->atoms.at[i], &seen, &(Terms){0});
    EACH (i, left->variables.count)
        term_variables(task->store, left->variables.at[i], &seen, &loose);
    return loose;
}

static Proof cut_with_instances(const struct instances *instances, Move then) {
    const struct task *task = instances->task;
    Proof proof = NULL;
    EACH (i, proof || task_is_over(task) ? 0 : instances->count) {
        struct use use = {instances->lemma, .fold = instances->found[i]};
        use_measure(task, &use);
        if (use_makes_progress(task, &use)) proof = step_cut(task, &use, 1, then);
    }
    return proof;
}

static Proof settle_at_once(const struct task *task) {
    Proof proof = step_axiom(task);
    return proof ? proof : move_align(task);
}

/* Where the right side leaves a choice of instances, one that ends the proof at once goes first. */
static Proof apply_best_instance(const struct task *task, struct lemma *lemma, const Terms *loose) {
    EACH (spared, loose->count) {
        struct instances instances = {task, .lemma = lemma};
        if (sort_is_int(loose->at[spared]->sort))
            find_instances(&instances, loose, spared, MATCH_STRICT);
        Proof proof = cut_with_instances(&instances, settle_at_once);
        if (proof) return proof;
    }
    return NULL;
}

static Proof apply_hypothesis(const struct task *task, struct lemma *lemma) {
    Terms loose =
        lemma == task->lemma ? right_only_variables(task, &lemma->sequent.left) : (Terms){0};
    Proof proof = loose.count > 1 ? apply_best_instance(task, lemma, &loose) : NULL;
    EACH (conditional, proof ? 0 : 2)
        EACH (spared, loose.count + 1) {
            if (spared < loose.count && !sort_is_int(loose.at[spared]->sort)) continue;
            struct instances instances = {task, .lemma = lemma};
            if (conditional && (task->splits >= MOST_SPLITS || !lemma->sequent.left.literals.count))
                return NULL;
            find_instances(&instances, &loose, spared,
                           conditional ? MATCH_CONDITIONAL : MATCH_STRICT);
            proof = instances.blocker ? step_cases(task, instances.blocker, settle)
                                      : cut_with_instances(&instances, settle);
            if (proof || instances.blocker) return proof;
        }
    return proof;
}

Proof move_hypothesis(const struct task *task) {
    uint32_t depth = 0;
    if (task->cuts >= MOST_CUTS) return NULL;
    for (const struct task *ancestor = task; ancestor->parent && depth++ < DEEPEST_ANCESTOR;
         ancestor = ancestor->parent) {
        struct checkpoint checkpoint = checkpoint_of(task->search);
        Proof proof = task_is_over(task) ? NULL : apply_hypothesis(task, ancestor->lemma);
        if (proof) return proof;
        checkpoint_restore(task->search, checkpoint);
    }
    return NULL;
}

/* The plainest induction: the hypothesis in the place of each call, and then an axiom. */
static Proof apply_everywhere(const struct task *task) {
    struct instances instances = {task, .lemma = task->lemma};
    find_instances(&instances, &(Terms){0}, 0, MATCH_STRICT);
    if (!instances.count || task->cuts > MOST_CUTS) return task->cuts ? conclude(task) : NULL;
    instances.count = 1;
    return cut_with_instances(&instances, apply_everywhere);
}

static Proof settle_unfolded(const struct task *task) {
    const struct sequent *sequent = &task->lemma->sequent;
    bool is_plain =
        task->parent && !task->cuts && sequent->left.atoms.count == 1 && sequent->right.count == 1;
    Proof proof = is_plain ? apply_everywhere(task) : NULL;
    return proof ? proof : settle(task);
}

Proof move_induct(const struct task *task) {
    struct sides sides = sides_of(task);
    Indices atoms = live_atoms(task);
    uint32_t *promises = NEW(scratch_of(task), uint32_t, atoms.count);
    EACH (i, atoms.count)
        if (task->state->atoms.at[atoms.at[i]].term->op == OP_CALL)
            promises[i] = promise_of(task, &sides, atoms.at[i]);
    struct task next = *task;
    next.fuel -= task->unfolded;
    next.unfolded = true;
    next.unchecked = !task->parent;
    for (uint32_t choice = 0; choice < MOST_CHOICES && next.fuel >= 0 && !task_is_over(task);
         choice++, next.fuel--) {
        uint32_t best = 0;
        EACH (i, atoms.count)
            if (promises[i] > promises[best]) best = i;
        if (!atoms.count || !promises[best]) break;
        promises[best] = 0;
        task->search->attempts++;
        struct checkpoint checkpoint = checkpoint_of(task->search);
        Proof proof = step_unfold(&next, atoms.at[best], settle_unfolded);
        if (proof) return proof;
        checkpoint_restore(task->search, checkpoint);
    }
    return NULL;
}
