/* plan.c: flattening a conjunction, and ordering its parts so that each has little left to guess.
 */
#include "base/model/evaluator.h"

/* Ordering takes quadratic time, so longer conjunctions are only sorted into kinds. */
enum { LONGEST_ORDERED = 400 };
enum { WIDEST_INLINED = 4, DEEPEST_INLINED = 3 };

struct planner {
    struct evaluator *evaluator;
    Plan steps;
    struct table seen;
};

static uint32_t spatial_operands(Term t) {
    uint32_t count = 0;
    EACH (i, t->count) count += term_is_spatial(t->args[i]);
    return count;
}

/* The term with the parameters replaced by the call's arguments. Null if it is too deep. */
static Term instance_of(struct evaluator *evaluator, Term t, Term call, uint32_t depth) {
    Term args[WIDEST_INLINED];
    if (t->op == OP_VARIABLE) return call->args[t->index];
    if (t->count && (!depth || t->count > WIDEST_INLINED)) return NULL;
    EACH (i, t->count) {
        args[i] = instance_of(evaluator, t->args[i], call, depth - 1);
        if (!args[i]) return NULL;
    }
    return term_with(evaluator->store, t, args);
}

/* A call of a tiny definition costs several times what its body does. */
static Term inlined(struct evaluator *evaluator, Term t) {
    Term body = t->op == OP_APPLY ? t->symbol->body : NULL;
    if (!body || (body->flags & (HAS_CALL | HAS_CHOICE | HAS_QUANTIFIER))) return t;
    EACH (i, t->count)
        if (t->args[i]->op != OP_VARIABLE) return t;
    Term instance = instance_of(evaluator, body, t, DEEPEST_INLINED);
    return instance ? instance : t;
}

static void flatten(struct planner *planner, Term t, bool positive, bool owns) {
    struct evaluator *evaluator = planner->evaluator;
    evaluator_spend(evaluator);
    t = inlined(evaluator, t);
    if (owns && !term_is_spatial(t)) {
        PUSH(evaluator->stack, planner->steps, (struct step){evaluator->store->any, true, true});
        owns = false;
    }
    if (!owns && !table_add(evaluator->stack, &planner->seen, table_key(t->id, positive))) return;
    if (t->op == OP_NOT) {
        flatten(planner, t->args[0], !positive, owns);
    } else if (t->op == OP_SEP && positive) {
        EACH (i, t->count) flatten(planner, t->args[i], true, true);
    } else if (t->op == (positive ? OP_AND : OP_OR) && spatial_operands(t) <= 1) {
        EACH (i, t->count) flatten(planner, t->args[i], positive, term_is_spatial(t->args[i]));
    } else if (t->op != OP_EMP || !positive) {
        PUSH(evaluator->stack, planner->steps, (struct step){t, positive, owns});
    }
}

/* Constraints, then cells, then the rest. Taking cells before calls is what makes recursion end. */
static uint32_t kind_of(struct step step) {
    if (step.formula->op == OP_PTO) return 1;
    return step.formula->flags & (HAS_HEAP | HAS_CALL | HAS_CHOICE | HAS_QUANTIFIER) &&
                   step.formula->op != OP_ANY
               ? 2
               : 0;
}

static bool is_known(struct evaluator *evaluator, const struct table *settled, Term variable,
                     struct frame *frame) {
    return table_get(settled, variable->id) || !unbound_in(evaluator, variable, frame);
}

static uint64_t cost_of(struct evaluator *evaluator, const struct table *settled, struct step step,
                        struct frame *frame) {
    Term t = step.formula;
    uint64_t kind = kind_of(step), unknowns = 0;
    const Terms *variables = variables_of(evaluator, t->op == OP_PTO ? t->args[0] : t);
    EACH (i, variables->count) unknowns += !is_known(evaluator, settled, variables->at[i], frame);
    bool recursive = t->op == OP_APPLY && t->symbol->recursive;
    /* Only as the last step can such a call be followed in constant memory. */
    if (recursive && step.owns && !(t->flags & HAS_CELL)) unknowns += LONGEST_ORDERED;
    return kind << 40 | unknowns << 1 | recursive;
}

static void order(struct evaluator *evaluator, Plan *plan, struct frame *frame) {
    struct table settled = {0};
    EACH (next, plan->count) {
        uint32_t best = next;
        uint64_t least = UINT64_MAX;
        for (uint32_t i = next; i < plan->count && kind_of(plan->at[i]) == kind_of(plan->at[next]);
             i++) {
            uint64_t cost = cost_of(evaluator, &settled, plan->at[i], frame);
            if (cost < least) best = i, least = cost;
            if (!(uint32_t)cost || !kind_of(plan->at[i])) break;
        }
        struct step step = plan->at[best];
        memmove(&plan->at[next + 1], &plan->at[next], (best - next) * sizeof step);
        plan->at[next] = step;
        const Terms *variables = variables_of(evaluator, step.formula);
        EACH (i, kind_of(step) ? variables->count : 0)
            table_add(evaluator->stack, &settled, variables->at[i]->id);
    }
}

const Plan *plan_of(struct evaluator *evaluator, struct step step, struct frame *frame) {
    uint64_t key = (uint64_t)step.formula->id << 2 | (uint64_t)step.positive << 1 | step.owns;
    Plan *plan = table_get(&evaluator->plans, key);
    if (plan) return plan;
    struct arena_mark mark = arena_mark(evaluator->stack);
    struct planner planner = {.evaluator = evaluator};
    flatten(&planner, step.formula, step.positive, step.owns);
    plan = NEW(evaluator->memory, Plan, 1);
    plan->at = NEW(evaluator->memory, struct step, planner.steps.count);
    EACH (kind, 3)
        EACH (i, planner.steps.count)
            if (kind_of(planner.steps.at[i]) == kind) plan->at[plan->count++] = planner.steps.at[i];
    if (frame && plan->count <= LONGEST_ORDERED) order(evaluator, plan, frame);
    arena_release(evaluator->stack, mark);
    table_put(evaluator->memory, &evaluator->plans, key, plan);
    return plan;
}

static bool recurses(struct evaluator *evaluator, Term t) {
    evaluator_spend(evaluator);
    bool found = t->op == OP_APPLY && t->symbol->recursive;
    EACH (i, found || !(t->flags & HAS_CALL) ? 0 : t->count)
        found = recurses(evaluator, t->args[i]);
    return found;
}

const Term *ends_first(struct evaluator *evaluator, Term t) {
    Term *operands = table_get(&evaluator->orders, t->id);
    if (operands) return operands;
    operands = NEW(evaluator->memory, Term, t->count);
    uint32_t count = 0;
    EACH (late, 2)
        EACH (i, t->count)
            if (recurses(evaluator, t->args[i]) == late) operands[count++] = t->args[i];
    table_put(evaluator->memory, &evaluator->orders, t->id, operands);
    return operands;
}
