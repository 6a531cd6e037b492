/* Operands and output for the programs whose results are compared with and without the shim. */
#ifndef DOTGMP_TESTS_NUMBERS_H
#define DOTGMP_TESTS_NUMBERS_H

#include <gmp.h>
#include <stdio.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum pattern { RANDOM, LONG_RUNS, ALL_ONES, TWO_BITS, PATTERN_COUNT };

/* Sets x to a number of exactly this many bits, the same on every run. */
static inline void make_number(mpz_t x, size_t bits, enum pattern pattern)
{
    static gmp_randstate_t random;
    static int seeded;
    if (!seeded++)
        gmp_randinit_default(random);
    mpz_set_ui(x, 0);
    if (pattern == RANDOM) {
        mpz_urandomb(x, random, bits);
    } else if (pattern == LONG_RUNS) {
        mpz_rrandomb(x, random, bits);
    } else if (pattern == ALL_ONES) {
        mpz_setbit(x, bits);
        mpz_sub_ui(x, x, 1);
    } else {
        mpz_setbit(x, 0);
    }
    mpz_setbit(x, bits - 1);
}

/* Prints a line with a digest of x, which is made without GMP's arithmetic. */
static inline void show(const char *label, size_t size, const mpz_t x)
{
    unsigned long digest = 0;
    for (size_t i = 0; i < mpz_size(x); i++)
        digest = (digest ^ digest >> 29 ^ mpz_getlimbn(x, (mp_size_t)i)) * 0x9e3779b97f4a7c15;
    printf("%s %zu: sign %d, %zu limbs, %016lx\n", label, size, mpz_sgn(x), mpz_size(x), digest);
}

#endif
