/* session.h: running commands and answering them. */
#ifndef CORE_COMMANDS_SESSION_H
#define CORE_COMMANDS_SESSION_H

#include "core/commands/options.h"
#include "core/solver.h"

/* What the command line asks for. */
struct settings {
    struct options options;
    bool certify, competition, interactive;
    bool fixed_channels; /* Scripts cannot send the output elsewhere. */
    const struct strategy *strategy;
};

struct session {
    struct guard *guard;
    struct settings settings;
    struct options options;
    struct script script;
    struct solver solver;
    struct reader reader;
    struct text out;
    bool has_logic, finished, had_error;
    bool keeps_terms;      /* The command made something that later ones use. */
    struct position fault; /* Of the last error. */
    bool skipping;         /* In competition mode, the last check is still to come. */

    /* The last check. The verdict is VERDICT_NONE once the assertions or declarations change. */
    enum verdict verdict;
    struct arena arena;
    Terms formulas;                   /* The assertions, then the assumptions. */
    VECTOR(const char *) assumptions; /* As written. */
    bool evidence_is_stale;           /* The solver has worked on a core since. */
};

/* The session must not move afterwards. */
void session_init(struct session *session, struct guard *guard, const struct settings *settings);
void session_free(struct session *session);

/* Makes this the source of the next commands. */
void session_read_from(struct session *session, source_reader read, void *context);

enum progress_made { COMMAND_DONE, COMMAND_FAILED, COMMANDS_ENDED };

/* Reads one command, runs it and writes its response. */
enum progress_made session_step(struct session *session);

/* Answers only the last check of the script. */
void session_compete(struct session *session, struct source_memory script);

/* The name of command number `index`, or null past the last. */
const char *session_command_name(uint32_t index);

/* Each command below adds its response to `out`, without the final newline. */

/* checks.c */
void command_check(struct session *session, Sexp command);
void command_get_model(struct session *session, Sexp command);
void command_get_proof(struct session *session, Sexp command);
void command_get_value(struct session *session, Sexp command);
void command_get_core(struct session *session, Sexp command);
void command_get_assumptions(struct session *session, Sexp command);

/* Runs the task under the limits of a query. Returns why it stopped. */
enum stop session_limited(struct session *session, void (*task)(void *), void *argument);

/* information.c */
void command_get_info(struct session *session, Sexp command);
void command_help(struct session *session, Sexp command);

#endif
