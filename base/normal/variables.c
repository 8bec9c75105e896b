/* variables.c: finding and renaming the variables of a lowered formula. */
#include "base/normal/expand.h"

static void find_free(struct store *store, Term t, struct table *seen, Terms *found) {
    if (!(t->flags & HAS_QUANTIFIER)) {
        term_variables(store, t, seen, found);
        return;
    }
    if (!table_add(&store->scratch, seen, t->id)) return;
    guard_poll(store->guard);
    if (t->op != OP_EXISTS) {
        EACH (i, t->count) find_free(store, t->args[i], seen, found);
        return;
    }
    struct table bound = {0};
    Terms inner = {0};
    EACH (i, t->count - 1) table_add(&store->scratch, &bound, t->args[i]->id);
    find_free(store, term_body(t), &bound, &inner);
    EACH (i, inner.count) term_variables(store, inner.at[i], seen, found);
}

Terms free_variables(struct store *store, Term formula) {
    Terms found = {0};
    find_free(store, formula, &(struct table){0}, &found);
    return found;
}

static Term renamed(void *table, Term variable) {
    Term other = table_get(table, variable->id);
    return other ? other : variable;
}

Term rename_variables(struct store *store, Term formula, const Term *variables, uint32_t count,
                      uint32_t first, bool keep_names) {
    struct arena_mark mark = arena_mark(&store->scratch);
    struct table renaming = {0};
    EACH (i, count)
        table_put(&store->scratch, &renaming, variables[i]->id,
                  term_named_variable(store, variables[i]->sort, first + i,
                                      keep_names ? variables[i]->name : 0));
    Term result = formula_map(store, formula, renamed, &renaming);
    arena_release(&store->scratch, mark);
    return result;
}
