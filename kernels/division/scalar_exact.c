/* If q d = n, then ~n + q d is all ones. So each limb of q is chosen to make one limb of that sum
 * all ones. No sum is negative, and nothing carries out of a finished limb. */
#include "kernels/division/scalar_exact.h"

#include "kernels/division/steps.h"

/* Limb i of d >> twos, for i < dn. */
INLINE limb odd_limb(const limb *d, size_t dn, size_t i, unsigned twos)
{
    return shifted_down(i + 1 < dn ? d[i + 1] : 0, d[i], twos);
}

/* The whole sum stays in registers. */
INLINE void divide_by_rows(limb *q, size_t qn, const limb *n, const limb *d, size_t dn)
{
    unsigned twos = trailing_zeros(d[0]);
    limb x[ROW_LIMBS + 1], odd[ROW_LIMBS], low = d[1];
    odd[0] = shifted_down(low, d[0], twos);
    limb inverse = inverse_modulo_limb(odd[0]);
    UNROLLED
    for (size_t i = 1; i < qn; i++) {
        limb high = i + 1 < dn ? d[i + 1] : 0;
        odd[i] = shifted_down(high, low, twos);
        low = high;
    }
    UNROLLED
    for (size_t i = 0; i < qn; i++)
        x[i] = ~shifted_down(n[i + 1], n[i], twos);
    UNROLLED
    for (size_t j = 0; j < qn; j++) {
        limb digit = q[j] = ~x[j] * inverse;
        if (j + 1 < qn) {
            limb top = x[qn - 1] + digit * odd[qn - 1 - j];
            addmul_row(x + j, odd, qn - 1 - j, digit);
            x[qn - 1] += top;
        }
    }
}

/* The product of the newest limb of q is added apart, since all else in its column is ready. */
static NOINLINE limb divide_by_columns(limb *q, size_t qn, const limb *n, const limb *d, size_t dn)
{
    unsigned twos = trailing_zeros(d[0]);
    limb odd[SCALAR_EXACT_LIMBS], lowest = shifted_down(d[1], d[0], twos);
    limb inverse = inverse_modulo_limb(lowest), digit = shifted_down(n[1], n[0], twos) * inverse;
    odd[1] = odd_limb(d, dn, 1, twos);
    struct pair carry = {0, 0};
    q[0] = digit;
    for (size_t k = 1, older = 0; k < qn; k++) {
        limb sum[3] = {~shifted_down(n[k + 1], n[k], twos)};
        if (k >= 2 && k < dn) {
            CHECK(k < SCALAR_EXACT_LIMBS);
            odd[k] = odd_limb(d, dn, k, twos);
            older++;
        }
        add_column(sum, odd + 2, q + k - 1 - (k > 1), older);
        carry = pair_sum(carry, 0, product_of(digit, lowest).high);
        add_product(sum, digit, odd + 1);
        __asm__("add %3, %0\n adc %4, %1\n adc $0, %2"
                : "+&r"(sum[0]), "+&r"(sum[1]), "+r"(sum[2])
                : "r"(carry.low), "r"(carry.high)
                : "cc");
        q[k] = digit = ~sum[0] * inverse;
        carry = (struct pair){sum[1], sum[2]};
    }
    return 0;
}

#define SIZES(X) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8)

#define DEFINE_DIVISION(length)                                                                    \
    static NOINLINE limb quotient_of_##length(limb *q, size_t qn, const limb *n, const limb *d,    \
                                              size_t dn)                                           \
    {                                                                                              \
        CHECK(qn == (length));                                                                     \
        divide_by_rows(q, length, n, d, dn);                                                       \
        return 0;                                                                                  \
    }
SIZES(DEFINE_DIVISION)

limb divide_exactly(limb *q, size_t qn, const limb *n, const limb *d, size_t dn)
{
#define NAME(length) quotient_of_##length,
    static __typeof__(divide_exactly) *const BY_LENGTH[] = {SIZES(NAME) divide_by_columns};
    return BY_LENGTH[min_size(qn - 1, ROW_LIMBS)](q, qn, n, d, dn);
}
