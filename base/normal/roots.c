/* roots.c: the sequents that a query comes down to. */
#include "base/normal/roots.h"

#include "base/normal/expand.h"

enum { MOST_SPLITS = 1024 };

struct conjunct {
    Term formula;
    bool positive;
    const struct conjunct *next;
};

/* One way for the query to hold: all of `asserted`, and none of `denied`. */
struct reading {
    VECTOR(struct conjunct) asserted;
    Disjuncts denied;
    struct table seen;
};

struct builder {
    struct expander expander;
    struct arena *arena, *scratch;
    const struct query *query;
    uint32_t kept, splits;
    struct roots roots;
};

static const struct conjunct *prepend(struct builder *builder, Term formula, bool positive,
                                      const struct conjunct *rest) {
    return COPY(builder->scratch, (&(struct conjunct){formula, positive, rest}), 1);
}

static bool has_opaque_call(const Disjuncts *disjuncts) {
    EACH (i, disjuncts->count)
        EACH (j, disjuncts->at[i].items.count) {
            Term item = disjuncts->at[i].items.at[j];
            if (item->op == OP_CALL && item->predicate->kind == PREDICATE_OPAQUE) return true;
        }
    return false;
}

static void add_root(struct builder *builder, struct disjunct left, const Disjuncts *denied) {
    struct expander *expander = &builder->expander;
    struct store *store = expander->store;
    uint32_t first_local = builder->query->variable_count;
    bool spatial = term_is_spatial(builder->query->formula);
    Terms items, variables = {0};
    if (!expand_finish(expander, left, spatial, first_local, &items)) return;
    struct table seen = {0};
    EACH (i, items.count) term_variables(store, items.at[i], &seen, &variables);
    VECTOR(Terms) rights = {0};
    EACH (i, denied->count) {
        Terms right, found = {0};
        if (!expand_finish(expander, denied->at[i], spatial, first_local, &right)) continue;
        PUSH(builder->scratch, rights, right);
        EACH (j, right.count) term_variables(store, right.at[j], &seen, &found);
        EACH (j, found.count)
            if (found.at[j]->index < first_local) PUSH(builder->scratch, variables, found.at[j]);
    }
    struct root root = {.origins = {COPY(builder->arena, variables.at, variables.count),
                                    variables.count, variables.count}};
    root.sequent.left =
        clause_make(store, builder->arena, &variables, &items, expander->next_variable);
    EACH (i, rights.count)
        PUSH(
            builder->arena, root.sequent.right,
            clause_make(store, builder->arena, &variables, &rights.at[i], expander->next_variable));
    PUSH(builder->arena, builder->roots.all, root);
}

/* A heap for which the left side has no room can go to the right, negated. */
static void deny_negation(struct builder *builder, struct conjunct part, Disjuncts *denied) {
    Disjuncts negation = expand(&builder->expander, part.formula, !part.positive);
    EACH (i, has_opaque_call(&negation) ? 0 : negation.count)
        PUSH(builder->scratch, *denied, negation.at[i]);
}

static void finish_reading(struct builder *builder, const struct reading *reading) {
    uint32_t heaps = 0, heap = 0;
    EACH (i, reading->asserted.count) heaps += term_is_spatial(reading->asserted.at[i].formula);
    if (heaps > builder->roots.heap_choices) builder->roots.heap_choices = heaps;
    Disjuncts left = expand(&builder->expander, builder->expander.store->truth, true);
    Disjuncts denied = reading->denied;
    denied.capacity = denied.count;
    EACH (i, reading->asserted.count) {
        struct conjunct part = reading->asserted.at[i];
        if (!term_is_spatial(part.formula) || heap++ == builder->kept % heaps)
            expand_conjoin(&builder->expander, &left, part.formula, part.positive);
        else if (!(part.formula->flags & HAS_CALL)) deny_negation(builder, part, &denied);
    }
    EACH (i, left.count) add_root(builder, left.at[i], &denied);
}

static void read_conjuncts(struct builder *builder, const struct conjunct *todo,
                           struct reading reading);

static void split(struct builder *builder, const struct conjunct *choice,
                  const struct reading *reading) {
    Term t = choice->formula;
    builder->splits++;
    EACH (i, t->op == OP_ITE ? 2 : t->count) {
        const struct conjunct *todo = choice->next;
        if (t->op == OP_ITE) todo = prepend(builder, t->args[0], !i, todo);
        todo = prepend(builder, t->args[i + (t->op == OP_ITE)], choice->positive, todo);
        struct reading copy = {.asserted = reading->asserted, .denied = reading->denied};
        copy.asserted.capacity = copy.asserted.count; /* So that growing copies them. */
        copy.denied.capacity = copy.denied.count;
        read_conjuncts(builder, todo, copy);
    }
}

static void read_conjuncts(struct builder *builder, const struct conjunct *todo,
                           struct reading reading) {
    for (const struct conjunct *part; (part = todo);) {
        guard_poll(builder->scratch->guard);
        Term t = part->formula;
        todo = part->next;
        if (!table_add(builder->scratch, &reading.seen, table_key(t->id, part->positive))) continue;
        bool complex = t->flags & (HAS_HEAP | HAS_CALL | HAS_QUANTIFIER);
        if (t->op == OP_NOT) {
            todo = prepend(builder, t->args[0], !part->positive, todo);
        } else if (t->op == (part->positive ? OP_AND : OP_OR)) {
            for (uint32_t i = t->count; i-- > 0;)
                todo = prepend(builder, t->args[i], part->positive, todo);
        } else if (!complex) {
            PUSH(builder->scratch, reading.asserted, *part);
        } else {
            bool branches = t->op == OP_ITE || t->op == (part->positive ? OP_OR : OP_AND);
            Disjuncts expanded = {0};
            if (branches || !part->positive) expanded = expand(&builder->expander, t, true);
            if (branches && builder->splits < MOST_SPLITS && has_opaque_call(&expanded)) {
                split(builder, part, &reading);
                return;
            }
            if (part->positive) PUSH(builder->scratch, reading.asserted, *part);
            else
                EACH (i, expanded.count) PUSH(builder->scratch, reading.denied, expanded.at[i]);
        }
    }
    finish_reading(builder, &reading);
}

struct roots roots_of(struct system *system, struct arena *arena, const struct query *query,
                      uint32_t kept) {
    struct store *store = &system->store;
    struct builder builder = {{system, store, query->variable_count},
                              arena,
                              &store->scratch,
                              query,
                              kept,
                              .roots.heap_choices = 1};
    struct arena_mark mark = arena_mark(&store->scratch);
    read_conjuncts(&builder, prepend(&builder, query->formula, true, NULL), (struct reading){0});
    system_build(system);
    struct table seen = {0};
    Predicates reached = {0};
    EACH (i, builder.roots.all.count) {
        const struct sequent *sequent = &builder.roots.all.at[i].sequent;
        predicates_reached(&store->scratch, &sequent->left, &seen, &reached);
        EACH (j, sequent->right.count)
            predicates_reached(&store->scratch, &sequent->right.at[j], &seen, &reached);
    }
    EACH (i, reached.count) PUSH(arena, builder.roots.predicates, reached.at[i]);
    arena_release(&store->scratch, mark);
    return builder.roots;
}
