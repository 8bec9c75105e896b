/* solver.c: choosing the procedure for a query, and keeping what is learnt. */
#include "core/solver.h"

#include "core/paper/algorithm.h"
#include "theories/automata/automata.h"

/* Past this size, knowledge is dropped rather than let memory grow from query to query. */
enum {
    LARGEST_KNOWLEDGE = 4 << 20,
    CONFIRMATION_WORK = 1 << 17,
    LARGEST_SQUARED = 4096,
    DEEPEST_SYMBOLIC_HEAP = 64,
    FEW_PREDICATES = 8,
    PAPERS_TURN = 2
};

void solver_init(struct solver *solver, struct script *script) {
    struct guard *guard = script->signature.guard;
    *solver = (struct solver){script, .rounds = SEARCH_ROUNDS, .arena.guard = guard,
                              .memory.guard = guard, .stack.guard = guard};
}

static void forget(struct solver *solver) {
    if (solver->knows) {
        states_free(&solver->knowledge.theory);
        system_free(&solver->knowledge.system);
    }
    arena_free(&solver->arena);
    arena_free(&solver->memory);
    arena_free(&solver->stack);
    solver->knows = solver->spoilt = false;
}

void solver_free(struct solver *solver) {
    sat_stop(&solver->sat);
    forget(solver);
    presburger_free(&solver->presburger);
}

struct knowledge *solver_knowledge(struct solver *solver) {
    struct knowledge *knowledge = &solver->knowledge;
    if (solver->knows) return knowledge;
    *knowledge = (struct knowledge){0};
    solver->knows = true;
    system_init(&knowledge->system, &solver->script->signature);
    knowledge->system.as_written = solver->strategy;
    knowledge->theory = (struct theory){
        &knowledge->system, &knowledge->system.store, &solver->presburger,
        .match_arena.guard = solver->arena.guard, .skips_summaries = solver->strategy};
    search_begin(&knowledge->search, &knowledge->theory);
    return knowledge;
}

static void note_needs(struct solver *solver) {
    struct knowledge *knowledge = &solver->knowledge;
    const struct signature *signature = &solver->script->signature;
    uint32_t symbols = 0;
    EACH (i, knowledge->system.predicates.count) {
        Symbol symbol = knowledge->system.predicates.at[i]->symbol;
        if (symbol && symbol->id >= symbols) symbols = symbol->id + 1;
    }
    knowledge->needs = signature_mark(signature);
    knowledge->needs.symbols = symbols;
}

void solver_drop_stale(struct solver *solver) {
    struct signature_mark now = signature_mark(&solver->script->signature),
                          needs = solver->knowledge.needs;
    if (solver->knows && (now.symbols < needs.symbols || now.sorts < needs.sorts ||
                          now.locations < needs.locations || now.numbers < needs.numbers))
        forget(solver);
}

void solver_tidy(struct solver *solver) {
    const struct system *system = &solver->knowledge.system;
    sat_stop(&solver->sat);
    if (solver->spoilt ||
        (solver->knows &&
         arena_size(&system->arena) + arena_size(&system->store.arena) > LARGEST_KNOWLEDGE))
        forget(solver);
    arena_release(&solver->arena, (struct arena_mark){0});
}

struct root_context {
    struct solver *solver;
    const struct root *root;
};

static bool confirm_state(void *context, struct state *state) {
    const struct root_context *at = context;
    struct solver *solver = at->solver;
    struct arena *scratch = &state->store->scratch;
    struct arena_mark mark = arena_mark(scratch);
    struct state_mark before = state_mark(state);
    const Terms *origins = &at->root->origins;
    Term *own = NEW(scratch, Term, origins->count),
         *values = NEW(scratch, Term, solver->query.variable_count);
    struct model found = {0};
    /* Copying a large heap from one store to the other would cost as much as building it. */
    struct store *store = &solver->script->store;
    struct store_mark garbage = store_mark(store);
    bool confirmed = sample_values(state, store, &found, own, origins->count);
    EACH (i, origins->count)
        if (origins->at[i]->index < solver->query.variable_count)
            values[origins->at[i]->index] = own[i];
    uint64_t work = (uint64_t)CONFIRMATION_WORK << solver->knowledge.search.effort;
    /* A negated existential may have to follow the heap from each of its cells. */
    uint64_t size = state->atoms.count;
    work += size * (1000 + 8 * (size < LARGEST_SQUARED ? size : LARGEST_SQUARED));
    confirmed = confirmed && solver_confirm(solver, values, &found, work);
    if (!confirmed) store_release(store, garbage);
    state->theory->work += 50;
    state_undo(state, &before);
    arena_release(scratch, mark);
    return confirmed;
}

static void create_roots(struct solver *solver, uint32_t kept) {
    struct knowledge *knowledge = &solver->knowledge;
    solver->kept = kept;
    solver->roots = roots_of(&knowledge->system, &solver->arena, &solver->query, kept);
    solver->lemmas = (Lemmas){0};
    EACH (i, solver->roots.all.count)
        PUSH(&solver->arena, solver->lemmas,
             lemma_create(&knowledge->search, &solver->roots.all.at[i].sequent));
}

static struct lemma *work_on_root(struct solver *solver, uint32_t index, uint32_t effort) {
    struct search *search = &solver->knowledge.search;
    struct lemma *root = solver->lemmas.at[index];
    if (root->status == LEMMA_PROVED) return root;
    search->confirm = confirm_state;
    search->context = &(struct root_context){solver, &solver->roots.all.at[index]};
    if (effort == PAPERS_TURN) root = paper_second_opinion(search, root);
    if (solver->strategy) paper_search(search, solver->strategy, root);
    else if (root->status == LEMMA_UNPROVED) search_round(search, root, effort);
    search->context = NULL;
    return root;
}

/* Gives each open root one round. */
static enum verdict work_on_roots(struct solver *solver, uint32_t effort) {
    struct search *search = &solver->knowledge.search;
    bool all_proved = true;
    EACH (i, solver->lemmas.count) {
        struct lemma *root = solver->lemmas.at[i] = work_on_root(solver, i, effort);
        if (root->status == LEMMA_REFUTED) return VERDICT_SAT;
        all_proved &= root->status == LEMMA_PROVED;
    }
    if (!all_proved) return VERDICT_UNKNOWN;
    if (!proof_cycles_descend(&search->store->scratch, &solver->lemmas))
        guard_stop(search->store->guard, STOP_UNSUPPORTED,
                   "the proof that was found has a cycle without progress");
    return VERDICT_UNSAT;
}

static enum verdict decide_by_automata(struct solver *solver) {
    struct system *system = &solver->knowledge.system;
    struct inclusion inclusion;
    if (!automata_decide(&system->store, &solver->arena, &solver->roots, &inclusion))
        return VERDICT_UNKNOWN;
    if (!inclusion.witness) {
        solver->inclusion = COPY(&solver->arena, &inclusion, 1);
        return VERDICT_UNSAT;
    }
    Term *values = NEW(&solver->arena, Term, solver->query.variable_count);
    uint32_t variable = solver->roots.all.at[inclusion.root].origins.at[0]->index;
    if (variable < solver->query.variable_count) values[variable] = inclusion.witness;
    struct model found = {.heap = term_tuple(&system->store, 0, NULL, 0)};
    return solver_confirm(solver, values, &found, UINT64_MAX) ? VERDICT_SAT : VERDICT_UNKNOWN;
}

static enum verdict decide_by_sequents(struct solver *solver, uint32_t rounds) {
    create_roots(solver, 0);
    enum verdict verdict = VERDICT_UNKNOWN;
    /* A small problem gets a round first, since a cyclic proof reads better than an invariant. */
    uint32_t automata_turn = solver->roots.predicates.count <= FEW_PREDICATES;
    uint32_t choices = solver->roots.heap_choices;
    for (uint32_t turn = 0; turn < rounds * choices && verdict == VERDICT_UNKNOWN; turn++) {
        if (turn && choices > 1) create_roots(solver, turn % choices);
        if (turn == automata_turn && !solver->strategy) verdict = decide_by_automata(solver);
        if (verdict != VERDICT_UNKNOWN) break;
        theory_study(&solver->knowledge.theory, &solver->roots.predicates);
        verdict = work_on_roots(solver, turn / choices);
    }
    return verdict;
}

static enum verdict decide_by_reduction(struct solver *solver) {
    struct boolean *boolean = NEW(&solver->arena, struct boolean, 1);
    *boolean = (struct boolean){&solver->knowledge.theory, &solver->sat, &solver->arena,
                                &solver->memory, .stack = &solver->stack};
    enum answer answer = boolean_solve(boolean, &solver->query);
    solver->boolean = boolean;
    if (answer == ANSWER_NO) return VERDICT_UNSAT;
    return answer == ANSWER_YES &&
                   solver_confirm(solver, boolean->values, &boolean->model, UINT64_MAX)
               ? VERDICT_SAT
               : VERDICT_UNKNOWN;
}

/* Conjunctions of literals and cells, which need no SAT solver. */
static bool is_symbolic_heap(Term t, uint32_t depth, uint32_t *fuel) {
    if (!*fuel || depth > DEEPEST_SYMBOLIC_HEAP) return false;
    --*fuel;
    if (is_literal(t)) return !sort_is_datatype(t->args[0]->sort);
    if (t->op == OP_NOT && depth <= 1)
        return term_is_spatial(t) && is_symbolic_heap(t->args[0], 2, fuel);
    if (t->op != OP_AND && t->op != OP_SEP)
        return term_is_value(t) || t->op == OP_PTO || t->op == OP_EMP;
    uint32_t heaps = 0;
    EACH (i, t->count) {
        if (!is_symbolic_heap(t->args[i], depth + 1 + (t->op == OP_SEP), fuel)) return false;
        heaps += term_is_spatial(t->args[i]) && t->args[i]->op != OP_NOT;
    }
    return t->op == OP_SEP || heaps <= 1;
}

static void decide(void *context) {
    struct solver *solver = context;
    struct knowledge *knowledge = solver_knowledge(solver);
    arena_release(&knowledge->system.store.scratch, (struct arena_mark){0});
    uint32_t lemmas = knowledge->search.lemma_count, fuel = 1 << 20;
    uint64_t work = knowledge->theory.work;
    solver->query = lower_query(&knowledge->system, &solver->assertions);
    bool boolean = is_boolean_query(&solver->query);
    if (!boolean || is_symbolic_heap(solver->query.formula, 0, &fuel))
        solver->verdict =
            decide_by_sequents(solver, boolean || solver->strategy ? 1 : solver->rounds);
    if (boolean && solver->verdict == VERDICT_UNKNOWN)
        solver->verdict = decide_by_reduction(solver);
    solver->statistics.work += knowledge->theory.work - work;
    solver->statistics.lemmas += knowledge->search.lemma_count - lemmas;
}

enum verdict solver_check(struct solver *solver, const Terms *assertions) {
    struct guard *guard = solver->arena.guard;
    solver_tidy(solver);
    solver->assertions = *assertions;
    solver->verdict = VERDICT_UNKNOWN;
    solver->boolean = NULL;
    solver->inclusion = NULL;
    solver->statistics.queries++;
    solver->stop = guard_run(guard, decide, solver);
    solver->spoilt = solver->stop != STOP_NONE;
    if (solver->spoilt) solver->verdict = VERDICT_UNKNOWN;
    else note_needs(solver);
    memcpy(solver->reason, guard->message, sizeof solver->reason);
    return solver->verdict;
}
