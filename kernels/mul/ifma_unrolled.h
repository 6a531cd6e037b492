/* The IFMA product as straight-line code, for operands of a few blocks. At these sizes the loops
 * and their set-up cost as much as the tiles. No branch or address depends on a value. */
#ifndef DOTGMP_KERNELS_MUL_IFMA_UNROLLED_H
#define DOTGMP_KERNELS_MUL_IFMA_UNROLLED_H

#include "kernels/limb.h"

enum { UNROLLED_BLOCKS = 5, UNROLLED_LIMBS = 32 };

/* r = a * b for bn <= an <= UNROLLED_LIMBS, and r = a * a. Each returns the top limb. */
limb unrolled_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn);
limb unrolled_sqr(limb *r, const limb *a, size_t n);

#endif
