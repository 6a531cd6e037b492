/* Steps that the scalar divisions share. B is 2^64. */
#ifndef DOTGMP_KERNELS_DIVISION_STEPS_H
#define DOTGMP_KERNELS_DIVISION_STEPS_H

#include "kernels/mul/scalar_rows.h"

INLINE unsigned leading_zeros(limb x)
{
    return (unsigned)__builtin_clzll(x);
}

INLINE unsigned trailing_zeros(limb x)
{
    return (unsigned)__builtin_ctzll(x);
}

/* The top limb of (high, low) << shift, for shift < 64. */
INLINE limb shifted_up(limb high, limb low, unsigned shift)
{
    return high << shift | low >> 1 >> (~shift % LIMB_BITS);
}

/* The low limb of (high, low) >> shift. */
INLINE limb shifted_down(limb high, limb low, unsigned shift)
{
    return low >> shift | high << 1 << (~shift % LIMB_BITS);
}

struct pair {
    limb low, high;
};

/* Given a double_limb, compilers pass its halves through memory. */
INLINE struct pair product_of(limb a, limb b)
{
#ifdef DOTGMP_PORTABLE
    return (struct pair){a * b, high_half(a, b)};
#else
    struct pair product;
    __asm__("mulx %3, %0, %1" : "=r"(product.low), "=r"(product.high) : "d"(a), "rm"(b));
    return product;
#endif
}

/* Modulo B^2. */
INLINE struct pair pair_sum(struct pair x, limb high, limb low)
{
    __asm__("add %3, %0\n adc %2, %1" : "+&r"(x.low), "+r"(x.high) : "re"(high), "rme"(low) : "cc");
    return x;
}

INLINE struct pair pair_difference(struct pair x, limb high, limb low)
{
    __asm__("sub %3, %0\n sbb %2, %1" : "+&r"(x.low), "+r"(x.high) : "re"(high), "re"(low) : "cc");
    return x;
}

/* x < y ? if_below : otherwise, with no branch to mispredict. */
INLINE limb choose_below(limb x, limb y, limb if_below, limb otherwise)
{
    __asm__("cmp %2, %1\n cmovb %3, %0" : "+r"(otherwise) : "r"(x), "r"(y), "r"(if_below) : "cc");
    return otherwise;
}

/* One limb of an exact quotient by an odd d. Returns what the limbs above still owe. */
INLINE limb divide_step(limb *q, limb a, limb owed, limb d, limb inverse)
{
#ifdef DOTGMP_PORTABLE
    *q = (a - owed) * inverse;
    return high_half(*q, d) + (a < owed);
#else
    __asm__("sub %[owed], %[a]\n mulx %[inverse], %[a], %[owed]\n" /* which keeps the borrow */
            "mulx %[d], %[owed], %[owed]\n adc $0, %[owed]"
            : [a] "+&d"(a), [owed] "+&r"(owed)
            : [inverse] "r"(inverse), [d] "r"(d)
            : "cc");
    *q = a;
    return owed;
#endif
}

#endif
