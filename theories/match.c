/* match.c: the spatial side of a match. */
#include "theories/match.h"

enum { DEFAULT_IDLE_LIMIT = 6 };

/* What an attempt that fails must take back. */
struct attempt {
    struct state_mark mark;
    uint32_t conditions, deferred;
};

static struct attempt attempt_start(const struct matcher *matcher) {
    return (struct attempt){state_mark(matcher->state), matcher->conditions.count,
                            matcher->deferred.count};
}

static void attempt_undo(struct matcher *matcher, const struct attempt *attempt, bool stopped) {
    state_undo(matcher->state, &attempt->mark);
    if (!stopped) matcher->conditions.count = attempt->conditions;
    matcher->deferred.count = attempt->deferred;
}

static bool report(struct matcher *matcher) { return !matcher->found || matcher->found(matcher); }

static bool finish(struct matcher *matcher) {
    if (matcher->free_atoms && !matcher->slack && !matcher->leaves_frame) return false;
    struct arena *scratch = &matcher->state->store->scratch;
    struct arena_mark mark = arena_mark(scratch);
    struct attempt attempt = attempt_start(matcher);
    bool stopped = demands_settle(matcher, 0, report);
    attempt_undo(matcher, &attempt, stopped);
    arena_release(scratch, mark);
    return stopped;
}

static bool is_bound(const struct matcher *matcher, Term t, uint32_t env) {
    struct ref ref = state_follow(matcher->state, t, env);
    return ref.term->op != OP_VARIABLE || ref.env + ref.term->index < matcher->frozen;
}

/* Lower is sooner. In a rule, cells come before calls, which is what makes recursion end. */
static uint32_t urgency(const struct matcher *matcher, const struct fold *fold, Term atom) {
    if (atom->op == OP_ANY) return 0;
    if (atom->op == OP_PTO)
        return is_bound(matcher, atom->args[0], fold->env) ? 0 : fold->parent ? 1 : 3;
    const struct traits *traits = traits_of(matcher->state->theory, atom->predicate);
    uint32_t open = 0;
    EACH (i, atom->count) {
        bool bound = is_bound(matcher, atom->args[i], fold->env);
        if (bound && positions_have(traits->roots | traits->inspected, i)) return 2;
        open += !bound;
    }
    return !open ? 2 : open == atom->count ? UINT16_MAX : 4 + open;
}

static uint32_t next_atom(const struct matcher *matcher, const struct fold *fold) {
    uint32_t best = 0, least = UINT32_MAX;
    EACH (i, least ? fold->clause->atoms.count : 0) {
        if (fold->supplies[i].kind != FROM_NOWHERE_YET) continue;
        uint32_t own = fold->pending == 1 ? 0 : urgency(matcher, fold, fold->clause->atoms.at[i]);
        if (own < least) best = i, least = own;
    }
    return best;
}

static bool run(struct matcher *matcher, struct fold *fold, uint32_t idle);

static bool is_available(const struct state *state, uint32_t index, Term wanted) {
    const struct atom *atom = &state->atoms.at[index];
    return atom->term->op == wanted->op && atom->term->payload == wanted->payload && !atom->died &&
           !atom->taken &&
           (wanted->op != OP_PTO || atom->term->args[0]->sort == wanted->args[0]->sort);
}

static bool take_atom(struct matcher *matcher, struct fold *fold, uint32_t position, uint32_t index,
                      uint32_t idle) {
    struct state *state = matcher->state;
    Term wanted = fold->clause->atoms.at[position];
    struct atom atom = state->atoms.at[index];
    struct attempt attempt = attempt_start(matcher);
    state->theory->work++;
    bool fits = true, spatial = term_is_spatial(wanted), stopped = false;
    EACH (i, fits ? wanted->count : 0)
        fits = demand_equal(matcher, (struct ref){wanted->args[i], fold->env},
                            (struct ref){atom.term->args[i], atom.env});
    if (fits) {
        fold->supplies[position] = (struct supply){FROM_ATOM, index, NULL};
        state->atoms.at[index].taken = spatial ? matcher->current : 0;
        matcher->free_atoms -= spatial;
        stopped = run(matcher, fold, spatial ? 0 : idle);
        matcher->free_atoms += spatial;
        state->atoms.at[index].taken = 0;
    }
    attempt_undo(matcher, &attempt, stopped);
    return stopped;
}

static bool take_some_atom(struct matcher *matcher, struct fold *fold, uint32_t position,
                           uint32_t idle) {
    struct state *state = matcher->state;
    Term wanted = fold->clause->atoms.at[position];
    if (wanted->op == OP_PTO && !sort_is_int(wanted->args[0]->sort) &&
        is_bound(matcher, wanted->args[0], fold->env)) {
        struct ref address = state_follow(state, wanted->args[0], fold->env);
        uint32_t holder = address.term->op == OP_VARIABLE
                              ? state->slots.at[address.env + address.term->index].holder
                              : 0;
        if (holder || matcher->mode != MATCH_CONDITIONAL)
            return holder && is_available(state, holder - 1, wanted) &&
                   take_atom(matcher, fold, position, holder - 1, idle);
    }
    EACH (i, matcher->skip_to ? 0 : state->atoms.count)
        if (is_available(state, i, wanted) && take_atom(matcher, fold, position, i, idle))
            return true;
    return false;
}

static bool start_fold(struct matcher *matcher, struct fold *fold, uint32_t idle) {
    const struct clause *clause = fold->clause;
    EACH (i, clause->literals.count)
        if (!demand_literal(matcher, clause->literals.at[i], fold->env)) return false;
    struct supply few[4] = {0};
    struct arena *scratch = &matcher->state->store->scratch;
    struct arena_mark mark = arena_mark(scratch);
    fold->pending = clause->atoms.count;
    fold->supplies =
        fold->pending <= LENGTH(few) ? few : NEW(scratch, struct supply, fold->pending);
    /* Only in a sample does every cell that is needed have an atom of its own. */
    uint32_t cells =
        matcher->mode != MATCH_SAMPLE
            ? 0
            : theory_least_cells(matcher->state->theory, clause->atoms.at, clause->atoms.count);
    if (cells > matcher->free_atoms - matcher->needed) return false;
    matcher->needed += cells;
    bool stopped = run(matcher, fold, idle);
    matcher->needed -= cells;
    fold->supplies = NULL;
    arena_release(scratch, mark);
    return stopped;
}

static bool is_closed(struct matcher *matcher, Term atom, uint32_t env) {
    if (term_is_spatial(atom)) return false;
    EACH (i, atom->count)
        if (mentions_free(state_resolve(matcher->state, atom->args[i], env), matcher->frozen))
            return false;
    return true;
}

static bool unfold_atom(struct matcher *matcher, struct fold *fold, uint32_t position,
                        uint32_t idle) {
    struct state *state = matcher->state;
    Term atom = fold->clause->atoms.at[position];
    const struct predicate *predicate = atom->predicate;
    const struct traits *traits = traits_of(state->theory, predicate);
    idle += traits->recursive;
    if (predicate->kind == PREDICATE_OPAQUE || idle > matcher->idle_limit) {
        matcher->uncertain = true;
        return false;
    }
    struct fold inner = {.parent = fold,
                         .conditions = matcher->conditions.count,
                         .deferred = matcher->deferred.count,
                         .idle = idle - traits->recursive,
                         .closed = is_closed(matcher, atom, fold->env)};
    struct attempt attempt = attempt_start(matcher);
    bool stopped = false;
    for (uint32_t i = 0; i < predicate->rules.count && !stopped && !matcher->skip_to; i++) {
        uint32_t rule = traits->rule_order[i];
        inner.clause = &predicate->rules.at[rule];
        inner.env = state_frame(state, inner.clause, atom->args, fold->env);
        fold->supplies[position] = (struct supply){FROM_FOLD, rule, &inner};
        stopped = start_fold(matcher, &inner, idle);
        attempt_undo(matcher, &attempt, stopped);
    }
    if (matcher->skip_to == &inner) matcher->skip_to = NULL;
    return stopped;
}

static bool derive_atom(struct matcher *matcher, struct fold *fold, uint32_t position,
                        uint32_t idle) {
    Term atom = fold->clause->atoms.at[position];
    bool is_any = atom->op == OP_ANY;
    if (!is_any && (atom->op == OP_PTO || matcher->mode != MATCH_SAMPLE) &&
        take_some_atom(matcher, fold, position, idle))
        return true;
    if (atom->op == OP_PTO || matcher->skip_to) return false;
    if (!is_any && atom->predicate->kind != PREDICATE_UNIVERSAL)
        return !matcher->never_unfolds && unfold_atom(matcher, fold, position, idle);
    fold->supplies[position].kind = FROM_TRIVIAL;
    matcher->slack += is_any;
    bool stopped = run(matcher, fold, idle);
    matcher->slack -= is_any;
    return stopped;
}

static bool leave_fold(struct matcher *matcher, struct fold *fold, uint32_t idle) {
    if (!fold->parent) return finish(matcher);
    bool settled = fold->closed && matcher->conditions.count == fold->conditions &&
                   matcher->deferred.count == fold->deferred;
    if (run(matcher, fold->parent, idle < fold->idle ? idle : fold->idle)) return true;
    if (settled && !matcher->skip_to) matcher->skip_to = fold;
    return false;
}

static bool run(struct matcher *matcher, struct fold *fold, uint32_t idle) {
    uint32_t current = matcher->current;
    if (!fold->parent && current && matcher->accepts_atom &&
        !matcher->accepts_atom(matcher, current - 1))
        return false;
    if (!fold->pending) return leave_fold(matcher, fold, idle);
    guard_poll(matcher->state->store->guard);
    if (matcher->state->theory->work > matcher->limit) {
        matcher->uncertain = true;
        matcher->skip_to = matcher->top;
        return false;
    }
    uint32_t position = next_atom(matcher, fold);
    const Term *atom = &fold->clause->atoms.at[position];
    uint32_t cells =
        matcher->mode == MATCH_SAMPLE ? theory_least_cells(matcher->state->theory, atom, 1) : 0;
    if (!fold->parent) matcher->current = position + 1;
    fold->pending--;
    matcher->needed -= cells;
    bool stopped = derive_atom(matcher, fold, position, idle);
    matcher->needed += cells;
    fold->pending++;
    fold->supplies[position].kind = FROM_NOWHERE_YET;
    matcher->current = current;
    return stopped;
}

bool match_in(struct matcher *matcher, const struct clause *clause, uint32_t env, uint32_t frozen) {
    struct state *state = matcher->state;
    struct fold top = {.clause = clause, .env = env};
    matcher->top = &top;
    matcher->frozen = frozen;
    matcher->current = matcher->free_atoms = matcher->needed = matcher->slack = 0;
    matcher->skip_to = NULL;
    if (!matcher->idle_limit) matcher->idle_limit = DEFAULT_IDLE_LIMIT;
    EACH (i, state->atoms.count) {
        const struct atom *atom = &state->atoms.at[i];
        matcher->free_atoms += !atom->died && !atom->taken && term_is_spatial(atom->term);
    }
    /* These grow while the scratch arena is being marked and released. */
    matcher->arena = &state->theory->match_arena;
    struct arena_mark mark = arena_mark(matcher->arena);
    matcher->conditions = matcher->escape = (Terms){0};
    memset(&matcher->deferred, 0, sizeof matcher->deferred);
    struct attempt attempt = attempt_start(matcher);
    bool stopped = start_fold(matcher, &top, 0);
    attempt_undo(matcher, &attempt, stopped);
    matcher->conditions.at =
        COPY(&state->store->scratch, matcher->conditions.at, matcher->conditions.count);
    matcher->escape.at = COPY(&state->store->scratch, matcher->escape.at, matcher->escape.count);
    matcher->top = NULL;
    arena_release(matcher->arena, mark);
    return stopped;
}

bool match(struct matcher *matcher, const struct clause *clause) {
    struct state *state = matcher->state;
    struct state_mark mark = state_mark(state);
    bool stopped = match_in(matcher, clause, state_frame(state, clause, NULL, 0), mark.slots);
    state_undo(state, &mark);
    return stopped;
}

bool match_any_call(struct matcher *matcher, struct predicate *predicate) {
    Term call = predicate_call(matcher->state->store, predicate, predicate->parameters.at);
    return match(matcher, &(struct clause){0, predicate->parameters, .atoms = {&call, 1, 1}});
}

static struct fold *save_fold(struct matcher *matcher, struct arena *arena, const struct fold *fold,
                              struct table *seen, Terms *variables) {
    struct store *store = matcher->state->store;
    const struct clause *clause = fold->clause;
    struct fold saved = {clause, COPY(arena, fold->supplies, clause->atoms.count),
                         .values = NEW(arena, Term, clause->variables.count)};
    guard_poll(store->guard);
    for (uint32_t i = fold->parent ? clause->arity : 0; i < clause->variables.count; i++) {
        saved.values[i] = state_resolve(matcher->state, clause->variables.at[i], fold->env);
        if (mentions_free(saved.values[i], matcher->frozen))
            term_variables(store, saved.values[i], seen, variables);
    }
    EACH (i, clause->atoms.count)
        if (saved.supplies[i].kind == FROM_FOLD)
            saved.supplies[i].fold =
                save_fold(matcher, arena, saved.supplies[i].fold, seen, variables);
    return COPY(arena, &saved, 1);
}

struct derivation match_save(struct matcher *matcher, struct arena *arena) {
    Terms variables = {0};
    struct derivation derivation = {
        .fold = save_fold(matcher, arena, matcher->top, &(struct table){0}, &variables)};
    EACH (i, variables.count)
        if (variables.at[i]->index >= matcher->frozen)
            PUSH(arena, derivation.open, variables.at[i]);
    return derivation;
}
