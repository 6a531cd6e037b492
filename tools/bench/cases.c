#include "tools/bench/cases.h"

#define A (x->a->_mp_d)
#define B (x->b->_mp_d)
#define R (x->result->_mp_d)

/* Internal functions, which gmp.h does not declare. */
void __gmpn_mul_basecase(mp_ptr, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t);
void __gmpn_sqr_basecase(mp_ptr, mp_srcptr, mp_size_t);
void __gmpn_mullo_n(mp_ptr, mp_srcptr, mp_srcptr, mp_size_t);
void __gmpn_mulmod_bnm1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);
void __gmpn_sqrmod_bnm1(mp_ptr, mp_size_t, mp_srcptr, mp_size_t, mp_ptr);

/* X(name, symbol, shape, arguments...). An "in_place" call waits for the one before. */
#define CASES(X)                                                                                   \
    X(add, __gmpn_add_n, ONE_SIZE, R, A, B, x->an)                                                 \
    X(sub, __gmpn_sub_n, ONE_SIZE, R, A, B, x->an)                                                 \
    X(add_in_place, __gmpn_add_n, ONE_SIZE, R, R, B, x->an)                                        \
    X(sub_in_place, __gmpn_sub_n, ONE_SIZE, R, R, B, x->an)                                        \
    X(mul_1, __gmpn_mul_1, ONE_SIZE, R, A, x->an, B[0])                                            \
    X(mul_1_in_place, __gmpn_mul_1, ONE_SIZE, R, R, x->an, B[0] | 1)                               \
    X(addmul_1, __gmpn_addmul_1, ONE_SIZE, R, A, x->an, B[0])                                      \
    X(submul_1, __gmpn_submul_1, ONE_SIZE, R, A, x->an, B[0])                                      \
    X(submul_1_stepping, __gmpn_submul_1, ONE_SIZE, R + count % 8, A, x->an, R[x->an - 1])         \
    X(lshift, __gmpn_lshift, ONE_SIZE, R, A, x->an, 7)                                             \
    X(rshift, __gmpn_rshift, ONE_SIZE, R, A, x->an, 7)                                             \
    X(lshift_in_place, __gmpn_lshift, ONE_SIZE, R, R, x->an, 7)                                    \
    X(rshift_in_place, __gmpn_rshift, ONE_SIZE, R, R, x->an, 7)                                    \
    X(mul, __gmpn_mul, PRODUCT, R, A, x->an, B, x->bn)                                             \
    X(mul_chained, __gmpn_mul, PRODUCT, HALF(count), HALF(count + 1) + 1, x->an, B, x->bn)         \
    X(mul_n, __gmpn_mul_n, ONE_SIZE, R, A, B, x->an)                                               \
    X(sqr, __gmpn_sqr, ONE_SIZE, R, A, x->an)                                                      \
    X(sqr_chained, __gmpn_sqr, ONE_SIZE, HALF(count), HALF(count + 1) + 1, x->an)                  \
    X(mul_basecase, __gmpn_mul_basecase, PRODUCT, R, A, x->an, B, x->bn)                           \
    X(sqr_basecase, __gmpn_sqr_basecase, ONE_SIZE, R, A, x->an)                                    \
    X(mullo, __gmpn_mullo_n, ONE_SIZE, R, A, B, x->an)                                             \
    X(mulmod, __gmpn_mulmod_bnm1, ONE_SIZE, R, x->an, A, x->an, B, x->an, x->second_result->_mp_d) \
    X(sqrmod, __gmpn_sqrmod_bnm1, ONE_SIZE, R, x->an, A, x->an, x->second_result->_mp_d)           \
    X(tdiv_qr, __gmpz_tdiv_qr, DIVISION, x->result, x->second_result, x->a, FRESH_B)               \
    X(tdiv_qr_same, __gmpz_tdiv_qr, DIVISION, x->result, x->second_result, x->a, x->b)             \
    X(divrem_1, __gmpn_divrem_1, ONE_SIZE, R, 0, A, x->an, B[0] | 1UL << 63)                       \
    X(divrem_1_small, __gmpn_divrem_1, ONE_SIZE, R, 0, A, x->an, 1000000007)                       \
    X(tdiv_q, __gmpz_tdiv_q, DIVISION, x->result, x->a, FRESH_B)                                   \
    X(tdiv_q_exact, __gmpz_tdiv_q, EXACT_DIVISION, x->result, x->a, x->b)                          \
    X(powm, __gmpz_powm, POWER, x->result, x->c, x->b, x->a)                                       \
    X(powm_sec, __gmpz_powm_sec, POWER, x->result, x->c, x->b, x->a)                               \
    X(sqrt, __gmpz_sqrt, ONE_SIZE, x->result, x->a)                                                \
    X(get_str, __gmpz_get_str, ONE_SIZE, (char *)R, 10, x->a)                                      \
    X(gcd, __gmpz_gcd, ONE_SIZE, x->result, x->a, x->b)                                            \
    X(gcdext, __gmpz_gcdext, ONE_SIZE, x->result, x->second_result, NULL, x->a, x->b)

/* A divisor that the shim has not seen, and has no reciprocal for. It is changed a call ahead of
 * its use, so that the store is not in that call's way. */
static mpz_srcptr fresh_divisor(struct operands *x, long turn)
{
    (turn % 2 == 0 ? x->c : x->b)->_mp_d[x->bn - 1] += 2;
    return turn % 2 == 0 ? x->b : x->c;
}
#define FRESH_B fresh_divisor(x, count)

/* The two results by turns, so that each call reads what the last one wrote. */
#define HALF(turn) ((turn) % 2 == 0 ? R : x->second_result->_mp_d)

#define DEFINE_REPEAT(name, symbol, shape, ...)                                                    \
    static void repeat_##name(any_function function, struct operands *x, long count)               \
    {                                                                                              \
        for (; count > 0; count--)                                                                 \
            ((__typeof__(symbol) *)function)(__VA_ARGS__);                                         \
    }
CASES(DEFINE_REPEAT)

#define ROW(name, symbol, shape, ...) {#name, #symbol, shape, repeat_##name},
const struct bench_case cases[] = {CASES(ROW)};
const size_t case_count = sizeof cases / sizeof cases[0];

static void random_odd(mpz_t x, gmp_randstate_t state, long bits)
{
    mpz_init(x);
    mpz_urandomb(x, state, (mp_bitcnt_t)bits);
    mpz_setbit(x, (mp_bitcnt_t)bits - 1);
    mpz_setbit(x, 0);
}

void make_operands(struct operands *x, enum shape shape, long first_size, long second_size)
{
    enum { F4_BITS = 17, F4 = 65537 };
    gmp_randstate_t state;
    gmp_randinit_lc_2exp_size(state, 64);
    x->an = shape == DIVISION || shape == EXACT_DIVISION ? first_size + second_size : first_size;
    x->bn = second_size;
    random_odd(x->a, state, 64 * x->an);
    random_odd(x->b, state, shape == POWER ? second_size : 64 * x->bn);
    random_odd(x->c, state, shape == POWER ? 64 * x->an - 1 : 64 * x->bn);
    if (shape == POWER && second_size == F4_BITS)
        mpz_set_ui(x->b, F4);
    if (shape == EXACT_DIVISION) {
        mpz_tdiv_q(x->a, x->a, x->b);
        mpz_mul(x->a, x->a, x->b);
    }
    random_odd(x->result, state, 64 * (3 * x->an + 16));
    random_odd(x->second_result, state, 64 * (3 * x->an + 16));
    gmp_randclear(state);
}

void clear_operands(struct operands *x)
{
    mpz_clears(x->a, x->b, x->c, x->result, x->second_result, NULL);
}
