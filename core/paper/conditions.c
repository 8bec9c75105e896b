/* conditions.c: the paper's restrictions, for one rule or for two.
 *
 * The paper gives each subgoal variables of its own. Here a subgoal has terms, so the paper's
 * constraint is the rule without its calls, with each such variable equal to its term. */
#include "core/paper/restrictions.h"
#include "theories/match.h"
#include "theories/refute.h"

enum { WORK = 1 << 16, SAMPLES = 64, ALIASINGS = 3 };

static struct clause constraint_of(struct state *state, const struct clause *rule) {
    struct clause constraint = *rule;
    constraint.atoms = (Terms){0};
    EACH (i, rule->atoms.count)
        if (rule->atoms.at[i]->op != OP_CALL)
            PUSH(&state->store->scratch, constraint.atoms, rule->atoms.at[i]);
    return constraint;
}

static bool load_constraint(struct state *state, const struct clause *rule) {
    struct clause constraint = constraint_of(state, rule);
    return state_load(state, &constraint);
}

static bool has_atom(const struct clause *clause, enum op op) {
    EACH (i, clause->atoms.count)
        if (clause->atoms.at[i]->op == op) return true;
    return false;
}

static bool is_inside(Term part, Term whole) {
    EACH (i, whole->op == OP_CONSTRUCT ? whole->count : 0)
        if (whole->args[i] == part || is_inside(part, whole->args[i])) return true;
    return false;
}

static enum answer arguments_shrink(struct state *state, const struct clause *rule, Term call) {
    EACH (i, call->count) {
        Term argument = state_resolve(state, call->args[i], 0);
        bool smaller = false;
        EACH (j, rule->arity)
            smaller |= is_inside(argument, state_resolve(state, rule->variables.at[j], 0));
        /* Disequations may leave a variable of a finite sort only values that are smaller. */
        if (!smaller)
            return argument->sort->finite && state->unequal.count ? ANSWER_UNKNOWN : ANSWER_NO;
    }
    return ANSWER_YES;
}

enum answer rule_is_ranked(struct state *state, const struct clause *rule) {
    bool spatial = false;
    EACH (i, rule->atoms.count) spatial |= term_is_spatial(rule->atoms.at[i]);
    enum answer answer = ANSWER_YES;
    if (!load_constraint(state, rule)) return answer;
    EACH (i, answer == ANSWER_YES ? rule->atoms.count : 0) {
        Term atom = rule->atoms.at[i];
        if (atom->op != OP_CALL) continue;
        if (!spatial) answer = arguments_shrink(state, rule, atom);
        else if (term_is_spatial(atom) && !has_atom(rule, OP_PTO)) answer = ANSWER_NO;
    }
    return answer;
}

static bool accept(void *context) {
    (void)context;
    return true;
}

static enum answer entails(struct state *state, struct clause side) {
    if (match(&(struct matcher){state, MATCH_STRICT, .limit = state->theory->work + WORK}, &side))
        return ANSWER_YES;
    struct refuter refuter = {
        {.state = state}, &(Clauses){&side, 1, 1}, accept, .aliasings = ALIASINGS};
    refuter_prepare(&refuter);
    EACH (number, SAMPLES) {
        refuter.sampler.limit = state->theory->work + WORK;
        if (sample_numbered(&refuter.sampler, number)) return ANSWER_NO;
    }
    return ANSWER_UNKNOWN;
}

/* Whether the constraint leaves it free to put each cell at a location of its own. */
static bool has_free_addresses(struct state *state, const struct clause *rule) {
    Terms given = {0};
    struct table seen = {0};
    bool is_free = load_constraint(state, rule);
    EACH (i, rule->atoms.count)
        if (rule->atoms.at[i]->op == OP_CALL)
            term_variables(state->store, state_resolve(state, rule->atoms.at[i], 0), &seen, &given);
    EACH (i, rule->atoms.count) {
        if (rule->atoms.at[i]->op != OP_PTO) continue;
        Term address = state_resolve(state, rule->atoms.at[i]->args[0], 0);
        is_free &= !sort_is_int(address->sort) && !terms_contain(&given, address);
    }
    return is_free;
}

/* "The subgoals, on any arguments, entail that the constraint can be met." */
static struct sequent filtering_question(struct store *store, const struct clause *rule) {
    struct arena *scratch = &store->scratch;
    Terms parameters = {0}, subgoals = {0}, demands = rule->literals;
    demands.capacity = demands.count;
    uint32_t next = rule->variables.count;
    EACH (i, rule->atoms.count) {
        Term atom = rule->atoms.at[i];
        if (atom->op == OP_PTO && atom->args[0]->op != OP_NIL)
            PUSH(scratch, demands,
                 literal_compare(store, OP_DISTINCT, atom->args[0],
                                 term_nil(store, atom->args[0]->sort)));
        if (atom->op != OP_CALL) continue;
        Term *args = NEW(scratch, Term, atom->count);
        EACH (j, atom->count) {
            args[j] = term_variable(store, atom->args[j]->sort, next++);
            PUSH(scratch, parameters, args[j]);
            PUSH(scratch, demands, literal_compare(store, OP_EQUAL, args[j], atom->args[j]));
        }
        PUSH(scratch, subgoals, term_with(store, atom, args));
    }
    PUSH(scratch, demands, store->any);
    struct arena *arena = &store->arena;
    struct sequent question = {.left = clause_make(store, arena, &parameters, &subgoals, next)};
    PUSH(arena, question.right, clause_make(store, arena, &parameters, &demands, next));
    return question;
}

enum answer rule_is_non_filtering(struct state *state, const struct clause *rule) {
    if (!has_atom(rule, OP_CALL)) return ANSWER_YES;
    bool free_addresses = has_free_addresses(state, rule), possible = state_load(state, rule);
    struct sequent question = filtering_question(state->store, rule);
    if (!state_load(state, &question.left)) return ANSWER_YES;
    if (!possible)
        PUSH(&state->store->scratch, question.right.at[0].literals, state->store->falsity);
    enum answer answer = entails(state, question.right.at[0]);
    return answer == ANSWER_YES && !free_addresses ? ANSWER_UNKNOWN : answer;
}

struct instantiation {
    const struct clause *rule, *other;
    bool strays;
};

static bool is_subgoal_tuple(struct state *state, const struct clause *rule, Term call) {
    EACH (i, rule->atoms.count) {
        Term own = state_resolve(state, rule->atoms.at[i], 0);
        if (own->op == OP_CALL && own->count == call->count &&
            !memcmp(own->args, call->args, call->count * sizeof *call->args))
            return true;
    }
    /* A rule without subgoals ends the branch, so it need only give variables. */
    bool variables = !has_atom(rule, OP_CALL);
    EACH (i, call->count)
        variables &= call->args[i]->op == OP_VARIABLE || call->args[i]->op == OP_NIL;
    return variables;
}

static bool check_instance(struct matcher *matcher) {
    struct instantiation *instantiation = matcher->context;
    EACH (i, instantiation->other->atoms.count) {
        Term call =
            state_resolve(matcher->state, instantiation->other->atoms.at[i], matcher->top->env);
        instantiation->strays |=
            call->op == OP_CALL && (mentions_free(call, matcher->frozen) ||
                                    !is_subgoal_tuple(matcher->state, instantiation->rule, call));
    }
    return instantiation->strays;
}

enum answer rules_instantiate_finitely(struct state *state, const struct clause *rule,
                                       const struct clause *other) {
    if (!has_atom(other, OP_CALL) || !load_constraint(state, rule)) return ANSWER_YES;
    struct clause constraint = constraint_of(state, other);
    struct instantiation instantiation = {rule, other, false};
    struct matcher matcher = {state, MATCH_STRICT, state->theory->work + WORK, check_instance,
                              .context = &instantiation};
    return match(&matcher, &constraint) ? ANSWER_NO
           : matcher.uncertain          ? ANSWER_UNKNOWN
                                        : ANSWER_YES;
}

/* Whether the cells from number `from` on can be those of the state that are not yet taken. */
static bool cells_can_coincide(struct state *state, const Terms *cells, uint32_t from,
                               uint32_t env) {
    if (from == cells->count) return state_is_consistent(state);
    bool possible = false;
    EACH (i, possible ? 0 : state->atoms.count) {
        struct atom own = state->atoms.at[i];
        Term cell = cells->at[from];
        if (own.taken || own.term->args[0]->sort != cell->args[0]->sort) continue;
        struct state_mark mark = state_mark(state);
        state->atoms.at[i].taken = possible = true;
        EACH (j, possible ? 2 : 0)
            possible = state_unify(state, state_follow(state, own.term->args[j], own.env),
                                   state_follow(state, cell->args[j], env));
        possible = possible && cells_can_coincide(state, cells, from + 1, env);
        state->atoms.at[i].taken = 0;
        state_undo(state, &mark);
    }
    return possible;
}

enum answer rules_do_not_overlap(struct state *state, const struct clause *rule,
                                 const struct clause *other) {
    if (!load_constraint(state, rule)) return ANSWER_YES;
    struct clause constraint = constraint_of(state, other);
    bool exact = !has_atom(rule, OP_ANY) && !has_atom(other, OP_ANY);
    struct state_mark mark = state_mark(state);
    uint32_t env = state_frame(state, other, NULL, 0);
    bool meet = !exact || constraint.atoms.count == state->atoms.count;
    EACH (i, meet ? other->literals.count : 0)
        meet = state_assume_in(state, other->literals.at[i], env);
    meet = meet && (exact ? cells_can_coincide(state, &constraint.atoms, 0, env)
                          : state_is_consistent(state));
    state_undo(state, &mark);
    enum answer answer = meet ? entails(state, constraint) : ANSWER_YES;
    return answer == ANSWER_NO && !exact ? ANSWER_UNKNOWN : answer;
}
