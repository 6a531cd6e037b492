/* Scalar products of any size, in constant time. A strip is a few limbs of one operand times all of
 * the other, summed in registers. The result overlaps no operand. Each returns its top limb. */
#ifndef DOTGMP_KERNELS_MUL_SCALAR_STRIPS_H
#define DOTGMP_KERNELS_MUL_SCALAR_STRIPS_H

#include "kernels/mul/scalar_unrolled.h"

enum { STRIP_LIMBS = 8, TWO_STRIP_LIMBS = 12 };

/* The sizes above one strip that have straight-line code. */
#define TWO_STRIP_SIZES(X) X(9) X(10) X(11) X(12)

/* Products in one strip, for an >= 2, indexed by [bn - 1]. */
extern __attribute__((visibility("hidden"))) scalar_product *const strip_products[STRIP_LIMBS];

/* For bn, and n, above STRIP_LIMBS. */
limb mul_by_strips(limb *r, const limb *a, size_t an, const limb *b, size_t bn);
limb sqr_by_strips(limb *r, const limb *a, size_t n);

/* The width of the next strip, when this many limbs are left. Narrow strips are slow, so a number
 * that needs several gets none below half the widest. */
INLINE size_t strip_width(size_t left)
{
    return left <= STRIP_LIMBS ? left : min_size(ceil_div(left, 2), STRIP_LIMBS);
}

#endif
