/* gather.c: restating two neighbours on the right as one atom, of the left side's predicate.
 *
 * Cutting a segment in two is an easy induction, and so is doing that twice. Cutting it in three at
 * once, into pieces that grow from different ends, is a hard one. */
#include "core/search/moves.h"
#include "theories/sample.h"

enum { GATHER_WORK = 2000, FEWEST_PIECES = 3, MOST_PIECES = 8 };

struct gatherer {
    struct state *state; /* Holds the pair alone. */
    struct predicate *whole;
    Terms variables; /* Of the pair. They are the first slots of the state. */
    Term *args;      /* Of the whole; null for an integer that the pair has no name for. */
};

static Term name_for(const struct gatherer *gatherer, Term value) {
    struct state *state = gatherer->state;
    EACH (i, value->op == OP_VARIABLE ? gatherer->variables.count : 0) {
        Term variable = gatherer->variables.at[i];
        if (state_resolve(state, term_variable(state->store, variable->sort, i), 0) == value)
            return variable;
    }
    return value->op == OP_NIL ? value : NULL;
}

static bool note_arguments(struct matcher *matcher) {
    struct gatherer *gatherer = matcher->context;
    EACH (i, gatherer->whole->arity) {
        Term parameter = gatherer->whole->parameters.at[i];
        gatherer->args[i] =
            name_for(gatherer, state_resolve(gatherer->state, parameter, matcher->top->env));
        if (!gatherer->args[i] && !sort_is_int(parameter->sort)) return false;
    }
    return true;
}

static bool match_sample(void *context) {
    struct gatherer *gatherer = context;
    struct state *state = gatherer->state;
    struct matcher matcher = {state, MATCH_SAMPLE, state->theory->work + GATHER_WORK,
                              note_arguments, .context = gatherer};
    return match_any_call(&matcher, gatherer->whole);
}

/* A long piece cannot be sampled. */
static Term without_numbers(const struct task *task, struct sides *sides, Term atom) {
    Term *args = COPY(scratch_of(task), atom->args, atom->count);
    EACH (i, atom->count)
        if (args[i]->op == OP_NUMBER) args[i] = sides_fresh(task, sides, args[i]->sort);
    return term_with(task->store, atom, args);
}

/* The atom that a sample of the pair satisfies, or null. */
static Term whole_of(const struct task *task, struct sides *sides, const Terms *pair,
                     struct predicate *whole) {
    struct theory *theory = task->search->theory;
    struct gatherer gatherer = {state_acquire(theory), whole,
                                .args = NEW(scratch_of(task), Term, whole->arity)};
    struct table seen = {0};
    Terms loose = {0};
    EACH (i, pair->count) {
        term_variables(task->store, pair->at[i], &seen, &gatherer.variables);
        PUSH(scratch_of(task), loose, without_numbers(task, sides, pair->at[i]));
    }
    struct clause clause = clause_make(task->store, task->search->arena, &gatherer.variables,
                                       &loose, sides->next_variable);
    struct sampler sampler = {gatherer.state, match_sample, &gatherer,
                              .limit = theory->work + GATHER_WORK};
    bool found = state_load(gatherer.state, &clause) && sample_numbered(&sampler, 0);
    state_return(gatherer.state);
    if (!found) return NULL;
    EACH (i, whole->arity)
        if (!gatherer.args[i])
            gatherer.args[i] = sides_fresh(task, sides, whole->parameters.at[i]->sort);
    return predicate_call(task->store, whole, gatherer.args);
}

/* Takes a right atom off that shares a location with the left one, and makes the rest agree. */
static bool cancel_anchored(const struct task *task, struct sides *sides, Term atom) {
    Terms *side = &sides->list.at[0];
    EACH (i, side->count) {
        Term item = side->at[i];
        bool anchored = false;
        EACH (j, item->op == atom->op && item->payload == atom->payload ? item->count : 0)
            anchored |= item->args[j] == atom->args[j] && item->args[j]->sort->data;
        Terms rest;
        if (!anchored || !side_take_atom(task, sides, side, i, atom, &rest) ||
            side_open_literal(sides, &rest, true))
            continue;
        *side = rest;
        return true;
    }
    return false;
}

/* Each atom that goes names the joint that anchors the next. */
static bool cancel_all(const struct task *task, struct sides *sides, Terms atoms) {
    for (uint32_t i = 0; i < atoms.count;) {
        if (!cancel_anchored(task, sides, atoms.at[i++])) continue;
        atoms.at[i - 1] = atoms.at[--atoms.count];
        i = 0;
    }
    return !atoms.count;
}

/* The left side is now the right one, but for the whole in the place of the pair. */
static Proof split_whole(const struct task *task) {
    Indices live = live_atoms(task);
    Terms atoms = atoms_at(task, &live);
    Proof proof = NULL;
    EACH (whole, proof || task_is_over(task) ? 0 : live.count) {
        struct goal goal = {{&live.at[whole], 1, 1}, sides_of(task)};
        if (goal.right.list.count == 1 &&
            cancel_all(task, &goal.right, side_without(task, &atoms, whole)))
            proof = cut_goals(task, &goal, 1, conclude, &(Term){NULL});
    }
    return proof;
}

static Proof gather_pair(const struct task *task, struct sides sides, uint32_t a, uint32_t b,
                         struct predicate *predicate) {
    const Terms *old = &sides.list.at[0];
    Terms pair = {(Term[]){old->at[a], old->at[b]}, 2, 2};
    Term whole = whole_of(task, &sides, &pair, predicate);
    if (!whole) return NULL;
    Terms side = necessary_facts(task->search->theory, &(Terms){&whole, 1, 1}, &pair,
                                 sides.next_variable, sides.next_variable);
    EACH (i, side.count)
        if (mentions_free(side.at[i], sides.next_variable)) return NULL;
    EACH (i, old->count)
        if (i != b) PUSH(scratch_of(task), side, i == a ? whole : old->at[i]);
    if (!side_simplify(task, &sides, &side)) return NULL;
    struct goal goal = {live_atoms(task), sides};
    goal.right.list = (SideList){&side, 1, 1};
    return cut_goals(task, &goal, 1, split_whole, &(Term){NULL});
}

/* Whether an existential location is an argument of the first item, and else only in the second. */
static bool are_neighbours(const struct task *task, const struct sides *sides, uint32_t a,
                           uint32_t b) {
    const Terms *side = &sides->list.at[0];
    if (a == b || !term_is_spatial(side->at[a]) || !term_is_spatial(side->at[b])) return false;
    EACH (i, side->at[a]->count) {
        Term t = side->at[a]->args[i];
        bool is_joint = t->op == OP_VARIABLE && t->sort->data && t->index >= sides->first_free;
        EACH (j, is_joint ? side->count : 0)
            is_joint = mentions(task->store, side->at[j], t->index) == (j == a || j == b);
        if (is_joint) return true;
    }
    return false;
}

static struct predicate *left_predicate(const struct task *task) {
    for (uint32_t i = task->state->atoms.count; i-- > 0;) {
        Term atom = task->state->atoms.at[i].term;
        if (state_is_live(task->state, i) && atom->op == OP_CALL && term_is_spatial(atom))
            return atom->predicate;
    }
    return NULL;
}

Proof move_gather(const struct task *task) {
    struct predicate *predicate = task->search->effort ? left_predicate(task) : NULL;
    struct sides sides = predicate ? sides_of(task) : (struct sides){0};
    uint32_t items = sides.list.count == 1 ? sides.list.at[0].count : 0, pieces = 0;
    EACH (i, items) pieces += term_is_spatial(sides.list.at[0].at[i]);
    uint32_t attempts = task->search->attempts;
    EACH (a, pieces >= FEWEST_PIECES && pieces <= MOST_PIECES ? items : 0)
        EACH (b, items) {
            if (!are_neighbours(task, &sides, a, b)) continue;
            Proof proof = gather_pair(task, sides, a, b, predicate);
            if (proof || task->search->attempts != attempts || task_is_over(task)) return proof;
        }
    return NULL;
}
