#ifndef DOTGMP_KERNELS_DIVISION_RECIPROCAL_H
#define DOTGMP_KERNELS_DIVISION_RECIPROCAL_H

#include "kernels/limb.h"

size_t reciprocal_scratch_bytes(size_t m);

/* With B = 2^64, let f be any fraction in [1/2, 1) that begins with the m + 1 limbs of d. Writes
 * m + 1 limbs v, less than B^m / f and within 2^23 of it. */
void reciprocal(limb *v, const limb *d, size_t m, void *scratch);

#endif
