#ifndef DOTGMP_KERNELS_DIVISION_RECIPROCAL_H
#define DOTGMP_KERNELS_DIVISION_RECIPROCAL_H

#include "kernels/limb.h"

enum { RECIPROCAL_ERROR_BITS = 23 };

size_t reciprocal_scratch_bytes(size_t m);

/* With B = 2^64, let f be {d, dn} scaled by a power of two into [1/2, 1). Writes m + 1 limbs v,
 * less than B^m / f and within 2^23 of it. It reads only the top m + 2 limbs of d. */
void reciprocal(limb *v, size_t m, const limb *d, size_t dn, void *scratch);

#endif
