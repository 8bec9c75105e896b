/* lemmas.c: proving lemmas under each other's hypotheses. */
#include "core/search/moves.h"

struct lemma *lemma_create(struct search *search, const struct sequent *sequent) {
    struct lemma lemma = {*sequent, .id = search->lemma_count++,
                          .used = NEW(search->arena, bool, sequent->right.count)};
    return COPY(search->arena, &lemma, 1);
}

static struct task task_for(const struct task *parent, struct lemma *lemma) {
    return (struct task){
        parent->search, parent->store, state_acquire(parent->search->theory), lemma,
        parent,         parent->fuel,  .strategy = parent->strategy};
}

bool lemma_survives(const struct task *task, struct lemma *lemma) {
    if (lemma->status == LEMMA_UNPROVED && lemma->sampled_in != task->search->round) {
        lemma->sampled_in = task->search->round;
        struct task trial = task_for(task, lemma);
        if (state_load(trial.state, &lemma->sequent.left)) try_samples(&trial);
        state_return(trial.state);
    }
    return lemma->status != LEMMA_REFUTED;
}

struct checkpoint checkpoint_of(const struct search *search) {
    return (struct checkpoint){search->pending.count, search->edges.count};
}

static void retire(struct search *search, struct checkpoint checkpoint, enum lemma_status status) {
    for (; search->pending.count > checkpoint.pending; search->pending.count--)
        if (LAST(search->pending)->status != LEMMA_REFUTED) LAST(search->pending)->status = status;
    search->edges.count = checkpoint.edges;
}

/* What was proved under a hypothesis is forgotten with the attempt that it was part of. */
void checkpoint_restore(struct search *search, struct checkpoint checkpoint) {
    retire(search, checkpoint, LEMMA_UNPROVED);
}

void use_take(const struct task *task, const struct fold *fold, uint32_t taken) {
    EACH (i, fold->clause->atoms.count) {
        struct supply supply = fold->supplies[i];
        if (supply.kind == FROM_FOLD) use_take(task, supply.fold, taken);
        else if (supply.kind == FROM_ATOM) task->state->atoms.at[supply.index].taken = taken;
    }
}

static bool has_a_cell(const struct state *state, Term atom) {
    return atom->op == OP_PTO ||
           (atom->op == OP_CALL && traits_of(state->theory, atom->predicate)->summary.allocated);
}

void use_measure(const struct task *task, struct use *use) {
    const struct state *state = task->state;
    struct arena *arena = task->search->arena;
    bool frame_has_a_cell = false;
    use_take(task, use->fold, 1);
    EACH (i, state->atoms.count)
        frame_has_a_cell |= state_is_live(state, i) && !state->atoms.at[i].taken &&
                            has_a_cell(state, state->atoms.at[i].term);
    use_take(task, use->fold, 0);
    use->arcs = (Arcs){0};
    PUSH(arena, use->arcs, (struct arc){0, 0, frame_has_a_cell});
    EACH (i, use->fold->clause->atoms.count) {
        if (use->fold->supplies[i].kind != FROM_ATOM) continue;
        const struct atom *atom = &state->atoms.at[use->fold->supplies[i].index];
        if (atom->origin && atom->term->op == OP_CALL)
            PUSH(arena, use->arcs, (struct arc){atom->origin, i + 1, atom->generation > 0});
    }
}

/* The heap never grows along an edge, so one that shrinks it can be in no bad cycle. */
static void add_edge(const struct task *task, const struct use *use) {
    if (!use->arcs.at[0].smaller)
        PUSH(task->search->arena, task->search->edges,
             (struct edge){task->lemma->node, use->lemma->node, use->arcs});
}

bool use_makes_progress(const struct task *task, const struct use *use) {
    struct search *search = task->search;
    if (use->arcs.at[0].smaller) return true;
    add_edge(task, use);
    search->theory->work += search->edges.count;
    uint32_t culprit;
    bool descends =
        size_change_terminates(scratch_of(task), &search->edges, search->pending.count, &culprit);
    search->edges.count--;
    return descends;
}

static uint32_t clause_weight(const struct clause *clause) {
    uint32_t weight = 0;
    EACH (i, clause->atoms.count) weight += clause->atoms.at[i]->op == OP_CALL ? 2 : 1;
    return weight;
}

static uint32_t weight_of(const struct lemma *lemma) {
    uint32_t heaviest = 0;
    EACH (i, lemma->sequent.right.count) {
        uint32_t weight = clause_weight(&lemma->sequent.right.at[i]);
        if (weight > heaviest) heaviest = weight;
    }
    return clause_weight(&lemma->sequent.left) + heaviest;
}

static int price_of(const struct task *task, const struct lemma *lemma) {
    uint32_t own = weight_of(lemma), parent = weight_of(task->lemma);
    return !task->parent || own < parent ? 0 : own <= parent + 2 ? 1 : 2;
}

static bool prove(const struct task *task, const struct use *use, Move move) {
    struct search *search = task->search;
    struct lemma *lemma = use->lemma;
    int fuel = task->fuel - price_of(task, lemma);
    if (fuel < 0 || task_is_over(task) ||
        (lemma->failed_in == search->round && lemma->failed_with >= fuel))
        return false;
    struct checkpoint checkpoint = checkpoint_of(search);
    lemma->status = LEMMA_OPEN;
    lemma->rests_on = lemma->node = search->pending.count;
    PUSH(search->arena, search->pending, lemma);
    add_edge(task, use);
    struct task inner = task_for(task, lemma);
    inner.fuel = fuel;
    lemma->proof = state_load(inner.state, &lemma->sequent.left) ? move(&inner) : step_absurd();
    state_return(inner.state);
    if (!lemma->proof) {
        checkpoint_restore(search, checkpoint);
        lemma->failed_in = search->round;
        lemma->failed_with = fuel;
    } else if (lemma->rests_on == lemma->node) {
        retire(search, checkpoint, LEMMA_PROVED);
    } else {
        lemma->status = LEMMA_CONDITIONAL;
    }
    return lemma->proof;
}

bool lemma_establish(const struct task *task, struct use *use, Move move) {
    struct lemma *lemma = use->lemma;
    use_measure(task, use);
    if (lemma->status == LEMMA_REFUTED) return false;
    if (lemma->status == LEMMA_UNPROVED) {
        if (!prove(task, use, move)) return false;
    } else if (lemma->status != LEMMA_PROVED) {
        if (!use_makes_progress(task, use)) return false;
        add_edge(task, use);
    }
    uint32_t rests_on = lemma->status == LEMMA_OPEN ? lemma->node : lemma->rests_on;
    if (lemma->status != LEMMA_PROVED && rests_on < task->lemma->rests_on)
        task->lemma->rests_on = rests_on;
    return true;
}
