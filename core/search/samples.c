/* samples.c: testing a branch on samples before any search is spent on it. */
#include "core/search/moves.h"
#include "theories/refute.h"

enum {
    SAMPLE_WORK = 600,
    WORK_PER_ATOM = 60,
    FULL_SAMPLES = 4, /* After this much work only cheap samples are finished. */
    LARGEST_SAMPLE = 24,
    MEDIUM_WORK = 1 << 14,
    LARGE_WORK = 1 << 24
};

static bool record(void *context) {
    const struct task *task = context;
    if (task->lossy) return true;
    if (task->parent) task->lemma->obstacle = obstacle_of(task);
    else if (!task->search->confirm(task->search->context, task->state)) return false;
    task->lemma->status = LEMMA_REFUTED;
    return true;
}

static void prepare(struct refuter *refuter, const struct task *task) {
    bool root = !task->parent && !task->lossy;
    *refuter = (struct refuter){{.state = task->state},
                                &task->lemma->sequent.right,
                                record,
                                (void *)task,
                                .bold = root,
                                .aliasings = 2 + task->search->effort / 2,
                                .used = task->lossy ? NULL : task->lemma->used};
    refuter_prepare(refuter);
}

/* The number of samples worth trying: few if the atoms have few shapes. */
static uint32_t sample_count(const struct task *task) {
    const struct state *state = task->state;
    uint32_t open = 0, choices = 1;
    EACH (i, state->atoms.count) {
        Term atom = state->atoms.at[i].term;
        if (!state_is_live(state, i) || atom->op == OP_PTO) continue;
        open++;
        if (atom->op == OP_CALL && atom->predicate->rules.count > 2) choices = 2;
    }
    EACH (i, open ? 0 : state->slots.count)
        open += !state->slots.at[i].term && sort_is_datatype(state->slots.at[i].variable->sort);
    if (!open) return 1;
    if (!task->parent && !task->search->effort) return 3;
    return ((open == 1 ? 5 : 12) * choices) << (task->search->effort + 1) / 2;
}

enum sampling try_samples(const struct task *task) {
    struct refuter refuter;
    prepare(&refuter, task);
    uint64_t work = (uint64_t)(SAMPLE_WORK + WORK_PER_ATOM * task->state->atoms.count)
                    << task->search->effort;
    uint32_t count = sample_count(task);
    uint64_t enough = task->search->theory->work + FULL_SAMPLES * work;
    for (uint32_t number = 0; number < count && (number < 3 || refuter.sampler.visited); number++) {
        uint64_t now = task->search->theory->work;
        refuter.sampler.limit = now + (now < enough ? work : SAMPLE_WORK / 2);
        /* A user reads the model of a root, so there the smallest sample goes first. */
        if (sample_numbered(&refuter.sampler, refuter.bold && number < 3 ? 2 - number : number))
            return SAMPLING_REFUTED;
    }
    return refuter.sampler.visited ? SAMPLING_CLEAN : SAMPLING_EMPTY;
}

/* The smallest heap may happen to have a length that the right side can divide. */
static bool exceed_least_size(struct state *state, uint32_t excess) {
    Term size = state_assume_sizes(state);
    struct state_mark mark = state_mark(state);
    Term least = size && state_fix_integers(state, NULL) ? state_resolve(state, size, 0) : NULL;
    state_undo(state, &mark);
    struct store *store = state->store;
    return least &&
           state_assume(state,
                        literal_compare(store, OP_NONNEGATIVE, size,
                                        linear_combine(store, least, 0, store->zero, excess))) &&
           state_is_consistent(state);
}

bool try_large_sample(const struct task *task) {
    struct refuter refuter;
    prepare(&refuter, task);
    struct theory *theory = task->search->theory;
    uint64_t before = theory->work, effort = task->search->effort;
    /* Pinned integers can also lead an unfolding on for ever, so only a size that they force gets
     * the full allowance. */
    bool worth_it = (effort || !refuter.right->count) && is_large(task);
    refuter.sampler.limit = before + (worth_it ? LARGE_WORK : (uint64_t)MEDIUM_WORK << effort);
    struct state_mark mark = state_mark(task->state);
    bool found = (!worth_it || effort < 2 || exceed_least_size(task->state, effort - 1)) &&
                 sample_pinned(&refuter.sampler);
    state_undo(task->state, &mark);
    theory->work = before;
    return found;
}

bool try_many_samples(const struct task *task) {
    struct refuter refuter;
    prepare(&refuter, task);
    struct search *search = task->search;
    uint64_t *work = &search->theory->work, half = *work + (search->limit - *work) / 2;
    uint32_t most = 32U << 2 * search->effort;
    for (uint32_t number = 3; number < most && *work < half; number++) {
        refuter.sampler.limit = *work + (half - *work) / 8 + SAMPLE_WORK;
        if (sample_numbered(&refuter.sampler, number)) return true;
    }
    refuter.sampler.limit = search->limit;
    for (uint32_t size = 0; size < 4 * most && *work < search->limit; size++, ++*work)
        if (sample_all(&refuter.sampler, size)) return true;
    return false;
}

bool is_large(const struct task *task) {
    struct state *state = task->state;
    uint32_t least = 0;
    bool counts = false;
    EACH (i, state->atoms.count) {
        const struct atom *atom = &state->atoms.at[i];
        if (atom->died) continue;
        least += theory_least_cells(state->theory, &atom->term, 1);
        counts |= atom->term->op == OP_CALL &&
                  traits_of(state->theory, atom->term->predicate)->sized.literals.count;
    }
    if (!counts) return false;
    struct state_mark mark = state_mark(state);
    Term size = state_assume_sizes(state);
    bool large =
        size && state_entails(state, literal_compare(
                                         task->store, OP_NONNEGATIVE, size,
                                         term_number(task->store, (Number)least + LARGEST_SAMPLE)));
    state_undo(state, &mark);
    return large;
}
