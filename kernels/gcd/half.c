/* Möller's half gcd of two limbs. Euclid's subtractions follow one path whatever method finds them,
 * so it is enough to stop where the contract says. Each quotient comes from the hardware divider,
 * whose latency is nearly all of the time, and nothing branches on a quotient. */
#include "kernels/gcd/half.h"

#define LEAST_WIDE ((double_limb)2 << LIMB_BITS)
#define NARROW ((double_limb)1 << (LIMB_BITS + HALF_BITS))
#define LEAST_LIMB ((limb)2 << HALF_BITS)

/* Euclid's algorithm on limbs x >= y, which are a' and b' in some order, and their packed columns.
 */
struct euclid {
    limb x, y;
    limb x_is_b; /* all ones or 0 */
    struct couple columns;
};

INLINE struct euclid begin_euclid(limb a, limb b)
{
    limb x_is_b = opaque(-(limb)(a < b));
    return (struct euclid){max_size(a, b), min_size(a, b), x_is_b,
                           swap_if(x_is_b, (struct couple){1, (limb)1 << HALF_BITS})};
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
    *e = (struct euclid){
        y, r, e->x_is_b ^ ~and_one,
        choose(and_one, (struct couple){of_r + of_y, of_y}, (struct couple){of_y, of_r})};
}

/* Steps that leave positive any numbers which, scaled alike, lie within (-1/4, 5/4) of a and b.
 *
 * The operands are below 2^64, and divisors are at least 2^34. So x >= 2^33, and every entry is
 * below 2^31. If c is the larger one in x's column, the errors move x and y by under (5/4 + 1/4) c,
 * so y > 2 c keeps both positive. If the last y is not, the last subtraction is undone, which makes
 * it more than x. */
INLINE struct matrix steps_from_limbs(limb a, limb b)
{
    const limb LEAST_DIVISOR = (limb)1 << 34;
    struct euclid e = begin_euclid(a, b);
    if (UNLIKELY(e.y < LEAST_DIVISOR))
        return (struct matrix){1, 0, 0, 1};
    do
        divide_to_nearest(&e);
    while (e.y >= LEAST_DIVISOR);
    if (UNLIKELY(e.y <= 2 * max_size(e.columns.x >> HALF_BITS, (uint32_t)e.columns.x)))
        e.columns.x -= e.columns.y;
    CHECK(((e.columns.x | e.columns.y) & 0x8000000080000000) == 0);
    return end_euclid(e);
}

/* The last subtractions, on a and b of at least 2^33. The last divisor is that large too, so x is
 * at least 2^32 and the entries fit their halves. A division, and the step after it, each go one
 * subtraction too far if they end below 2^33. */
INLINE struct matrix narrow_steps(limb a, limb b)
{
    struct euclid e = begin_euclid(a, b);
    do
        divide_to_nearest(&e);
    while (e.y >= LEAST_LIMB);
    e.columns.x -= e.columns.y;
    e.columns.y -= e.x < LEAST_LIMB ? e.columns.x : 0;
    return end_euclid(e);
}

/* The steps b -= q a, or a -= q b. */
INLINE struct matrix division_steps(limb q, bool of_b)
{
    return of_b ? (struct matrix){1, 0, q, 1} : (struct matrix){1, q, 0, 1};
}

/* p x - q y, modulo 2^128. */
INLINE double_limb cross_difference(limb p, struct wide x, limb q, struct wide y)
{
    struct wide result = split_wide((double_limb)p * x.low - (double_limb)q * y.low);
    result.high += p * x.high - q * y.high;
    return join_wide(result);
}

/* x -= q y, for the quotient q. If that would take x below 2^65, it stops one
 * subtraction short and returns false. */
INLINE bool wide_step(double_limb *x, double_limb y, limb *q)
{
    *q = (limb)(*x / y);
    *x -= *q * y;
    *q -= *x < LEAST_WIDE;
    return *x >= LEAST_WIDE;
}

bool half_gcd(struct matrix *result, struct wide first_a, struct wide first_b)
{
    /* The top limbs' steps leave both at 2^65 or more and the larger above 2^96, so they pass no
     * end. About two more divisions reach the first. */
    struct matrix m = steps_from_limbs(first_a.high, first_b.high);
    if (UNLIKELY((m.m01 | m.m10) == 0))
        m = division_steps(1, join_wide(first_a) <= join_wide(first_b));
    double_limb a = cross_difference(m.m11, first_a, m.m01, first_b);
    double_limb b = cross_difference(m.m00, first_b, m.m10, first_a);
    if (UNLIKELY(a < LEAST_WIDE || b < LEAST_WIDE))
        return false;

    bool more = true;
    for (bool of_b = a < b; more && (a | b) >= NARROW; of_b = !of_b) {
        limb q = 0;
        if (of_b) {
            more = wide_step(&b, a, &q);
            m = matrix_product(m, division_steps(q, true));
        } else {
            more = wide_step(&a, b, &q);
            m = matrix_product(m, division_steps(q, false));
        }
    }
    if (LIKELY(more))
        m = matrix_product(m, narrow_steps((limb)(a >> HALF_BITS), (limb)(b >> HALF_BITS)));
    *result = m;
    return true;
}
