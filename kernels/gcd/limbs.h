/* Gcds, cofactors and Jacobi symbols of short numbers, without scratch. Here a may be 0. */
#ifndef DOTGMP_KERNELS_GCD_LIMBS_H
#define DOTGMP_KERNELS_GCD_LIMBS_H

#include "kernels/gcd/symbol.h"

/* -a / 2^(64 a.n) modulo an odd d, and at most d. Each step adds a multiple of d that clears the
 * low limb. */
INLINE limb hensel_remainder(struct number a, limb d)
{
    limb inverse = invert_odd_limb(d), owed = 0;
    for (size_t i = 0; i < a.n; i++) {
        limb low, borrow = __builtin_sub_overflow(a.limbs[i], owed, &low);
        owed = high_half(low * inverse, d) + borrow;
    }
    return owed;
}

/* g = gcd({a, 2}, {b, 2}). Returns its length, and writes no more. */
size_t gcd_of_two_limbs(limb *g, const limb *a, const limb *b);

/* gcd = s a + t b, for b != 0 and the s that is least in size, and positive in a tie. */
struct bezout {
    limb gcd;
    int64_t s, t;
};

struct bezout extended_gcd_of_limbs(limb a, limb b);

/* In the form of extended_gcd(). */
INLINE size_t put_bezout(limb *g, limb *s, ptrdiff_t *sn, struct bezout found)
{
    if (found.s != 0)
        s[0] = unsigned_length(found.s);
    *sn = (found.s > 0) - (found.s < 0);
    g[0] = found.gcd;
    return 1;
}

/* (x / y) for odd y, times symbol_of(flips). */
long jacobi_of_limbs(limb x, limb y, limb flips);

#endif
