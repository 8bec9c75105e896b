/* presburger.c: linear integer arithmetic, decided by isl. */
#include "base/presburger.h"

#include <isl/constraint.h>
#include <isl/ctx.h>
#include <isl/options.h>
#include <isl/point.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val_gmp.h>

enum { MOST_OPERATIONS = 20000000 };

isl_ctx *presburger_begin(struct presburger *presburger) {
    if (!presburger->context) {
        isl_ctx *context = isl_ctx_alloc();
        isl_options_set_on_error(context, ISL_ON_ERROR_CONTINUE);
        isl_ctx_set_max_operations(context, MOST_OPERATIONS);
        presburger->context = context;
    }
    isl_ctx_reset_operations(presburger->context);
    isl_ctx_resume(presburger->context);
    return presburger->context;
}

void presburger_end(struct store *store) { guard_poll(store->guard); }

void presburger_free(struct presburger *presburger) {
    isl_ctx *context = presburger->context;
    presburger->context = NULL;
    if (context) isl_ctx_free(context);
}

static isl_val *to_isl(isl_ctx *context, struct store *store, Number number) {
    if (number_is_small(number)) return isl_val_int_from_si(context, number);
    mpz_t value;
    mpz_init(value);
    number_to_mpz(&store->signature->numbers, number, value);
    isl_val *result = isl_val_int_from_gmp(context, value);
    mpz_clear(value);
    return result;
}

Number presburger_number(struct store *store, isl_val *value) {
    mpz_t exact;
    mpz_init(exact);
    if (value) isl_val_get_num_gmp(value, exact);
    isl_val_free(value);
    Number number = number_from_mpz(&store->signature->numbers, exact);
    mpz_clear(exact);
    return number;
}

/* sign * sum + offset >= 0, or sum = 0 if the sign is 0. */
static isl_constraint *constraint_of(isl_ctx *context, struct store *store, const Terms *columns,
                                     Term sum, Number sign, Number offset) {
    isl_local_space *space =
        isl_local_space_from_space(isl_space_set_alloc(context, 0, columns->count));
    isl_constraint *constraint =
        sign ? isl_constraint_alloc_inequality(space) : isl_constraint_alloc_equality(space);
    if (!sign) sign = 1;
    EACH (i, linear_width(sum)) {
        struct monomial part = linear_part(sum, i);
        constraint = isl_constraint_set_coefficient_val(
            constraint, isl_dim_set, (int)term_find(columns->at, columns->count, part.unknown),
            to_isl(context, store, sign * part.coefficient));
    }
    Number constant = number_add(&store->signature->numbers, sign * linear_constant(sum), offset);
    return isl_constraint_set_constant_val(constraint, to_isl(context, store, constant));
}

static isl_set *convex_part(isl_ctx *context, struct store *store, const Terms *columns,
                            const Terms *literals) {
    isl_basic_set *set = isl_basic_set_universe(isl_space_set_alloc(context, 0, columns->count));
    EACH (i, literals->count) {
        Term literal = literals->at[i];
        if (literal->op != OP_DISTINCT)
            set = isl_basic_set_add_constraint(
                set, constraint_of(context, store, columns, literal->args[0],
                                   literal->op == OP_NONNEGATIVE, 0));
    }
    return isl_set_from_basic_set(set);
}

isl_set *presburger_set(isl_ctx *context, struct store *store, const Terms *columns,
                        const Terms *literals) {
    isl_set *set = convex_part(context, store, columns, literals);
    EACH (i, literals->count)
        if (literals->at[i]->op == OP_DISTINCT)
            set = isl_set_subtract(
                set, isl_set_from_basic_set(isl_basic_set_from_constraint(
                         constraint_of(context, store, columns, literals->at[i]->args[0], 0, 0))));
    return set;
}

Number assignment_value(struct store *store, const Assignment *point, Term sum) {
    struct numbers *numbers = &store->signature->numbers;
    Number value = linear_constant(sum);
    EACH (i, linear_width(sum)) {
        struct monomial part = linear_part(sum, i);
        EACH (j, point->count)
            if (point->at[j].unknown == part.unknown)
                value = number_add(numbers, value,
                                   number_multiply(numbers, point->at[j].value, part.coefficient));
    }
    return value;
}

struct question {
    isl_ctx *context;
    struct store *store;
    const Terms *facts;
    Terms columns;
    Assignment point;
};

/* Takes the set. A disequality is split only when a point violates it. */
static enum answer find_point(struct question *question, isl_set *set) {
    isl_point *point = guard_signal ? NULL : isl_set_sample_point(isl_set_copy(set));
    isl_bool empty = isl_point_is_void(point);
    enum answer answer = empty < 0 ? ANSWER_UNKNOWN : empty ? ANSWER_NO : ANSWER_YES;
    EACH (i, answer == ANSWER_YES ? question->columns.count : 0) {
        isl_val *value = isl_point_get_coordinate_val(point, isl_dim_set, (int)i);
        if (!value) answer = ANSWER_UNKNOWN;
        question->point.at[i].value = presburger_number(question->store, value);
    }
    isl_point_free(point);
    EACH (i, answer == ANSWER_YES ? question->facts->count : 0) {
        Term fact = question->facts->at[i], sum = fact->args[0];
        if (fact->op != OP_DISTINCT || assignment_value(question->store, &question->point, sum))
            continue;
        answer = ANSWER_NO;
        for (Number sign = 1; sign >= -1 && answer == ANSWER_NO; sign -= 2)
            answer = find_point(
                question, isl_set_add_constraint(isl_set_copy(set),
                                                 constraint_of(question->context, question->store,
                                                               &question->columns, sum, sign, -1)));
        break;
    }
    isl_set_free(set);
    return answer;
}

static void add_columns(struct store *store, Terms *columns, const Terms *literals, uint32_t from,
                        uint32_t below) {
    EACH (i, literals->count)
        EACH (j, linear_width(literals->at[i]->args[0])) {
            Term unknown = linear_part(literals->at[i]->args[0], j).unknown;
            bool wanted =
                unknown->op == OP_NIL || (unknown->index >= from && unknown->index < below);
            if (wanted && !terms_contain(columns, unknown))
                PUSH(&store->scratch, *columns, unknown);
        }
}

enum answer presburger_solve(struct presburger *presburger, struct store *store, const Terms *facts,
                             const Terms *demands, uint32_t first_free, Assignment *point) {
    struct question question = {.store = store, .facts = facts};
    add_columns(store, &question.columns, facts, 0, UINT32_MAX);
    if (demands) add_columns(store, &question.columns, demands, 0, first_free);
    uint32_t width = question.columns.count;
    Terms wider = question.columns;
    if (demands) add_columns(store, &wider, demands, first_free, UINT32_MAX);
    EACH (i, width) PUSH(&store->scratch, question.point, (struct assigned){wider.at[i], 0});

    question.context = presburger_begin(presburger);
    isl_set *set = convex_part(question.context, store, &question.columns, facts);
    if (demands)
        set = isl_set_subtract(
            set, isl_set_project_out(presburger_set(question.context, store, &wider, demands),
                                     isl_dim_set, width, wider.count - width));
    enum answer answer = find_point(&question, set);
    presburger_end(store);
    if (point) *point = question.point;
    return answer;
}
