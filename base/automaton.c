/* automaton.c: reading predicates as the states of a tree automaton. */
#include "base/automaton.h"

static bool is_state(Term atom) {
    return atom->op == OP_CALL && atom->count == 1 && atom->args[0]->op == OP_VARIABLE &&
           !atom->predicate->spatial && atom->predicate->kind != PREDICATE_OPAQUE;
}

static bool is_alias(const struct clause *clause) {
    return clause->arity == 1 && clause->variables.count == 1 && !clause->literals.count &&
           clause->atoms.count == 1 && is_state(clause->atoms.at[0]);
}

static uint32_t state_number(struct arena *arena, struct automaton *automaton,
                             struct predicate *predicate) {
    if (!automaton_find(automaton, predicate)) {
        PUSH(arena, automaton->states, predicate);
        table_put_number(arena, &automaton->numbers, predicate->id, automaton->states.count);
    }
    return automaton_find(automaton, predicate) - 1;
}

static bool add_transition(struct arena *arena, struct automaton *automaton,
                           const struct clause *rule, uint32_t target) {
    if (rule->literals.count != 1 || rule->literals.at[0]->op != OP_EQUAL) return false;
    Term subject = rule->literals.at[0]->args[0], pattern = rule->literals.at[0]->args[1];
    if (subject->op != OP_VARIABLE || subject->index || pattern->op != OP_CONSTRUCT ||
        pattern->count != rule->atoms.count)
        return false;
    uint32_t *children = NEW(arena, uint32_t, pattern->count);
    EACH (i, pattern->count) {
        Term field = pattern->args[i], atom = NULL;
        EACH (j, rule->atoms.count)
            if (is_state(rule->atoms.at[j]) && rule->atoms.at[j]->args[0] == field)
                atom = rule->atoms.at[j];
        if (!atom || field == subject || term_find(pattern->args, i, field) < i) return false;
        children[i] = state_number(arena, automaton, atom->predicate);
    }
    PUSH(arena, automaton->transitions, (struct transition){pattern->symbol, target, children});
    return true;
}

/* A state has its own transitions and those of every predicate that it is an alias for. */
static bool add_rules(struct arena *arena, struct automaton *automaton,
                      const struct predicate *predicate, uint32_t target, struct table *seen) {
    if (!table_add(arena, seen, table_key(target, predicate->id))) return true;
    guard_poll(arena->guard);
    EACH (i, predicate->rules.count) {
        const struct clause *rule = &predicate->rules.at[i];
        if (!(is_alias(rule)
                  ? add_rules(arena, automaton, rule->atoms.at[0]->predicate, target, seen)
                  : add_transition(arena, automaton, rule, target)))
            return false;
    }
    return true;
}

static bool complete(struct arena *arena, struct automaton *automaton) {
    struct table seen = {0};
    EACH (i, automaton->states.count)
        if (!add_rules(arena, automaton, automaton->states.at[i], i, &seen)) return false;
    return true;
}

bool automata_of(struct arena *arena, const struct roots *roots, struct automaton *left,
                 struct automaton *right) {
    *left = *right = (struct automaton){0};
    EACH (i, roots->all.count) {
        const struct sequent *sequent = &roots->all.at[i].sequent;
        EACH (j, sequent->right.count + 1) {
            const struct clause *side = j ? &sequent->right.at[j - 1] : &sequent->left;
            if (!is_alias(side)) return false;
            state_number(arena, j ? right : left, side->atoms.at[0]->predicate);
        }
    }
    return roots->all.count && complete(arena, left) && complete(arena, right);
}
