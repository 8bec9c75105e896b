/* model.h: a structure in which formulas can be evaluated. */
#ifndef BASE_MODEL_MODEL_H
#define BASE_MODEL_MODEL_H

#include "base/presburger.h"

/* An uninterpreted sort has infinitely many values: nil if it is a location sort, and the abstract
 * values 0, 1, ... A heap is a tuple of PTO terms on values, with distinct addresses, none nil. */
struct model {
    /* By symbol id, for declared symbols and for selectors on other constructors: a term over the
     * parameters. Where there is none, the result is the first value of its sort. */
    struct table meanings;
    Term heap;
    Number nil;              /* Where the location sort is Int. */
    uint32_t abstract_count; /* Above every abstract value in the model. */
};

/* Enumerates distinct values of a sort, never nil. Null past the last value of a finite sort. */
Term value_numbered(struct store *store, Sort sort, uint32_t number);

/* Evaluation stops with STOP_UNSUPPORTED when it cannot tell, or has done its share of `work`. */
struct evaluator;

/* The formulas and the model are in `store`. The evaluator lives in the two arenas. It keeps what
 * it learns in `memory`, and releases `stack` in stack order. */
struct evaluator *evaluator_create(struct store *store, struct presburger *presburger,
                                   const struct model *model, struct arena *memory,
                                   struct arena *stack, uint64_t work);

/* The values of the free variables of later formulas, by index. */
void evaluator_assign(struct evaluator *evaluator, const Term *values, uint32_t count);

/* The value of a term or formula, on the given heap. */
Term evaluate(struct evaluator *evaluator, Term t, Term heap);

/* Whether the heap splits among the operands. If so, sets owner[c] to the operand of cell c. */
bool evaluate_split(struct evaluator *evaluator, const Term *operands, uint32_t count, Term heap,
                    uint32_t *owner);

/* An extension of the heap that makes the wand false, or null. */
Term evaluate_wand(struct evaluator *evaluator, Term wand, Term heap);

/* A quantifier-free formula without predicates cannot count cells at other addresses than its own
 * past this number (Calcagno, Yang and O'Hearn, 2001). The table remembers it for subformulas. */
uint32_t counting_bound(struct arena *arena, struct table *known, Term formula);

#endif
