/* checks.c: check-sat, and the commands that ask about its answer. */
#include "core/commands/session.h"
#include "core/commands/watchdog.h"
#include "core/proof/show.h"
#include "parser/print.h"

/* A core is shrunk by short searches only, and only so many. */
enum { CORE_ROUNDS = 2, MOST_CORE_TRIALS = 200 };

static void start_limits(struct session *session) {
    watchdog_start((struct limits){session->options.timeout.value, session->options.memory.value,
                                   session->settings.interactive, &session->solver.presburger});
}

enum stop session_limited(struct session *session, void (*task)(void *), void *argument) {
    start_limits(session);
    enum stop stop = guard_run(session->guard, task, argument);
    watchdog_stop();
    return stop;
}

static enum verdict check(struct session *session, const Terms *formulas) {
    session->keeps_terms = true;
    start_limits(session);
    enum verdict verdict = solver_check(&session->solver, formulas);
    watchdog_stop();
    return verdict;
}

static void note_formulas(struct session *session, Sexp command) {
    Terms literals = script_assumptions(&session->script, command);
    session->verdict = VERDICT_NONE;
    arena_release(&session->arena, (struct arena_mark){0});
    session->formulas = (Terms){0};
    memset(&session->assumptions, 0, sizeof session->assumptions);
    EACH (i, session->script.assertions.count)
        PUSH(&session->arena, session->formulas, session->script.assertions.at[i].formula);
    EACH (i, literals.count) {
        struct text *text = &session->out;
        sexp_print(text, &command->items[1].items[i]);
        PUSH(&session->arena, session->formulas, literals.at[i]);
        PUSH(&session->arena, session->assumptions,
             COPY(&session->arena, text->bytes, text->length + 1));
        text->length = 0;
    }
}

static void report(struct session *session, const char *answer, uint64_t milliseconds) {
    struct text *text = &session->out;
    text_add(text, "; ");
    text_add(text, answer);
    text_add(text, " after ");
    text_integer(text, (int64_t)milliseconds);
    text_add(text, " ms\n");
    text_flush(text, option_descriptor(&session->options.diagnostic_channel));
}

void command_check(struct session *session, Sexp command) {
    note_formulas(session, command);
    bool reports = session->options.verbosity.value && !session->settings.competition;
    uint64_t started = reports ? watchdog_milliseconds() : 0;
    enum verdict verdict = session->verdict = check(session, &session->formulas);
    const char *answer = verdict == VERDICT_SAT     ? "sat"
                         : verdict == VERDICT_UNSAT ? "unsat"
                                                    : "unknown";
    session->evidence_is_stale = false;
    if (reports) report(session, answer, watchdog_milliseconds() - started);
    text_add(&session->out, answer);
    if (!session->settings.certify || verdict == VERDICT_UNKNOWN) return;
    text_char(&session->out, '\n');
    if (verdict == VERDICT_SAT) solver_print_model(&session->solver, &session->out);
    else show_certificate(&session->solver, &session->out);
}

static void require(struct session *session, Sexp command, enum verdict verdict,
                    const char *option) {
    const struct option_row *row = option ? option_named(option) : NULL;
    if (row && !option_in(&session->options, row)->value)
        guard_reject(session->guard, command->position, "%s needs the option :%s",
                     command->items[0].name->text, option);
    if (session->verdict != verdict)
        guard_reject(session->guard, command->position,
                     "%s needs a last answer of %s, with no change since",
                     command->items[0].name->text, verdict == VERDICT_SAT ? "sat" : "unsat");
}

static bool asks_for(Sexp command, const char *format) {
    return command->count > 1 && sexp_is(&command->items[1], format);
}

void command_get_model(struct session *session, Sexp command) {
    if (command->count > 1 && !asks_for(command, ":dot"))
        guard_reject(session->guard, command->items[1].position, "expected :dot");
    require(session, command, VERDICT_SAT, "produce-models");
    if (command->count > 1) show_model_as_graph(&session->solver, &session->out);
    else solver_print_model(&session->solver, &session->out);
}

void command_get_proof(struct session *session, Sexp command) {
    if (command->count > 1 && !asks_for(command, ":dot") && !asks_for(command, ":text"))
        guard_reject(session->guard, command->items[1].position, "expected :text or :dot");
    require(session, command, VERDICT_UNSAT, NULL);
    if (session->evidence_is_stale && check(session, &session->formulas) != VERDICT_UNSAT)
        guard_reject(session->guard, command->position,
                     "the proof was not found again within the limits");
    session->evidence_is_stale = false;
    (asks_for(command, ":dot") ? show_proof_as_graph
     : command->count > 1      ? show_proof_as_text
                               : show_certificate)(&session->solver, &session->out);
}

void command_get_value(struct session *session, Sexp command) {
    Sexp terms = sexp_list(session->guard, &command->items[1], 1, UINT32_MAX, "a list of terms");
    require(session, command, VERDICT_SAT, "produce-models");
    struct text *out = &session->out;
    struct printer printer = {.text = out, .signature = &session->script.signature};
    start_limits(session);
    EACH (i, command->items[1].count) {
        session->fault = terms[i].position;
        Term value =
            solver_value(&session->solver, elaborate_term(&session->script.elaborator, &terms[i]));
        text_add(out, i ? " (" : "((");
        sexp_print(out, &terms[i]);
        text_char(out, ' ');
        print_term(&printer, value);
        text_char(out, ')');
    }
    text_char(out, ')');
}

/* Drops each named assertion or assumption, from `first` up to `end`, without which there is still
 * a proof. Returns which formulas stay. */
static const bool *shrink(struct session *session, uint32_t first, uint32_t end) {
    const struct script *script = &session->script;
    bool *needed = NEW(&session->arena, bool, session->formulas.count);
    Terms rest = {.at = NEW(&session->arena, Term, session->formulas.count)};
    uint32_t rounds = session->solver.rounds, trials = 0;
    EACH (i, session->formulas.count) needed[i] = true;
    session->solver.rounds = CORE_ROUNDS;
    session->keeps_terms = true;
    start_limits(session);
    for (uint32_t i = first; i < end && trials < MOST_CORE_TRIALS && !guard_signal; i++) {
        if (i < script->assertions.count && !script->assertions.at[i].name) continue;
        trials++;
        rest.count = 0;
        EACH (j, session->formulas.count)
            if (needed[j] && j != i) rest.at[rest.count++] = session->formulas.at[j];
        session->evidence_is_stale = true;
        needed[i] = solver_check(&session->solver, &rest) != VERDICT_UNSAT;
    }
    watchdog_stop();
    session->solver.rounds = rounds;
    return needed;
}

void command_get_core(struct session *session, Sexp command) {
    require(session, command, VERDICT_UNSAT, "produce-unsat-cores");
    const bool *needed = shrink(session, 0, session->script.assertions.count);
    text_char(&session->out, '(');
    EACH (i, session->script.assertions.count) {
        Symbol name = session->script.assertions.at[i].name;
        if (!name || !needed[i]) continue;
        if (session->out.length > 1) text_char(&session->out, ' ');
        print_symbol(&session->out, name->name->text);
    }
    text_char(&session->out, ')');
}

void command_get_assumptions(struct session *session, Sexp command) {
    require(session, command, VERDICT_UNSAT, "produce-unsat-assumptions");
    uint32_t first = session->script.assertions.count;
    const bool *needed = shrink(session, first, session->formulas.count);
    text_char(&session->out, '(');
    EACH (i, session->assumptions.count) {
        if (!needed[first + i]) continue;
        if (session->out.length > 1) text_char(&session->out, ' ');
        text_add(&session->out, session->assumptions.at[i]);
    }
    text_char(&session->out, ')');
}
