#include "tools/dotgmp/tune/probes.h"

#include "kernels/mul/scalar_unrolled.h"
#include "shim/gmp/functions.h"
#include "tools/dotgmp/cli.h"

#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>

/* No workload reads or writes more than OPERAND_LIMBS, at the largest size of its probe. */
enum { LOPSIDED = 12, OPERAND_LIMBS = 1 << 13, SHORT = 6, LONG_DIVISOR = 100 };

/* As in a step of the gcd, its entries fill most of a limb and its determinant is 1. */
static const limb GCD_MATRIX[4] = {(1UL << 62) + 1, 1UL << 62, (1UL << 62) + 2, (1UL << 62) + 1};

static limb a[OPERAND_LIMBS], b[OPERAND_LIMBS], m[OPERAND_LIMBS];
static limb r[OPERAND_LIMBS], scratch[OPERAND_LIMBS];
static code_address addresses[FUNCTION_COUNT];
static size_t (*wrapped_size)(size_t least);

void workloads_prepare(void)
{
    for (size_t f = 0; f < FUNCTION_COUNT; f++)
        addresses[f] = (code_address)dlsym(RTLD_DEFAULT, functions[f].symbol);
    wrapped_size = dlsym(RTLD_DEFAULT, "__gmpn_mulmod_bnm1_next_size");
    if (wrapped_size == NULL)
        fail("no GMP is loaded");
    /* Every limb is odd, so any length of m is a modulus and a divisor. */
    limb state = 1, *const operands[] = {a, b, m, r};
    for (size_t i = 0; i < COUNT_OF(operands) * OPERAND_LIMBS; i++) {
        state = state * 6364136223846793005 + 1442695040888963407;
        operands[i / OPERAND_LIMBS][i % OPERAND_LIMBS] = (state ^ state >> 29) | 1;
    }
}

#define WORKLOAD(name, function, ...)                                                              \
    static void name(size_t n, long count)                                                         \
    {                                                                                              \
        for (; count > 0; count--)                                                                 \
            ((function##_function *)addresses[FN_##function])(__VA_ARGS__);                        \
    }

/* The size an * (bn - 1) reaches n, and an is past the fixed sizes. */
static size_t thin_length(size_t n, size_t bn)
{
    return max_size(ceil_div(n, bn - 1), FIXED_LIMBS + 1);
}

/* The division's area, qn * (dn + 4), reaches n with a quotient and a divisor this long. */
static size_t even_length(size_t n)
{
    return (size_t)ceil(sqrt((double)n + 4)) - 2;
}

/* Too many divisors take turns for the shim to remember any. */
#define NEW_DIVISOR (m + count % 128)
#define DIVISION(qn, d, dn) r, scratch, 0, a, (qn) + (dn)-1, d, dn

/* A call in place waits for the one before it, which vector code minds more than GMP does. */
WORKLOAD(sum, add_n, r, a, b, n)
WORKLOAD(sum_in_place, add_n, r, r, b, n)
WORKLOAD(difference_in_place, sub_n, r, r, b, n)
WORKLOAD(scaling, mul_1, r, a, n, b[0])
WORKLOAD(scaling_in_place, mul_1, r, r, n, b[0])
WORKLOAD(scaled_sum, addmul_1, r, a, n, b[0])
WORKLOAD(division_step, submul_1, r + 7 - count % 8, a, n, r[n - 1])
WORKLOAD(left_shift, lshift, r, a, n, 7)
WORKLOAD(left_shift_in_place, lshift, r, r, n, 7)
WORKLOAD(right_shift_in_place, rshift, r, r, n, 7)
WORKLOAD(product_by_2, mul, r, a, thin_length(n, 2), b, 2)
WORKLOAD(product_by_4, mul, r, a, thin_length(n, 4), b, 4)
WORKLOAD(product, mul_n, r, a, b, n)
WORKLOAD(square, sqr, r, a, n)
WORKLOAD(lopsided_product, mul, r, a, LOPSIDED *n, b, n)
WORKLOAD(low_product, mullo_n, r, a, b, n)
WORKLOAD(wrapped_product, mulmod_bnm1, r, wrapped_size(n), a, n, b, n, scratch)
WORKLOAD(wrapped_square, sqrmod_bnm1, r, wrapped_size(n), a, n, scratch)
WORKLOAD(division, tdiv_qr, DIVISION(n, NEW_DIVISOR, n))
WORKLOAD(division_again, tdiv_qr, DIVISION(n, m, n))
WORKLOAD(even_division, tdiv_qr, DIVISION(even_length(n), NEW_DIVISOR, even_length(n)))
WORKLOAD(long_quotient, tdiv_qr, DIVISION(ceil_div(n, SHORT + 4), NEW_DIVISOR, SHORT))
WORKLOAD(short_quotient, tdiv_qr, DIVISION(SHORT, NEW_DIVISOR, ceil_div(n, SHORT) - 4))
WORKLOAD(quotient_alone, div_q, r, a, LONG_DIVISOR + n - 1, NEW_DIVISOR, LONG_DIVISOR, scratch)
WORKLOAD(division_by_limb, divrem_1, r, 0, a, n, m[0])
WORKLOAD(division_by_limb_in_place, divrem_1, r, 0, r, n, 10)
WORKLOAD(gcd_step, hgcd_mul_matrix1_vector, GCD_MATRIX, r, a, scratch, n)
WORKLOAD(full_power, powm, r, a, n, b, n, m, n, scratch)
WORKLOAD(short_power, powm, r, a, n, b, 1, m, n, scratch)

const struct probe probes[] = {
    {"add", 8, 256, "", {sum, sum_in_place, difference_in_place}},
    {"mul_1", 8, 256, "", {scaling, scaling_in_place, scaled_sum, division_step}},
    {"shift", 8, 256, "", {left_shift, left_shift_in_place, right_shift_in_place}},
    {"basecase", 18, 200, "", {product_by_2, product_by_4}},
    {"karatsuba", 33, 250, "ntt=800,ntt_lopsided=2000", {product}},
    {"karatsuba_square", 50, 400, "ntt_square=800", {square}},
    {"ntt", 130, 800, "ntt_lopsided=65", {product}},
    {"ntt_square", 130, 800, "", {square}},
    {"ntt_lopsided", 65, 600, "", {lopsided_product}},
    {"ntt_wrapped", 32, 600, "mulmod=1", {wrapped_product}},
    {"mullo", 2, 64, "", {low_product}},
    {"mulmod", 8, 400, "", {wrapped_product, wrapped_square}},
    {"division", 100, 1100, "", {even_division, long_quotient, short_quotient}},
    {"division_again", 3, 24, "division=1000000", {division_again}},
    {"quotient", 4, 100, "", {quotient_alone}},
    {"division_ntt", 150, 1500, "", {division}},
    {"divrem_1", 8, 256, "", {division_by_limb, division_by_limb_in_place}},
    {"gcd_step", 4, 128, "", {gcd_step}},
    {"power_digits", 2, 9, "power=1", {full_power}},
    {"power", 1, 16, "", {full_power, short_power}},
    {"power_ntt", 100, 820, "", {short_power}},
};
const size_t probe_count = COUNT_OF(probes);
