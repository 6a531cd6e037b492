/* Exact division from the low end, after Hensel. It reads only as much as the quotient is long. */
#ifndef DOTGMP_KERNELS_DIVISION_SCALAR_EXACT_H
#define DOTGMP_KERNELS_DIVISION_SCALAR_EXACT_H

#include "kernels/limb.h"

/* The most limbs in the shorter of the quotient and the divisor. */
enum { SCALAR_EXACT_LIMBS = 192 };

/* With B = 2^64, and n and d both shifted down until d is odd, q = n / d modulo B^qn. Needs
 * qn + 1 limbs of n, dn >= 2 and d[0] != 0. The quotient overlaps nothing. Returns 0, so that an
 * entry point can end by jumping to it. */
limb divide_exactly(limb *q, size_t qn, const limb *n, const limb *d, size_t dn);

#endif
