/* counterexample.c: the counter-example that a failed derivation gives. */
#include "core/paper/walk.h"
#include "theories/refute.h"

enum { SAMPLES = 12, SAMPLE_WORK = 4000, ALIASINGS = 3 };

/* The state, which is a sample, as an instance of the lemma's left side. */
static const struct clause *instance_of(const struct task *task) {
    struct state *state = task->state;
    Terms items = state_integer_facts(state), parameters = {0};
    EACH (i, task->lemma->sequent.left.arity) {
        Term variable = term_variable(task->store, state->slots.at[i].variable->sort, i);
        PUSH(scratch_of(task), parameters, variable);
        if (state->slots.at[i].term)
            PUSH(scratch_of(task), items,
                 literal_compare(task->store, OP_EQUAL, variable,
                                 state_resolve(state, variable, 0)));
    }
    EACH (i, state->atoms.count)
        if (state_is_live(state, i)) PUSH(scratch_of(task), items, state_atom(state, i));
    struct clause clause =
        clause_make(task->store, task->search->arena, &parameters, &items, state->slots.count);
    return COPY(task->search->arena, &clause, 1);
}

static bool record(void *context) {
    const struct task *task = context;
    if (task->parent) task->lemma->counterexample = instance_of(task);
    else if (!task->search->confirm(task->search->context, task->state)) return false;
    task->lemma->status = LEMMA_REFUTED;
    return true;
}

static bool assume_counterexample(const struct task *task, const struct use *use) {
    const struct clause *instance = use->lemma ? use->lemma->counterexample : NULL;
    if (!instance) return false;
    use_remove_atoms(task, use);
    return state_add_clause(task->state, instance,
                            state_frame(task->state, instance, use->fold->values, 0), NULL);
}

/* Within the paper's restrictions the first sample is a counter-example by construction. Outside
 * them the test weeds most failures out, and the evaluator has the last word at the root. */
void lift_counterexamples(const struct task *task, const struct goal *goals, uint32_t count) {
    static const uint32_t smallest_first[] = {2, 1, 0};
    struct state *state = task->state;
    struct state_mark mark = state_mark(state);
    bool possible = !task_is_over(task) && !task->lossy;
    EACH (i, possible ? count : 0) possible = assume_counterexample(task, &goals[i].use);
    struct refuter refuter = {{.state = state}, &task->lemma->sequent.right, record, (void *)task,
                              .bold = true,     .aliasings = ALIASINGS};
    refuter_prepare(&refuter);
    EACH (i, possible && !task_is_over(task) && state_is_consistent(state) ? SAMPLES : 0) {
        refuter.sampler.limit = state->theory->work + SAMPLE_WORK + 20ULL * state->atoms.count;
        sample_numbered(&refuter.sampler, i < LENGTH(smallest_first) ? smallest_first[i] : i);
    }
    state_undo(state, &mark);
}
