/* certificate.c: checks any bytes as a problem, a zero byte and a certificate. */
#include "checker/check.h"
#include "tests/fuzz/fuzz.h"

#include <sys/time.h>

struct trial {
    struct checker checker;
    struct source_memory problem, certificate;
    struct text report;
};

static void stop_checking(int number) {
    (void)number;
    guard_signal = STOP_TIME;
}

static void set_timer(suseconds_t milliseconds) {
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = 1000 * milliseconds}, NULL);
}

static void run_check(void *context) {
    struct trial *trial = context;
    check(&trial->checker, trial->problem, trial->certificate, &trial->report);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *text = (const char *)bytes, *zero = memchr(text, 0, size);
    if (!zero) return 0;
    size_t length = (size_t)(zero - text);
    struct trial trial = {.checker.guard.stack_floor = fuzz_stack_floor(),
                          .problem = {text, length},
                          .certificate = {zero + 1, size - length - 1}};
    trial.report.guard = &trial.checker.guard;
    signal(SIGVTALRM, stop_checking);
    set_timer(FUZZ_MILLISECONDS);
    guard_run(&trial.checker.guard, run_check, &trial);
    set_timer(0);
    guard_signal = 0;
    text_free(&trial.report);
    return 0;
}
