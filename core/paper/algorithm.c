/* algorithm.c: choosing among the rules that a strategy allows. */
#include "core/paper/algorithm.h"

#include "core/paper/walk.h"

enum { EFFORT = 4, SECOND_OPINION_WORK = 1 << 16, MORE_FUEL_THAN_NEEDED = 1 << 30 };

static Proof try_rule(const struct task *task, const struct walk *walk, enum paper_rule rule,
                      Move move) {
    struct walk after = *walk;
    after.outlook = strategy_after(walk->strategy, walk->outlook, rule);
    bool closes = rule == PAPER_AX || rule == PAPER_ID;
    if (!(after.outlook & (closes ? STRATEGY_END : ~STRATEGY_END)) || task_is_over(task))
        return NULL;
    struct task next = *task;
    next.strategy = &after;
    struct checkpoint checkpoint = checkpoint_of(task->search);
    struct arena_mark mark = arena_mark(scratch_of(task));
    Proof proof = move(&next);
    arena_release(scratch_of(task), mark);
    if (!proof) checkpoint_restore(task->search, checkpoint);
    return proof;
}

Proof walk_on(const struct task *task, const struct walk *walk) {
    guard_poll(task->store->guard);
    Proof proof = try_rule(task, walk, PAPER_AX, paper_axiom);
    if (!proof) proof = try_rule(task, walk, PAPER_ID, paper_infinite_descent);
    if (!proof) proof = try_rule(task, walk, PAPER_AR, paper_and_right);
    if (!proof) proof = try_rule(task, walk, PAPER_SP, paper_split);
    if (proof || task_is_over(task)) return proof;

    struct walk unfolded = *walk;
    unfolded.outlook = strategy_after(walk->strategy, walk->outlook, PAPER_RU);
    if (unfolded.outlook && paper_right_unfold(task, &unfolded)) {
        proof = walk_on(task, &unfolded);
        /* RU loses nothing, so there is no need to try without it if the same rules may follow. */
        if (proof || !(walk->outlook & ~unfolded.outlook)) return proof;
    }
    proof = try_rule(task, walk, PAPER_RD, paper_reduce);
    if (!proof) proof = try_rule(task, walk, PAPER_LU, paper_left_unfold);
    if (!proof && !has_calls(task->state)) lift_counterexamples(task, NULL, 0);
    return proof;
}

Proof walk_begin(const struct task *task) {
    struct walk walk = *walk_of(task);
    walk.right = task->lemma->sequent.right;
    walk.depths.at = NEW(scratch_of(task), uint32_t, walk.right.count);
    walk.unfolded = 0;
    walk.has_unfolded_left = false;
    return walk_on(task, &walk);
}

static void search_until(struct search *search, const struct strategy *strategy, struct lemma *root,
                         uint64_t limit) {
    search->effort = EFFORT;
    search->limit = limit;
    struct walk walk = {strategy, strategy->start, .all_detours = &(uint32_t){0}};
    struct task task = root_task(search, root, MORE_FUEL_THAN_NEEDED);
    task.strategy = &walk;
    root->proof = state_load(task.state, &root->sequent.left) ? walk_begin(&task) : step_absurd();
    root_task_end(&task);
}

void paper_search(struct search *search, const struct strategy *strategy, struct lemma *root) {
    search_until(search, strategy, root, UINT64_MAX);
}

/* It gets a search of its own, since its failed lemmas carry no obstacles to learn guards from. */
struct lemma *paper_second_opinion(struct search *search, struct lemma *root) {
    struct strategy strategy;
    strategy_parse(&strategy, "paper", &(struct strategy_error){0});
    struct search own;
    search_begin(&own, search->theory);
    own.confirm = search->confirm;
    own.context = search->context;
    own.lemma_count = search->lemma_count;
    struct lemma *twin = lemma_create(&own, &root->sequent);
    search_until(&own, &strategy, twin, search->theory->work + SECOND_OPINION_WORK);
    search->lemma_count = own.lemma_count;
    return twin->status == LEMMA_PROVED || twin->status == LEMMA_REFUTED ? twin : root;
}
