#ifndef DOTGMP_KERNELS_GCD_IFMA_HENSEL_H
#define DOTGMP_KERNELS_GCD_IFMA_HENSEL_H

#include "kernels/gcd/number.h"

enum { HENSEL_BLOCK_LIMBS = 24 };

/* Adds to {w, n + v.n} the multiple of an odd v that clears its low n limbs, a block at a time. The
 * sum must fit. Needs v.n >= HENSEL_BLOCK_LIMBS, and as many limbs more than v.n of scratch. */
void clear_by_blocks(limb *w, size_t n, struct number v, limb *scratch);

#endif
