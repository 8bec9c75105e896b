/* number.h: unbounded integers that fit a machine word. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include "base/arena.h"
#include "base/text.h"

#include <gmp.h>

/* A small integer stands for itself. A large one is a handle into `struct numbers`, with the sign
 * of its value. So `==`, negation and comparison with a small integer work on every Number. */
typedef int64_t Number;

#define NUMBER_SMALL_LIMIT ((Number)1 << 61)

/* Ready to use once `guard` is set and the rest is zero. */
struct numbers {
    struct guard *guard;
    VECTOR(struct large_number) large;
    uint32_t *buckets;
};

static inline bool number_is_small(Number n) {
    return n < NUMBER_SMALL_LIMIT && n > -NUMBER_SMALL_LIMIT;
}

enum number_operation { NUMBER_ADD, NUMBER_MULTIPLY, NUMBER_FLOOR, NUMBER_GCD };
Number number_compute(struct numbers *numbers, enum number_operation operation, Number a, Number b);

static inline Number number_add(struct numbers *numbers, Number a, Number b) {
    if (number_is_small(a) && number_is_small(b) && number_is_small(a + b)) return a + b;
    return number_compute(numbers, NUMBER_ADD, a, b);
}

static inline Number number_multiply(struct numbers *numbers, Number a, Number b) {
    if (a == (int32_t)a && b > -(1 << 29) && b < 1 << 29) return a * b;
    return number_compute(numbers, NUMBER_MULTIPLY, a, b);
}

static inline Number number_abs(Number n) { return n < 0 ? -n : n; }

/* SMT-LIB's div and mod, whose remainder is never negative. The divisor is not 0. */
Number number_div(struct numbers *numbers, Number a, Number divisor);
Number number_mod(struct numbers *numbers, Number a, Number divisor);
Number number_gcd(struct numbers *numbers, Number a, Number b);

Number number_parse(struct numbers *numbers, const char *digits);
Number number_from_mpz(struct numbers *numbers, const mpz_t value);
void number_to_mpz(const struct numbers *numbers, Number n, mpz_t value);

/* Decimal digits of the absolute value. */
void number_print(struct text *text, const struct numbers *numbers, Number n);

/* Forgets all but the first `count` large numbers. */
void numbers_truncate(struct numbers *numbers, uint32_t count);
void numbers_free(struct numbers *numbers);

#endif
