/* For Valgrind: calls GMP on operands that are marked undefined, so that any branch or address
 * that depends on them is reported. `secrets long-sums` adds past 256 limbs instead. */
#include "tests/programs/numbers.h"
#include "tests/programs/redc.h"

#include <stdlib.h>
#include <string.h>
#include <valgrind/memcheck.h>

enum { MOST_LIMBS = 1100, SECRET_SUM_LIMBS = 256, SECRET_PRODUCT_LIMBS = 64 };

static mp_limb_t a[MOST_LIMBS], b[MOST_LIMBS], modulus[MOST_LIMBS], r[2 * MOST_LIMBS];
static mp_limb_t scratch[100 * MOST_LIMBS];

static void add_and_subtract(mp_size_t least, mp_size_t most, mp_size_t step)
{
    for (mp_size_t n = least; n <= most; n += step) {
        mpn_add_n(r + n % 8, a, b, n);
        mpn_sub_n(r + n % 8, a, b, n);
    }
}

static void multiply(void)
{
    for (mp_size_t n = 1; n <= SECRET_PRODUCT_LIMBS; n++) {
        mpn_mul_n(r, a, b, n);
        mpn_sqr(r, a, n);
        mpn_mul(r, a, n, b, n);
        mpn_mul(r, a, SECRET_PRODUCT_LIMBS, b, n);
    }
}

static void multiply_by_limb(void)
{
    for (mp_size_t n = 1; n < MOST_LIMBS; n += 1 + n / 8) {
        mpn_mul_1(r, a, n, b[0]);
        mpn_addmul_1(r, a, n, b[1]);
        mpn_submul_1(r, a, n, b[2]);
    }
}

/* Here even the modulus is secret. Its inverse is no more than another secret. */
static void reduce(void)
{
    for (mp_size_t n = 1; n <= SECRET_PRODUCT_LIMBS; n += 1 + n / 16) {
        mpn_redc_1(r, a, b, n, b[0]);
        mpn_redc_2(r, a, b, n, b);
        if (n > 8)
            mpn_redc_n(r, a, b, n, b);
    }
}

/* GMP itself looks at the modulus, so that is not marked. */
static void call_sec_functions(void)
{
    static const mp_size_t LENGTHS[] = {1, 4, 6, 8, 13, 16, 24, 32, 48, 64, 97, 128, 230};
    for (size_t i = 0; i < COUNT_OF(LENGTHS); i++) {
        mp_size_t n = LENGTHS[i];
        mp_bitcnt_t exponent_bits = n <= 16 ? 70 : n <= 64 ? 12 : 3;
        if (mpn_sec_powm_itch(n + 1, exponent_bits, n) > (mp_size_t)COUNT_OF(scratch))
            abort();
        mpn_sec_mul(r, a, n + 5, b, n, scratch);
        mpn_sec_sqr(r, a, n, scratch);
        mpn_sec_div_r(r, 2 * n, modulus, n, scratch);
        mpn_sec_powm(r, a, n + (mp_size_t)(i % 2), b, exponent_bits, modulus, n, scratch);
    }
}

int main(int argc, char **argv)
{
    for (size_t i = 0; i < MOST_LIMBS; i++)
        modulus[i] = (i + 1) * 0x9e3779b97f4a7c15 | 1;
    memset(a, 0x5a, sizeof a);
    VALGRIND_MAKE_MEM_UNDEFINED(a, sizeof a);
    VALGRIND_MAKE_MEM_UNDEFINED(b, sizeof b);
    if (argc > 1 && strcmp(argv[1], "long-sums") == 0) {
        add_and_subtract(SECRET_SUM_LIMBS + 1, MOST_LIMBS, 37);
        return 0;
    }
    add_and_subtract(1, SECRET_SUM_LIMBS, 1);
    multiply();
    multiply_by_limb();
    reduce();
    call_sec_functions();
    return 0;
}
