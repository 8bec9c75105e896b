/* operators.c: the sort rules of the built-in operators. */
#include "parser/operators.h"

void application_expect_count(const struct application *application, uint32_t least,
                              uint32_t most) {
    uint32_t count = application->count;
    if (count >= least && count <= most) return;
    guard_reject(application->elaborator->guard, application->whole->position,
                 "%.80s takes %s%u argument%s, not %u", application->head->name->text,
                 least == most ? "" : "at least ", least, least == 1 ? "" : "s", count);
}

void application_expect_sort(const struct application *application, uint32_t operand, Sort sort) {
    elaborate_expect(application->elaborator, &application->whole->items[operand + 1],
                     application->args[operand]->sort, sort);
}

void application_expect_heap(const struct application *application, Sort location, Sort data) {
    struct guard *guard = application->elaborator->guard;
    struct position position = application->whole->position;
    if (!application->elaborator->signature->locations.count)
        guard_reject(guard, position, "%.80s needs a declare-heap", application->head->name->text);
    if (!location) return;
    if (!location->data)
        guard_reject(guard, position, "%.80s is not a location sort of the heap",
                     location->family->name->text);
    if (data) elaborate_expect(application->elaborator, application->whole, data, location->data);
}

static void expect_all(const struct application *application, uint32_t least, uint32_t most,
                       Sort sort) {
    application_expect_count(application, least, most);
    EACH (i, application->count)
        application_expect_sort(application, i, sort ? sort : application->args[0]->sort);
}

static Term joined(struct store *store, enum op op, const Term *args, uint32_t count) {
    return count == 1 ? args[0] : term_formula(store, op, args, count);
}

static Term scaled(struct store *store, Number factor, Term t) {
    struct signature *signature = store->signature;
    if (t->op == OP_NUMBER)
        return term_number(store, number_multiply(&signature->numbers, factor, t->number));
    return term_make(store, OP_SCALE, signature->integer, (uint64_t)factor, &t, 1);
}

static Term sum(struct store *store, Number constant, const Term *args, uint32_t count) {
    return term_make(store, OP_SUM, store->signature->integer, (uint64_t)constant, args, count);
}

static Term related(struct store *store, enum word word, Term a, Term b) {
    if (word == WORD_EQUAL) return term_binary(store, OP_EQUAL, a, b);
    if (word == WORD_LESS) return related(store, WORD_GREATER, b, a);
    if (word == WORD_AT_MOST) return related(store, WORD_AT_LEAST, b, a);
    Term difference =
        sum(store, word == WORD_GREATER ? -1 : 0, (Term[]){a, scaled(store, -1, b)}, 2);
    return term_unary(store, OP_NONNEGATIVE, difference);
}

static Term chained(const struct application *application, enum word word) {
    struct store *store = application->elaborator->store;
    expect_all(application, 2, UINT32_MAX, word == WORD_EQUAL ? NULL : store->signature->integer);
    Term *links = NEW(&store->scratch, Term, application->count - 1);
    EACH (i, application->count - 1)
        links[i] = related(store, word, application->args[i], application->args[i + 1]);
    return joined(store, OP_AND, links, application->count - 1);
}

static Term pairwise_distinct(const struct application *application) {
    enum { MOST_OPERANDS = 3000 };
    struct store *store = application->elaborator->store;
    expect_all(application, 2, UINT32_MAX, NULL);
    if (application->count > MOST_OPERANDS)
        guard_reject(store->guard, application->whole->position,
                     "distinct has more than the limit of %d operands", MOST_OPERANDS);
    Terms pairs = {0};
    EACH (j, application->count)
        EACH (i, j)
            PUSH(&store->scratch, pairs,
                 term_binary(store, OP_DISTINCT, application->args[i], application->args[j]));
    return joined(store, OP_AND, pairs.at, pairs.count);
}

static Term folded_left(const struct application *application, enum op op, Sort sort) {
    struct store *store = application->elaborator->store;
    Term result = application->args[0];
    for (uint32_t i = 1; i < application->count; i++) {
        Term next = application->args[i];
        if (op == OP_PRODUCT && result->op == OP_NUMBER)
            result = scaled(store, result->number, next);
        else if (op == OP_PRODUCT && next->op == OP_NUMBER)
            result = scaled(store, next->number, result);
        else result = term_make(store, op, sort, 0, (Term[]){result, next}, 2);
    }
    return result;
}

static Term connective(const struct application *application, enum word word) {
    struct store *store = application->elaborator->store;
    const Term *args = application->args;
    uint32_t count = application->count;
    bool binary = word == WORD_XOR || word == WORD_IMPLIES || word == WORD_WAND;
    expect_all(application, binary ? 2 : 1, word == WORD_NOT ? 1 : UINT32_MAX,
               store->signature->boolean);
    if (word == WORD_SEP || word == WORD_WAND) application_expect_heap(application, NULL, NULL);
    switch (word) {
    case WORD_NOT: return term_unary(store, OP_NOT, args[0]);
    case WORD_AND: return joined(store, OP_AND, args, count);
    case WORD_OR: return joined(store, OP_OR, args, count);
    case WORD_SEP: return joined(store, OP_SEP, args, count);
    case WORD_XOR: return folded_left(application, OP_DISTINCT, store->signature->boolean);
    default: break;
    }
    Term result = args[count - 1];
    for (uint32_t i = count - 1; i-- > 0;)
        result = word == WORD_WAND
                     ? term_binary(store, OP_WAND, args[i], result)
                     : term_binary(store, OP_OR, term_unary(store, OP_NOT, args[i]), result);
    return result;
}

static Term arithmetic(const struct application *application, enum word word) {
    struct store *store = application->elaborator->store;
    Sort integer = store->signature->integer;
    const Term *args = application->args;
    uint32_t count = application->count;
    expect_all(application, word == WORD_DIV || word == WORD_MOD ? 2 : 1,
               word == WORD_ABS   ? 1
               : word == WORD_MOD ? 2
                                  : UINT32_MAX,
               integer);
    switch (word) {
    case WORD_PLUS: return sum(store, 0, args, count);
    case WORD_TIMES: return folded_left(application, OP_PRODUCT, integer);
    case WORD_DIV: return folded_left(application, OP_DIV, integer);
    case WORD_MOD: return folded_left(application, OP_MOD, integer);
    case WORD_ABS:
        return term_make(store, OP_ITE, integer, 0,
                         (Term[]){term_unary(store, OP_NONNEGATIVE, args[0]), args[0],
                                  scaled(store, -1, args[0])},
                         3);
    default: break;
    }
    if (count == 1) return scaled(store, -1, args[0]);
    Term *parts = NEW(&store->scratch, Term, count);
    EACH (i, count) parts[i] = i ? scaled(store, -1, args[i]) : args[i];
    return sum(store, 0, parts, count);
}

static Term nil(const struct application *application) {
    const struct signature *signature = application->elaborator->signature;
    application_expect_count(application, 0, 0);
    application_expect_heap(application, application->sort, NULL);
    if (!application->sort && signature->locations.count > 1)
        guard_reject(signature->guard, application->whole->position,
                     "there are several location sorts, so write (as nil SORT)");
    return term_nil(application->elaborator->store,
                    application->sort ? application->sort : signature->locations.at[0]);
}

Term operator_apply(const struct application *application, enum word word) {
    struct store *store = application->elaborator->store;
    const Term *args = application->args;
    switch (word) {
    case WORD_NOT:
    case WORD_AND:
    case WORD_OR:
    case WORD_XOR:
    case WORD_IMPLIES:
    case WORD_SEP:
    case WORD_WAND: return connective(application, word);
    case WORD_EQUAL:
    case WORD_LESS:
    case WORD_AT_MOST:
    case WORD_GREATER:
    case WORD_AT_LEAST: return chained(application, word);
    case WORD_DISTINCT: return pairwise_distinct(application);
    case WORD_PLUS:
    case WORD_MINUS:
    case WORD_TIMES:
    case WORD_DIV:
    case WORD_MOD:
    case WORD_ABS: return arithmetic(application, word);
    case WORD_ITE:
        application_expect_count(application, 3, 3);
        application_expect_sort(application, 0, store->signature->boolean);
        application_expect_sort(application, 2, args[1]->sort);
        return term_make(store, OP_ITE, args[1]->sort, 0, args, 3);
    case WORD_PTO:
        application_expect_count(application, 2, 2);
        application_expect_heap(application, args[0]->sort, NULL);
        application_expect_sort(application, 1, args[0]->sort->data);
        return term_formula(store, OP_PTO, args, 2);
    case WORD_EMP:
    case WORD_SEP_EMP:
        application_expect_count(application, 0, 0);
        application_expect_heap(application, NULL, NULL);
        return store->emp;
    case WORD_NIL:
    case WORD_SEP_NIL: return nil(application);
    default: return NULL;
    }
}
