/* Fourier's division. A digit of the quotient depends on only the top of the remainder, so only
 * three limbs of that are kept. A step brings in one more limb of n, and one more column of the
 * products that earlier digits still owe:
 *
 *              |    t    | n |
 *   - q0 *  d0   d1   d2 | d3|  d4  d5         the oldest digit
 *   - q1 *       d0   d1 | d2|  ...
 *
 * No step waits for a long row of carries. The products that are never reached add to less than
 * `steps` B, by which t may exceed the true remainder. That comes last, from the low end. */
#include "kernels/division/estimate.h"
#include "kernels/division/scalar_schoolbook.h"

enum { KEPT = 3, MOST_BY_ROWS = 4 };

/* Limb i of x << shift. */
INLINE limb shifted_limb(const limb *x, size_t i, unsigned shift)
{
    return shifted_up(x[i], LIKELY(i > 0) ? x[i - 1] : 0, shift);
}

/* t[0..3] -= column[0..2] */
INLINE void subtract_column(limb *t, const limb *column)
{
    __asm__("sub %4, %0\n sbb %5, %1\n sbb %6, %2\n sbb $0, %3"
            : "+&r"(t[0]), "+&r"(t[1]), "+&r"(t[2]), "+r"(t[3])
            : "r"(column[0]), "r"(column[1]), "r"(column[2])
            : "cc");
}

/* Takes 1 from the digits so far, and gives t back what that 1 had cost: the three limbs at d, and
 * one of the `lower` limbs below them for each digit that the borrow passes. */
static NOINLINE void step_back(limb *t, limb *q, const limb *d, size_t lower)
{
    for (size_t i = 0; i < KEPT; i++)
        increase(t + i, KEPT + 1 - i, d[i]);
    for (size_t passed = 1; q[passed - 1]-- == 0; passed++)
        increase(t, KEPT + 1, passed <= lower ? *(d - passed) : 0);
}

bool quotient_by_columns(limb *q, const limb *n, size_t nn, const limb *d, size_t dn)
{
    limb shifted[SCHOOLBOOK_LIMBS + 2], *divisor = shifted + SCHOOLBOOK_LIMBS + 2 - KEPT, above = 0;
    unsigned shift = leading_zeros(d[dn - 1]);
    size_t steps = begin_quotient(q, &above, n, nn, d, dn), j = steps - 1;
    size_t lower = min_size(dn - KEPT, j);
    CHECK(dn > KEPT && divisor - lower >= shifted);
    const limb *next = n + j + dn - KEPT;

    limb t[KEPT + 1], minus_d[KEPT];
    UNROLLED
    for (size_t i = 0; i < KEPT; i++) {
        divisor[i] = shifted_up(d[dn - KEPT + i], d[dn - KEPT + i - 1], shift);
        minus_d[i] = opaque(i == 0 ? -divisor[0] : ~divisor[i]);
        t[i] = shifted_up(next[i], next[(ptrdiff_t)i - 1], shift);
    }
    t[KEPT] = shifted_up(above, next[KEPT - 1], shift);
    struct pair top = {divisor[1], divisor[2]};
    limb digit = first_digit((struct pair){t[2], t[3]}, top);
    struct pair inverse = j > 0 ? invert(top) : top;
    if (UNLIKELY(divisor[0] == 0))
        increase(minus_d + 1, KEPT - 1, 1);

    for (size_t owed = 0;;) {
        above = t[KEPT];
        addmul_row(t, minus_d, KEPT, digit);
        t[KEPT] += above - digit;
        q[j] = digit;
        while (UNLIKELY((int64_t)t[KEPT] < 0)) {
            limb copy[] = {t[0], t[1], t[2], t[3]}; /* t itself stays in registers */
            step_back(copy, q + j, divisor, owed);
            UNROLLED
            for (size_t i = 0; i <= KEPT; i++)
                t[i] = copy[i];
        }
        CHECK(t[KEPT] <= 1);
        if (j-- == 0)
            return (t[3] | t[2]) != 0 || t[1] >= steps;

        struct pair guess = estimate((struct pair){t[1], t[2]}, inverse, top);
        if (UNLIKELY(t[KEPT] != 0))
            guess = (struct pair){0, opaque(LIMB_MAX)};
        digit = guess.high;
        if (j == 0 && LIKELY(guess.low > OVERSHOOT + 2 * steps)) {
            q[0] = digit;
            return true;
        }
        if (owed < lower) {
            owed++;
            *(divisor - owed) = shifted_limb(d, dn - KEPT - owed, shift);
        }
        limb column[KEPT] = {0};
        add_column(column, q + j + 1, divisor - 1, owed);
        UNROLLED
        for (size_t i = KEPT; i > 0; i--)
            t[i] = t[i - 1];
        next--;
        t[0] = shifted_up(next[0], next[-1], shift);
        subtract_column(t, column);
    }
}

/* r = n - q d modulo B^dn. That is ~(~n + q d), in which nothing is negative. */
static void find_remainder(limb *r, const limb *n, const limb *q, size_t qn, const limb *d,
                           size_t dn)
{
    qn = min_size(qn - (qn > 1 && q[qn - 1] == 0), dn);
    if (qn <= MOST_BY_ROWS) {
        for (size_t i = 0; i < qn; i++, n = r)
            long_row(SUBTRACT_PRODUCT, r + i, n + i, d, dn - i, q[i]);
        return;
    }
    struct pair carry = {0, 0};
    for (size_t k = 0; k < dn; k++) {
        limb sum[KEPT] = {~n[k]};
        add_column(sum, q, d + k, min_size(k + 1, qn));
        __asm__("add %3, %0\n adc %4, %1\n adc $0, %2"
                : "+&r"(sum[0]), "+&r"(sum[1]), "+r"(sum[2])
                : "r"(carry.low), "r"(carry.high)
                : "cc");
        r[k] = ~sum[0];
        carry = (struct pair){sum[1], sum[2]};
    }
}

/* A remainder in doubt is far shorter than d, so its top bit is its sign. */
void settle_quotient(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn)
{
    find_remainder(r, n, q, nn - dn + 1, d, dn);
    CHECK(r[dn - 1] == 0 || r[dn - 1] == LIMB_MAX);
    if (r[dn - 1] != 0) {
        long_row(ADD_PRODUCT, r, r, d, dn, 1);
        decrease(q, nn - dn + 1, 1);
    }
}

limb divide_by_columns(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn)
{
    if (quotient_by_columns(q, n, nn, d, dn))
        find_remainder(r, n, q, nn - dn + 1, d, dn);
    else
        settle_quotient(q, r, n, nn, d, dn);
    CHECK(is_below(r, d, dn));
    return 0;
}
