/* certificate.c: printing a proof for descent-check. */
#include "core/proof/naming.h"
#include "core/proof/show.h"
#include "theories/automata/automata.h"

enum { FORMAT_VERSION = 1 };

static void add(const struct naming *naming, const char *string) { text_add(naming->text, string); }

static void add_numbered(const struct naming *naming, const char *before, uint32_t number) {
    add(naming, before);
    text_integer(naming->text, number);
}

static void print_predicate(const struct naming *naming, const struct predicate *predicate) {
    if (predicate->formula) {
        add_numbered(naming, "(formula ", naming_formula_number(naming, predicate));
    } else if (predicate->kind == PREDICATE_UNIVERSAL) {
        add(naming, "(is ");
        print_sort(naming->text, predicate->parameters.at[0]->sort);
    } else {
        bool plain =
            predicate->kind == PREDICATE_DEFINED && predicate->symbol->name->id != WORD_PTO;
        add(naming, plain ? "" : predicate->kind == PREDICATE_DEFINED ? "(defined " : "(not ");
        print_symbol(naming->text, predicate->symbol->name->text);
        if (plain) return;
    }
    add(naming, ")");
}

static void print_item(const struct naming *naming, Term item) {
    if (item->op != OP_CALL && item->op != OP_OUTSIDE) {
        print_term(&naming->printer, item->op == OP_ANY ? naming->store->truth : item);
        return;
    }
    add(naming, item->op == OP_CALL ? "(" : "(outside");
    if (item->op == OP_CALL) print_predicate(naming, item->predicate);
    EACH (i, item->count) {
        add(naming, " ");
        print_term(&naming->printer, item->args[i]);
    }
    add(naming, ")");
}

static void print_items(const struct naming *naming, const char *opening, const Term *items,
                        uint32_t count) {
    add(naming, opening);
    EACH (i, count) {
        if (i || strcmp(opening, " (") != 0) add(naming, " ");
        print_item(naming, items[i]);
    }
    add(naming, ")");
}

static void print_sorted(const struct naming *naming, const Term *variables, uint32_t count) {
    add(naming, " (");
    EACH (i, count) {
        add(naming, i ? " (" : "(");
        print_term(&naming->printer, variables[i]);
        add(naming, " ");
        print_sort(naming->text, variables[i]->sort);
        add(naming, ")");
    }
    add(naming, ")");
}

static void print_new_variables(struct naming *naming, const Terms *variables) {
    EACH (i, variables->count) naming_bind(naming, variables->at[i]->index, variables->at[i]);
    print_sorted(naming, variables->at, variables->count);
}

/* The values of the clause's variables from `first` on, and where its atoms come from. */
static void print_fold(const struct naming *naming, const struct fold *fold, uint32_t first) {
    guard_poll(naming->store->guard);
    print_items(naming, " (", fold->values + first, fold->clause->variables.count - first);
    add(naming, " (");
    EACH (i, fold->clause->atoms.count) {
        struct supply supply = fold->supplies[i];
        add(naming, i ? " " : "");
        if (supply.kind == FROM_TRIVIAL) add(naming, "true");
        else add_numbered(naming, supply.kind == FROM_ATOM ? "h" : "(unfold-right ", supply.index);
        if (supply.kind != FROM_FOLD) continue;
        print_fold(naming, supply.fold, supply.fold->clause->arity);
        add(naming, ")");
    }
    add(naming, ")");
}

static void print_step(struct naming *naming, const struct proof_step *step, uint32_t depth);

static void print_branch(struct naming *naming, const struct proof_step *step,
                         const struct branch *branch, uint32_t depth) {
    uint32_t numbered = naming->numbered;
    text_line(naming->text, depth);
    add(naming, "(case");
    EACH (i, branch->additions.count) {
        const struct addition *addition = &branch->additions.at[i];
        const struct clause *clause = addition->clause;
        const Term *values = naming_add(naming, addition, naming_arguments(naming, step, addition));
        if (step->rule == RULE_CUT) {
            add_numbered(naming, " (", addition->use);
            add_numbered(naming, " ", addition->index);
        }
        print_items(naming, " (", values + clause->arity, clause->variables.count - clause->arity);
        add(naming, " (");
        EACH (j, clause->atoms.count)
            add_numbered(naming, j ? " h" : "h", addition->first_atom + j);
        add(naming, step->rule == RULE_CUT ? "))" : ")");
    }
    print_step(naming, branch->proof, depth + 1);
    add(naming, ")");
    naming->numbered = numbered;
}

static void print_use(struct naming *naming, const struct use *use, uint32_t depth) {
    text_line(naming->text, depth);
    add_numbered(naming, "(use ", naming_use(naming, use));
    print_fold(naming, use->fold, 0);
    EACH (i, use->exclusions.count) {
        text_line(naming->text, depth + 1);
        add_numbered(naming, "(outside ", use->exclusions.at[i].literal);
        print_step(naming, use->exclusions.at[i].proof, depth + 2);
        add(naming, ")");
    }
    add(naming, ")");
}

static void print_step(struct naming *naming, const struct proof_step *step, uint32_t depth) {
    guard_poll(naming->store->guard);
    if (step->rule == RULE_ABSURD) {
        add(naming, " absurd");
        return;
    }
    text_line(naming->text, depth);
    switch (step->rule) {
    case RULE_AXIOM:
        add_numbered(naming, "(axiom ", step->index);
        print_new_variables(naming, &step->derivation.open);
        print_fold(naming, step->derivation.fold, step->derivation.fold->clause->arity);
        break;
    case RULE_UNFOLD: add_numbered(naming, "(unfold-left h", step->index); break;
    case RULE_CASES:
        add(naming, "(cases ");
        print_item(naming, step->facts.at[0]);
        break;
    case RULE_CHOOSE:
        add(naming, "(choose");
        print_new_variables(naming, &step->variables);
        print_items(naming, " (", step->facts.at, step->facts.count);
        break;
    default: add(naming, "(cut");
    }
    EACH (i, step->uses.count) print_use(naming, &step->uses.at[i], depth + 1);
    EACH (i, step->branches.count) {
        if (step->rule == RULE_UNFOLD || step->rule == RULE_CUT)
            print_branch(naming, step, &step->branches.at[i], depth + 1);
        else print_step(naming, step->branches.at[i].proof, depth + 1);
    }
    add(naming, ")");
}

static void print_side(struct naming *naming, const struct clause *side) {
    const Term *values = naming_add_side(naming, side);
    add(naming, "(exists");
    print_sorted(naming, values + side->arity, side->variables.count - side->arity);
    print_items(naming, " (", side->literals.at, side->literals.count);
    print_items(naming, " (", side->atoms.at, side->atoms.count);
    add(naming, ")");
}

static void print_lemma(struct naming *naming, uint32_t number) {
    const struct lemma *lemma = naming->lemmas.at[number];
    const struct clause *left = &lemma->sequent.left;
    naming_enter(naming, &left->variables, lemma);
    text_line(naming->text, 1);
    add_numbered(naming, number < naming->solver->lemmas.count ? "(root " : "(lemma ", number);
    print_sorted(naming, left->variables.at, left->variables.count);
    text_line(naming->text, 2);
    print_items(naming, "(facts", left->literals.at, left->literals.count);
    add(naming, " (atoms");
    EACH (i, left->atoms.count) {
        add_numbered(naming, " (h", i);
        add(naming, " ");
        print_item(naming, left->atoms.at[i]);
        add(naming, ")");
    }
    add(naming, ")");
    text_line(naming->text, 2);
    add(naming, "(entail");
    EACH (i, lemma->sequent.right.count) {
        if (lemma->sequent.right.count > 1) text_line(naming->text, 3);
        else add(naming, " ");
        print_side(naming, &lemma->sequent.right.at[i]);
    }
    add(naming, ")");
    print_step(naming, lemma->proof, 2);
    add(naming, ")");
}

static void print_summary(struct naming *naming, const struct predicate *predicate) {
    const struct summary *summary =
        &traits_of(&naming->solver->knowledge.theory, predicate)->summary;
    if (!summary->empty && !summary->allocated && !summary->facts.literals.count) return;
    naming_enter(naming, &predicate->parameters, NULL);
    text_line(naming->text, 1);
    add(naming, "(summary ");
    print_predicate(naming, predicate);
    print_sorted(naming, predicate->parameters.at, predicate->arity);
    if (summary->empty) {
        add(naming, " false)");
        return;
    }
    Terms allocated = {0};
    EACH (i, predicate->arity)
        if (positions_have(summary->allocated, i))
            PUSH(naming->arena, allocated, predicate->parameters.at[i]);
    print_items(naming, " (allocates", allocated.at, allocated.count);
    add(naming, " ");
    print_side(naming, &summary->facts);
    add(naming, ")");
}

static void print_instance(struct naming *naming, const struct reduction *reduction,
                           const struct instance *instance) {
    text_line(naming->text, 2);
    add_numbered(naming, instance->owners ? "(split " : "(extend ", instance->proxy);
    if (instance->owners) {
        EACH (i, reduction->proxies.at[instance->proxy].heap.bits->count)
            add_numbered(naming, " ", instance->owners[i]);
    } else {
        add_numbered(naming, " ", instance->anonymous);
        EACH (i, reduction->addresses.count) {
            if (!instance->contents[i]) continue;
            add_numbered(naming, " (", i);
            print_items(naming, "", &instance->contents[i], 1);
        }
    }
    add(naming, ")");
}

static void print_boolean(struct naming *naming, const struct boolean *boolean) {
    text_line(naming->text, 1);
    if (boolean->by_shape) {
        add_numbered(naming, "(by-shape ", boolean->premise);
        add(naming, ")");
        return;
    }
    Terms variables = boolean->reduction.variables;
    variables.at = COPY(naming->arena, variables.at, variables.count);
    const Terms *globals = &naming->solver->query.globals;
    EACH (i, globals->count) variables.at[globals->at[i]->index] = globals->at[i];
    naming_enter(naming, &variables, NULL);
    add(naming, "(boolean");
    print_sorted(naming, variables.at, variables.count);
    EACH (i, boolean->instances.count)
        print_instance(naming, &boolean->reduction, &boolean->instances.at[i]);
    EACH (i, boolean->conflicts.count) {
        text_line(naming->text, 2);
        print_items(naming, "(conflict", boolean->conflicts.at[i].at,
                    boolean->conflicts.at[i].count);
    }
    add(naming, ")");
}

static void print_inclusion(struct naming *naming, const struct inclusion *inclusion) {
    text_line(naming->text, 1);
    add(naming, "(upward");
    EACH (i, inclusion->sets.count) {
        const Predicates *set = &inclusion->sets.at[i];
        text_line(naming->text, 2);
        add(naming, "(all");
        EACH (j, set->count) {
            add(naming, " ");
            print_predicate(naming, set->at[j]);
        }
        add(naming, ")");
    }
    EACH (i, inclusion->claims.count) {
        const struct claim *claim = &inclusion->claims.at[i];
        text_line(naming->text, 2);
        add(naming, "(implies ");
        print_predicate(naming, claim->predicate);
        EACH (j, claim->count) add_numbered(naming, " ", claim->sets[j]);
        add(naming, ")");
    }
    add(naming, ")");
}

void show_certificate(struct solver *solver, struct text *text) {
    struct arena_mark mark = arena_mark(&solver->memory);
    struct naming naming;
    naming_start(&naming, solver, &solver->memory, text);
    add_numbered(&naming, "(proof (version ", FORMAT_VERSION);
    add(&naming, solver->knowledge.system.as_written ? ") as-written" : ")");
    if (solver->boolean) {
        print_boolean(&naming, solver->boolean);
    } else if (solver->inclusion) {
        print_inclusion(&naming, solver->inclusion);
    } else {
        if (solver->kept) {
            add_numbered(&naming, " (keep ", solver->kept);
            add(&naming, ")");
        }
        EACH (i, solver->roots.predicates.count)
            print_summary(&naming, solver->roots.predicates.at[i]);
        EACH (i, naming.lemmas.count) print_lemma(&naming, i);
    }
    add(&naming, ")");
    arena_release(&solver->memory, mark);
}
