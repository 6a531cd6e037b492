/* The laws of the Jacobi symbol. Each gives "flips", which are gathered by exclusive or. */
#ifndef DOTGMP_KERNELS_GCD_SYMBOL_H
#define DOTGMP_KERNELS_GCD_SYMBOL_H

#include "kernels/gcd/number.h"

/* Bit 0 counts swaps, and bit 1 the times that the symbol is negated. The others mean nothing. */
enum { SWAPPED = 1, NEGATED = 2 };

INLINE long symbol_of(limb flips)
{
    return 1 - (long)(flips & NEGATED);
}

/* For (2 / y) to that power. One 2 gives -1 when bits 1 and 2 of y differ. */
INLINE limb flips_for_twos(limb twos, limb y)
{
    return 2 * twos & (y ^ y >> 1) & NEGATED;
}

/* For going from (x / y) to (y / x'), where x' is the odd part of x. Reciprocity negates when both
 * are 3 modulo 4. */
INLINE limb flips_for_inverting(struct number x, limb y)
{
    return flips_for_twos(twos_in(x.limbs), y) ^ (odd_part_modulo_limb(x) & y & NEGATED);
}

#endif
