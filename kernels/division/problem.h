/* What a division is given. */
#ifndef DOTGMP_KERNELS_DIVISION_PROBLEM_H
#define DOTGMP_KERNELS_DIVISION_PROBLEM_H

#include "kernels/limb.h"

enum { DIVISION_LEAST_LIMBS = 2, DIVISION_MAX_LIMBS = 1 << 26 };

/* Needs nn >= dn and d[dn - 1] != 0. The remainder may overwrite n, and nothing else overlaps. */
struct division {
    limb *q; /* nn - dn + 1 limbs */
    limb *r; /* dn limbs, or null for the quotient alone */
    const limb *n;
    size_t nn;
    const limb *d;
    size_t dn;
};

INLINE size_t quotient_limbs(const struct division *problem)
{
    return problem->nn - problem->dn + 1;
}

/* Programs reduce by one modulus again and again, so reciprocals are remembered. The caller keeps
 * this many bytes from call to call, zero at first and aligned to 64, like scratch. */
struct recent_divisors;
enum { RECENT_DIVISORS_BYTES = 16384, RECENT_DIVISORS = 8 };

/* A divisor displaces the last one that had the same slot. */
INLINE size_t recent_divisor_slot(const limb *d, size_t dn)
{
    const limb MIXER = 0x9e3779b97f4a7c15;
    return ((d[dn - 1] + d[dn - 2] + dn) * MIXER >> 40) % RECENT_DIVISORS;
}

#endif
