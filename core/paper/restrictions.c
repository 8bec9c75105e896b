/* restrictions.c: going through the rules in scope, and naming the one at fault. */
#include "core/paper/restrictions.h"

struct place {
    const struct predicate *predicate;
    uint32_t rule;
};

struct finding {
    enum answer answer;
    struct place places[2]; /* The second has no predicate if one rule is at fault. */
};

typedef enum answer (*RuleTest)(struct state *state, const struct clause *rule);
typedef enum answer (*PairTest)(struct state *state, const struct clause *rule,
                                const struct clause *other);

struct survey {
    struct restrictions_job *job;
    struct state *state;
    VECTOR(struct place) rules;
    VECTOR(struct place) constraints; /* One rule for each different constraint. */
    const struct predicate *opaque;
};

static const struct clause *rule_at(struct place place) {
    return &place.predicate->rules.at[place.rule];
}

static Term constraint_key(struct store *store, struct place place) {
    const struct clause *rule = rule_at(place);
    Terms parts = {0};
    PUSH(&store->scratch, parts, term_tuple(store, 0, rule->variables.at, rule->arity));
    PUSH(&store->scratch, parts, term_tuple(store, 0, rule->literals.at, rule->literals.count));
    EACH (i, rule->atoms.count) {
        Term atom = rule->atoms.at[i];
        PUSH(&store->scratch, parts, term_tuple(store, atom->op, atom->args, atom->count));
    }
    return term_tuple(store, place.predicate->spatial, parts.at, parts.count);
}

/* An opaque formula is part of the constraint, not a subgoal, and nothing is known of it. */
static bool is_transparent(const struct clause *rule) {
    EACH (i, rule->atoms.count)
        if (rule->atoms.at[i]->op == OP_CALL &&
            rule->atoms.at[i]->predicate->kind == PREDICATE_OPAQUE)
            return false;
    return true;
}

static void list_rules(void *context) {
    struct survey *survey = context;
    struct system *system = &survey->job->system;
    const struct signature *signature = survey->job->signature;
    EACH (i, signature->symbols.count)
        if (signature->symbols.at[i]->kind == SYMBOL_INDUCTIVE)
            system_defined(system, signature->symbols.at[i]);
    system_build(system);
    Predicates all = system->predicates;
    theory_study(&survey->job->theory, &all);
    struct table seen = {0};
    EACH (i, all.count) {
        if (all.at[i]->kind == PREDICATE_OPAQUE) survey->opaque = all.at[i];
        if (all.at[i]->kind == PREDICATE_OPAQUE || all.at[i]->kind == PREDICATE_UNIVERSAL) continue;
        EACH (rule, all.at[i]->rules.count) {
            if (!is_transparent(&all.at[i]->rules.at[rule])) continue;
            PUSH(&system->arena, survey->rules, (struct place){all.at[i], rule});
            if (table_add(&system->arena, &seen,
                          constraint_key(&system->store, LAST(survey->rules))->id))
                PUSH(&system->arena, survey->constraints, LAST(survey->rules));
        }
    }
}

/* Keeps the first failure, or else the first doubt. */
static void note(struct finding *finding, struct finding news) {
    if (news.answer == ANSWER_NO || finding->answer == ANSWER_YES) *finding = news;
}

static struct finding test_rules(const struct survey *survey, RuleTest test) {
    struct finding finding = {.answer = ANSWER_YES};
    struct arena *scratch = &survey->state->store->scratch;
    EACH (i, finding.answer == ANSWER_NO ? 0 : survey->rules.count) {
        struct arena_mark mark = arena_mark(scratch);
        struct place place = survey->rules.at[i];
        note(&finding, (struct finding){test(survey->state, rule_at(place)), {place}});
        arena_release(scratch, mark);
    }
    return finding;
}

static bool are_comparable(const struct predicate *a, const struct predicate *b) {
    bool same = a->arity == b->arity && a->spatial == b->spatial;
    EACH (i, same ? a->arity : 0) same = a->parameters.at[i]->sort == b->parameters.at[i]->sort;
    return same;
}

static struct finding test_pairs(const struct survey *survey, PairTest test) {
    struct finding finding = {.answer = ANSWER_YES};
    struct arena *scratch = &survey->state->store->scratch;
    EACH (i, survey->constraints.count)
        EACH (j, finding.answer == ANSWER_NO ? 0 : i + 1) {
            struct place a = survey->constraints.at[j], b = survey->constraints.at[i];
            guard_poll(scratch->guard);
            if (!are_comparable(a.predicate, b.predicate)) continue;
            struct arena_mark mark = arena_mark(scratch);
            struct finding news = {ANSWER_YES, {a, i == j ? (struct place){0} : b}};
            news.answer = test(survey->state, rule_at(a), rule_at(b));
            note(&finding, news);
            news.answer = test(survey->state, rule_at(b), rule_at(a));
            note(&finding, news);
            arena_release(scratch, mark);
        }
    return finding;
}

static void print_owner(struct text *text, const struct predicate *predicate) {
    text_add(text, predicate->kind == PREDICATE_COMPLEMENT ? " of the negation of " : " of ");
    text_message(text, predicate->symbol ? predicate->symbol->name->text : "an inner disjunction");
}

static void print_places(struct text *text, const struct place places[2]) {
    bool together = places[0].predicate == places[1].predicate;
    text_add(text, together ? "rules " : "rule ");
    text_integer(text, places[0].rule + 1);
    if (!together) print_owner(text, places[0].predicate);
    if (!places[1].predicate) return;
    text_add(text, together ? " and " : " and rule ");
    text_integer(text, places[1].rule + 1);
    print_owner(text, places[1].predicate);
}

static void print_finding(struct text *text, struct finding finding, const char *doubt) {
    if (finding.answer == ANSWER_YES && !doubt) {
        text_add(text, " true");
        return;
    }
    text_add(text, finding.answer == ANSWER_NO ? " false \"" : " unknown \"");
    if (finding.answer == ANSWER_YES) text_message(text, doubt);
    else print_places(text, finding.places);
    text_char(text, '"');
}

void restrictions_report(void *context) {
    static const struct {
        const char *name;
        RuleTest of_rule;
        PairTest of_pair;
    } restrictions[] = {{"ranked", rule_is_ranked, NULL},
                        {"non-filtering", rule_is_non_filtering, NULL},
                        {"finite-variable-instantiation", NULL, rules_instantiate_finitely},
                        {"non-overlapping", NULL, rules_do_not_overlap}};
    struct restrictions_job *job = context;
    struct guard *guard = job->signature->guard;
    system_init(&job->system, job->signature);
    job->system.as_written = true;
    job->theory = (struct theory){&job->system, &job->system.store, job->presburger,
                                  .match_arena.guard = guard};
    struct survey survey = {job, .state = state_acquire(&job->theory)};
    const char *doubt = NULL;
    if (!guard_try(guard, STOP_UNSUPPORTED, list_rules, &survey)) doubt = guard->message;
    else if (survey.opaque) doubt = "a rule has a formula that is no symbolic heap";
    EACH (i, LENGTH(restrictions)) {
        text_add(job->text, i ? " (" : "((");
        text_add(job->text, restrictions[i].name);
        print_finding(job->text,
                      restrictions[i].of_rule ? test_rules(&survey, restrictions[i].of_rule)
                                              : test_pairs(&survey, restrictions[i].of_pair),
                      doubt);
        text_char(job->text, ')');
    }
    text_char(job->text, ')');
}

void restrictions_free(struct restrictions_job *job) {
    states_free(&job->theory);
    system_free(&job->system);
}
