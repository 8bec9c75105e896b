/* outline.c: a proof as indented text. */
#include "core/proof/infix.h"
#include "core/proof/show.h"

static size_t start_line(const struct naming *naming, uint32_t depth) {
    text_line(naming->text, depth);
    return naming->text->length;
}

static void end_line(const struct naming *naming, size_t start) {
    text_escape_from(naming->text, naming->arena, start, false);
}

static void outline_step(struct naming *naming, const struct proof_step *step, uint32_t depth) {
    guard_poll(naming->store->guard);
    size_t start = start_line(naming, depth);
    infix_step(naming, step);
    end_line(naming, start);
    EACH (i, step->uses.count)
        EACH (j, step->uses.at[i].exclusions.count) {
            const struct use *use = &step->uses.at[i];
            const struct exclusion *exclusion = &use->exclusions.at[j];
            start = start_line(naming, depth + 1);
            text_add(naming->text, "unless ");
            infix_term(naming,
                       formula_substitute(naming->store,
                                          use->fold->clause->literals.at[exclusion->literal],
                                          use->fold->values));
            text_char(naming->text, ':');
            end_line(naming, start);
            outline_step(naming, exclusion->proof, depth + 2);
        }
    EACH (i, step->branches.count) {
        uint32_t numbered = naming->numbered;
        start = start_line(naming, depth + 1);
        text_add(naming->text, step->branches.count > 1 ? "case " : "now ");
        infix_branch(naming, step, i);
        text_char(naming->text, ':');
        end_line(naming, start);
        outline_step(naming, step->branches.at[i].proof, depth + 2);
        naming->numbered = numbered;
    }
}

void show_proof_as_text(struct solver *solver, struct text *text) {
    struct arena_mark mark = arena_mark(&solver->memory);
    struct naming naming;
    naming_start(&naming, solver, &solver->memory, text);
    if (!infix_other_method(&naming) && !naming.lemmas.count)
        text_add(text, "The assertions contradict each other on their face.");
    EACH (i, naming.lemmas.count) {
        size_t start = i ? start_line(&naming, 0) : text->length;
        text_add(text, i < solver->lemmas.count ? "goal " : "lemma ");
        text_integer(text, i);
        text_add(text, ": ");
        infix_lemma(&naming, naming.lemmas.at[i]);
        end_line(&naming, start);
        outline_step(&naming, naming.lemmas.at[i]->proof, 1);
    }
    arena_release(&solver->memory, mark);
}
