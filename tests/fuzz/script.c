/* script.c: runs any bytes as a script. */
#include "core/commands/session.h"
#include "tests/fuzz/fuzz.h"

struct trial {
    struct guard guard;
    struct session session;
    struct source_memory input;
};

static void run_script(void *context) {
    struct trial *trial = context;
    struct session *session = &trial->session;
    struct settings settings = {.certify = true, .fixed_channels = true};
    options_init(&settings.options);
    session_init(session, &trial->guard, &settings);
    session_read_from(session, source_read_memory, &trial->input);
    do session->options.timeout.value = FUZZ_MILLISECONDS;
    while (session_step(session) != COMMANDS_ENDED);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    struct trial trial = {.guard.stack_floor = fuzz_stack_floor(),
                          .input = {(const char *)bytes, size}};
    guard_run(&trial.guard, run_script, &trial);
    session_free(&trial.session);
    return 0;
}
