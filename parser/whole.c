/* whole.c: scripts that are read whole before they run. */
#include "parser/whole.h"

int read_whole(struct text *text, int descriptor) {
    struct source_file file = {descriptor, 0};
    char buffer[1 << 14];
    for (size_t count; (count = source_read_file(&file, buffer, sizeof buffer));)
        text_bytes(text, buffer, count);
    return file.error;
}

struct counting {
    struct reader reader;
    Sexp last;
};

static void read_one(void *context) {
    struct counting *counting = context;
    counting->last = reader_next(&counting->reader);
}

uint32_t count_to_last(struct names *names, struct source_memory text, bool (*wanted)(Sexp)) {
    struct counting counting;
    reader_init(&counting.reader, names, source_read_memory, &text);
    uint32_t count = 0, last = 0;
    for (bool more = true; more;) {
        struct names_mark mark = names_mark(names);
        count++;
        if (guard_run(names->arena.guard, read_one, &counting) == STOP_NONE) {
            more =
                counting.last && !(counting.last->count == 1 && sexp_starts(counting.last, "exit"));
            if (more && wanted(counting.last)) last = count;
        }
        names_release(names, mark);
    }
    reader_free(&counting.reader);
    return last;
}
