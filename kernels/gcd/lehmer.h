/* Lehmer's method: the first steps of Euclid's algorithm on long numbers a and b are those on their
 * top bits. Each quotient comes from the hardware divider, whose latency is nearly all of the time,
 * and nothing branches on a quotient. */
#ifndef DOTGMP_KERNELS_GCD_LEHMER_H
#define DOTGMP_KERNELS_GCD_LEHMER_H

#include "kernels/gcd/matrix.h"
#include "kernels/gcd/word.h"

/* Their balance is how many were b -= a, less how many were a -= b. */
struct subtractions {
    struct matrix matrix;
    limb balance;
};

INLINE bool is_identity(struct matrix m)
{
    return (m.m01 | m.m10) == 0;
}

/* Euclid's algorithm on limbs x >= y, which are a' and b' in some order, and their packed columns.
 */
struct euclid {
    limb x, y;
    limb x_is_b; /* all ones or 0 */
    struct couple columns;
    limb balance;
};

INLINE struct euclid begin_euclid(limb a, limb b)
{
    limb x_is_b = opaque(-(limb)(a < b));
    return (struct euclid){max_size(a, b), min_size(a, b), x_is_b,
                           swap_if(x_is_b, (struct couple){1, (limb)1 << HALF_BITS}), 0};
}

INLINE struct matrix end_euclid(struct euclid e)
{
    return unpack(swap_if(e.x_is_b, e.columns));
}

/* A division with the least absolute remainder: x = q y + r, and then, if r > y / 2, the next step
 * too, whose quotient must be 1. That saves 31% of the divisions. The new x is at least y / 2, and
 * its column is the larger. */
INLINE void divide_to_nearest(struct euclid *e)
{
    limb y = e->y, r = 0, q = divide_limb(0, e->x, y, &r), and_one = y / 2, rest = y - r;
    __asm__("cmp %[r], %[mask]\n cmovc %[r], %[y]\n cmovc %[rest], %[r]\n sbb %[mask], %[mask]"
            : [r] "+&r"(r), [y] "+&r"(y), [mask] "+&r"(and_one)
            : [rest] "r"(rest)
            : "cc");
    limb of_r = e->columns.x, of_y = e->columns.y + q * of_r;
    limb balance = e->balance + e->x_is_b - ((q + and_one) ^ e->x_is_b);
    *e = (struct euclid){
        y, r, e->x_is_b ^ ~and_one,
        choose(and_one, (struct couple){of_r + of_y, of_y}, (struct couple){of_y, of_r}), balance};
}

/* Steps that leave positive any numbers which, scaled alike, lie within (-1/4, 5/4) of a and b.
 *
 * The operands are below 2^64, and divisors are at least 2^34. So x >= 2^33, and every entry is
 * below 2^31. If c is the larger one in x's column, the errors move x and y by under (5/4 + 1/4) c,
 * so y > 2 c keeps both positive. If the last y is not, the last subtraction is undone, which makes
 * it more than x. */
INLINE struct subtractions steps_from_limbs(limb a, limb b)
{
    const limb LEAST_DIVISOR = (limb)1 << 34;
    struct euclid e = begin_euclid(a, b);
    if (UNLIKELY(e.y < LEAST_DIVISOR))
        return (struct subtractions){{1, 0, 0, 1}, 0};
    do
        divide_to_nearest(&e);
    while (e.y >= LEAST_DIVISOR);
    if (UNLIKELY(e.y <= 2 * max_size(e.columns.x >> HALF_BITS, (uint32_t)e.columns.x))) {
        e.columns.x -= e.columns.y;
        e.balance -= e.x_is_b | 1;
    }
    CHECK(((e.columns.x | e.columns.y) & 0x8000000080000000) == 0);
    return (struct subtractions){end_euclid(e), e.balance};
}

/* p x - q y, modulo 2^128. */
INLINE double_limb cross_difference(limb p, struct wide x, limb q, struct wide y)
{
    struct wide result = split_wide((double_limb)p * x.low - (double_limb)q * y.low);
    result.high += p * x.high - q * y.high;
    return join_wide(result);
}

/* Two runs of steps, for the top 128 bits of two numbers. The first run's entries are below 2^31,
 * and so is the error that it leaves. The second then drops 33 bits or more, as it needs. The
 * entries of their product are below 2^63. */
INLINE struct subtractions steps_from_wides(struct wide a, struct wide b)
{
    struct subtractions first = steps_from_limbs(a.high, b.high);
    struct matrix m = first.matrix;
    double_limb x = cross_difference(m.m11, a, m.m01, b), y = cross_difference(m.m00, b, m.m10, a);
    limb high = split_wide(x | y).high;
    if (high >> HALF_BITS == 0 || is_identity(m))
        return first;
    limb dropped = bit_length(high);
    struct subtractions second = steps_from_limbs((limb)(x >> dropped), (limb)(y >> dropped));
    return (struct subtractions){matrix_product(m, second.matrix), first.balance + second.balance};
}

#endif
