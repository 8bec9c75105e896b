/* proof.c: the graph of a proof, and the check of its cycles. */
#include "core/proof/proof.h"

struct collector {
    struct arena *arena;
    Lemmas *lemmas;
    struct table *numbers;
    Edges *edges;
};

static void collect_step(struct collector *collector, uint32_t source,
                         const struct proof_step *step) {
    guard_poll(collector->arena->guard);
    EACH (i, step->uses.count) {
        const struct use *use = &step->uses.at[i];
        if (!table_get(collector->numbers, use->lemma->id)) {
            PUSH(collector->arena, *collector->lemmas, use->lemma);
            table_put_number(collector->arena, collector->numbers, use->lemma->id,
                             collector->lemmas->count);
        }
        PUSH(collector->arena, *collector->edges,
             (struct edge){source, table_get_number(collector->numbers, use->lemma->id) - 1,
                           use->arcs});
        EACH (j, use->exclusions.count)
            collect_step(collector, source, use->exclusions.at[j].proof);
    }
    EACH (i, step->branches.count) collect_step(collector, source, step->branches.at[i].proof);
}

void proof_collect(struct arena *arena, Lemmas *lemmas, struct table *numbers, Edges *edges) {
    struct collector collector = {arena, lemmas, numbers, edges};
    lemmas->capacity = lemmas->count;
    EACH (i, lemmas->count) table_put_number(arena, numbers, lemmas->at[i]->id, i + 1);
    EACH (i, lemmas->count) collect_step(&collector, i, lemmas->at[i]->proof);
}

bool proof_cycles_descend(struct arena *scratch, const Lemmas *roots) {
    struct arena_mark mark = arena_mark(scratch);
    Lemmas lemmas = *roots;
    Edges edges = {0};
    proof_collect(scratch, &lemmas, &(struct table){0}, &edges);
    uint32_t culprit;
    bool descends = size_change_terminates(scratch, &edges, lemmas.count, &culprit);
    arena_release(scratch, mark);
    return descends;
}
