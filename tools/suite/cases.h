/* The cases of the suite, with the sizes and weights of GMPbench 0.2. They use only mpz. */
#ifndef DOTGMP_SUITE_CASES_H
#define DOTGMP_SUITE_CASES_H

#include <gmp.h>
#include <stddef.h>

enum { MAX_CASES = 16 };

/* Bits, or for pi decimal digits. `second` is 0 where a case has one size. */
struct sizes {
    unsigned long first, second;
};

/* One instance of a case. */
struct problem {
    struct sizes sizes;
    mpz_t in[6], out[3];
};

struct category {
    const char *name;
    double weight;
    void (*pose)(struct problem *problem, gmp_randstate_t random);
    void (*solve)(struct problem *problem);
    struct sizes cases[MAX_CASES]; /* ends at the first that is 0 */
};

extern const struct category categories[];
extern const size_t category_count;

#endif
