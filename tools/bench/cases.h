/* What the benchmark can time. */
#ifndef DOTGMP_TOOLS_BENCH_CASES_H
#define DOTGMP_TOOLS_BENCH_CASES_H

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>

struct operands {
    mp_size_t an, bn;
    mpz_t a, b, c, result, second_result; /* the results have room for any case's */
};

typedef void (*any_function)(void);

/* What the two sizes mean. Sizes are limbs, but for the bits of an exponent. */
enum shape {
    ONE_SIZE,
    PRODUCT,        /* an >= bn */
    DIVISION,       /* quotient, divisor */
    EXACT_DIVISION, /* the same, with no remainder */
    POWER,          /* modulus, exponent bits */
};

struct bench_case {
    const char *name;
    const char *symbol;
    enum shape shape;
    void (*repeat)(any_function function, struct operands *x, long count);
};

extern const struct bench_case cases[];
extern const size_t case_count;

/* The same operands in every process. */
void make_operands(struct operands *x, enum shape shape, long first_size, long second_size);
void clear_operands(struct operands *x);

#endif
