/* A number of n >= 1 limbs times one limb. No branch or address depends on a limb's value. */
#ifndef DOTGMP_KERNELS_LINEAR_LINEAR_H
#define DOTGMP_KERNELS_LINEAR_LINEAR_H

#include "kernels/limb.h"

/* r = a * b, r += a * b and r -= a * b. Each returns the limb carried or borrowed. The result may
 * be a, and that of mul_1() may also overlap it from below. */
limb mul_1(limb *r, const limb *a, size_t n, limb b);
limb addmul_1(limb *r, const limb *a, size_t n, limb b);
limb submul_1(limb *r, const limb *a, size_t n, limb b);

/* A step of Euclid's algorithm, by the matrix m = {m00, m01, m10, m11} with entries below 2^63.
 * Both results are written in one pass, and r overlaps neither operand.
 *
 *   apply_matrix           (r, b) = (m00 a + m10 b, m01 a + m11 b), in n + 1 limbs
 *   apply_inverse_matrix   (r, b) = (m11 a - m01 b, m00 b - m10 a), modulo 2^(64 n)
 */
void apply_matrix(const limb *m, limb *r, const limb *a, limb *b, size_t n);
void apply_inverse_matrix(const limb *m, limb *r, const limb *a, limb *b, size_t n);

/* Shifts by 0 to 63 bits. Each returns the bits shifted out, at the end of the limb they left by.
 * The result may overlap a from above when shifting left, and from below when shifting right. */
limb shift_left(limb *r, const limb *a, size_t n, unsigned bits);
limb shift_right(limb *r, const limb *a, size_t n, unsigned bits);

#endif
