/* wand.c: the magic wand, by trying every extension of the heap that its operands can tell apart.
 */
#include "base/model/evaluator.h"

/* The cells that the operands mention at one address. */
struct site {
    Term address;
    Terms contents;
    Terms offered; /* Those that the left operand mentions. */
};

struct trial {
    struct evaluator *evaluator;
    Term wand, heap;
    struct frame *frame;
    VECTOR(struct site) sites;
    struct table seen;
    Terms cells; /* The heap, then the extension so far. */
    bool strict; /* The left operand holds only of cells that it mentions. */
    uint32_t anonymous;
};

static struct site *site_at(const struct trial *trial, Term address) {
    EACH (i, trial->sites.count)
        if (trial->sites.at[i].address == address) return &trial->sites.at[i];
    return NULL;
}

static void note_cell(struct trial *trial, Term pto, struct frame *frame, bool offered) {
    struct arena *stack = trial->evaluator->stack;
    Term address = value_of(trial->evaluator, pto->args[0], frame, NULL);
    Term content = value_of(trial->evaluator, pto->args[1], frame, NULL);
    if (!site_at(trial, address)) PUSH(stack, trial->sites, (struct site){.address = address});
    struct site *site = site_at(trial, address);
    if (!terms_contain(&site->contents, content)) PUSH(stack, site->contents, content);
    if (offered && !terms_contain(&site->offered, content)) PUSH(stack, site->offered, content);
}

/* Notes the cells of a formula, and returns whether it is strict. */
static bool survey(struct trial *trial, Term t, struct frame *frame, bool offered) {
    enum { LOOSE = 1, STRICT };
    struct evaluator *evaluator = trial->evaluator;
    if (!term_is_spatial(t)) return t == evaluator->store->falsity;
    if (t->op == OP_EXISTS || (t->op == OP_APPLY && t->symbol->recursive))
        evaluator_give_up(evaluator, "a quantifier or an inductive predicate under a wand");
    Term place = term_tuple(evaluator->store, (Number)(uintptr_t)frame, &t, 1);
    uint64_t key = place->id;
    if (table_get(&trial->seen, key)) return table_get_number(&trial->seen, key) == STRICT;
    evaluator_spend(evaluator);
    bool all = true, some = false;
    if (t->op == OP_PTO) note_cell(trial, t, frame, offered);
    else if (t->op == OP_APPLY)
        all = survey(trial, t->symbol->body, frame_for_call(evaluator, t, frame), offered);
    else
        EACH (i, t->count) {
            bool strict = survey(trial, t->args[i], frame, offered);
            all &= strict;
            some |= strict;
        }
    bool passes_on = t->op == OP_PTO || t->op == OP_EMP || t->op == OP_APPLY || t->op == OP_OR ||
                     t->op == OP_SEP;
    bool strict = t->op == OP_AND ? some : passes_on && all;
    table_put_number(evaluator->stack, &trial->seen, key, strict ? STRICT : LOOSE);
    return strict;
}

static bool is_free(const struct trial *trial, Term address) {
    if (address->op == OP_NIL) return false;
    if (address->op == OP_NUMBER && address->number == trial->evaluator->model->nil) return false;
    EACH (i, trial->cells.count)
        if (trial->cells.at[i]->args[0] == address) return false;
    return true;
}

static Term judge(struct trial *trial) {
    struct evaluator *evaluator = trial->evaluator;
    struct store *store = evaluator->store;
    uint32_t old = trial->heap->count;
    Term extension = term_tuple(store, 0, trial->cells.at + old, trial->cells.count - old);
    if (value_of(evaluator, trial->wand->args[0], trial->frame, extension) == store->falsity)
        return NULL;
    Term whole = term_tuple(store, 0, trial->cells.at, trial->cells.count);
    return value_of(evaluator, trial->wand->args[1], trial->frame, whole) == store->truth
               ? NULL
               : extension;
}

static Term extend_anonymously(struct trial *trial) {
    struct store *store = trial->evaluator->store;
    Sort location = store->signature->locations.at[0];
    uint32_t before = trial->cells.count, number = trial->evaluator->model->abstract_count;
    Term found = judge(trial);
    while (!found && trial->cells.count - before < trial->anonymous) {
        Term address = value_numbered(store, location, number++);
        if (site_at(trial, address) || !is_free(trial, address)) continue;
        trial->cells.at[trial->cells.count++] =
            term_binary(store, OP_PTO, address, value_numbered(store, location->data, 0));
        found = judge(trial);
    }
    trial->cells.count = before;
    return found;
}

static Term unmentioned_content(struct store *store, const struct site *site) {
    for (uint32_t number = 0;; number++) {
        Term content = value_numbered(store, site->address->sort->data, number);
        if (!content || !terms_contain(&site->contents, content)) return content;
    }
}

static Term extend(struct trial *trial, uint32_t next) {
    struct store *store = trial->evaluator->store;
    evaluator_spend(trial->evaluator);
    if (next == trial->sites.count) return extend_anonymously(trial);
    const struct site *site = &trial->sites.at[next];
    const Terms *contents = trial->strict ? &site->offered : &site->contents;
    Term found = NULL;
    EACH (i, !found && is_free(trial, site->address) ? contents->count + !trial->strict : 0) {
        Term content = i < contents->count ? contents->at[i] : unmentioned_content(store, site);
        if (!content) continue;
        trial->cells.at[trial->cells.count++] = term_binary(store, OP_PTO, site->address, content);
        found = extend(trial, next + 1);
        trial->cells.count--;
    }
    return found ? found : extend(trial, next + 1);
}

Term wand_refutation(struct evaluator *evaluator, Term wand, struct frame *frame, Term heap) {
    struct trial trial = {evaluator, wand, heap, .frame = frame};
    trial.strict = survey(&trial, wand->args[0], frame, true);
    survey(&trial, wand->args[1], frame, false);
    EACH (i, trial.strict ? 0 : 2) {
        uint32_t bound = counting_bound(evaluator->memory, &evaluator->bounds, wand->args[i]);
        if (bound > trial.anonymous) trial.anonymous = bound;
    }
    trial.cells.at = NEW(evaluator->stack, Term, heap->count + trial.sites.count + trial.anonymous);
    EACH (i, heap->count) trial.cells.at[trial.cells.count++] = heap->args[i];
    return extend(&trial, 0);
}
