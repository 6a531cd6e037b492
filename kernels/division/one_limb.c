/* Each limb of a quotient waits for the one before, which leaves the multiplier idle. Remainders
 * alone can be found without that wait. So a first pass finds the remainder of the dividend's top
 * quarter, top half and so on. Less its remainder, each is an exact multiple of d, and the quarters
 * are divided side by side from their low ends, by multiplying with 1 / d modulo B = 2^64. */
#include "kernels/division/one_limb.h"

#include "kernels/linear/linear.h"
#include "kernels/mul/scalar_rows.h"
#include "kernels/scalar.h"

enum { STREAMS = 4, FOLDED = 8, SUM_LIMBS = 3 };

/* A limb and up to ten products of a limb and a residue: below 11 B d, so at[2] is below d. */
struct sum {
    limb at[SUM_LIMBS];
};

/* Congruent to sum * B^count + {a, count}, for 1 <= count <= FOLDED. power[i] is B^i mod d. */
INLINE struct sum fold(struct sum sum, const limb *a, size_t count, const limb *power)
{
    struct sum next = {{a[0]}};
    UNROLLED
    for (size_t i = 1; i < FOLDED; i++)
        if (i < count)
            add_product(next.at, a[i], &power[i]);
    add_product(next.at, sum.at[2], &power[count + 2]);
    add_product(next.at, sum.at[1], &power[count + 1]);
    add_product(next.at, sum.at[0], &power[count]);
    return next;
}

/* For high < d. */
INLINE limb remainder_of(limb high, limb low, limb d)
{
    limb remainder = 0;
    divide_limb(high, low, d, &remainder);
    return remainder;
}

/* remainder[s] = (a / B^(s part)) mod d, for d > 1. */
INLINE void find_remainders(limb *remainder, const limb *a, size_t n, size_t part, limb d)
{
    limb power[FOLDED + SUM_LIMBS];
    power[1] = remainder_of(1, 0, d);
    UNROLLED
    for (size_t i = 2; i < FOLDED + SUM_LIMBS; i++) {
        double_limb product = (double_limb)power[i / 2] * power[i - i / 2];
        power[i] = remainder_of((limb)(product >> LIMB_BITS), (limb)product, d);
    }
    struct sum sum = {{0}};
    for (size_t s = STREAMS; s-- > 0; n = s * part) {
        for (; n - s * part >= FOLDED; n -= FOLDED)
            sum = fold(sum, a + n - FOLDED, FOLDED, power);
        if (n > s * part)
            sum = fold(sum, a + s * part, n - s * part, power);
        remainder[s] = remainder_of(remainder_of(sum.at[2], sum.at[1], d), sum.at[0], d);
    }
}

/* One limb of an exact quotient. Returns what the limbs above still owe. */
INLINE limb divide_step(limb *q, const limb *a, limb owed, limb d, limb inverse)
{
    limb rest = 0, borrow = __builtin_sub_overflow(*a, owed, &rest);
    *q = rest * inverse;
    return high_half(*q, d) + borrow;
}

static limb divide_by_odd(limb *q, const limb *a, size_t n, limb d)
{
    size_t part = n / STREAMS;
    limb remainder[STREAMS], inverse = invert_odd_limb(d);
    find_remainders(remainder, a, n, part, d);
    limb first = remainder[0], second = remainder[1], third = remainder[2], last = remainder[3];
    for (size_t i = 0; i < part; i++) {
        first = divide_step(q + i, a + i, first, d, inverse);
        second = divide_step(q + part + i, a + part + i, second, d, inverse);
        third = divide_step(q + 2 * part + i, a + 2 * part + i, third, d, inverse);
        last = divide_step(q + 3 * part + i, a + 3 * part + i, last, d, inverse);
    }
    for (size_t i = STREAMS * part; i < n; i++)
        last = divide_step(q + i, a + i, last, d, inverse);
    return remainder[0];
}

/* The hardware's division is quick on every CPU with IFMA. */
INLINE limb divide_by_hardware(limb *q, const limb *a, size_t n, limb d)
{
    limb remainder = 0;
    if (a[n - 1] < d) {
        remainder = a[--n];
        q[n] = 0;
    }
    while (n-- > 0)
        q[n] = divide_limb(remainder, a[n], d, &remainder);
    return remainder;
}

static NOINLINE limb divide_in_streams(limb *q, const limb *a, size_t n, limb d)
{
    unsigned twos = (unsigned)__builtin_ctzll(d);
    limb odd = d >> twos, low_bits = a[0] & (((limb)1 << twos) - 1);
    if (twos > 0 || odd == 1) {
        shift_right(q, a, n, twos);
        a = q;
    }
    return odd == 1 ? low_bits : divide_by_odd(q, a, n, odd) << twos | low_bits;
}

limb divide_by_limb(limb *q, const limb *a, size_t n, limb d)
{
    return n < 2 * (size_t)STREAMS ? divide_by_hardware(q, a, n, d) : divide_in_streams(q, a, n, d);
}
