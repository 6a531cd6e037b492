#include "tools/bench/cases.h"

#include <string.h>

/* The operands as integers, as fractions and as limbs. */
#define ZA (&in[0])
#define ZB (&in[1])
#define ZC (&in[2])
#define ZR (&x->out[0])
#define ZS (&x->out[1])
#define ZT (&x->out[2])
#define ZR_SET_TO_C (ZR->size = ZC->size, ZR) /* in its length and sign */
#define QA ZA
#define QB ZC
#define QR ZR
#define A (ZA->limbs)
#define B (ZB->limbs)
#define C (ZC->limbs)
#define D (in[3].limbs)
#define R (ZR->limbs)
#define S (ZS->limbs)
#define AN (x->an)
#define BN (x->bn)
#define SCRATCH (x->scratch)

/* The two results by turns, so that each call reads what the last one wrote. */
#define CHAINED (count % 2 == 0 ? R : S), (count % 2 == 0 ? S : R) + 1
#define CHAINED_WITH_D (count % 2 == 0 ? D : R), (count % 2 == 0 ? R : D)

/* Divisors that the shim has no reciprocal for. A fresh one is changed a call ahead of its use, so
 * that the store is not in that call's way. */
#define FRESH_ZB (in[2 - count % 2].limbs[BN - 1] += 2, &in[1 + count % 2])
#define SLIDING_B (B + count % SLIDES)

/* As in a step of the gcd, its entries fill most of a limb and its determinant is 1. */
static const limb MATRIX[4] = {(1UL << 62) + 1, 1UL << 62, (1UL << 62) + 2, (1UL << 62) + 1};

/* Pools, in bits. A function that branches on its operands needs ROTATED ones, or the branch
 * predictor learns them. The paper's pool fits the first-level cache. */
enum {
    SAME = 0,
    SUITE_POOL = 1 << 15,
    PAPER_POOL = 1 << 16,
    ROTATED = 1 << 18,
    SIGNS_POOL = 1 << 22
};

/* The gcd family, on operands that Euclid's algorithm finishes in a few steps. */
#define FEW_STEPS(X, kind, shape)                                                                  \
    X(gcd_##kind, __gmpz_gcd, shape, ROTATED, ZR, ZA, ZB)                                          \
    X(gcdext_##kind, __gmpz_gcdext, shape, ROTATED, ZR, ZS, ZT, ZA, ZB)                            \
    X(invert_##kind, __gmpz_invert, shape, ROTATED, ZR, ZB, ZA)                                    \
    X(jacobi_##kind, __gmpz_jacobi, shape, ROTATED, ZB, ZA)

/* X(name, symbol, shape, pool, arguments...). No compiler checks the arguments. A call in place
 * waits for the one before it, which vector code minds more than GMP does. */
#define CASES(X)                                                                                   \
    X(add, __gmpn_add_n, ONE_SIZE, SAME, R, A, B, AN)                                              \
    X(sub, __gmpn_sub_n, ONE_SIZE, SAME, R, A, B, AN)                                              \
    X(add_in_place, __gmpn_add_n, ONE_SIZE, SAME, R, R, B, AN)                                     \
    X(sub_in_place, __gmpn_sub_n, ONE_SIZE, SAME, R, R, B, AN)                                     \
    X(mul_1, __gmpn_mul_1, ONE_SIZE, SAME, R, A, AN, B[0])                                         \
    X(mul_1_in_place, __gmpn_mul_1, ONE_SIZE, SAME, R, R, AN, B[0])                                \
    X(addmul_1, __gmpn_addmul_1, ONE_SIZE, SAME, R, A, AN, B[0])                                   \
    X(submul_1, __gmpn_submul_1, ONE_SIZE, SAME, R, A, AN, B[0])                                   \
    X(submul_1_stepping, __gmpn_submul_1, ONE_SIZE, SAME, R + count % 8, A, AN, R[AN - 1])         \
    X(lshift, __gmpn_lshift, ONE_SIZE, SAME, R, A, AN, 7)                                          \
    X(rshift, __gmpn_rshift, ONE_SIZE, SAME, R, A, AN, 7)                                          \
    X(lshift_in_place, __gmpn_lshift, ONE_SIZE, SAME, R, R, AN, 7)                                 \
    X(rshift_in_place, __gmpn_rshift, ONE_SIZE, SAME, R, R, AN, 7)                                 \
    X(mul, __gmpn_mul, PRODUCT, SAME, R, A, AN, B, BN)                                             \
    X(mul_chained, __gmpn_mul, PRODUCT, SAME, CHAINED, AN, B, BN)                                  \
    X(mul_n, __gmpn_mul_n, ONE_SIZE, SAME, R, A, B, AN)                                            \
    X(sqr, __gmpn_sqr, ONE_SIZE, SAME, R, A, AN)                                                   \
    X(sqr_chained, __gmpn_sqr, ONE_SIZE, SAME, CHAINED, AN)                                        \
    X(mul_basecase, __gmpn_mul_basecase, PRODUCT, SAME, R, A, AN, B, BN)                           \
    X(sqr_basecase, __gmpn_sqr_basecase, ONE_SIZE, SAME, R, A, AN)                                 \
    X(mullo, __gmpn_mullo_n, ONE_SIZE, SAME, R, A, B, AN)                                          \
    X(mulmod, __gmpn_mulmod_bnm1, ONE_SIZE, SAME, R, AN, A, AN, B, AN, SCRATCH)                    \
    X(sqrmod, __gmpn_sqrmod_bnm1, ONE_SIZE, SAME, R, AN, A, AN, SCRATCH)                           \
    X(mulmod_rounded, __gmpn_mulmod_bnm1, WRAPPED, SAME, R, BN, A, AN, B, AN, SCRATCH)             \
    X(sqrmod_rounded, __gmpn_sqrmod_bnm1, WRAPPED, SAME, R, BN, A, AN, SCRATCH)                    \
    X(divrem_1, __gmpn_divrem_1, ONE_SIZE, SAME, R, 0L, A, AN, B[0] | 1UL << 63)                   \
    X(divrem_1_small, __gmpn_divrem_1, ONE_SIZE, SAME, R, 0L, A, AN, 1000000007L)                  \
    X(divrem_1_in_place, __gmpn_divrem_1, ONE_SIZE, SAME, R, 0L, R, AN, 10L)                       \
    X(mpn_tdiv_qr, __gmpn_tdiv_qr, SLIDING_DIVISION, SAME, R, S, 0L, A, AN - 1, SLIDING_B, BN)     \
    X(mpn_tdiv_qr_same, __gmpn_tdiv_qr, SLIDING_DIVISION, SAME, R, S, 0L, A, AN - 1, B, BN)        \
    X(mpn_div_q, __gmpn_div_q, SLIDING_DIVISION, SAME, R, A, AN - 1, SLIDING_B, BN, SCRATCH)       \
    X(mpn_powm, __gmpn_powm, POWER, SAME, R, C, AN, B, (long)ZB->size, A, AN, SCRATCH)             \
    X(redc_1, __gmpn_redc_1, REDUCTION, SAME, R, D, A, AN, -C[0])                                  \
    X(redc_1_chained, __gmpn_redc_1, REDUCTION, SAME, CHAINED_WITH_D, A, AN, -C[0])                \
    X(redc_2, __gmpn_redc_2, REDUCTION, SAME, R, D, A, AN, B)                                      \
    X(redc_n, __gmpn_redc_n, REDUCTION, SAME, R, D, A, AN, C)                                      \
    X(gcd_step, __gmpn_hgcd_mul_matrix1_vector, ONE_SIZE, SAME, MATRIX, R, A, S, AN)               \
    /* Integers and fractions. */                                                                  \
    X(mpz_add, __gmpz_add, PRODUCT, SAME, ZR, ZA, ZB)                                              \
    X(mpz_mul, __gmpz_mul, PRODUCT, SAME, ZR, ZA, ZB)                                              \
    X(mpz_mul_ui, __gmpz_mul_ui, ONE_SIZE, SAME, ZR, ZA, 1000003L)                                 \
    X(mpz_mul_2exp, __gmpz_mul_2exp, ONE_SIZE, SAME, ZR, ZA, 7L)                                   \
    X(tdiv_qr, __gmpz_tdiv_qr, DIVISION, SAME, ZR, ZS, ZA, FRESH_ZB)                               \
    X(tdiv_qr_same, __gmpz_tdiv_qr, DIVISION, SAME, ZR, ZS, ZA, ZB)                                \
    X(tdiv_q, __gmpz_tdiv_q, DIVISION, SAME, ZR, ZA, FRESH_ZB)                                     \
    X(tdiv_q_exact, __gmpz_tdiv_q, EXACT_DIVISION, SAME, ZR, ZA, ZB)                               \
    X(powm, __gmpz_powm, POWER, SAME, ZR, ZC, ZB, ZA)                                              \
    X(powm_sec, __gmpz_powm_sec, POWER, SAME, ZR, ZC, ZB, ZA)                                      \
    X(sqrt, __gmpz_sqrt, ONE_SIZE, SAME, ZR, ZA)                                                   \
    X(get_str, __gmpz_get_str, ONE_SIZE, SAME, R, 10, ZA)                                          \
    X(gcd, __gmpz_gcd, PRODUCT, ROTATED, ZR, ZA, ZB)                                               \
    X(gcdext, __gmpz_gcdext, ONE_SIZE, ROTATED, ZR, ZS, NULL, ZA, ZB)                              \
    X(gcd_ui, __gmpz_gcd_ui, ONE_SIZE, 8 * ROTATED, NULL, ZA, B[0])                                \
    X(gcdext_both, __gmpz_gcdext, PRODUCT, ROTATED, ZR, ZS, ZT, ZA, ZB)                            \
    X(invert, __gmpz_invert, PRODUCT, ROTATED, ZR, ZB, ZA)                                         \
    X(jacobi, __gmpz_jacobi, PRODUCT, ROTATED, ZA, ZB)                                             \
    X(kronecker_ui, __gmpz_kronecker_ui, ONE_SIZE, 8 * ROTATED, ZA, B[0])                          \
    FEW_STEPS(X, near, NEIGHBOURS)                                                                 \
    FEW_STEPS(X, ratio, SMALL_RATIO)                                                               \
    FEW_STEPS(X, factor, WIDE_RATIO)                                                               \
    FEW_STEPS(X, ones, ALL_ONES)                                                                   \
    FEW_STEPS(X, tiny, TINY_SECOND)                                                                \
    X(mpq_add, __gmpq_add, FRACTIONS, ROTATED, QR, QA, QB)                                         \
    X(mpz_add_signed, __gmpz_add, SIGNED, SIGNS_POOL, ZR, ZA, ZB)                                  \
    X(mpz_sub_signed, __gmpz_sub, SIGNED, SIGNS_POOL, ZR, ZA, ZB)                                  \
    X(mpz_mul_signed, __gmpz_mul, SIGNED, SIGNS_POOL, ZR, ZA, ZB)                                  \
    X(mpz_addmul, __gmpz_addmul, SIGNED, SIGNS_POOL, ZR_SET_TO_C, ZA, ZB)                          \
    X(mpz_addmul_ui, __gmpz_addmul_ui, SIGNED, SIGNS_POOL, ZR_SET_TO_C, ZA, 1000003L)              \
    X(mpz_set, __gmpz_set, ONE_SIZE, SAME, ZR, ZA)                                                 \
    X(mpz_divexact_short, __gmpz_divexact, EXACT_DIVISION, ROTATED, ZR, ZA, ZB)                    \
    X(mpq_mul, __gmpq_mul, FRACTIONS, ROTATED, QR, QA, QB)                                         \
    X(mpq_div, __gmpq_div, FRACTIONS, ROTATED, QR, QA, QB)                                         \
    X(mpq_cmp, __gmpq_cmp, FRACTIONS, ROTATED, QA, QB)                                             \
    /* Divisions as programs make them, on fresh operands. */                                      \
    X(mod, __gmpz_mod, UNEVEN_DIVISION, ROTATED, ZR, ZA, ZB)                                       \
    X(quotient, __gmpz_tdiv_q, UNEVEN_DIVISION, ROTATED, ZR, ZA, ZB)                               \
    X(divexact, __gmpz_divexact, EXACT_DIVISION, ROTATED, ZR, ZA, ZB)                              \
    X(divexact_even, __gmpz_divexact, EVEN_DIVISION, ROTATED, ZR, ZA, ZB)                          \
    X(divexact_1, __gmpn_divexact_1, ONE_SIZE, ROTATED, R, A, AN, B[0] >> 20 | 2)                  \
    X(tdiv_q_ui, __gmpz_tdiv_q_ui, ONE_SIZE, ROTATED, ZR, ZA, B[0] >> 40 | 2)                      \
    X(mod_1, __gmpn_mod_1, ONE_SIZE, ROTATED, A, AN, B[0] | 1UL << 63)                             \
    X(mod_1_62_bits, __gmpn_mod_1, ONE_SIZE, ROTATED, A, AN, B[0] >> 2 | 1UL << 61)                \
    X(fdiv_ui, __gmpz_fdiv_ui, ONE_SIZE, ROTATED, ZA, B[0] >> 40 | 3)                              \
    X(divisible_ui, __gmpz_divisible_ui_p, ONE_SIZE, ROTATED, ZA, B[0] >> 40 | 3)                  \
    X(divisible_big, __gmpz_divisible_ui_p, ONE_SIZE, ROTATED, ZA, B[0] | 1)                       \
    X(import_word, __gmpz_import, ONE_SIZE, ROTATED, ZR, 1L, 1, 8 * AN - 1, 1, 0L, A)              \
    X(export_word, __gmpz_export, ONE_SIZE, ROTATED, R, S, 1, 8 * AN + 1, 1, 0L, ZA)               \
    /* Words: bytes either way round, Ruby's, Python's, halves at an odd address, and limbs. */    \
    X(import_bytes, __gmpz_import, ONE_SIZE, ROTATED, ZR, 8 * AN - 3, 1, 1L, 0, 0L, A)             \
    X(export_bytes, __gmpz_export, ONE_SIZE, ROTATED, R, S, 1, 1L, 0, 0L, ZA)                      \
    X(import_little, __gmpz_import, ONE_SIZE, ROTATED, ZR, 8 * AN, -1, 1L, 0, 0L, A)               \
    X(export_little, __gmpz_export, ONE_SIZE, ROTATED, R, S, -1, 1L, 0, 0L, ZA)                    \
    X(import_32, __gmpz_import, ONE_SIZE, ROTATED, ZR, 2 * AN, -1, 4L, 0, 0L, A)                   \
    X(export_32, __gmpz_export, ONE_SIZE, ROTATED, R, S, -1, 4L, 0, 0L, ZA)                        \
    X(import_30, __gmpz_import, ONE_SIZE, ROTATED, ZR, 2 * AN, -1, 4L, 0, 2L, A)                   \
    X(export_30, __gmpz_export, ONE_SIZE, ROTATED, R, S, -1, 4L, 0, 2L, ZA)                        \
    X(import_16, __gmpz_import, ONE_SIZE, ROTATED, ZR, 4 * AN, 1, 2L, 0, 0L, (char *)A + 1)        \
    X(export_16, __gmpz_export, ONE_SIZE, ROTATED, (char *)R + 1, S, 1, 2L, 0, 0L, ZA)             \
    X(import_limbs, __gmpz_import, ONE_SIZE, ROTATED, ZR, AN, -1, 8L, 0, 0L, A)                    \
    X(export_limbs, __gmpz_export, ONE_SIZE, ROTATED, R, S, -1, 8L, 0, 0L, ZA)                     \
    X(import_big, __gmpz_import, ONE_SIZE, ROTATED, ZR, AN, 1, 8L, 1, 0L, A)                       \
    X(export_big, __gmpz_export, ONE_SIZE, ROTATED, R, S, 1, 8L, 1, 0L, ZA)                        \
    /* The GMPbench-style suite. For pi, the size counts decimal digits. */                        \
    X(suite_multiply, __gmpz_mul, BITS, SUITE_POOL, ZR, ZA, ZB)                                    \
    X(suite_square, __gmpz_mul, BITS, SUITE_POOL, ZR, ZA, ZA)                                      \
    X(suite_divide, __gmpz_tdiv_q, BITS, SUITE_POOL, ZR, ZA, ZB)                                   \
    X(suite_gcd, __gmpz_gcd, BITS, SUITE_POOL, ZR, ZA, ZB)                                         \
    X(suite_gcdext, __gmpz_gcdext, BITS, SUITE_POOL, ZR, ZS, ZT, ZA, ZB)                           \
    X(suite_rsa, suite_sign, RSA_KEY, SUITE_POOL, ZR, ZS, ZC, ZA, ZB)                              \
    X(suite_pi, suite_pi, BITS, SAME, ZR, x->first_size)                                           \
    /* The paper's experiments. */                                                                 \
    X(random_add, __gmpn_add_n, ALIGNED, PAPER_POOL, R, A, B, AN)                                  \
    X(random_sub, __gmpn_sub_n, ALIGNED, PAPER_POOL, R, A, B, AN)                                  \
    X(pathological_add, __gmpn_add_n, CARRYING, PAPER_POOL, R, A, B, AN)                           \
    X(pathological_sub, __gmpn_sub_n, CARRYING, PAPER_POOL, R, C, B, AN)

#define DEFINE_REPEAT(name, symbol, shape, pool_bits, ...)                                         \
    static void repeat_##name(any_function *function, struct operands *x, long count)              \
    {                                                                                              \
        struct integer *in = x->in;                                                                \
        for (; count > 0; count--) {                                                               \
            function(__VA_ARGS__);                                                                 \
            if (pool_bits > 0)                                                                     \
                in = in + INPUTS < x->pool_end ? in + INPUTS : x->pool;                            \
        }                                                                                          \
        x->in = in;                                                                                \
    }
CASES(DEFINE_REPEAT)

#define ROW(name, symbol, shape, pool_bits, ...) {#name, #symbol, shape, pool_bits, repeat_##name},
const struct timed_case cases[] = {CASES(ROW){0}};

size_t case_named(const char *name)
{
    size_t i = 0;
    while (cases[i].name != NULL && strcmp(cases[i].name, name) != 0)
        i++;
    return i;
}
