/* number.c: unbounded integers that fit a machine word, on GMP. */
#include "base/number.h"

#include "base/table.h"

#include <assert.h>
#include <stdlib.h>

enum { BUCKETS = 1 << 14 };

/* Chains run from newer to older entries and count from 1. */
struct large_number {
    mpz_t magnitude;
    uint32_t next;
};

static uint32_t *bucket_of(const struct numbers *numbers, const mpz_t value) {
    return &numbers->buckets[hash_mix(mpz_size(value), mpz_getlimbn(value, 0)) % BUCKETS];
}

static uint32_t intern(struct numbers *numbers, const mpz_t value) {
    if (!numbers->buckets) {
        size_t size = BUCKETS * sizeof *numbers->buckets;
        numbers->buckets = memset(guard_resize(numbers->guard, NULL, size), 0, size);
    }
    uint32_t *bucket = bucket_of(numbers, value);
    for (uint32_t at = *bucket; at; at = numbers->large.at[at - 1].next)
        if (!mpz_cmpabs(numbers->large.at[at - 1].magnitude, value)) return at;
    APPEND(numbers->guard, numbers->large, (struct large_number){.next = *bucket});
    mpz_init(LAST(numbers->large).magnitude);
    mpz_abs(LAST(numbers->large).magnitude, value);
    return *bucket = numbers->large.count;
}

Number number_from_mpz(struct numbers *numbers, const mpz_t value) {
    _Static_assert(sizeof(long) == sizeof(Number), "GMP's long must hold a small number");
    if (mpz_fits_slong_p(value) && number_is_small(mpz_get_si(value))) return mpz_get_si(value);
    return mpz_sgn(value) * (NUMBER_SMALL_LIMIT + intern(numbers, value));
}

void number_to_mpz(const struct numbers *numbers, Number n, mpz_t value) {
    if (number_is_small(n)) {
        mpz_set_si(value, n);
        return;
    }
    mpz_set(value, numbers->large.at[number_abs(n) - NUMBER_SMALL_LIMIT - 1].magnitude);
    if (n < 0) mpz_neg(value, value);
}

Number number_compute(struct numbers *numbers, enum number_operation operation, Number a,
                      Number b) {
    mpz_t x, y;
    mpz_inits(x, y, NULL);
    number_to_mpz(numbers, a, x);
    number_to_mpz(numbers, b, y);
    switch (operation) {
    case NUMBER_ADD: mpz_add(x, x, y); break;
    case NUMBER_MULTIPLY: mpz_mul(x, x, y); break;
    case NUMBER_FLOOR: mpz_fdiv_q(x, x, y); break;
    case NUMBER_GCD: mpz_gcd(x, x, y); break;
    }
    Number result = number_from_mpz(numbers, x);
    mpz_clears(x, y, NULL);
    return result;
}

Number number_div(struct numbers *numbers, Number a, Number divisor) {
    assert(divisor);
    if (divisor < 0) return -number_div(numbers, a, -divisor);
    if (number_is_small(a) && number_is_small(divisor)) return a / divisor - (a % divisor < 0);
    return number_compute(numbers, NUMBER_FLOOR, a, divisor);
}

Number number_mod(struct numbers *numbers, Number a, Number divisor) {
    return number_add(numbers, a,
                      -number_multiply(numbers, number_div(numbers, a, divisor), divisor));
}

Number number_gcd(struct numbers *numbers, Number a, Number b) {
    if (!number_is_small(a) || !number_is_small(b))
        return number_compute(numbers, NUMBER_GCD, a, b);
    while (b) {
        Number rest = a % b;
        a = b;
        b = rest;
    }
    return number_abs(a);
}

Number number_parse(struct numbers *numbers, const char *digits) {
    Number result = 0;
    if (strlen(digits) <= 18) {
        for (; *digits; digits++) result = 10 * result + (*digits - '0');
        return result;
    }
    mpz_t value;
    mpz_init_set_str(value, digits, 10);
    result = number_from_mpz(numbers, value);
    mpz_clear(value);
    return result;
}

void number_print(struct text *text, const struct numbers *numbers, Number n) {
    n = number_abs(n);
    if (number_is_small(n)) {
        text_integer(text, n);
        return;
    }
    char *digits = mpz_get_str(NULL, 10, numbers->large.at[n - NUMBER_SMALL_LIMIT - 1].magnitude);
    text_add(text, digits);
    free(digits);
}

void numbers_truncate(struct numbers *numbers, uint32_t count) {
    for (; numbers->large.count > count; numbers->large.count--) {
        struct large_number *last = &LAST(numbers->large);
        *bucket_of(numbers, last->magnitude) = last->next;
        mpz_clear(last->magnitude);
    }
}

void numbers_free(struct numbers *numbers) {
    numbers_truncate(numbers, 0);
    free(numbers->large.at);
    free(numbers->buckets);
    *numbers = (struct numbers){.guard = numbers->guard};
}
