/* cut.c: using lemmas on parts of the heap. This is the paper's RD, SP and ID, and the frame rule.
 */
#include "checker/context.h"

struct application {
    const struct sequent *lemma;
    Term *values;
    uint32_t part;            /* Uses of the same spatial atoms have the same part. */
    VECTOR(uint32_t) spatial; /* Those atoms, in order. */
};

struct cut {
    struct context *context;
    struct checker *checker;
    VECTOR(struct application) uses;
    Terms cover; /* Propositional clauses that must contradict each other. */
};

static void clear_parts(struct context *context) {
    EACH (i, context->atoms.count) context->atoms.at[i].part = 0;
}

static bool is_known_outside(struct context *context, Term address) {
    struct checker *checker = context->checker;
    Terms outside = {0};
    PUSH(&checker->arena, outside, term_nil(checker->store, address->sort));
    EACH (i, context->facts.literals.count) {
        Term fact = context->facts.literals.at[i];
        if (fact->op == OP_OUTSIDE && fact->args[0]->sort == address->sort)
            PUSH(&checker->arena, outside, fact->args[0]);
    }
    return context_allocates_elsewhere(context, address, 1) ||
           facts_identify(checker, &context->facts, address, &outside);
}

/* The goal holds anyway wherever the part does allocate the address. */
static void check_exclusion(struct cut *cut, const struct application *use, Term address,
                            Sexp proof) {
    struct context *context = cut->context;
    struct context_mark mark = context_mark(context);
    EACH (i, use->spatial.count) context_kill(context, use->spatial.at[i]);
    context_add_atom(context, cut->checker->store->any, NULL, NULL);
    context_add_allocation(context, address);
    check_step(context, proof);
    context_undo(context, mark);
}

static void check_outside(struct cut *cut, const struct application *use, Sexp s) {
    const Terms *guards = &use->lemma->left.literals;
    Sexp *proofs = NEW(&cut->checker->arena, Sexp, guards->count);
    for (uint32_t i = 4; i < s->count; i++) {
        Sexp parts = read_list(cut->checker, &s->items[i], 3, 3, "(outside FACT STEP)");
        uint32_t guard = read_below(cut->checker, &parts[1], guards->count, "the number of a fact");
        if (!sexp_is(&parts[0], "outside") || guards->at[guard]->op != OP_OUTSIDE)
            reject(cut->checker, &s->items[i], "expected an outside fact");
        proofs[guard] = &parts[2];
    }
    EACH (proved, 2) {
        EACH (i, guards->count) {
            if (guards->at[i]->op != OP_OUTSIDE || (proofs[i] != NULL) != proved) continue;
            Term address =
                formula_substitute(cut->checker->store, guards->at[i]->args[0], use->values);
            if (proved) check_exclusion(cut, use, address, proofs[i]);
            else if (!is_known_outside(cut->context, address))
                reject(cut->checker, s, "an address that must be outside the part may be in it");
        }
        clear_parts(cut->context);
    }
}

/* A counter-model of the lemma has the part as its heap, and the derivations of the atoms that it
 * takes over unchanged. */
static void record_measures(struct cut *cut, uint32_t target, Sexp sources) {
    struct context *context = cut->context;
    struct edge edge = {.source = context->current, .target = target};
    PUSH(&cut->checker->arena, edge.arcs,
         (struct arc){0, 0, context_allocates_elsewhere(context, NULL, 1)});
    EACH (i, sources->count) {
        if (sexp_is_list(&sources->items[i]) || sexp_word(&sources->items[i]) == WORD_TRUE)
            continue;
        const struct held_atom *atom =
            &context->atoms.at[context_find(context, &sources->items[i])];
        if (atom->origin && atom->term->op == OP_CALL)
            PUSH(&cut->checker->arena, edge.arcs, (struct arc){atom->origin, i + 1, atom->smaller});
    }
    PUSH(&cut->checker->arena, context->edges, edge);
}

static void assign_part(struct cut *cut, struct application *use, Sexp s) {
    use->part = cut->uses.count;
    EACH (i, cut->uses.count) {
        const struct application *other = &cut->uses.at[i];
        uint32_t shared = 0;
        EACH (j, other->spatial.count) shared += cut->context->atoms.at[other->spatial.at[j]].part;
        if (!shared) continue;
        if (shared != other->spatial.count || shared != use->spatial.count)
            reject(cut->checker, s, "two parts overlap");
        use->part = other->part;
    }
}

static void check_use(struct cut *cut, Sexp s) {
    struct context *context = cut->context;
    struct checker *checker = cut->checker;
    Sexp parts = read_list(checker, s, 4, UINT32_MAX, "(use LEMMA (TERM ...) (SOURCE ...))");
    uint32_t target =
        read_below(checker, &parts[1], context->lemmas.count, "the number of a lemma");
    struct application use = {.lemma = &context->lemmas.at[target].sequent};
    use.values = NEW(&checker->arena, Term, use.lemma->left.arity);
    struct obligations obligations = {.part = 1};
    derive(context, &use.lemma->left, use.values, 0, &parts[2], &parts[3], &obligations);
    if (!facts_entail(checker, &context->facts, &obligations.demands, checker->variables.count))
        reject(checker, s, "the facts do not entail the left side of the lemma");
    EACH (i, context->atoms.count)
        if (context->atoms.at[i].part) PUSH(&checker->arena, use.spatial, i);
    assign_part(cut, &use, s);
    record_measures(cut, target, &parts[3]);
    check_outside(cut, &use, s);
    PUSH(&checker->arena, cut->uses, use);
}

static bool is_pure(const struct clause *side) {
    EACH (i, side->atoms.count)
        if (term_is_spatial(side->atoms.at[i])) return false;
    return true;
}

/* Stands for "this right side holds of its part". Sides that say the same get the same one. */
static Term proposition_for(struct cut *cut, const struct application *use,
                            const struct clause *side) {
    struct store *store = cut->checker->store;
    Term *values = NEW(&cut->checker->arena, Term, side->variables.count);
    EACH (i, side->variables.count)
        values[i] = i < side->arity
                        ? use->values[i]
                        : term_variable(store, side->variables.at[i]->sort,
                                        cut->checker->variables.count + i - side->arity);
    Term parts[] = {term_tuple(store, 0, side->literals.at, side->literals.count),
                    term_tuple(store, 0, side->atoms.at, side->atoms.count)};
    Number part = use->spatial.count || !is_pure(side) ? (Number)use->part : -1;
    return term_proposition(
        store, formula_substitute(store, term_tuple(store, part, parts, 2), values)->id);
}

/* Reads (USE SIDE (NAME ...) (LABEL ...)). */
static const struct clause *picked_side(struct cut *cut, Sexp pick,
                                        const struct application **use) {
    Sexp parts = read_list(cut->checker, pick, 4, 4, "(USE SIDE (NAME ...) (LABEL ...))");
    *use =
        &cut->uses.at[read_below(cut->checker, &parts[0], cut->uses.count, "the number of a use")];
    const Clauses *right = &(*use)->lemma->right;
    return &right->at[read_below(cut->checker, &parts[1], right->count,
                                 "the number of a right side")];
}

static void check_case(struct cut *cut, Sexp s) {
    struct context *context = cut->context;
    struct checker *checker = cut->checker;
    if (!sexp_starts(s, "case") || s->count < 2) reject(checker, s, "expected a use or a case");
    struct context_mark mark = context_mark(context);
    bool *replaced = NEW(&checker->arena, bool, cut->uses.count);
    Terms escapes = {0};
    const struct application *use;
    for (uint32_t i = 1; i + 1 < s->count; i++) {
        const struct clause *side = picked_side(cut, &s->items[i], &use);
        PUSH(&checker->arena, escapes,
             formula_not(checker->store, proposition_for(cut, use, side)));
        if (replaced[use->part] && (use->spatial.count || !is_pure(side)))
            reject(checker, &s->items[i], "a part is replaced twice");
        replaced[use->part] = true;
        EACH (j, use->spatial.count) context_kill(context, use->spatial.at[j]);
    }
    PUSH(&checker->arena, cut->cover,
         formula_join(checker->store, OP_OR, escapes.at, escapes.count));
    for (uint32_t i = 1; i + 1 < s->count; i++) {
        const struct clause *side = picked_side(cut, &s->items[i], &use);
        context_add_clause(context, side, use->values, &s->items[i].items[2], &s->items[i].items[3],
                           NULL);
    }
    check_step(context, &s->items[s->count - 1]);
    context_undo(context, mark);
}

/* Most cuts need no more than unit propagation, which spares starting CaDiCaL. */
static bool units_contradict(struct cut *cut) {
    struct store *store = cut->checker->store;
    EACH (i, cut->cover.count) {
        Term clause = cut->cover.at[i];
        bool refuted = true;
        EACH (j, clause->op == OP_OR ? clause->count : clause != store->falsity)
            refuted &= terms_contain(
                &cut->cover, formula_not(store, clause->op == OP_OR ? clause->args[j] : clause));
        if (refuted) return true;
    }
    return false;
}

void check_cut(struct context *context, Sexp step) {
    struct checker *checker = context->checker;
    struct cut cut = {context, .checker = checker};
    uint32_t at = 1;
    for (; at < step->count && sexp_starts(&step->items[at], "use"); at++)
        check_use(&cut, &step->items[at]);
    EACH (i, cut.uses.count) {
        const Clauses *right = &cut.uses.at[i].lemma->right;
        Term *sides = NEW(&checker->arena, Term, right->count);
        EACH (j, right->count) sides[j] = proposition_for(&cut, &cut.uses.at[i], &right->at[j]);
        PUSH(&checker->arena, cut.cover, formula_join(checker->store, OP_OR, sides, right->count));
    }
    for (; at < step->count; at++) check_case(&cut, &step->items[at]);
    if (units_contradict(&cut)) return;
    sat_start(&checker->sat, checker->store);
    EACH (i, cut.cover.count) sat_assert(&checker->sat, cut.cover.at[i]);
    if (sat_solve(&checker->sat)) reject(checker, step, "the cases miss a choice of right sides");
}
