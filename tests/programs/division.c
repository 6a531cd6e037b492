/* Divisions, and what GMP builds on them, in the set that the argument names. */
#include "tests/programs/numbers.h"

#include <stdlib.h>
#include <string.h>

static mpz_t n, d, q, r;

static void show_division(const char *label)
{
    mpz_tdiv_qr(q, r, n, d);
    show(label, mpz_size(d), q);
    show(label, mpz_size(d), r);
    mpz_tdiv_q(q, n, d);
    show(label, mpz_size(d), q);
}

/* A quotient is estimated from the top of the divisor. The estimate is furthest out when that top
 * is 100...0 and the rest is all ones, and shows it when the remainder is 0 or d - 1. */
static void divide_near_multiples(size_t quotient_bits)
{
    for (enum pattern pattern = 0; pattern < PATTERN_COUNT; pattern++) {
        make_number(q, quotient_bits, pattern);
        mpz_mul(n, q, d);
        show_division("exact");
        mpz_sub_ui(n, n, 1);
        show_division("one short");
        mpz_add(n, n, d);
        show_division("largest remainder");
    }
    make_number(n, quotient_bits + mpz_sizeinbase(d, 2), RANDOM);
    show_division("random");
}

static void divide_by_every_pattern(size_t divisor_bits, size_t quotient_bits)
{
    static const size_t ZEROS_BELOW_TOP[] = {52, 128, 416, 832};
    for (enum pattern pattern = 0; pattern < PATTERN_COUNT; pattern++) {
        make_number(d, divisor_bits, pattern);
        divide_near_multiples(quotient_bits);
    }
    for (size_t i = 0; i < COUNT_OF(ZEROS_BELOW_TOP) && ZEROS_BELOW_TOP[i] < divisor_bits; i++) {
        make_number(d, divisor_bits - ZEROS_BELOW_TOP[i], ALL_ONES);
        mpz_setbit(d, divisor_bits - 1);
        divide_near_multiples(quotient_bits);
    }
}

static void corrections(size_t most_limbs)
{
    for (size_t limbs = 1; limbs <= most_limbs; limbs += 1 + limbs * limbs / (limbs + 400)) {
        size_t bits = limbs * GMP_LIMB_BITS;
        divide_by_every_pattern(bits, bits);
        divide_by_every_pattern(bits - limbs % GMP_LIMB_BITS, bits / 5);
        divide_by_every_pattern(bits / 4 + 1, bits);
    }
}

static void built_on_division(size_t most_limbs)
{
    for (size_t limbs = most_limbs; limbs > 0; limbs /= 3) {
        for (enum pattern pattern = RANDOM; pattern <= ALL_ONES; pattern++) {
            make_number(n, 2 * limbs * GMP_LIMB_BITS, pattern);
            make_number(d, limbs * GMP_LIMB_BITS - 7, pattern);
            show_division("quotient");
            mpz_sqrtrem(q, r, n);
            show("root", limbs, q);
            show("root's remainder", limbs, r);
            mpz_gcdext(q, r, NULL, n, d);
            show("gcd", limbs, q);
            show("cofactor", limbs, r);
            mpz_mul(n, n, d);
            mpz_divexact(q, n, d);
            show("exact quotient", limbs, q);
            gmp_printf("%Zd\n", d);
        }
    }
}

/* 1000 divisions too short to repay a reciprocal, by divisors that change every `uses` calls. */
static void short_divisions(size_t uses)
{
    enum { BITS = 10 * GMP_LIMB_BITS };
    for (size_t i = 0; i < 1000; i++) {
        if (i % uses == 0)
            make_number(d, BITS, RANDOM);
        make_number(n, 2 * BITS, RANDOM);
        mpz_tdiv_qr(q, r, n, d);
        show("quotient", i, q);
        show("remainder", i, r);
    }
}

static void remainder_over_divisor(void)
{
    enum { LIMBS = 4 };
    mp_limb_t quotient[LIMBS + 1];
    make_number(n, 2 * LIMBS * GMP_LIMB_BITS, RANDOM);
    make_number(d, LIMBS * GMP_LIMB_BITS, RANDOM);
    mp_limb_t *divisor = mpz_limbs_modify(d, LIMBS);
    mpn_tdiv_qr(quotient, divisor, 0, mpz_limbs_read(n), 2 * LIMBS, divisor, LIMBS);
    mpz_limbs_finish(d, LIMBS);
    show("remainder", LIMBS, d);
}

static void mpn_by_zero(void)
{
    mp_limb_t dividend[100] = {1}, divisor[1] = {0}, quotient[101], remainder[1];
    mpn_tdiv_qr(quotient, remainder, 0, dividend, 100, divisor, 0);
}

int main(int argc, char **argv)
{
    const char *set = argc > 1 ? argv[1] : "";
    size_t number = argc > 2 ? strtoul(argv[2], NULL, 10) : 0;
    mpz_inits(n, d, q, r, NULL);
    make_number(n, 10000, RANDOM);
    if (strcmp(set, "corrections") == 0)
        corrections(number);
    else if (strcmp(set, "built-on") == 0)
        built_on_division(number);
    else if (strcmp(set, "short") == 0)
        short_divisions(number);
    else if (strcmp(set, "over-divisor") == 0)
        remainder_over_divisor();
    else if (strcmp(set, "mpz-by-zero") == 0)
        show_division("by zero");
    else if (strcmp(set, "mpn-by-zero") == 0)
        mpn_by_zero();
    else
        return 2;
    return 0;
}
