/* footprint.c: refuting a left side by the exact footprints of its predicates.
 *
 * A footprint is what one derivation says about the parameters: which are equal, different, larger
 * and allocated. A predicate has finitely many (Brotherston, Fuhs, Gorogiannis and Navarro Pérez,
 * 2014), and that it entails one of them is a lemma whose proof needs no search. */
#include "core/search/moves.h"
#include "theories/summaries.h"

enum { MOST_FOOTPRINTS = 24, WIDEST = 12, AXIOM_WORK = 2000 };

struct finder {
    struct search *search;
    struct state *state;
    const Predicates *predicates;
    Clauses *found; /* By place among the predicates. */
    uint32_t current;
    bool changed, too_many;
};

static bool is_spatial_call(const struct state *state, uint32_t atom) {
    Term term = state->atoms.at[atom].term;
    return state_is_live(state, atom) && term->op == OP_CALL && term_is_spatial(term);
}

/* How the integer parameters compare with each other. */
static void add_orderings(struct state *state, const Terms *parameters, Terms *items) {
    struct store *store = state->store;
    EACH (i, parameters->count)
        EACH (j, sort_is_int(parameters->at[i]->sort) ? parameters->count : 0)
            for (Number gap = i != j && sort_is_int(parameters->at[j]->sort) ? 1 : -1; gap >= 0;
                 gap--) {
                Term bound =
                    literal_compare(store, OP_NONNEGATIVE, parameters->at[i],
                                    linear_combine(store, parameters->at[j], 0, store->zero, gap));
                if (!state_entails(state, bound)) continue;
                PUSH(&state->theory->system->arena, *items, bound);
                break;
            }
}

static struct clause footprint_of(struct state *state, const struct predicate *predicate) {
    struct store *store = state->store;
    struct arena *arena = &state->theory->system->arena;
    Terms items = relations_of_parameters(state, predicate), parameters = {0};
    uint32_t next_variable = predicate->arity;
    EACH (i, predicate->arity) {
        Term parameter = term_variable(store, predicate->parameters.at[i]->sort, i);
        Sort data = parameter->sort->data;
        PUSH(arena, parameters, parameter);
        if (data && !sort_is_int(parameter->sort) && state_holder(state, parameter) &&
            state_resolve(state, parameter, 0) == parameter)
            PUSH(
                arena, items,
                term_binary(store, OP_PTO, parameter, term_variable(store, data, next_variable++)));
    }
    add_orderings(state, &parameters, &items);
    PUSH(arena, items, store->any);
    return clause_make(store, arena, &parameters, &items, next_variable);
}

static void note_footprint(struct finder *finder) {
    struct state *state = finder->state;
    Clauses *known = &finder->found[finder->current];
    EACH (i, known->count)
        if (match(&(struct matcher){state, MATCH_STRICT, .limit = state->theory->work + AXIOM_WORK},
                  &known->at[i]))
            return;
    PUSH(finder->search->arena, *known,
         footprint_of(state, finder->predicates->at[finder->current]));
    finder->changed = true;
    finder->too_many |= known->count > MOST_FOOTPRINTS;
}

/* Puts each known footprint in the place of each call from atom number `atom` on. */
static void combine(struct finder *finder, uint32_t atom) {
    struct state *state = finder->state;
    while (atom < state->atoms.count && !is_spatial_call(state, atom)) atom++;
    finder->too_many |= state->theory->work > finder->search->limit;
    if (atom == state->atoms.count) {
        note_footprint(finder);
        return;
    }
    struct atom call = state->atoms.at[atom];
    uint32_t place = 0;
    while (finder->predicates->at[place] != call.term->predicate) place++;
    EACH (i, finder->too_many ? 0 : finder->found[place].count) {
        struct clause footprint = finder->found[place].at[i];
        struct state_mark mark = state_mark(state);
        state_kill(state, atom);
        if (state_add_clause(state, &footprint,
                             state_frame(state, &footprint, call.term->args, call.env), NULL) &&
            state_is_consistent(state))
            combine(finder, atom + 1);
        state_undo(state, &mark);
    }
}

static void state_lemma(struct search *search, struct predicate *predicate, Clauses footprints) {
    Term call = predicate_call(search->store, predicate, predicate->parameters.at);
    struct sequent sequent = {clause_make(search->store, search->arena, &predicate->parameters,
                                          &(Terms){&call, 1, 1}, predicate->arity),
                              footprints};
    table_put(search->arena, &search->footprints, predicate->id, lemma_create(search, &sequent));
}

/* States the lemma of each predicate that the left side reaches. False if they are too large. */
static bool find_footprints(const struct task *task) {
    struct search *search = task->search;
    Predicates reached = {0};
    predicates_reached(scratch_of(task), &task->lemma->sequent.left, &(struct table){0}, &reached);
    bool known = true;
    EACH (i, reached.count) {
        if (reached.at[i]->arity > WIDEST || reached.at[i]->kind == PREDICATE_OPAQUE) return false;
        known &= !reached.at[i]->spatial || table_get(&search->footprints, reached.at[i]->id);
    }
    struct finder finder = {search, state_acquire(search->theory), &reached,
                            NEW(scratch_of(task), Clauses, reached.count), .changed = !known};
    while (finder.changed && !finder.too_many) {
        finder.changed = false;
        for (finder.current = reached.count; finder.current-- > 0;) {
            const struct predicate *predicate = reached.at[finder.current];
            EACH (rule, predicate->spatial ? predicate->rules.count : 0)
                if (state_load(finder.state, &predicate->rules.at[rule])) combine(&finder, 0);
        }
    }
    state_return(finder.state);
    EACH (i, known || finder.too_many ? 0 : reached.count)
        if (reached.at[i]->spatial) state_lemma(search, reached.at[i], finder.found[i]);
    return !finder.too_many;
}

static struct use use_for(const struct task *task, uint32_t atom) {
    struct arena *arena = task->search->arena;
    Term call = state_atom(task->state, atom);
    struct lemma *lemma = table_get(&task->search->footprints, call->predicate->id);
    if (!lemma) return (struct use){0};
    struct supply supply = {FROM_ATOM, atom, NULL};
    struct fold fold = {&lemma->sequent.left, COPY(arena, &supply, 1),
                        .values = COPY(arena, call->args, call->count)};
    return (struct use){lemma, .fold = COPY(arena, &fold, 1)};
}

/* The call with the most arguments that are allocated, which is the likeliest to conflict. */
static uint32_t next_call(struct state *state) {
    uint32_t best = 0, most = 0;
    EACH (i, state->atoms.count) {
        if (!is_spatial_call(state, i)) continue;
        Term call = state_atom(state, i);
        uint32_t score = 1;
        EACH (j, call->count)
            score += call->args[j]->sort->data && state_holder(state, call->args[j]);
        if (score >= most) best = i + 1, most = score;
    }
    return best;
}

static Proof replace_calls(const struct task *task);

static Proof prove_lemma(const struct task *task) { return step_unfold(task, 0, replace_calls); }

static Proof replace_calls(const struct task *task) {
    uint32_t atom = next_call(task->state);
    if (!atom) return step_axiom(task);
    struct use use = use_for(task, atom - 1);
    struct task next = *task;
    next.fuel = INT16_MAX;
    if (!use.lemma || task_is_over(task) || !lemma_establish(&next, &use, prove_lemma)) return NULL;
    return step_cut(task, &use, 1, replace_calls);
}

Proof refute_by_footprints(const struct task *task) {
    struct checkpoint checkpoint = checkpoint_of(task->search);
    Proof proof = find_footprints(task) ? replace_calls(task) : NULL;
    if (!proof) checkpoint_restore(task->search, checkpoint);
    return proof;
}
