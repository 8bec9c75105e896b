/* information.c: get-info and help. */
#include "base/version.h"
#include "core/commands/session.h"
#include "core/paper/restrictions.h"

static void reason_unknown(struct session *session, Sexp command) {
    const struct solver *solver = &session->solver;
    struct text *out = &session->out;
    if (session->verdict != VERDICT_UNKNOWN)
        guard_reject(session->guard, command->position, "the last answer was not unknown");
    if (solver->stop != STOP_UNSUPPORTED && solver->stop != STOP_INTERRUPT) {
        text_add(out, solver->stop == STOP_TIME     ? "timeout"
                      : solver->stop == STOP_MEMORY ? "memout"
                                                    : "incomplete");
        return;
    }
    text_add(out, "(incomplete \"");
    text_message(out, solver->stop == STOP_INTERRUPT ? "interrupted" : solver->reason);
    text_add(out, "\")");
}

static void all_statistics(struct session *session) {
    const struct statistics *statistics = &session->solver.statistics;
    const struct {
        const char *key;
        uint64_t value;
    } rows[] = {{"(:queries ", statistics->queries},
                {" :search-steps ", statistics->work},
                {" :lemmas-tried ", statistics->lemmas},
                {" :terms ", session->script.store.terms.count}};
    EACH (i, LENGTH(rows)) {
        text_add(&session->out, rows[i].key);
        text_integer(&session->out, (int64_t)rows[i].value);
    }
    text_char(&session->out, ')');
}

static void restrictions(struct session *session, Sexp command) {
    struct restrictions_job job = {&session->script.signature, &session->solver.presburger,
                                   .text = &session->out};
    enum stop stop = session_limited(session, restrictions_report, &job);
    restrictions_free(&job);
    if (stop != STOP_NONE)
        guard_reject(session->guard, command->position,
                     "the check of the restrictions reached a limit");
}

void command_get_info(struct session *session, Sexp command) {
    static const char *const fixed[][2] = {{":name", "\"descent\""},
                                           {":version", "\"" DESCENT_VERSION "\""},
                                           {":authors", "\"the descent maintainers\""},
                                           {":error-behavior", "continued-execution"}};
    Sexp key = &command->items[1];
    struct text *out = &session->out;
    if (key->kind != TOKEN_KEYWORD)
        guard_reject(session->guard, key->position, "expected a keyword");
    if (sexp_is(key, ":all-statistics")) {
        all_statistics(session);
        return;
    }
    text_char(out, '(');
    text_add(out, key->name->text);
    text_char(out, ' ');
    size_t opening = out->length;
    EACH (i, LENGTH(fixed))
        if (sexp_is(key, fixed[i][0])) text_add(out, fixed[i][1]);
    if (sexp_is(key, ":assertion-stack-levels")) text_integer(out, (int64_t)session->script.depth);
    if (sexp_is(key, ":reason-unknown")) reason_unknown(session, command);
    if (sexp_is(key, ":restrictions")) restrictions(session, command);
    if (out->length == opening) out->length = 0;
    text_add(out, out->length ? ")" : "unsupported");
}

/* One string, so that it is one response. */
void command_help(struct session *session, Sexp command) {
    (void)command;
    text_add(&session->out,
             "\"To ask whether A entails B, assert A and (not B). unsat means that it does.\n"
             "\n"
             "  (declare-sort L 0) (declare-heap (L L))     locations, and what a cell holds\n"
             "  (declare-const x L)                         a variable\n"
             "  (define-fun-rec p ((a L)) Bool BODY)        a predicate: a least fixed point\n"
             "  (pto x y) (sep A B) (wand A B) emp nil      formulas about the heap\n"
             "  (assert A) (check-sat)                      the question\n"
             "  (push) (pop) (reset)                        scopes\n"
             "  (get-proof) (get-proof :text) (get-proof :dot)        after unsat\n"
             "  (get-model) (get-model :dot) (get-value (TERM ...))   after sat\n"
             "  (get-info :reason-unknown)                  after unknown\n"
             "  (set-option :timeout MS) (exit)\n"
             "\n"
             "At a terminal, Tab completes, Ctrl-C drops the input or stops a query, and Ctrl-D "
             "leaves.\n"
             "The manual page is descent(1).\"");
}
