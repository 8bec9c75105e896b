/* moves.h: what the parts of the search share.
 *
 * A move tries to prove the current branch of a lemma. It returns the proof, or null, and leaves
 * the state as it found it. Its temporaries are in the store's scratch arena. */
#ifndef CORE_SEARCH_MOVES_H
#define CORE_SEARCH_MOVES_H

#include "core/search/search.h"

typedef const struct proof_step *Proof;
typedef VECTOR(uint32_t) Indices;

/* A branch of the proof of a lemma. Moves pass it on by value. */
struct task {
    struct search *search;
    struct store *store;
    struct state *state;
    struct lemma *lemma;
    const struct task *parent; /* The branch that wanted this lemma; null for a root. */
    int fuel;                  /* Spent on second choices and on lemmas that are no smaller. */
    uint32_t splits, cuts;     /* Since the lemma began. */
    bool unfolded;             /* An atom was unfolded by choice. */
    bool lossy;                /* A counter-model here need not be one of the lemma. */
    bool unchecked;            /* No sample has been tried since the last change. */
    const void *strategy;      /* For a continuation's own use. */
};

typedef Proof (*Move)(const struct task *task);

static inline struct arena *scratch_of(const struct task *task) { return &task->store->scratch; }

/* Nothing more can come of this lemma in this round. */
static inline bool task_is_over(const struct task *task) {
    return task->lemma->status == LEMMA_REFUTED || task->search->theory->work > task->search->limit;
}

/* Every other round is broad: no move may use up its work, so the later moves get a turn too. */
static inline bool round_is_broad(const struct search *search) { return search->effort % 2; }

/* Holds back some of the round's remaining work. Returns the limit to put back. */
static inline uint64_t limit_to_share(struct search *search, uint32_t percent) {
    uint64_t limit = search->limit, work = search->theory->work;
    if (work < limit) search->limit -= (limit - work) / 100 * (100 - percent);
    return limit;
}

/* rounds.c: a new round for a root. Its state is still to be loaded. */
struct task root_task(struct search *search, struct lemma *root, int fuel);
void root_task_end(const struct task *task);

/* steps.c: single rules. `then` proves each branch. */
struct proof_step *step_create(const struct task *task, enum rule rule);
Proof step_absurd(void);
Proof step_axiom(const struct task *task);
Proof step_unfold(const struct task *task, uint32_t atom, Move then);
Proof step_cases(const struct task *task, Term literal, Move then);

/* The number of the atom's rules that the state allows, up to 2; `*rule` is the last of them. */
uint32_t viable_rules(struct state *state, uint32_t atom, uint32_t *rule);
Indices live_atoms(const struct task *task);
Terms atoms_at(const struct task *task, const Indices *atoms);
bool has_calls(const struct state *state);

/* The positions of an atom that its recursive calls fill with something else. */
Positions moving_positions(const struct task *task, Term atom);

/* settle.c */
Proof settle(const struct task *task);

/* Axioms and case splits alone. */
Proof conclude(const struct task *task);

/* An atom that can be unfolded without loss or growth, from 1; else 0. */
uint32_t forced_atom(const struct task *task);

/* conflict.c: unfolds atoms until every branch is contradictory. */
Proof find_conflict(const struct task *task);
Proof find_nearby_conflict(const struct task *task);

/* For a left side that has no sample: also by footprints, and by induction. */
Proof refute_left_side(const struct task *task, bool has_right_side);

/* footprint.c */
Proof refute_by_footprints(const struct task *task);
uint32_t contention(struct state *state, uint32_t index);

/* samples.c. Each returns whether it found a counter-example, and records one of the lemma. */
enum sampling { SAMPLING_CLEAN, SAMPLING_REFUTED, SAMPLING_EMPTY };
enum sampling try_samples(const struct task *task);
bool try_large_sample(const struct task *task);
bool try_many_samples(const struct task *task);

/* Whether the integers force the heap to be too large to sample. */
bool is_large(const struct task *task);

/* What a counter-example of a lemma looked like. */
struct obstacle {
    Terms cures;      /* Literals over locations and terms that it breaks. */
    Assignment point; /* Its integers. */
};

/* sides.c: right sides as lists of items, whose variables from `first_free` on are existential. */
typedef VECTOR(Terms) SideList;
struct sides {
    SideList list;
    uint32_t first_free, next_variable;
};

/* The lemma's right sides that the state allows, without the literals that it entails. */
struct sides sides_of(const struct task *task);

/* The same for other clauses whose parameters are the first slots, and the way back. */
struct sides sides_from(const struct task *task, const Clauses *right);
struct clause side_as_clause(const struct task *task, const struct sides *sides, const Terms *side);

bool mentions(struct store *store, Term t, uint32_t variable);
Term sides_fresh(const struct task *task, struct sides *sides, Sort sort); /* An existential. */
bool sides_are_same(const Terms *a, const Terms *b);
void sides_add(const struct task *task, SideList *list, Terms side); /* Unless it is there. */
bool side_simplify(const struct task *task, const struct sides *sides, Terms *side);
Terms side_without(const struct task *task, const Terms *side, uint32_t position);

/* Replaces an atom by one of its rules. False if the state refutes the result. */
bool side_unfold(const struct task *task, struct sides *sides, const Terms *side, uint32_t position,
                 uint32_t rule, Terms *result);

/* Matches a cell, or a call with arguments, with its like on the left. False if the state refutes
 * the result. */
bool side_take_atom(const struct task *task, const struct sides *sides, const Terms *side,
                    uint32_t position, Term atom, Terms *result);

/* Drops the integer literals that the rest of their side implies, so that goals repeat sooner. */
void sides_drop_implied(const struct task *task, struct sides *sides);

/* Whether the side holds only of heaps with fewer cells than that. */
bool side_is_too_small(const Terms *side, uint32_t cells);

/* A literal of the side that has no existential variable, or null. */
Term side_open_literal(const struct sides *sides, const Terms *side, bool equations);

/* goal.c: a sequent that a branch would like to cut with, and the lemma that generalises it. */
struct goal {
    Indices atoms;
    struct sides right;
    bool generalises_nil; /* As an argument of a call, it becomes a variable too. */
    bool keeps_integers;  /* All that is known of them becomes guards, so nothing is learnt. */
    bool is_guess; /* It says more than the branch needs, in the hope of an easier induction. */
    bool keeps_strides; /* 2n + 3 becomes 2k + 1, not k. */

    /* If given, the atoms in a more general form. Their variables from `right.next_variable` on,
     * which the right sides may share, stand for the `instance`. */
    Terms pattern, instance;

    /* Set by goal_prepare. */
    struct use use;
    Indices order;             /* By right side of the lemma: its place in `right`. */
    struct proof_step *choice; /* Chooses integers before the cut, if not null. */
    Term blocker;              /* On failure: a literal that would help, if the state allows it. */
};

/* Finds a lemma that no sample refutes and whose guards the state meets. It may add to the state.
 */
bool goal_prepare(const struct task *task, struct goal *goal);

/* Whether goal_prepare would succeed. Leaves the state as it is. */
bool goal_is_plausible(const struct task *task, struct goal *goal);

/* A new variable of the goal's pattern. */
Term goal_stand_in(const struct task *task, struct goal *goal, Term value);

/* shape.c: the goal with its integers made variables, in a canonical order. */
struct shape {
    struct sequent sequent;
    Terms necessary; /* Guards without which it cannot be valid. */
    struct lemma *lemmas;
};

struct shape *shape_of(const struct task *task, struct goal *goal);

/* The greatest common divisor of the sum's coefficients if that is small, else 1. */
Number stride_of(struct store *store, Term sum);

/* The lemma of this shape with these guards, made at the first request. */
struct lemma *shape_lemma(struct search *search, struct shape *shape, const Terms *guards);

/* Integer literals that hold wherever the side does on the heap of the atoms. Variables from
 * `hidden` on are projected out. */
Terms necessary_facts(struct theory *theory, const Terms *atoms, const Terms *side, uint32_t hidden,
                      uint32_t next_variable);

/* guards.c */
bool choose_guards(const struct task *task, struct shape *shape, struct goal *goal);
const struct obstacle *obstacle_of(const struct task *task);

/* lemmas.c */
/* Samples a lemma, once in a round. */
bool lemma_survives(const struct task *task, struct lemma *lemma);

/* Tries to prove the lemma of a use, with `move`, or checks that it may be assumed. */
bool lemma_establish(const struct task *task, struct use *use, Move move);
void use_measure(const struct task *task, struct use *use);
void use_take(const struct task *task, const struct fold *fold, uint32_t taken);
bool use_makes_progress(const struct task *task, const struct use *use);

struct checkpoint {
    uint32_t pending, edges;
};
struct checkpoint checkpoint_of(const struct search *search);
void checkpoint_restore(struct search *search, struct checkpoint checkpoint);

/* cut.c */
void use_remove_atoms(const struct task *task, const struct use *use);

/* Replaces the uses' atoms by what they conclude, for each combination of right sides. */
Proof step_cut(const struct task *task, const struct use *uses, uint32_t count, Move then);

/* Prepares the goals, on disjoint atoms, and cuts with them. On failure `*blocker` may be set. */
Proof cut_goals(const struct task *task, struct goal *goals, uint32_t count, Move then,
                Term *blocker);

/* The same, splitting on a blocker and starting over. */
Proof cut_or_split(const struct task *task, struct goal *goals, uint32_t count, Move then);

/* An established use, with a label for each right side. Sides with one label say the same. */
struct premise {
    struct use use;
    Indices labels;
};

typedef VECTOR(struct premise) Premises;
typedef VECTOR(Indices) Targets;

/* Cuts with the premises, with a branch for each target: labels that together give a right side.
 * The caller knows that some target holds whenever all premises do. */
Proof step_cover(const struct task *task, const Premises *premises, const Targets *targets,
                 Move then);

/* partition.c: a union-find structure over the variables, and `loose` for items without any. */
struct partition {
    uint32_t *parents;
    uint32_t first_free, loose;
};

struct partition partition_for(const struct task *task, const struct sides *sides);
uint32_t partition_class(struct partition *partition, uint32_t at);

/* Joins the classes of the term's variables with `*joined`, which starts as `loose`. Universal
 * integers do not count, as guards carry what relates them. */
void partition_join(struct partition *partition, Term t, uint32_t *joined);

/* split.c */
struct splitting {
    bool (*establish)(const struct task *task, struct goal *goal); /* Sets its use and order. */
    void (*stuck)(const struct task *task, const struct goal *goals, uint32_t count); /* Or null. */
    Move then;
};

Proof step_split(const struct task *task, const struct sides *sides,
                 const struct splitting *splitting);

/* merge.c: whether more than two of the atoms are calls with integers. */
bool is_long_chain(const struct task *task, const Indices *atoms);

/* The moves of settle. */
Proof move_reduce(const struct task *task);
Proof move_cancel(const struct task *task);
Proof move_align(const struct task *task);
Proof move_separate(const struct task *task);
Proof move_hypothesis(const struct task *task);
Proof move_merge(const struct task *task);
Proof move_contend(const struct task *task);
Proof move_shorten(const struct task *task);
Proof move_untie(const struct task *task);
Proof move_compose(const struct task *task);
Proof move_gather(const struct task *task);
Proof move_witness(const struct task *task);
Proof move_generalise(const struct task *task);
Proof move_induct(const struct task *task);
Proof move_split(const struct task *task);

#endif
