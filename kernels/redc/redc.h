/* Montgomery's reduction by an odd m of n limbs, in constant time. With R = 2^(64 n), and q < R
 * the multiplier that makes the division exact,
 *
 *   r = (u + q m) / R
 *
 * for any u of 2n limbs. Each takes -1 / m modulo 2^64, and returns the carry out of r. The result
 * may be the low half of u, and overlaps nothing else. */
#ifndef DOTGMP_KERNELS_REDC_REDC_H
#define DOTGMP_KERNELS_REDC_REDC_H

#include "kernels/scalar.h"

enum { REDC_REGISTER_LIMBS = 8, REDC_UNROLLED_LIMBS = 12, REDC_DIGITS_LIMBS = 110 };

typedef limb redc_kernel(limb *r, limb *u, const limb *m, size_t n, limb inverse);

/* For callers that cannot afford a jump. */
INLINE limb redc_one_limb(limb *r, const limb *u, limb m, limb inverse)
{
    limb low, high = multiply_limbs(&low, u[0] * inverse, m), top = u[1], carry = 0;
    __asm__("add %3, %0\n adc %4, %1\n adc $0, %2"
            : "+&r"(low), "+&r"(top), "+&r"(carry)
            : "r"(u[0]), "r"(high)
            : "cc");
    *r = top;
    return carry;
}

/* Straight-line scalar code, indexed by [n - 1]. It leaves u alone, and up to
 * REDC_REGISTER_LIMBS writes r only when it has read all else. */
extern __attribute__((visibility("hidden"))) redc_kernel *const scalar_redcs[REDC_UNROLLED_LIMBS];

/* Scalar, for any longer m. It spoils u. */
redc_kernel redc_by_strips;

/* On IFMA, for 2 <= n <= REDC_DIGITS_LIMBS. It leaves u alone, and uses under 8 KiB of stack. */
redc_kernel redc_in_digits;

/* Scalar. Makes (u - p m) / R, plus m if that is negative, where p < R makes that division exact.
 * It starts from the r and the carry above, and the low half of u. */
void redc_to_difference(limb *r, limb carry, const limb *u, const limb *m, size_t n);

#endif
