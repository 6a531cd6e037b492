/* The first step to Montgomery's constants for a secret modulus. */
#ifndef DOTGMP_KERNELS_POWER_SCALAR_RADIX_H
#define DOTGMP_KERNELS_POWER_SCALAR_RADIX_H

#include "kernels/wipe.h"

/* Writes n + 1 limbs that are congruent to 2^bits modulo m, and below 2^(64 n + 1), for
 * bits >= 64 n. The top limb of m is not zero. It uses n limbs of `work`, and has no division, and
 * no branch or address that depends on m. */
void power_of_two(limb *x, size_t bits, const limb *m, size_t n, limb *work,
                  struct stack_mark *mark);

#endif
