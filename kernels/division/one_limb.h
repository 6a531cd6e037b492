#ifndef DOTGMP_KERNELS_DIVISION_ONE_LIMB_H
#define DOTGMP_KERNELS_DIVISION_ONE_LIMB_H

#include "kernels/limb.h"

/* q = {a, n} / d, for d != 0 and n >= 1. Returns the remainder. The quotient has n limbs, and may
 * be a. */
limb divide_by_limb(limb *q, const limb *a, size_t n, limb d);

#endif
