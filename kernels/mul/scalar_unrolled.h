/* Straight-line scalar products and squares of a few limbs, in constant time. The result overlaps
 * no operand. Each returns the product's top limb. */
#ifndef DOTGMP_KERNELS_MUL_SCALAR_UNROLLED_H
#define DOTGMP_KERNELS_MUL_SCALAR_UNROLLED_H

#include "kernels/limb.h"

enum { SCALAR_UNROLLED_LIMBS = 8, SCALAR_UNROLLED_SQUARE_LIMBS = 10 };

/* The sizes are passed, though known, so that callers jump here with their arguments in place. */
typedef limb scalar_product(limb *r, const limb *a, size_t an, const limb *b);
typedef limb scalar_square(limb *r, const limb *a);

/* Indexed by [an - 1][bn - 1] for an >= bn, and by [n - 1]. */
extern __attribute__((visibility("hidden")))
scalar_product *const scalar_products[SCALAR_UNROLLED_LIMBS][SCALAR_UNROLLED_LIMBS];
extern __attribute__((visibility("hidden")))
scalar_square *const scalar_squares[SCALAR_UNROLLED_SQUARE_LIMBS];

#endif
