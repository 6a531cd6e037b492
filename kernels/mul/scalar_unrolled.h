/* Straight-line scalar products and squares of a few limbs, in constant time. The result overlaps
 * no operand. Each returns the product's top limb. */
#ifndef DOTGMP_KERNELS_MUL_SCALAR_UNROLLED_H
#define DOTGMP_KERNELS_MUL_SCALAR_UNROLLED_H

#include "kernels/limb.h"

enum { FIXED_LIMBS = 8, FIXED_SQUARE_LIMBS = 10 };

/* The sizes are passed, though known, so that callers jump here with their arguments in place. */
typedef limb fixed_product(limb *r, const limb *a, size_t an, const limb *b);
typedef limb fixed_square(limb *r, const limb *a);

/* Indexed by [an - 1][bn - 1] for an >= bn, and by [n - 1]. */
extern __attribute__((visibility("hidden")))
fixed_product *const fixed_products[FIXED_LIMBS][FIXED_LIMBS];
extern __attribute__((visibility("hidden"))) fixed_square *const fixed_squares[FIXED_SQUARE_LIMBS];

#endif
