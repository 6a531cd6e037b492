/* Division of n >= 1 limbs by one limb, d != 0. A quotient has n limbs, and may be a. B is 2^64. */
#ifndef DOTGMP_KERNELS_DIVISION_SCALAR_ONE_LIMB_H
#define DOTGMP_KERNELS_DIVISION_SCALAR_ONE_LIMB_H

#include "kernels/scalar.h"

/* Remainders by these are the quickest: twice such a limb has a square that fits a limb. */
INLINE bool is_small_limb(limb d)
{
    return d < (limb)1 << 31;
}

/* q = a / d, and its remainder. These two need n >= 2. */
limb divide_by_limb(limb *q, const limb *a, size_t n, limb d);
limb remainder_by_limb(const limb *a, size_t n, limb d);

/* 1 if d divides a, and otherwise 0. */
limb is_divisible_by_limb(const limb *a, size_t n, limb d);

/* q = a / d, if d divides a. In any case, with both shifted down until d is odd, q d = a modulo
 * B^n. Returns 0, so that an entry point can end by jumping to it. */
limb divide_exactly_by_limb(limb *q, const limb *a, size_t n, limb d);

/* For a few limbs nothing beats the hardware's divider, which has no set-up. Here q may be null. */
INLINE limb divide_by_hardware(limb *q, const limb *a, size_t n, limb d)
{
    limb remainder = 0, top = a[n - 1];
    if (d > LIMB_MAX / 2 || top < d) {
        limb digit = opaque(top >= d);
        remainder = top - (d & -digit);
        n--;
        if (q != NULL)
            q[n] = digit;
    }
    while (n-- > 0) {
        limb digit = divide_limb(remainder, a[n], d, &remainder);
        if (q != NULL)
            q[n] = digit;
    }
    return remainder;
}

#endif
