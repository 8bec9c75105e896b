#include "core/search/search.h"
struct strategy {
    int x;
};
struct strategy_error {
    unsigned column;
    const char *message;
};
static inline bool strategy_parse(struct strategy *s, const char *e, struct strategy_error *r) {
    (void)s;
    (void)e;
    *r = (struct strategy_error){0, ""};
    return false;
}
static inline void strategy_search(struct search *s, const struct strategy *t, struct lemma *l) {
    (void)s;
    (void)t;
    (void)l;
}
