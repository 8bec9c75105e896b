/* infix.c: terms and sequents the way they are written on paper. */
#include "core/proof/infix.h"

#include "theories/automata/automata.h"

static void add(const struct naming *naming, const char *string) { text_add(naming->text, string); }

/* The parts of a sum with the given sign, or all of them if it is 0. */
static void infix_sum(const struct naming *naming, Term sum, Number sign) {
    bool first = true;
    EACH (i, linear_width(sum) + 1) {
        struct monomial part = i < linear_width(sum)
                                   ? linear_part(sum, i)
                                   : (struct monomial){NULL, linear_constant(sum)};
        if (!part.coefficient || part.coefficient * sign < 0) continue;
        add(naming, !sign && part.coefficient < 0 ? (first ? "-" : " - ") : first ? "" : " + ");
        if (!part.unknown || number_abs(part.coefficient) != 1)
            number_print(naming->text, &naming->store->signature->numbers, part.coefficient);
        if (part.unknown && number_abs(part.coefficient) != 1) add(naming, " ");
        if (part.unknown) infix_term(naming, part.unknown);
        first = false;
    }
    if (first) add(naming, "0");
}

static void infix_head(const struct naming *naming, Term t) {
    const struct predicate *predicate = t->op == OP_CALL ? t->predicate : NULL;
    if (!predicate) {
        print_symbol(naming->text, t->op == OP_OUTSIDE ? "outside" : t->symbol->name->text);
    } else if (predicate->formula) {
        add(naming, "formula#");
        text_integer(naming->text, naming_formula_number(naming, predicate));
    } else if (predicate->symbol) {
        add(naming, predicate->kind == PREDICATE_COMPLEMENT ? "not " : "");
        print_symbol(naming->text, predicate->symbol->name->text);
    } else {
        add(naming, "is ");
        print_sort(naming->text, predicate->parameters.at[0]->sort);
    }
}

static void infix_relation(const struct naming *naming, Term t) {
    if (is_arithmetic(t)) infix_sum(naming, t->args[0], 1);
    else infix_term(naming, t->args[0]);
    add(naming, t->op == OP_PTO        ? " |-> "
                : t->op == OP_EQUAL    ? " = "
                : t->op == OP_DISTINCT ? " != "
                                       : " >= ");
    if (is_arithmetic(t)) infix_sum(naming, t->args[0], -1);
    else infix_term(naming, t->args[1]);
}

void infix_term(const struct naming *naming, Term t) {
    guard_poll(naming->store->guard);
    if (t->op == OP_VARIABLE) {
        print_term(&naming->printer, t);
    } else if (t->op == OP_NIL || t->op == OP_ANY) {
        add(naming, t->op == OP_NIL ? "nil" : "true");
    } else if (t->op == OP_ABSTRACT) {
        print_sort(naming->text, t->sort);
        add(naming, "_");
        text_integer(naming->text, t->index);
    } else if (sort_is_int(t->sort)) {
        infix_sum(naming, t, 0);
    } else if (is_literal(t) || t->op == OP_PTO) {
        infix_relation(naming, t);
    } else {
        infix_head(naming, t);
        EACH (i, t->count) {
            add(naming, i ? ", " : "(");
            infix_term(naming, t->args[i]);
        }
        add(naming, t->count ? ")" : "");
    }
}

void infix_clause(const struct naming *naming, const struct clause *clause, const Term *values) {
    const char *separator = "";
    bool spatial = false;
    EACH (pass, 3)
        EACH (i, pass ? clause->atoms.count : clause->literals.count) {
            Term item = pass ? clause->atoms.at[i] : clause->literals.at[i];
            if (term_is_spatial(item) != (pass == 2)) continue;
            add(naming, separator);
            infix_term(naming, values ? formula_substitute(naming->store, item, values) : item);
            spatial = pass == 2;
            separator = spatial ? " * " : " & ";
        }
    if (spatial) return;
    bool has_heap = term_is_spatial(naming->solver->query.formula);
    add(naming, has_heap ? separator : "");
    add(naming, has_heap ? "emp" : *separator ? "" : "true");
}

void infix_lemma(struct naming *naming, const struct lemma *lemma) {
    const Clauses *right = &lemma->sequent.right;
    naming_enter(naming, &lemma->sequent.left.variables, lemma);
    infix_clause(naming, &lemma->sequent.left, NULL);
    add(naming, right->count ? " |- " : " |- false");
    EACH (i, right->count) {
        const struct clause *side = &right->at[i];
        const Term *values = naming_add_side(naming, side);
        add(naming, i ? "  or  " : "");
        for (uint32_t v = side->arity; v < side->variables.count; v++) {
            add(naming, v == side->arity ? "exists " : " ");
            infix_term(naming, values[v]);
        }
        add(naming, side->arity < side->variables.count ? ". " : "");
        infix_clause(naming, side, NULL);
    }
}

static uint32_t count_unfoldings(const struct fold *fold) {
    uint32_t count = 0;
    EACH (i, fold->clause->atoms.count)
        if (fold->supplies[i].kind == FROM_FOLD)
            count += 1 + count_unfoldings(fold->supplies[i].fold);
    return count;
}

static void infix_uses(struct naming *naming, const struct proof_step *step) {
    EACH (i, step->uses.count) {
        const struct use *use = &step->uses.at[i];
        add(naming, i ? ", and lemma " : "by lemma ");
        text_integer(naming->text, naming_use(naming, use));
        add(naming, " on ");
        infix_clause(naming, &(struct clause){.atoms = use->fold->clause->atoms},
                     use->fold->values);
    }
}

void infix_step(struct naming *naming, const struct proof_step *step) {
    static const char *const words[] = {
        [RULE_ABSURD] = "contradiction", [RULE_AXIOM] = "AX",      [RULE_UNFOLD] = "LU on ",
        [RULE_CASES] = "cases",          [RULE_CHOOSE] = "choose", [RULE_CUT] = ""};
    add(naming, step->rule == RULE_AXIOM && count_unfoldings(step->derivation.fold) ? "RU, " : "");
    add(naming, words[step->rule]);
    if (step->rule == RULE_UNFOLD) infix_term(naming, naming->atoms.at[step->index]);
    infix_uses(naming, step);
    EACH (i, step->variables.count) {
        naming_bind(naming, step->variables.at[i]->index, step->variables.at[i]);
        add(naming, " ");
        infix_term(naming, step->variables.at[i]);
    }
}

void infix_branch(struct naming *naming, const struct proof_step *step, uint32_t index) {
    const struct branch *branch = &step->branches.at[index];
    EACH (i, step->facts.count) {
        add(naming, i ? " & " : "");
        infix_term(naming,
                   index ? literal_negate(naming->store, step->facts.at[i]) : step->facts.at[i]);
    }
    EACH (i, branch->additions.count) {
        const struct addition *addition = &branch->additions.at[i];
        add(naming, i ? ", " : "");
        infix_clause(naming, addition->clause,
                     naming_add(naming, addition, naming_arguments(naming, step, addition)));
    }
    add(naming, step->facts.count || branch->additions.count ? "" : "true");
}

bool infix_other_method(const struct naming *naming) {
    const struct boolean *boolean = naming->solver->boolean;
    const struct inclusion *inclusion = naming->solver->inclusion;
    if (boolean && boolean->by_shape) {
        add(naming, "One assertion implies what the others deny, connective by connective.");
    } else if (boolean) {
        add(naming, "Propositionally contradictory, given theory conflicts: ");
        text_integer(naming->text, boolean->conflicts.count);
        add(naming, ", instances of sep and wand: ");
        text_integer(naming->text, boolean->instances.count);
    } else if (inclusion) {
        add(naming, "An inclusion of tree automata, by an invariant over sets of states: ");
        text_integer(naming->text, inclusion->sets.count);
    }
    return boolean || inclusion;
}

void text_escape_from(struct text *text, struct arena *arena, size_t start, bool as_label) {
    static const char hex[] = "0123456789ABCDEF";
    if (start == text->length) return;
    const char *raw = arena_copy(arena, text->bytes + start, text->length - start + 1);
    text->length = start;
    for (size_t length; *raw; raw += length ? length : 1) {
        unsigned char first = (unsigned char)*raw;
        length = first < ' ' || first == 0x7F ? 0 : utf8_length(raw);
        if (as_label && (!length || first == '"' || first == '\\')) text_char(text, '\\');
        if (!length) text_bytes(text, (char[]){'\\', 'x', hex[first >> 4], hex[first & 15]}, 4);
        else if (as_label && first == '&') text_add(text, "&amp;");
        else text_bytes(text, raw, length);
    }
}
