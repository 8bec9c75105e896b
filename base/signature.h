/* signature.h: the sorts, the function symbols and the heap declaration in scope. */
#ifndef BASE_SIGNATURE_H
#define BASE_SIGNATURE_H

#include "base/name.h"
#include "base/number.h"

typedef const struct sort *Sort;
typedef const struct symbol *Symbol;
typedef const struct term *Term;
typedef VECTOR(Term) Terms;
typedef VECTOR(Symbol) Symbols;

enum sort_kind { SORT_INT, SORT_UNINTERPRETED, SORT_DATATYPE, SORT_PARAMETER, SORT_ALIAS };

/* What a sort name stands for: a function from `arity` sorts to a sort. */
struct family {
    enum sort_kind kind;
    struct name *name;
    uint32_t arity;
    Sort generic; /* The family applied to parameters 0, 1, ...; for an alias, its body. */
};

/* Equal sorts are the same object. Bool is the datatype with constructors `true` and `false`. */
struct sort {
    enum sort_kind kind;
    uint32_t id, depth;
    const struct family *family; /* Null for a parameter. */
    uint32_t count;              /* Of arguments; for a parameter, its position. */
    const Sort *arguments;
    Symbols constructors;
    Symbol smallest; /* A constructor that leads to a value; null if there is no value. */
    bool finite;
    Sort data; /* What a cell holds, if this is a location sort. */
};

enum symbol_kind {
    SYMBOL_DECLARED,
    SYMBOL_MACRO,     /* define-fun */
    SYMBOL_INDUCTIVE, /* define-fun-rec, whether or not it calls itself */
    SYMBOL_CONSTRUCTOR,
    SYMBOL_SELECTOR
};

struct symbol {
    enum symbol_kind kind;
    uint32_t id, arity;
    uint32_t index; /* A constructor's place in its sort, or a selector's in its constructor. */
    struct name *name;
    Sort sort;
    const Sort *domain;
    const Symbol *selectors; /* Of a constructor. */
    Symbol constructor;      /* Of a selector. */

    /* Definitions. The parameters are the variables 0, 1, ... of the body. */
    const Term *parameters;
    Term body;
    uint16_t flags; /* The term flags that a call inherits. */

    /* Inductive definitions; see recursion.h. */
    Symbol component; /* The same for definitions that call each other. */
    bool recursive, monotone, structural;
    Symbols constants; /* The declared constants that a call depends on. */
};

struct signature {
    struct guard *guard;
    struct arena arena;
    struct names names;
    struct numbers numbers;
    VECTOR(struct family *) families;
    VECTOR(struct sort *) sorts;
    VECTOR(struct symbol *) symbols;
    VECTOR(struct sort *) locations;
    uint32_t completed; /* The sorts below this id have their constructors. */
    Sort boolean, integer;
};

struct signature_mark {
    struct arena_mark arena;
    struct names_mark names;
    uint32_t numbers, families, sorts, symbols, locations;
};

void signature_init(struct signature *signature, struct guard *guard);
void signature_free(struct signature *signature);
struct signature_mark signature_mark(const struct signature *signature);

/* Forgets everything that was named, declared or instantiated since the mark. */
void signature_release(struct signature *signature, struct signature_mark mark);

/* Binds the name. An alias still needs its `generic`, and a datatype its constructors. */
struct family *family_declare(struct signature *signature, enum sort_kind kind, struct name *name,
                              uint32_t arity);

/* Leaves the name unbound. The domain is copied. */
struct symbol *symbol_create(struct signature *signature, enum symbol_kind kind, struct name *name,
                             const Sort *domain, uint32_t arity, Sort sort);

/* Adds a constructor and its selectors to a datatype, leaving their names unbound. */
Symbol constructor_create(struct signature *signature, Sort sort, struct name *name,
                          struct name *const *selectors, const Sort *fields, uint32_t count);

Sort sort_parameter(struct signature *signature, uint32_t position);
Sort sort_apply(struct signature *signature, const struct family *family, const Sort *arguments);

/* Gives each new instance of a datatype its constructors, and finds out which sorts have values
 * and which are finite. False if the instances never end. */
bool signature_complete(struct signature *signature);

void heap_declare(struct signature *signature, Sort location, Sort data);

static inline bool sort_is_int(Sort sort) { return sort->kind == SORT_INT; }
static inline bool sort_is_datatype(Sort sort) { return sort->kind == SORT_DATATYPE; }
static inline bool sort_is_bool(Sort sort) { return sort->id == 0; }

#endif
