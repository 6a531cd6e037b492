/* IFMA products with code of their own for each length of b, since at these sizes a spare digit or
 * a mask is a large part of the work. No branch or address depends on a value. */
#ifndef DOTGMP_KERNELS_MUL_IFMA_SHORT_H
#define DOTGMP_KERNELS_MUL_IFMA_SHORT_H

#include "kernels/mul/scalar_unrolled.h"

enum { SHORT_LEAST_LIMBS = 3, SHORT_LIMBS = 16 };

/* Indexed by [an - 1][bn - 1], for SHORT_LEAST_LIMBS <= bn <= an and an >= 5. */
extern __attribute__((visibility("hidden")))
scalar_product *const short_products[SHORT_LIMBS][SHORT_LIMBS];

#endif
