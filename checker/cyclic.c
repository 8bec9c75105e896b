/* cyclic.c: a cyclic proof: its summaries, its lemmas, its roots and its cycles. */
#include "checker/context.h"

static const struct context_mark nothing = {{0, 0}, 0, 0, 0};

static void read_summary(struct context *context, Sexp s) {
    struct checker *checker = context->checker;
    Sexp parts = read_list(checker, s, 4, 5,
                           "(summary PREDICATE (VARIABLE ...) (allocates VARIABLE ...) SIDE)");
    const struct predicate *predicate = read_predicate(checker, &parts[1]);
    struct stated_summary summary = {.empty = s->count == 4};
    if (table_get(&context->summaries, predicate->id))
        reject(checker, s, "this predicate has a summary already");
    read_list(checker, &parts[2], predicate->arity, predicate->arity,
              "a variable for each parameter");
    bind_sorted(checker, &parts[2]);
    EACH (i, predicate->arity)
        if (checker->variables.at[i]->sort != predicate->parameters.at[i]->sort)
            reject(checker, &parts[2], "a parameter has the wrong sort");
    if (!(summary.empty ? sexp_is(&parts[3], "false") : sexp_starts(&parts[3], "allocates")))
        reject(checker, &parts[3], "expected false or allocates");
    for (uint32_t i = 1; i < parts[3].count; i++) {
        Sexp name = &parts[3].items[i];
        Term parameter = sexp_name(&checker->guard, name, "a parameter")->local;
        if (!parameter || !parameter->sort->data)
            reject(checker, name, "expected a parameter that is a location");
        PUSH(&checker->arena, summary.allocated, checker->variables.at[parameter->index]);
    }
    if (!summary.empty) summary.facts = read_side(checker, &parts[4]);
    if (summary.facts.atoms.count) reject(checker, &parts[4], "a summary has no atoms");
    table_put(&checker->arena, &context->summaries, predicate->id,
              COPY(&checker->arena, &summary, 1));
}

static bool implies_summary(struct context *context, const struct stated_summary *summary) {
    struct checker *checker = context->checker;
    if (facts_contradict(checker, &context->facts)) return true;
    EACH (i, summary->allocated.count)
        if (!context_allocates_elsewhere(context, summary->allocated.at[i], 1)) return false;
    const struct clause *facts = &summary->facts;
    uint32_t first_open = checker->variables.count;
    Term *values = NEW(&checker->arena, Term, facts->variables.count);
    for (uint32_t i = facts->arity; i < facts->variables.count; i++)
        values[i] = bind_variable(checker, NULL, facts->variables.at[i]->sort);
    Terms demands = {0};
    EACH (i, facts->literals.count)
        PUSH(&checker->arena, demands,
             formula_substitute(checker->store, facts->literals.at[i], values));
    return !summary->empty && facts_entail(checker, &context->facts, &demands, first_open);
}

/* By induction on derivations: each rule gives the summary if the atoms in it have theirs. */
static void check_summary(struct context *context, Sexp s) {
    struct checker *checker = context->checker;
    const struct predicate *predicate = read_predicate(checker, &s->items[1]);
    EACH (rule, predicate->rules.count) {
        bind_sorted(checker, &s->items[2]);
        const Term *parameters = COPY(&checker->arena, checker->variables.at, predicate->arity);
        context_add_clause(context, &predicate->rules.at[rule], parameters, NULL, NULL, NULL);
        if (!implies_summary(context, table_get(&context->summaries, predicate->id)))
            reject(checker, s, "the summary is not inductive");
        context_undo(context, nothing);
    }
}

static Term read_fact(struct checker *checker, Sexp s) {
    if (!sexp_starts(s, "outside")) return read_literal(checker, s);
    Sexp address = &read_list(checker, s, 2, 2, "(outside TERM)")[1];
    Sort sort = elaborate_term(&checker->script.elaborator, address)->sort;
    if (!sort->data) reject(checker, address, "expected a location");
    return term_unary(checker->store, OP_OUTSIDE, read_term(checker, address, sort));
}

static void read_lemma(struct context *context, Sexp s) {
    struct checker *checker = context->checker;
    Sexp parts =
        read_list(checker, s, 7, 7, "(lemma NUMBER (VARIABLE ...) FACTS ATOMS ENTAIL STEP)");
    if (sexp_index(&checker->guard, &parts[1], "a number") != context->lemmas.count)
        reject(checker, &parts[1], "lemmas are numbered in order, from 0");
    if (!sexp_starts(&parts[3], "facts") || !sexp_starts(&parts[4], "atoms") ||
        !sexp_starts(&parts[5], "entail"))
        reject(checker, s, "expected facts, atoms and entail");
    bind_sorted(checker, &parts[2]);
    struct sequent sequent = {.left.arity = checker->variables.count};
    EACH (i, checker->variables.count)
        PUSH(&checker->arena, sequent.left.variables, checker->variables.at[i]);
    EACH (i, parts[3].count - 1)
        PUSH(&checker->arena, sequent.left.literals, read_fact(checker, &parts[3].items[i + 1]));
    EACH (i, parts[4].count - 1)
        PUSH(&checker->arena, sequent.left.atoms,
             read_atom(checker, &read_list(checker, &parts[4].items[i + 1], 2, 2,
                                           "a label and an atom")[1]));
    EACH (i, parts[5].count - 1)
        PUSH(&checker->arena, sequent.right, read_side(checker, &parts[5].items[i + 1]));
    PUSH(&checker->arena, context->lemmas, (struct stated_lemma){sequent, s});
}

static void check_lemma(struct context *context) {
    struct checker *checker = context->checker;
    const struct stated_lemma *lemma = &context->lemmas.at[context->current];
    const struct clause *left = &lemma->sequent.left;
    Sexp parts = lemma->text->items;
    bind_sorted(checker, &parts[2]);
    EACH (i, left->literals.count) context_assume(context, left->literals.at[i]);
    EACH (i, left->atoms.count) {
        context_add_atom(context, left->atoms.at[i],
                         sexp_name(&checker->guard, parts[4].items[i + 1].items, "a label"), NULL);
        context->atoms.at[i].origin = i + 1;
    }
    check_step(context, &parts[6]);
    context_undo(context, nothing);
}

static bool same_terms(const Terms *a, const Terms *b) {
    return a->count == b->count && (!a->count || !memcmp(a->at, b->at, a->count * sizeof *a->at));
}

static bool same_clause(const struct clause *a, const struct clause *b) {
    bool same = a->arity == b->arity && a->variables.count == b->variables.count;
    EACH (i, same ? a->variables.count : 0)
        same = a->variables.at[i]->sort == b->variables.at[i]->sort;
    return same && same_terms(&a->literals, &b->literals) && same_terms(&a->atoms, &b->atoms);
}

static void check_roots(struct context *context, Sexp first) {
    struct checker *checker = context->checker;
    if (context->lemmas.count < checker->roots.all.count)
        reject(checker, first, "a sequent of the problem is not proved");
    EACH (i, checker->roots.all.count) {
        const struct sequent *own = &checker->roots.all.at[i].sequent,
                             *stated = &context->lemmas.at[i].sequent;
        bool same =
            same_clause(&own->left, &stated->left) && own->right.count == stated->right.count;
        EACH (j, same ? own->right.count : 0)
            same = same_clause(&own->right.at[j], &stated->right.at[j]);
        if (!same)
            reject(checker, context->lemmas.at[i].text, "this is not the sequent of the problem");
    }
}

void check_cyclic(struct checker *checker, Sexp proof, uint32_t first) {
    struct context context = {.checker = checker};
    uint32_t kept = 0;
    if (first < proof->count && sexp_starts(&proof->items[first], "keep"))
        kept = sexp_index(&checker->guard,
                          &read_list(checker, &proof->items[first++], 2, 2, "(keep NUMBER)")[1],
                          "a number");
    checker->roots = roots_of(&checker->system, &checker->arena, &checker->query, kept);
    for (uint32_t i = first; i < proof->count; i++) {
        Sexp item = &proof->items[i];
        checker->step = sexp_starts(item, "summary") ? "summary" : "lemma";
        if (sexp_starts(item, "summary")) read_summary(&context, item);
        else if (sexp_starts(item,
                             context.lemmas.count < checker->roots.all.count ? "root" : "lemma"))
            read_lemma(&context, item);
        else
            reject(checker, item,
                   "expected a summary, then a root for each sequent of the problem, then lemmas");
        context_undo(&context, nothing);
    }
    checker->step = "root";
    check_roots(&context, proof);
    checker->step = "summary";
    for (uint32_t i = first; i < proof->count; i++)
        if (sexp_starts(&proof->items[i], "summary")) check_summary(&context, &proof->items[i]);
    checker->step = "lemma";
    for (; context.current < context.lemmas.count; context.current++) check_lemma(&context);
    uint32_t culprit;
    if (!size_change_terminates(&checker->stack, &context.edges, context.lemmas.count, &culprit))
        reject(checker, context.lemmas.at[culprit].text,
               "a cycle through this lemma makes no progress");
}
