/* session.c: running commands and answering them. */
#include "core/commands/session.h"

#include "base/stack.h"
#include "core/commands/watchdog.h"
#include "parser/whole.h"

#include <malloc.h>

void session_init(struct session *session, struct guard *guard, const struct settings *settings) {
    *session = (struct session){guard, *settings, settings->options, .out.guard = guard,
                                .arena.guard = guard};
    script_init(&session->script, guard);
    solver_init(&session->solver, &session->script);
    session->solver.strategy = settings->strategy;
}

void session_free(struct session *session) {
    reader_free(&session->reader);
    solver_free(&session->solver);
    script_free(&session->script);
    options_free(&session->options);
    arena_free(&session->arena);
    text_free(&session->out);
}

void session_read_from(struct session *session, source_reader read, void *context) {
    reader_free(&session->reader);
    reader_init(&session->reader, &session->script.signature.names, read, context);
}

static Sexp keyword_of(struct session *session, Sexp command) {
    if (command->items[1].kind != TOKEN_KEYWORD)
        guard_reject(session->guard, command->items[1].position, "expected a keyword");
    return &command->items[1];
}

static void set_logic(struct session *session, Sexp command) {
    sexp_name(session->guard, &command->items[1], "the name of a logic");
    if (session->has_logic)
        guard_reject(session->guard, command->position, "the logic is already set");
    session->has_logic = true;
}

static void set_info(struct session *session, Sexp command) { keyword_of(session, command); }

static void set_option(struct session *session, Sexp command) {
    const struct option_row *row = option_named(keyword_of(session, command)->name->text + 1);
    if (!row) {
        text_add(&session->out, "unsupported");
        return;
    }
    Sexp value = &sexp_list(session->guard, command, 3, 3, "an option and its value")[2];
    bool redirects = row->kind == OPTION_CHANNEL && session->settings.fixed_channels;
    if (!redirects) option_set(session->guard, &session->options, row, value);
    session->script.global_declarations = session->options.global_declarations.value;
}

static void get_option(struct session *session, Sexp command) {
    const struct option_row *row = option_named(keyword_of(session, command)->name->text + 1);
    if (row) option_print(&session->out, &session->options, row);
    else text_add(&session->out, "unsupported");
}

static void echo(struct session *session, Sexp command) {
    if (command->items[1].kind != TOKEN_STRING)
        guard_reject(session->guard, command->items[1].position, "expected a string");
    sexp_print(&session->out, &command->items[1]);
}

static void leave(struct session *session, Sexp command) {
    (void)command;
    session->finished = true;
}

static void unsupported(struct session *session, Sexp command) {
    (void)command;
    text_add(&session->out, "unsupported");
}

static const struct {
    const char *name;
    void (*run)(struct session *session, Sexp command);
    uint32_t least, most;
    const char *usage;
    bool only_reports; /* Competition mode skips it. */
} commands[] = {
    {"check-sat", command_check, 0, 0, "(check-sat)", true},
    {"check-sat-assuming", command_check, 1, 1, "(check-sat-assuming (LITERAL ...))", true},
    {"set-info", set_info, 1, 2, "(set-info KEYWORD VALUE)", false},
    {"set-logic", set_logic, 1, 1, "(set-logic NAME)", false},
    {"set-option", set_option, 1, 2, "(set-option KEYWORD VALUE)", false},
    {"get-option", get_option, 1, 1, "(get-option KEYWORD)", true},
    {"get-info", command_get_info, 1, 1, "(get-info KEYWORD)", true},
    {"get-model", command_get_model, 0, 1, "(get-model) or (get-model :dot)", true},
    {"get-proof", command_get_proof, 0, 1, "(get-proof), (get-proof :text) or (get-proof :dot)",
     true},
    {"get-value", command_get_value, 1, 1, "(get-value (TERM ...))", true},
    {"get-unsat-core", command_get_core, 0, 0, "(get-unsat-core)", true},
    {"get-unsat-assumptions", command_get_assumptions, 0, 0, "(get-unsat-assumptions)", true},
    {"get-assertions", unsupported, 0, 0, "(get-assertions)", true},
    {"get-assignment", unsupported, 0, 0, "(get-assignment)", true},
    {"declare-sort-parameter", unsupported, 1, 1, "(declare-sort-parameter NAME)", false},
    {"echo", echo, 1, 1, "(echo STRING)", true},
    {"help", command_help, 0, 0, "(help)", true},
    {"exit", leave, 0, 0, "(exit)", false},
};

const char *session_command_name(uint32_t index) {
    return index < LENGTH(commands) ? commands[index].name
                                    : script_command_name(index - LENGTH(commands));
}

/* A client that waits for `success` goes on waiting for it after a reset. */
static void reset_options(struct session *session) {
    struct option print_success = session->options.print_success;
    options_free(&session->options);
    session->options = session->settings.options;
    session->options.print_success = print_success;
    session->has_logic = false;
}

static void dispatch(struct session *session, Sexp command) {
    struct guard *guard = session->guard;
    const struct name *name =
        sexp_name(guard, sexp_list(guard, command, 1, UINT32_MAX, "a command in parentheses"),
                  "the name of a command");
    bool resets = sexp_starts(command, "reset");
    if (script_run(&session->script, command)) {
        session->keeps_terms = true;
        session->verdict = VERDICT_NONE;
        solver_drop_stale(&session->solver);
        if (resets) reset_options(session);
        return;
    }
    EACH (i, LENGTH(commands)) {
        if (strcmp(name->text, commands[i].name) != 0) continue;
        sexp_list(guard, command, commands[i].least + 1, commands[i].most + 1, commands[i].usage);
        if (!commands[i].only_reports || !session->skipping) commands[i].run(session, command);
        return;
    }
    guard_reject(guard, command->items[0].position, "unknown command %.80s", name->text);
}

struct turn {
    struct session *session;
    bool ended;
};

static void run_command(void *context) {
    struct turn *turn = context;
    struct session *session = turn->session;
    Sexp command = reader_next(&session->reader);
    turn->ended = !command;
    if (!command) return;
    session->fault = command->position;
    dispatch(session, command);
    if (!session->out.length && session->options.print_success.value)
        text_add(&session->out, "success");
    if (session->out.length) text_char(&session->out, '\n');
}

static void report_error(void *context) {
    struct session *session = context;
    struct text *out = &session->out;
    out->length = 0;
    text_add(out, "(error \"line ");
    text_integer(out, session->fault.line);
    text_add(out, " column ");
    text_integer(out, session->fault.column);
    text_add(out, ": ");
    text_message(out, session->guard->message);
    text_add(out, "\")\n");
}

/* After the response is out, so that no client waits for it. */
static void clean_up(struct session *session) {
    enum { LARGEST_KEPT_OUTPUT = 1 << 20 };
    if (session->out.capacity > LARGEST_KEPT_OUTPUT) text_free(&session->out);
    if (!session->solver.spoilt) return;
    solver_tidy(&session->solver);
    malloc_trim(0);
    stack_trim(session->guard);
}

enum progress_made session_step(struct session *session) {
    if (session->finished) return COMMANDS_ENDED;
    struct script_mark mark = script_mark(&session->script);
    struct turn turn = {.session = session};
    session->keeps_terms = false;
    enum stop stop = guard_run(session->guard, run_command, &turn);
    watchdog_stop();
    if (stop != STOP_NONE) {
        if (stop == STOP_INPUT) session->fault = session->guard->position;
        session->had_error = true;
        guard_run(session->guard, report_error, session);
    }
    if (!session->keeps_terms) script_release(&session->script, mark);
    if (session->skipping || (session->settings.competition && session->had_error))
        session->out.length = 0;
    if (!text_flush(&session->out, option_descriptor(&session->options.regular_channel)))
        session->finished = true;
    clean_up(session);
    return turn.ended ? COMMANDS_ENDED : stop == STOP_NONE ? COMMAND_DONE : COMMAND_FAILED;
}

void session_compete(struct session *session, struct source_memory script) {
    uint32_t count = count_to_last(&session->script.signature.names, script, is_check_command);
    session_read_from(session, source_read_memory, &script);
    session->skipping = true;
    for (uint32_t i = 1; i < count && !session->had_error; i++) session_step(session);
    session->skipping = false;
    if (count && !session->had_error) session_step(session);
    if (!count || session->had_error) {
        text_add(&session->out, "unknown\n");
        text_flush(&session->out, option_descriptor(&session->options.regular_channel));
    }
}
