/* views.h: symbolic heaps of the reduction, for reduction.c. */
#ifndef BASE_BOOLEAN_VIEWS_H
#define BASE_BOOLEAN_VIEWS_H

#include "base/boolean/reduction.h"

/* A variable of a finite sort is also said to be one of its values. */
Term reduction_variable(struct reduction *reduction, Sort sort);
void reduction_bound_variable(struct reduction *reduction, Term variable);
Term reduction_proposition(struct reduction *reduction);

/* Address `first` is the first term with the value of address `other`. */
Term view_represents(struct reduction *reduction, uint32_t first, uint32_t other);

Term view_is_empty(struct reduction *reduction, struct view heap);
Term view_allocates(struct reduction *reduction, struct view heap, uint32_t address);

/* The heap has this cell, among others. */
Term view_contains(struct reduction *reduction, struct view heap, Term pto);
struct view view_nothing(struct reduction *reduction);

/* The cells whose bits in `mask` are, or are not, set. */
struct view view_restrict(struct reduction *reduction, struct view heap, const Term *mask,
                          bool inside);

/* Any heap that is disjoint from `other`, with at most this many anonymous cells. */
struct view view_arbitrary(struct reduction *reduction, struct view other, uint32_t anonymous);

/* One cell. Sets `*fits` to whether it can be added to `other`. */
struct view view_cell(struct reduction *reduction, struct view other, uint32_t address,
                      Term content, Term *fits);

/* Of disjoint heaps, the second having a single layer or none. */
struct view view_union(struct reduction *reduction, struct view heap, struct view more);

static inline uint32_t address_number(const struct reduction *reduction, Term pto) {
    return table_get_number(&reduction->address_numbers, pto->args[0]->id) - 1;
}

#endif
