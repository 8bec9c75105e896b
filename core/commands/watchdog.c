/* watchdog.c: stopping a query at its time limit, at its memory limit or on SIGINT. */
#include "core/commands/watchdog.h"

#include <errno.h>
#include <fcntl.h>
#include <isl/ctx.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

enum { TICK_MICROSECONDS = 2000 };

/* Signal handlers can reach nothing else. All of it is written before `running` is set. */
static struct {
    volatile sig_atomic_t running;
    struct limits limits;
    uint64_t started, shown_seconds, page_size;
    int memory_file;
} watch;

uint64_t watchdog_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

static void raise_flag(enum stop stop) {
    if (!watch.running) return;
    if (!guard_signal) guard_signal = stop;
    /* This only sets a flag, which isl tests as it goes. */
    if (watch.limits.presburger->context) isl_ctx_abort(watch.limits.presburger->context);
}

/* The second number in /proc/self/statm is the resident size, in pages. */
static uint64_t resident_megabytes(void) {
    char line[64] = {0};
    if (watch.memory_file < 0 || pread(watch.memory_file, line, sizeof line - 1, 0) <= 0) return 0;
    uint64_t pages = 0;
    for (const char *c = line + strcspn(line, " ") + 1; *c >= '0' && *c <= '9'; c++)
        pages = 10 * pages + (uint64_t)(*c - '0');
    return pages * watch.page_size >> 20;
}

static void say(const char *text) {
    ssize_t ignored = write(STDERR_FILENO, text, strlen(text));
    (void)ignored;
}

static void show_progress(uint64_t seconds) {
    char digits[24] = {0};
    size_t at = sizeof digits - 1;
    for (uint64_t rest = seconds; rest; rest /= 10) digits[--at] = (char)('0' + rest % 10);
    say("\rsearching for ");
    say(digits + at);
    say(" s, Ctrl-C stops");
    watch.shown_seconds = seconds;
}

static void on_signal(int number) {
    int error = errno;
    uint64_t elapsed = watchdog_milliseconds() - watch.started;
    if (number == SIGINT) raise_flag(STOP_INTERRUPT);
    else if (watch.limits.milliseconds && elapsed >= watch.limits.milliseconds)
        raise_flag(STOP_TIME);
    else if (watch.limits.megabytes && resident_megabytes() >= watch.limits.megabytes)
        raise_flag(STOP_MEMORY);
    else if (watch.running && watch.limits.shows_progress && elapsed / 1000 > watch.shown_seconds)
        show_progress(elapsed / 1000);
    errno = error;
}

static void handle(int number) {
    /* SIGINT must also end a read from the terminal. */
    struct sigaction action = {.sa_handler = on_signal,
                               .sa_flags = number == SIGINT ? 0 : SA_RESTART};
    sigaction(number, &action, NULL);
}

void watchdog_install(void) {
    signal(SIGPIPE, SIG_IGN);
    handle(SIGINT);
}

static bool needs_timer(void) {
    return watch.limits.milliseconds || watch.limits.megabytes || watch.limits.shows_progress;
}

static void set_timer(suseconds_t microseconds) {
    struct itimerval timer = {{0, microseconds}, {0, microseconds}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

void watchdog_start(struct limits limits) {
    watch.limits = limits;
    watch.shown_seconds = 0;
    if (limits.megabytes && !watch.page_size) {
        watch.page_size = (uint64_t)sysconf(_SC_PAGESIZE);
        watch.memory_file = open("/proc/self/statm", O_RDONLY);
    }
    if (needs_timer()) {
        watch.started = watchdog_milliseconds();
        handle(SIGALRM);
        set_timer(TICK_MICROSECONDS);
    }
    watch.running = true;
}

void watchdog_stop(void) {
    if (!watch.running) return;
    watch.running = false;
    if (needs_timer()) set_timer(0);
    if (watch.shown_seconds) say("\r\033[K");
    guard_signal = 0;
}
