/* Addition and subtraction of n >= 1 limbs. The result may be an operand, or start below one and
 * overlap it. Each returns the carry or the borrow. */
#ifndef DOTGMP_KERNELS_LINEAR_ADD_H
#define DOTGMP_KERNELS_LINEAR_ADD_H

#include "kernels/limb.h"

/* Past any key size. Up to here, callers may rely on constant time. */
enum { ADD_SECRET_LIMBS = 256 };

/* No branch and no address depends on a limb's value. */
limb dot_add(limb *r, const limb *a, const limb *b, size_t n);
limb dot_sub(limb *r, const limb *a, const limb *b, size_t n);

/* Faster on long operands, by a branch that skips phase 4 unless a carry cascades. */
limb dot_add_skipping(limb *r, const limb *a, const limb *b, size_t n);
limb dot_sub_skipping(limb *r, const limb *a, const limb *b, size_t n);

#endif
