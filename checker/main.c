/* main.c: the command line of descent-check. */
#include "base/stack.h"
#include "base/version.h"
#include "checker/check.h"
#include "parser/whole.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static const char usage[] =
    "Usage: descent-check PROBLEM CERTIFICATE\n"
    "Checks that CERTIFICATE, the output of `descent --certify PROBLEM`, proves the\n"
    "answer to the last check-sat of PROBLEM. Either file may be - for standard input.\n"
    "\n"
    "Exit status: 0 accepted, 1 rejected, 2 unreadable input or a bad command line.\n";

struct run {
    struct checker checker;
    char **paths;
    struct text files[2], report;
    enum finding finding;
};

static bool load(struct run *run, struct text *file, const char *path) {
    int descriptor = strcmp(path, "-") ? open(path, O_RDONLY) : STDIN_FILENO;
    int error = descriptor < 0 ? errno : read_whole(file, descriptor);
    if (!error) return true;
    text_add(&run->report, "unreadable: ");
    text_message(&run->report, path);
    text_add(&run->report, ": ");
    text_add(&run->report, strerror(error));
    return false;
}

static void check_files(void *context) {
    struct run *run = context;
    struct text *files = run->files;
    if (load(run, &files[0], run->paths[0]) && load(run, &files[1], run->paths[1]))
        run->finding = check(&run->checker, (struct source_memory){files[0].bytes, files[0].length},
                             (struct source_memory){files[1].bytes, files[1].length}, &run->report);
    text_char(&run->report, '\n');
    text_flush(&run->report, run->finding == FINDING_ACCEPTED ? STDOUT_FILENO : STDERR_FILENO);
}

static void guarded(void *context) {
    struct run *run = context;
    if (guard_run(&run->checker.guard, check_files, run) != STOP_NONE)
        fputs("unreadable: out of memory\n", stderr);
}

int main(int count, char **arguments) {
    if (count == 2 && !strcmp(arguments[1], "--help")) return fputs(usage, stdout) < 0;
    if (count == 2 && !strcmp(arguments[1], "--version"))
        return puts("descent-check " DESCENT_VERSION) < 0;
    if (count != 3) {
        fputs(usage, stderr);
        return FINDING_UNREADABLE;
    }
    signal(SIGPIPE, SIG_IGN);
    struct run run = {.paths = arguments + 1, .finding = FINDING_UNREADABLE};
    run.files[0].guard = run.files[1].guard = run.report.guard = &run.checker.guard;
    if (!stack_run(&run.checker.guard, guarded, &run)) fputs("unreadable: out of memory\n", stderr);
    text_free(&run.files[0]);
    text_free(&run.files[1]);
    text_free(&run.report);
    return (int)run.finding;
}
