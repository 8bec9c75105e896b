/* derive.c: following a derivation of a clause from the atoms of the context (the paper's RU). */
#include "checker/context.h"

static void match_atom(struct context *context, Term wanted, Sexp label,
                       struct obligations *obligations) {
    struct checker *checker = context->checker;
    struct held_atom *atom = &context->atoms.at[context_find(context, label)];
    Term held = atom->term;
    if (held->op != wanted->op || held->payload != wanted->payload ||
        (held->op == OP_PTO && held->args[0]->sort != wanted->args[0]->sort))
        reject(checker, label, "this atom is of another kind than the one it should give");
    if (term_is_spatial(held)) {
        if (atom->part == obligations->part) reject(checker, label, "this atom is used twice");
        atom->part = obligations->part;
    }
    EACH (i, held->count)
        PUSH(&checker->arena, obligations->demands,
             literal_compare(checker->store, OP_EQUAL, held->args[i], wanted->args[i]));
}

static void unfold_right(struct context *context, Term wanted, Sexp s,
                         struct obligations *obligations) {
    struct checker *checker = context->checker;
    Sexp parts = read_list(checker, s, 4, 4, "(unfold-right RULE (TERM ...) (SOURCE ...))");
    if (!sexp_is(&parts[0], "unfold-right")) reject(checker, s, "expected unfold-right");
    if (wanted->op != OP_CALL || wanted->predicate->kind == PREDICATE_OPAQUE)
        reject(checker, s, "this atom has no rules that give it");
    const Clauses *rules = &wanted->predicate->rules;
    const struct clause *rule =
        &rules->at[read_below(checker, &parts[1], rules->count, "the number of a rule")];
    Term *values = NEW(&checker->arena, Term, rule->variables.count);
    EACH (i, rule->arity) values[i] = wanted->args[i];
    derive(context, rule, values, rule->arity, &parts[2], &parts[3], obligations);
}

void derive(struct context *context, const struct clause *clause, Term *values, uint32_t first,
            Sexp terms, Sexp sources, struct obligations *obligations) {
    struct checker *checker = context->checker;
    uint32_t count = clause->variables.count - first;
    guard_poll(&checker->guard);
    read_list(checker, terms, count, count, "a term for each variable");
    read_list(checker, sources, clause->atoms.count, clause->atoms.count, "a source for each atom");
    EACH (i, count)
        values[first + i] =
            read_term(checker, &terms->items[i], clause->variables.at[first + i]->sort);
    EACH (i, clause->literals.count) {
        Term literal = formula_substitute(checker->store, clause->literals.at[i], values);
        if (literal->op != OP_OUTSIDE) PUSH(&checker->arena, obligations->demands, literal);
    }
    EACH (i, clause->atoms.count) {
        Term wanted = formula_substitute(checker->store, clause->atoms.at[i], values);
        Sexp source = &sources->items[i];
        if (sexp_is_list(source)) unfold_right(context, wanted, source, obligations);
        else if (sexp_word(source) != WORD_TRUE) match_atom(context, wanted, source, obligations);
        else if (wanted->op == OP_ANY) obligations->absorbs = true;
        else if (wanted->op != OP_CALL || wanted->predicate->kind != PREDICATE_UNIVERSAL)
            reject(checker, source, "this atom does not hold of everything");
    }
}
