/* repl.c: line editing, history and completion, on libedit. */
#include "core/commands/repl.h"

#include "base/version.h"
#include "parser/print.h"

#include <errno.h>
#include <histedit.h>
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>
#include <wchar.h>

enum { HISTORY_SIZE = 1000, MOST_LISTED = 60 };

struct repl {
    struct session *session;
    EditLine *editor;
    History *history;
    struct text entry; /* The lines typed since the last complete command. */
    struct text history_path, word, matches;
};

static struct repl *repl_of(EditLine *editor) {
    void *repl = NULL;
    el_get(editor, EL_CLIENTDATA, &repl);
    return repl;
}

static char *prompt(EditLine *editor) {
    return repl_of(editor)->entry.length ? "    ...> " : "descent> ";
}

struct completion {
    struct repl *repl;
    const char *typed;
    size_t length, common;
    uint32_t count;
};

static void consider(struct completion *completion, const char *prefix, const char *name,
                     bool is_symbol) {
    struct text *word = &completion->repl->word, *matches = &completion->repl->matches;
    word->length = 0;
    text_add(word, prefix);
    if (is_symbol) print_symbol(word, name);
    else text_add(word, name);
    if (strncmp(word->bytes, completion->typed, completion->length) != 0) return;
    if (!completion->count++) completion->common = word->length;
    else text_add(matches, completion->count <= MOST_LISTED ? "  " : "");
    if (completion->count <= MOST_LISTED) text_add(matches, word->bytes);
    size_t same = 0;
    while (same < completion->common && word->bytes[same] == matches->bytes[same]) same++;
    completion->common = same;
}

static void find_matches(struct completion *completion, bool starts_command) {
    const struct signature *signature = &completion->repl->session->script.signature;
    completion->repl->matches.length = 0;
    for (uint32_t i = 0; starts_command && session_command_name(i); i++)
        consider(completion, "", session_command_name(i), false);
    for (uint32_t i = 0; !starts_command && option_row(i); i++)
        consider(completion, ":", option_row(i)->name, false);
    EACH (i, starts_command ? 0 : signature->names.all.count) {
        const struct name *name = signature->names.all.at[i];
        if (name->symbol || name->family) consider(completion, "", name->text, true);
        else if (i && i < WORD_COUNT) consider(completion, "", name->text, false);
    }
}

static unsigned char complete(EditLine *editor, wint_t key) {
    (void)key;
    struct repl *repl = repl_of(editor);
    const LineInfo *line = el_line(editor);
    const char *start = line->cursor;
    while (start > line->buffer && !strchr("() \t", start[-1])) start--;
    int depth = repl->entry.length > 0;
    for (const char *c = line->buffer; c < start; c++) depth += (*c == '(') - (*c == ')');
    struct completion completion = {repl, start, .length = (size_t)(line->cursor - start)};
    find_matches(&completion, depth == 1 && start > line->buffer && start[-1] == '(');
    if (!completion.count) return CC_ERROR;
    if (completion.count > 1 && completion.common == completion.length) {
        printf("\n%s%s\n", repl->matches.bytes, completion.count > MOST_LISTED ? "  ..." : "");
        return CC_REDISPLAY;
    }
    repl->matches.bytes[completion.common] = '\0';
    el_insertstr(editor, repl->matches.bytes + completion.length);
    return CC_REFRESH;
}

/* Whether no list, string or quoted symbol is still open. */
static bool is_complete(const struct text *entry) {
    struct source_memory source = {entry->bytes, entry->length};
    struct lexer lexer;
    uint64_t depth = 0;
    bool in_quotes = false;
    for (bool more = lexer_init(&lexer, source_read_memory, &source); more;) {
        enum token_kind kind = lexer_next(&lexer);
        depth += kind == TOKEN_OPEN;
        depth -= kind == TOKEN_CLOSE && depth;
        in_quotes |= kind == TOKEN_BAD && strstr(lexer.token.text, "not closed");
        more = kind != TOKEN_END;
    }
    lexer_free(&lexer);
    return !depth && !in_quotes;
}

static void point_at_fault(const struct repl *repl) {
    struct position fault = repl->session->fault;
    const char *line = repl->entry.bytes;
    for (uint32_t i = 1; i < fault.line && strchr(line, '\n'); i++) line = strchr(line, '\n') + 1;
    printf("  %.*s\n  ", (int)strcspn(line, "\n"), line);
    for (uint32_t column = 1; column < fault.column && *line; line++) {
        if ((*line & 0xC0) == 0x80) continue;
        putchar(*line == '\t' ? '\t' : ' ');
        column++;
    }
    puts("^");
    fflush(stdout);
}

static void run_entry(struct repl *repl) {
    struct source_memory source = {repl->entry.bytes, repl->entry.length};
    session_read_from(repl->session, source_read_memory, &source);
    for (enum progress_made made; (made = session_step(repl->session)) != COMMANDS_ENDED;)
        if (made == COMMAND_FAILED) point_at_fault(repl);
    while (repl->entry.length && repl->entry.bytes[repl->entry.length - 1] == '\n')
        repl->entry.bytes[--repl->entry.length] = '\0';
    HistEvent event;
    if (repl->entry.length) history(repl->history, &event, H_ENTER, repl->entry.bytes);
    repl->entry.length = 0;
}

static void open_editor(struct repl *repl) {
    HistEvent event;
    setlocale(LC_CTYPE, "");
    repl->history = history_init();
    repl->editor = el_init("descent", stdin, stdout, stderr);
    if (!repl->history || !repl->editor)
        guard_stop(repl->session->guard, STOP_MEMORY, "cannot start the line editor");
    history(repl->history, &event, H_SETSIZE, HISTORY_SIZE);
    history(repl->history, &event, H_SETUNIQUE, 1);
    const char *home = getenv("HOME");
    if (home) {
        text_add(&repl->history_path, home);
        text_add(&repl->history_path, "/.descent_history");
        history(repl->history, &event, H_LOAD, repl->history_path.bytes);
    }
    el_set(repl->editor, EL_CLIENTDATA, repl);
    el_set(repl->editor, EL_EDITOR, "emacs");
    el_set(repl->editor, EL_PROMPT, prompt);
    el_set(repl->editor, EL_HIST, history, repl->history);
    /* The narrow el_set would leak its copies of both strings. */
    el_wset(repl->editor, EL_ADDFN, L"complete", L"Complete a command or a name", complete);
    el_set(repl->editor, EL_BIND, "^I", "complete", NULL);
    el_set(repl->editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
}

static void close_editor(struct repl *repl) {
    HistEvent event;
    if (repl->history_path.length) history(repl->history, &event, H_SAVE, repl->history_path.bytes);
    el_end(repl->editor);
    history_end(repl->history);
    text_free(&repl->entry);
    text_free(&repl->history_path);
    text_free(&repl->word);
    text_free(&repl->matches);
}

void repl_run(struct session *session) {
    struct text empty = {.guard = session->guard};
    struct repl repl = {session, NULL, NULL, empty, empty, empty, empty};
    open_editor(&repl);
    puts("descent " DESCENT_VERSION ". Type (help) for help, and Ctrl-D to leave.");
    while (!session->finished) {
        int count;
        errno = 0;
        const char *line = el_gets(repl.editor, &count);
        if (!line && errno == EINTR) {
            puts("^C");
            repl.entry.length = 0;
            el_reset(repl.editor);
            continue;
        }
        if (line) text_add(&repl.entry, line);
        else putchar('\n');
        fflush(stdout);
        if (repl.entry.length && (!line || is_complete(&repl.entry))) run_entry(&repl);
        else if (!line) break;
    }
    close_editor(&repl);
}
