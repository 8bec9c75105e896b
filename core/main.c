/* main.c: the command line of descent. */
#include "base/stack.h"
#include "base/version.h"
#include "core/commands/repl.h"
#include "core/commands/watchdog.h"
#include "core/paper/strategy.h"
#include "parser/whole.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

enum status { STATUS_CLEAN, STATUS_ERRORS, STATUS_UNUSABLE, STATUS_UNDECIDED };

struct run {
    struct guard guard;
    struct settings settings;
    struct strategy strategy;
    struct session session;
    struct text script;
    const char *path;
    struct source_file input;
};

static enum status print_help(void) {
    puts("Usage: descent [OPTION]... [FILE]\n"
         "Runs the SMT-LIB commands in FILE, or on standard input. At a terminal, it is a REPL.\n"
         "To ask whether A entails B, assert A and (not B): unsat means that it does.\n"
         "\n"
         "  --certify         after each answer, print its proof or model, for descent-check\n"
         "  --competition     print only the answer to the last check-sat\n"
         "  --strategy RULES  use only the paper's rules, in an order given by a regular\n"
         "                    expression over LU RU RD AR SP AX ID, or by the word paper");
    for (uint32_t i = 0; option_row(i); i++) {
        const struct option_row *row = option_row(i);
        if (row->help)
            printf("  --%s %-*s %s\n", row->name, 14 - (int)strlen(row->name), row->argument,
                   row->help);
    }
    puts(
        "  --help, --version\n"
        "\n"
        "Exit status: 0 whatever the answers, 1 after an error response, 2 for a bad command line\n"
        "or an unreadable file.");
    return STATUS_CLEAN;
}

static enum status refuse(const char *problem, const char *subject) {
    fprintf(stderr, "descent: %s: %s\nTry descent --help.\n", problem, subject);
    return STATUS_UNUSABLE;
}

static enum status use_strategy(struct run *run, const char *expression) {
    struct strategy_error error;
    run->settings.strategy = &run->strategy;
    if (strategy_parse(&run->strategy, expression, &error)) return STATUS_UNDECIDED;
    fprintf(stderr, "descent: bad strategy at column %u: %s\n  %s\n  %*s\n", error.column,
            error.message, expression, (int)error.column, "^");
    return STATUS_UNUSABLE;
}

/* Takes --NAME VALUE and --NAME=VALUE. */
static enum status read_valued(struct run *run, char ***argument) {
    const char *flag = **argument, *value = strchr(flag, '=');
    char name[32];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(flag + 2, "="), flag + 2);
    const struct option_row *row = option_named(name);
    if (strcmp(name, "strategy") != 0 && (!row || !row->help))
        return refuse("unknown option", flag);
    value = value ? value + 1 : *++*argument;
    if (!value) return refuse("this option needs a value", flag);
    if (!row) return use_strategy(run, value);
    if (!option_parse_numeral(value, &option_in(&run->settings.options, row)->value))
        return refuse("not a numeral", value);
    return STATUS_UNDECIDED;
}

static enum status read_arguments(struct run *run, char **argument) {
    enum status status = STATUS_UNDECIDED;
    for (bool only_files = false; status == STATUS_UNDECIDED && *++argument;) {
        const char *word = *argument;
        if (only_files || word[0] != '-' || !word[1]) {
            if (run->path) return refuse("more than one file", word);
            run->path = word;
        } else if (!strcmp(word, "--")) only_files = true;
        else if (!strcmp(word, "--help") || !strcmp(word, "-h")) return print_help();
        else if (!strcmp(word, "--version")) return puts("descent " DESCENT_VERSION) < 0;
        else if (!strcmp(word, "--certify")) run->settings.certify = true;
        else if (!strcmp(word, "--competition"))
            run->settings.competition = run->settings.fixed_channels = true;
        else if (word[1] == '-') status = read_valued(run, &argument);
        /* Clients that are set up for z3 pass these two. */
        else if (strcmp(word, "-in") != 0 && strcmp(word, "-smt2") != 0)
            return refuse("unknown option", word);
    }
    return status;
}

static void run_session(void *context) {
    struct run *run = context;
    struct session *session = &run->session;
    session_init(session, &run->guard, &run->settings);
    if (run->settings.interactive) {
        repl_run(session);
    } else if (run->settings.competition) {
        run->input.error = read_whole(&run->script, run->input.descriptor);
        session_compete(session, (struct source_memory){run->script.bytes, run->script.length});
    } else {
        session_read_from(session, source_read_file, &run->input);
        while (session_step(session) != COMMANDS_ENDED) continue;
    }
}

static void run_guarded(void *context) {
    struct run *run = context;
    if (guard_run(&run->guard, run_session, run) != STOP_NONE) run->input.error = ENOMEM;
#ifdef DESCENT_SANITIZE
    /* Otherwise the exit frees it all, and faster. */
    session_free(&run->session);
    text_free(&run->script);
#endif
}

int main(int count, char **arguments) {
    struct run run = {.script.guard = &run.guard};
    options_init(&run.settings.options);
    enum status status = count ? read_arguments(&run, arguments) : STATUS_UNDECIDED;
    if (status != STATUS_UNDECIDED) return (int)status;
    bool from_file = run.path && strcmp(run.path, "-") != 0;
    run.input.descriptor = from_file ? open(run.path, O_RDONLY) : STDIN_FILENO;
    run.settings.interactive =
        !run.path && !run.settings.competition && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO);
    watchdog_install();
    if (run.input.descriptor < 0 || !stack_run(&run.guard, run_guarded, &run))
        run.input.error = errno;
    if (!run.input.error) return run.session.had_error ? STATUS_ERRORS : STATUS_CLEAN;
    fprintf(stderr, "descent: %s: %s\n", from_file ? run.path : "standard input",
            strerror(run.input.error));
    return STATUS_UNUSABLE;
}
