/* boolean.c: refutations of queries without quantifiers and predicates. */
#include "base/boolean/reduction.h"
#include "checker/facts.h"

static Terms conjuncts_for(struct checker *checker, Sexp s) {
    if (!is_boolean_query(&checker->query))
        reject(checker, s, "the problem has quantifiers or predicates");
    return conjuncts_of(checker->store, &checker->query);
}

void check_by_shape(struct checker *checker, Sexp s) {
    Terms conjuncts = conjuncts_for(checker, s);
    Sexp parts = read_list(checker, s, 2, 2, "(by-shape CONJUNCT)");
    Term premise =
        conjuncts.at[read_below(checker, &parts[1], conjuncts.count, "the number of a conjunct")];
    if (!contradicts_by_shape(checker->store, premise, &conjuncts))
        reject(checker, s, "this conjunct does not contradict the others by its shape");
}

static uint32_t read_proxy(struct checker *checker, const struct reduction *reduction, Sexp s,
                           enum op op) {
    Sexp parts = read_list(checker, s, 2, UINT32_MAX, "the number of a proxy");
    uint32_t number =
        read_below(checker, &parts[1], reduction->proxies.count, "the number of a proxy");
    if (reduction->proxies.at[number].formula->op != op)
        reject(checker, s, "this proxy is of the other kind");
    return number;
}

static void add_split(struct checker *checker, struct reduction *reduction, Sexp s) {
    uint32_t number = read_proxy(checker, reduction, s, OP_SEP);
    const struct proxy *proxy = &reduction->proxies.at[number];
    uint32_t bits = proxy->heap.bits->count, *owners = NEW(&checker->arena, uint32_t, bits);
    read_list(checker, s, bits + 2, bits + 2, "an operand for each cell of the heap");
    EACH (i, bits)
        owners[i] = read_below(checker, &s->items[i + 2], proxy->formula->count,
                               "the number of an operand");
    reduction_add_split(reduction, number, owners);
}

static void add_extension(struct checker *checker, struct reduction *reduction, Sexp s) {
    enum { MOST_ANONYMOUS = 1 << 20 };
    uint32_t number = read_proxy(checker, reduction, s, OP_WAND);
    Sexp parts = read_list(checker, s, 3, UINT32_MAX, "(extend PROXY COUNT (ADDRESS TERM) ...)");
    Term *contents = NEW(&checker->arena, Term, reduction->addresses.count);
    for (uint32_t i = 3; i < s->count; i++) {
        Sexp cell = read_list(checker, &parts[i], 2, 2, "(ADDRESS TERM)");
        uint32_t address =
            read_below(checker, &cell[0], reduction->addresses.count, "the number of an address");
        contents[address] =
            read_term(checker, &cell[1], reduction->addresses.at[address]->sort->data);
        /* A witness that this very instance introduces could not be chosen after it. */
        Terms used = {0};
        term_variables(checker->store, contents[address], &(struct table){0}, &used);
        EACH (j, used.count)
            if (used.at[j]->index >= reduction->variables.count)
                reject(checker, &cell[1], "this variable does not exist yet");
    }
    reduction_add_extension(reduction, number, contents,
                            read_below(checker, &parts[2], MOST_ANONYMOUS, "the number of cells"));
}

static Term read_conflict(struct checker *checker, Sexp s) {
    struct facts facts = {0};
    Terms negated = {0};
    EACH (i, s->count - 1) {
        PUSH(&checker->arena, facts.literals, read_literal(checker, &s->items[i + 1]));
        PUSH(&checker->arena, negated, literal_negate(checker->store, LAST(facts.literals)));
    }
    if (!facts_contradict(checker, &facts))
        reject(checker, s, "these literals do not contradict each other");
    return formula_join(checker->store, OP_OR, negated.at, negated.count);
}

void check_boolean(struct checker *checker, Sexp s) {
    Terms conjuncts = conjuncts_for(checker, s);
    struct reduction reduction;
    reduction_start(&reduction, checker->store, &checker->arena, &checker->query, &conjuncts);
    bind_sorted(checker, &read_list(checker, s, 2, UINT32_MAX, "(boolean (VARIABLE ...) ...)")[1]);
    EACH (i, reduction.variables.count < checker->variables.count ? reduction.variables.count
                                                                  : checker->variables.count)
        if (reduction.variables.at[i] != checker->variables.at[i])
            reject(checker, &s->items[1], "these are not the variables of the problem");
    Terms clauses = {0};
    for (uint32_t i = 2; i < s->count; i++) {
        Sexp item = &s->items[i];
        if (sexp_starts(item, "split")) add_split(checker, &reduction, item);
        else if (sexp_starts(item, "extend")) add_extension(checker, &reduction, item);
        else if (sexp_starts(item, "conflict"))
            PUSH(&checker->arena, clauses, read_conflict(checker, item));
        else reject(checker, item, "expected split, extend or conflict");
    }
    sat_start(&checker->sat, checker->store);
    EACH (i, reduction.asserted.count) sat_assert(&checker->sat, reduction.asserted.at[i]);
    EACH (i, clauses.count) sat_assert(&checker->sat, clauses.at[i]);
    if (sat_solve(&checker->sat))
        reject(checker, s, "the instances and conflicts leave an assignment");
}
