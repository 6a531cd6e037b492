/* Division keeps subtracting a product from a number that it nearly equals. The upper limbs cancel,
 * so they need not be computed. */
#ifndef DOTGMP_KERNELS_DIVISION_RESIDUAL_H
#define DOTGMP_KERNELS_DIVISION_RESIDUAL_H

#include "kernels/limb.h"

/* Enough for these sizes and any smaller. */
size_t residual_scratch_bytes(size_t keep);

/* Replaces the low `keep` limbs of {x, xn} with x - a * b in two's complement, where it must fit.
 * Needs an, bn <= keep <= xn <= an + bn. The limbs above are left undefined. */
void subtract_close_product(limb *x, size_t xn, size_t keep, const limb *a, size_t an,
                            const limb *b, size_t bn, void *scratch);

INLINE bool is_negative(const limb *x, size_t n)
{
    return x[n - 1] >> (LIMB_BITS - 1);
}

#endif
