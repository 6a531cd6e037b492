/* Möller's half gcd of two limbs. Euclid's subtractions follow one path whatever method finds them,
 * so it is enough to stop where the contract says. */
#include "kernels/gcd/half.h"

#include "kernels/gcd/lehmer.h"

#define LEAST_WIDE ((double_limb)2 << LIMB_BITS)
#define NARROW ((double_limb)1 << (LIMB_BITS + HALF_BITS))
#define LEAST_LIMB ((limb)2 << HALF_BITS)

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
    struct matrix m = steps_from_limbs(first_a.high, first_b.high).matrix;
    if (UNLIKELY(is_identity(m)))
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
