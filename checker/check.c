/* check.c: replaying the problem up to its last check, and finding the evidence for that. */
#include "checker/check.h"

#include "parser/whole.h"

enum { FORMAT_VERSION = 1 };

struct job {
    struct checker *checker;
    struct source_memory problem, certificate;
    struct reader reader;
    Sexp evidence;
    bool satisfiable;
};

static void run_command(void *context) {
    struct job *job = context;
    struct script *script = &job->checker->script;
    Sexp command = reader_next(&job->reader);
    if (script_run(script, command) || command->count != 3 || !sexp_starts(command, "set-option") ||
        !sexp_is(&command->items[1], ":global-declarations"))
        return;
    enum word value = sexp_word(&command->items[2]);
    if (value == WORD_TRUE || value == WORD_FALSE) script->global_declarations = value == WORD_TRUE;
}

/* As in the solver, a command that fails changes nothing. */
static void read_problem(void *context) {
    struct job *job = context;
    struct checker *checker = job->checker;
    struct script *script = &checker->script;
    script_init(script, &checker->guard);
    system_init(&checker->system, &script->signature);
    checker->store = &checker->system.store;
    uint32_t count = count_to_last(&script->signature.names, job->problem, is_check_command);
    if (!count) guard_reject(&checker->guard, (struct position){1, 1}, "there is no check-sat");
    reader_init(&job->reader, &script->signature.names, source_read_memory, &job->problem);
    EACH (i, count - 1) {
        struct script_mark mark = script_mark(script);
        if (!guard_try(&checker->guard, STOP_INPUT, run_command, job)) script_release(script, mark);
    }
    Terms assumptions = script_assumptions(script, reader_next(&job->reader));
    EACH (i, script->assertions.count)
        PUSH(&checker->arena, checker->assertions, script->assertions.at[i].formula);
    EACH (i, assumptions.count) PUSH(&checker->arena, checker->assertions, assumptions.at[i]);
}

static bool is_verdict(Sexp s) {
    return sexp_is(s, "sat") || sexp_is(s, "unsat") || sexp_is(s, "unknown");
}

/* The solver's output may hold other responses; the last verdict is the one that counts. */
static void read_certificate(void *context) {
    struct job *job = context;
    struct guard *guard = &job->checker->guard;
    struct names *names = &job->checker->script.signature.names;
    uint32_t count = count_to_last(names, job->certificate, is_verdict);
    reader_free(&job->reader);
    reader_init(&job->reader, names, source_read_memory, &job->certificate);
    job->reader.longest = UINT64_MAX;
    if (!count) guard_reject(guard, (struct position){1, 1}, "there is no sat or unsat");
    EACH (i, count - 1) reader_next(&job->reader);
    struct sexp verdict = *reader_next(&job->reader);
    job->satisfiable = sexp_is(&verdict, "sat");
    job->evidence = sexp_is(&verdict, "unknown") ? NULL : reader_next(&job->reader);
    if (!job->evidence)
        guard_reject(guard, verdict.position, "no evidence follows the last answer");
}

static void check_proof(struct checker *checker, Sexp proof) {
    static const struct {
        const char *name;
        void (*check)(struct checker *checker, Sexp s);
    } methods[] = {
        {"by-shape", check_by_shape}, {"boolean", check_boolean}, {"upward", check_upward}};
    if (!sexp_starts(proof, "proof") || proof->count < 2 ||
        !sexp_starts(&proof->items[1], "version"))
        reject(checker, proof, "expected (proof (version NUMBER) ...)");
    Sexp version = &read_list(checker, &proof->items[1], 2, 2, "(version NUMBER)")[1];
    if (sexp_index(&checker->guard, version, "a version") != FORMAT_VERSION)
        reject(checker, version, "this version of the format is not known");
    checker->system.as_written = proof->count > 2 && sexp_is(&proof->items[2], "as-written");
    uint32_t first = 2 + checker->system.as_written;
    checker->query = lower_query(&checker->system, &checker->assertions);
    EACH (i, proof->count == first + 1 ? LENGTH(methods) : 0) {
        if (!sexp_starts(&proof->items[first], methods[i].name)) continue;
        checker->step = methods[i].name;
        methods[i].check(checker, &proof->items[first]);
        return;
    }
    check_cyclic(checker, proof, first);
}

static void check_evidence(void *context) {
    struct job *job = context;
    job->checker->step = job->satisfiable ? "model" : "proof";
    (job->satisfiable ? check_model : check_proof)(job->checker, job->evidence);
}

static void explain(const struct checker *checker, const char *opening, struct text *report) {
    text_add(report, opening);
    if (checker->guard.stop == STOP_INPUT) {
        text_add(report, " line ");
        text_integer(report, checker->guard.position.line);
        text_add(report, " column ");
        text_integer(report, checker->guard.position.column);
    }
    text_add(report, checker->step ? ", in " : "");
    text_add(report, checker->step ? checker->step : "");
    text_add(report, ": ");
    text_message(report, checker->guard.message);
}

enum finding check(struct checker *checker, struct source_memory problem,
                   struct source_memory certificate, struct text *report) {
    static const struct {
        void (*run)(void *job);
        const char *opening;
        enum finding finding;
    } stages[] = {{read_problem, "unreadable: problem", FINDING_UNREADABLE},
                  {read_certificate, "unreadable: certificate", FINDING_UNREADABLE},
                  {check_evidence, "rejected: certificate", FINDING_REJECTED}};
    struct job job = {checker, problem, .certificate = certificate};
    checker->arena.guard = checker->stack.guard = &checker->guard;
    uint32_t stage = 0;
    while (stage < LENGTH(stages) &&
           guard_run(&checker->guard, stages[stage].run, &job) == STOP_NONE)
        stage++;
    if (stage < LENGTH(stages)) explain(checker, stages[stage].opening, report);
    else text_add(report, job.satisfiable ? "accepted: sat" : "accepted: unsat");
    reader_free(&job.reader);
    sat_stop(&checker->sat);
    presburger_free(&checker->presburger);
    arena_free(&checker->arena);
    arena_free(&checker->stack);
    system_free(&checker->system);
    script_free(&checker->script);
    return stage < LENGTH(stages) ? stages[stage].finding : FINDING_ACCEPTED;
}
