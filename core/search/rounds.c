/* rounds.c: letting the search for a proof and the search for a model take turns. */
#include "core/search/moves.h"

static const struct {
    int fuel;
    uint64_t work;
} rounds[SEARCH_ROUNDS] = {{3, 1 << 15},  {5, 1 << 17},  {8, 1 << 19},  {12, 1 << 21},
                           {20, 1 << 22}, {40, 1 << 23}, {100, 1 << 24}};

void search_begin(struct search *search, struct theory *theory) {
    *search = (struct search){theory, theory->store, .arena = &theory->system->arena};
}

/* Once nothing but predicates without cells is left, the variables are all of a model that matters.
 * The evaluator can follow a far longer derivation than a sample has room for. */
static Proof propose_without_cells(const struct task *task) {
    uint32_t forced = forced_atom(task);
    if (forced) return step_unfold(task, forced - 1, propose_without_cells);
    bool without_cells = false;
    EACH (i, task->state->atoms.count) {
        Term atom = task->state->atoms.at[i].term;
        if (atom->op != OP_CALL || !state_is_live(task->state, i)) continue;
        if (!atom->predicate->symbol || (atom->predicate->symbol->flags & HAS_CELL)) return NULL;
        without_cells = true;
    }
    if (without_cells && task->search->confirm(task->search->context, task->state))
        task->lemma->status = LEMMA_REFUTED;
    return NULL;
}

static bool has_integers(const struct state *state) {
    EACH (i, state->atoms.count) {
        Term atom = state->atoms.at[i].term;
        EACH (j, atom->count)
            if (sort_is_int(atom->args[j]->sort)) return true;
    }
    return state->rows.count;
}

static void look_for_model(struct task *task) {
    struct search *search = task->search;
    if (!search->effort) propose_without_cells(task);
    if (task->lemma->status == LEMMA_REFUTED || (!is_large(task) && try_many_samples(task))) return;
    uint32_t large_turn = task->lemma->sequent.right.count > 0;
    if (is_large(task) ? search->effort >= large_turn : search->effort && has_integers(task->state))
        try_large_sample(task);
}

struct task root_task(struct search *search, struct lemma *root, int fuel) {
    search->round++;
    root->status = LEMMA_OPEN;
    PUSH(search->arena, search->pending, root);
    return (struct task){search, search->store,    state_acquire(search->theory), root, NULL,
                         fuel,   .unchecked = true};
}

void root_task_end(const struct task *task) {
    state_return(task->state);
    checkpoint_restore(task->search, (struct checkpoint){0});
    if (task->lemma->proof) task->lemma->status = LEMMA_PROVED;
}

void search_round(struct search *search, struct lemma *root, uint32_t effort) {
    struct theory *theory = search->theory;
    uint64_t size = root->sequent.left.atoms.count, work = rounds[effort].work + 2048 * size;
    search->effort = effort;
    search->limit = theory->work + work;
    struct task task = root_task(search, root, rounds[effort].fuel);
    root->proof = state_load(task.state, &root->sequent.left) ? settle(&task) : step_absurd();
    search->limit = theory->work + work / 4;
    if (!root->proof && root->status != LEMMA_REFUTED) look_for_model(&task);
    root_task_end(&task);
}
