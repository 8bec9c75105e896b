/* steps.c: the rules that involve no other lemma. */
#include "checker/context.h"

/* (AX), with the (RU) steps that lead to it. */
static void axiom(struct context *context, Sexp step) {
    struct checker *checker = context->checker;
    Sexp parts =
        read_list(checker, step, 5, 5, "(axiom SIDE (VARIABLE ...) (TERM ...) (SOURCE ...))");
    const Clauses *right = &context->lemmas.at[context->current].sequent.right;
    const struct clause *side =
        &right->at[read_below(checker, &parts[1], right->count, "the number of a right side")];
    uint32_t first_open = checker->variables.count;
    bind_sorted(checker, &parts[2]);
    Term *values = NEW(&checker->arena, Term, side->variables.count);
    EACH (i, side->arity) values[i] = checker->variables.at[i];
    struct obligations obligations = {.part = 1};
    derive(context, side, values, side->arity, &parts[3], &parts[4], &obligations);
    EACH (i, context->atoms.count) {
        struct held_atom *atom = &context->atoms.at[i];
        if (!atom->died && !atom->part && term_is_spatial(atom->term) && !obligations.absorbs)
            reject(checker, step, "a part of the heap is left over");
        atom->part = 0;
    }
    if (!facts_entail(checker, &context->facts, &obligations.demands, first_open))
        reject(checker, step, "the facts do not entail what the right side needs");
}

/* (LU). The derivation of the atom ends with one of its rules, and its premises are lower. */
static void unfold_left(struct context *context, Sexp step) {
    struct checker *checker = context->checker;
    Sexp parts = read_list(checker, step, 2, UINT32_MAX, "(unfold-left LABEL CASE ...)");
    uint32_t index = context_find(context, &parts[1]);
    struct held_atom parent = context->atoms.at[index];
    if (parent.term->op != OP_CALL) reject(checker, &parts[1], "only a predicate can be unfolded");
    const struct predicate *predicate = parent.term->predicate;
    if (step->count - 2 != predicate->rules.count)
        reject(checker, step, "there must be one case for each rule");
    if (predicate->kind == PREDICATE_OPAQUE) parent.origin = 0;
    EACH (rule, predicate->rules.count) {
        Sexp branch =
            read_list(checker, &parts[rule + 2], 4, 4, "(case (NAME ...) (LABEL ...) STEP)");
        if (!sexp_is(&branch[0], "case")) reject(checker, &branch[0], "expected case");
        struct context_mark mark = context_mark(context);
        if (predicate->spatial) context_kill(context, index);
        context_add_clause(context, &predicate->rules.at[rule], parent.term->args, &branch[1],
                           &branch[2], &parent);
        check_step(context, &branch[3]);
        context_undo(context, mark);
    }
}

static void cases(struct context *context, Sexp step) {
    Sexp parts = read_list(context->checker, step, 4, 4, "(cases LITERAL STEP STEP)");
    Term literal = read_literal(context->checker, &parts[1]);
    EACH (negated, 2) {
        struct context_mark mark = context_mark(context);
        context_assume(context,
                       negated ? literal_negate(context->checker->store, literal) : literal);
        check_step(context, &parts[2 + negated]);
        context_undo(context, mark);
    }
}

static void choose(struct context *context, Sexp step) {
    struct checker *checker = context->checker;
    Sexp parts = read_list(checker, step, 4, 4, "(choose (VARIABLE ...) (LITERAL ...) STEP)");
    Sexp literals = read_list(checker, &parts[2], 0, UINT32_MAX, "a list of literals");
    uint32_t first_open = checker->variables.count;
    bind_sorted(checker, &parts[1]);
    Terms facts = {0};
    EACH (i, parts[2].count) PUSH(&checker->arena, facts, read_literal(checker, &literals[i]));
    if (!facts_entail(checker, &context->facts, &facts, first_open))
        reject(checker, step, "such values need not exist");
    EACH (i, facts.count) context_assume(context, facts.at[i]);
    check_step(context, &parts[3]);
}

void check_step(struct context *context, Sexp step) {
    static const struct {
        const char *name;
        void (*check)(struct context *context, Sexp step);
    } rules[] = {{"axiom", axiom},
                 {"unfold-left", unfold_left},
                 {"cases", cases},
                 {"choose", choose},
                 {"cut", check_cut}};
    struct checker *checker = context->checker;
    const char *outer = checker->step;
    guard_poll(&checker->guard);
    struct context_mark mark = context_mark(context);
    uint32_t at = 0;
    while (at < LENGTH(rules) && !sexp_starts(step, rules[at].name)) at++;
    checker->step = at < LENGTH(rules)        ? rules[at].name
                    : sexp_is(step, "absurd") ? "absurd"
                                              : outer;
    if (at < LENGTH(rules)) rules[at].check(context, step);
    else if (!sexp_is(step, "absurd")) reject(checker, step, "there is no such rule");
    else if (!facts_contradict(checker, &context->facts))
        reject(checker, step, "the left side is not contradictory");
    context_undo(context, mark);
    checker->step = outer;
}
