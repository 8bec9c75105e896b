/* term.h: shared, immutable terms. Within one store, equal terms are the same object. */
#ifndef BASE_TERM_H
#define BASE_TERM_H

#include "base/signature.h"
#include "base/table.h"

enum op {
    OP_VARIABLE,  /* `index`, and the id of a `name` to show it by */
    OP_NUMBER,    /* `number` */
    OP_NIL,       /* of a location sort */
    OP_ABSTRACT,  /* value number `index` of an uninterpreted sort */
    OP_CONSTRUCT, /* `symbol` */
    OP_SUM,       /* `number` plus the arguments */
    OP_SCALE,     /* `number` times the argument */

    /* Only as parsed. */
    OP_APPLY, /* `symbol`: declared, defined or a selector */
    OP_TEST,  /* `symbol`: a constructor */
    OP_PRODUCT,
    OP_DIV,
    OP_MOD,

    OP_ITE, /* after lowering, only of formulas */
    OP_EQUAL,
    OP_DISTINCT,
    OP_NONNEGATIVE,
    OP_NOT,
    OP_AND,
    OP_OR,
    OP_EXISTS, /* the variables, then the body */
    OP_PTO,
    OP_EMP,
    OP_SEP,
    OP_WAND,

    /* Only after lowering. */
    OP_CALL,        /* `predicate` */
    OP_WHERE,       /* a definition of variables, which no negation reaches, then a formula */
    OP_UNSPECIFIED, /* holds where a selector meets another constructor */
    OP_ANY,         /* a part of the heap about which nothing is known */
    OP_OUTSIDE,     /* the location is not allocated */
    OP_PROPOSITION, /* propositional variable number `index` */
    OP_TUPLE        /* a key for a table, with any `number` */
};

/* What occurs in a term, also inside the definitions that it calls. */
enum {
    HAS_VARIABLE = 1 << 0, /* Not inherited from definitions. */
    HAS_HEAP = 1 << 1,
    HAS_CELL = 1 << 2,
    HAS_CALL = 1 << 3, /* Of an inductive definition. */
    HAS_QUANTIFIER = 1 << 4,
    HAS_DECLARED = 1 << 5,
    HAS_CHOICE = 1 << 6, /* A disjunction or ite. */
    HAS_UNSPECIFIED = 1 << 7,
    HAS_ABSTRACT = 1 << 8,
    HAS_OPERATOR = 1 << 9 /* Anything that is not part of a value. */
};

struct term {
    uint8_t op;
    uint16_t flags;
    uint32_t id; /* Dense and in order of creation. */
    uint32_t count, hash;
    Sort sort;
    union {
        uint64_t payload;
        Number number;
        Symbol symbol;
        struct predicate *predicate;
        struct {
            uint32_t index, name;
        };
    };
    Term args[];
};

struct store {
    struct guard *guard;
    struct signature *signature;
    struct arena arena;
    struct arena scratch; /* For anyone's temporaries, released in stack order. */
    VECTOR(struct term *) terms;
    struct place *places;
    uint32_t place_count;
    Term truth, falsity, zero, emp, any;
};

struct store_mark {
    struct arena_mark arena;
    uint32_t count;
};

void store_init(struct store *store, struct signature *signature);
void store_free(struct store *store);
struct store_mark store_mark(const struct store *store);
void store_release(struct store *store, struct store_mark mark);

static inline bool store_owns(const struct store *store, Term t) {
    return t->id < store->terms.count && store->terms.at[t->id] == t;
}

/* The arguments are copied. Nothing is simplified. */
Term term_make(struct store *store, enum op op, Sort sort, uint64_t payload, const Term *args,
               uint32_t count);

/* The same operator on other arguments. */
static inline Term term_with(struct store *store, Term t, const Term *args) {
    return term_make(store, t->op, t->sort, t->payload, args, t->count);
}

Term term_named_variable(struct store *store, Sort sort, uint32_t index, uint32_t name);
Term term_number(struct store *store, Number number);
Term term_nil(struct store *store, Sort sort);
Term term_abstract(struct store *store, Sort sort, uint32_t index);
Term term_apply(struct store *store, Symbol symbol, const Term *args);
Term term_tuple(struct store *store, Number tag, const Term *args, uint32_t count);

static inline Term term_variable(struct store *store, Sort sort, uint32_t index) {
    return term_named_variable(store, sort, index, 0);
}

/* Bool-sorted terms without a payload. */
static inline Term term_formula(struct store *store, enum op op, const Term *args, uint32_t count) {
    return term_make(store, op, store->signature->boolean, 0, args, count);
}

static inline Term term_unary(struct store *store, enum op op, Term a) {
    return term_formula(store, op, &a, 1);
}

static inline Term term_binary(struct store *store, enum op op, Term a, Term b) {
    return term_formula(store, op, (Term[]){a, b}, 2);
}

static inline Term term_bool(const struct store *store, bool value) {
    return value ? store->truth : store->falsity;
}

static inline bool term_is_value(Term t) { return !(t->flags & HAS_OPERATOR); }
static inline bool term_is_spatial(Term t) { return t->flags & HAS_HEAP; }
static inline Term term_body(Term exists) { return exists->args[exists->count - 1]; }

/* Appends the variables of `t` that `seen` has not met yet, in order of occurrence.
 * Bound ones count. Both containers grow in the store's scratch arena. */
void term_variables(struct store *store, Term t, struct table *seen, Terms *variables);

/* The position of `t` among the items, or `count`. */
uint32_t term_find(const Term *items, uint32_t count, Term t);

static inline bool terms_contain(const Terms *terms, Term t) {
    return term_find(terms->at, terms->count, t) < terms->count;
}

#endif
