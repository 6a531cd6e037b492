/* The passes of passes.h on vectors. They work in whole vectors, so each number has zeros above it
 * to the end of the last one that is written. */
#ifndef DOTGMP_KERNELS_GCD_IFMA_PASSES_H
#define DOTGMP_KERNELS_GCD_IFMA_PASSES_H

#include "kernels/gcd/matrix.h"

/* Whether each column sums to less than 2^52. All but a few in a hundred do. */
INLINE bool suits_vectors(struct matrix m)
{
    return (m.m00 | m.m01 | m.m10 | m.m11) >> 51 == 0;
}

bool reduce_by_vectors(const struct matrix *m, limb *x, limb *y, size_t n);
void multiply_by_vectors(const struct matrix *m, limb *x, limb *y, size_t n);

#endif
