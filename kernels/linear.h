/* A number of n >= 1 limbs times one limb. No branch or address depends on a limb's value. */
#ifndef DOTGMP_KERNELS_LINEAR_H
#define DOTGMP_KERNELS_LINEAR_H

#include "kernels/limb.h"

/* r = a * b, r += a * b and r -= a * b. Each returns the limb carried or borrowed. The result may
 * be a, and that of mul_1() may also overlap it from below. */
limb mul_1(limb *r, const limb *a, size_t n, limb b);
limb addmul_1(limb *r, const limb *a, size_t n, limb b);
limb submul_1(limb *r, const limb *a, size_t n, limb b);

/* Shifts by 0 to 63 bits. Each returns the bits shifted out, at the end of the limb they left by.
 * The result may overlap a from above when shifting left, and from below when shifting right. */
limb shift_left(limb *r, const limb *a, size_t n, unsigned bits);
limb shift_right(limb *r, const limb *a, size_t n, unsigned bits);

#endif
