/* Scalar products of any a by a short b, in constant time. The result overlaps no operand. Each
 * returns the product's top limb. */
#ifndef DOTGMP_KERNELS_MUL_SCALAR_LOPSIDED_H
#define DOTGMP_KERNELS_MUL_SCALAR_LOPSIDED_H

#include "kernels/mul/scalar_unrolled.h"

enum { THIN_LIMBS = 8 };

/* Indexed by [bn - 1]. */
extern __attribute__((visibility("hidden"))) fixed_product *const thin_products[THIN_LIMBS];

#endif
