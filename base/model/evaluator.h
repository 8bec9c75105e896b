/* evaluator.h: what the parts of the evaluator share.
 *
 * A term whose variables all have values is evaluated directly (values.c). `exists`, `sep` and
 * inductive calls start a backtracking search for witnesses and a split of the heap (search.c). */
#ifndef BASE_MODEL_EVALUATOR_H
#define BASE_MODEL_EVALUATOR_H

#include "base/model/model.h"

struct closure {
    Term term;
    struct frame *frame;
};

struct slot {
    struct closure value; /* No term while unbound. */
    struct watcher *watchers;
    Sort sort;
};

/* The variables from index `first` on. */
struct frame {
    struct frame *outer;
    uint32_t first;
    Term key; /* Names the frame's values, if they are all known for good. */
    struct slot slots[];
};

/* A pure formula, or an equation between `a` and `b`, that waits for a variable. */
struct constraint {
    struct closure a, b;
    bool positive;
    const void *settled;
    struct constraint *older;
};

struct undo {
    const void **place;
    const void *content;
};

struct evaluator {
    struct store *store;
    struct presburger *presburger;
    const struct model *model;
    struct arena *memory, *stack;
    struct frame *assigned;
    uint64_t work;
    struct table results, plans, orders, variables, bounds;
    VECTOR(struct undo) trail;
    struct slot *blocker; /* The unbound variable that made a value unknown. */

    /* Calls under evaluation count as false. This is the outermost on which a result rests. */
    uint32_t call_depth, assumed;

    /* The abstract values in use beyond the model's, from `first_extra` on. */
    Terms extras;
    uint32_t first_extra;
};

/* One conjunct. If it `owns` a part of the heap and is pure, that part is arbitrary. */
struct step {
    Term formula;
    bool positive, owns;
};

typedef VECTOR(struct step) Plan;

/* The inductive calls whose bodies a goal is in. */
struct call {
    Symbol symbol;
    uint32_t free_cells, blind_depth;
    const struct call *caller;
};

struct goal {
    const struct step *steps;
    uint32_t count;
    uintptr_t owner; /* Marks the cells that it takes; never 0. */
    struct frame *frame;
    const struct call *call;
    const struct goal *next;
};

/* What a choice point saves besides the trail. */
struct progress {
    uint32_t free_cells, narrowings;
    uintptr_t slack;              /* The owner of any cells that are left, or 0. */
    const struct goal *postponed; /* Each needs its part of the heap guessed. */
    struct constraint *constraints;
    struct closure tail;
};

struct search {
    struct evaluator *evaluator;
    Term heap;
    const void **owners; /* By cell. */
    struct table cell_at;
    struct progress now;
    bool cut; /* Some branch was not followed to its end. */

    /* A first pass leaves out calls whose part of the heap would have to be guessed. */
    bool hasty, skipped;

    /* In a greedy step (greedy.c), the last call into this component is not run, only reported. */
    Symbol component;
    Term *tail_args;
};

struct choice {
    struct progress progress;
    struct arena_mark mark;
    uint32_t trail, extras;
};

_Noreturn void evaluator_give_up(struct evaluator *evaluator, const char *reason);

static inline void evaluator_spend(struct evaluator *evaluator) {
    guard_poll(evaluator->store->guard);
    if (!evaluator->work--) evaluator_give_up(evaluator, "evaluation takes too long");
}

/* values.c. A value is null if it depends on an unbound variable. */
struct frame *frame_create(struct evaluator *evaluator, struct frame *outer, uint32_t first,
                           uint32_t count);
struct frame *frame_for_call(struct evaluator *evaluator, Term call, struct frame *caller);
Term value_of(struct evaluator *evaluator, Term t, struct frame *frame, Term heap);
const Terms *variables_of(struct evaluator *evaluator, Term t);
void note_extras(struct evaluator *evaluator, Term value);

static inline struct slot *slot_of(Term variable, struct frame *frame) {
    while (variable->index < frame->first) frame = frame->outer;
    return &frame->slots[variable->index - frame->first];
}

/* Follows bound variables. */
static inline struct closure closure_follow(struct closure closure) {
    while (closure.term->op == OP_VARIABLE) {
        const struct slot *slot = slot_of(closure.term, closure.frame);
        if (!slot->value.term) break;
        closure = slot->value;
    }
    return closure;
}

/* An unbound variable on which the term depends, or null. */
struct slot *unbound_in(struct evaluator *evaluator, Term t, struct frame *frame);

/* constraints.c. Each returns false on a contradiction. */
void trail_set(struct evaluator *evaluator, const void **place, const void *content);
struct choice choice_open(const struct search *search);
void choice_undo(struct search *search, const struct choice *choice);
bool slot_bind(struct search *search, struct slot *slot, struct closure value);
bool post_equation(struct search *search, struct closure a, struct closure b, bool positive);
bool post_formula(struct search *search, Term formula, struct frame *frame, bool positive);

/* Whether the waiting constraints, all over integers, have a solution; unknown if not linear. */
enum answer solve_integers(struct search *search);

/* plan.c: the conjuncts of a step, in a good order for the variables known at the first request. */
const Plan *plan_of(struct evaluator *evaluator, struct step step, struct frame *frame);

/* The operands of a disjunction, with those that call a recursive definition last. */
const Term *ends_first(struct evaluator *evaluator, Term t);

/* search.c */
struct search search_start(struct evaluator *evaluator, Term heap);
bool search_solve(struct search *search, struct goal goal);
bool search_holds(struct evaluator *evaluator, Term formula, struct frame *frame, Term heap,
                  Symbol called);
void search_take(struct search *search, uint32_t cell, uintptr_t owner);

/* leftovers.c: guesses what the goals left open. */
bool search_finish(struct search *search);

/* greedy.c: true if the call, of a predicate without cells, holds by its first choices alone.
 * Sets `*slack` if it then holds on any heap. */
bool greedy_holds(struct evaluator *evaluator, Term call, struct frame *frame, bool *slack);

/* wand.c */
Term wand_refutation(struct evaluator *evaluator, Term wand, struct frame *frame, Term heap);

#endif
