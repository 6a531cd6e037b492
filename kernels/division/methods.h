/* The two long divisions behind division.h. Both take a block of the quotient at a time:
 *
 *   x    [  block  |        divisor       | not yet reached ]
 *        [  top  ] * reciprocal -> q
 *      - [             q * d              ]
 *                  [      remainder       ]
 *
 * The top of x and the reciprocal are both rounded down, so an estimate is never too large. It has
 * a guard digit, so it is seldom too small, and then by one. */
#ifndef DOTGMP_KERNELS_DIVISION_METHODS_H
#define DOTGMP_KERNELS_DIVISION_METHODS_H

#include "kernels/division/problem.h"

/* Quadratic, in 52-bit digits throughout. */
size_t by_digits_scratch_bytes(const struct division *problem);
void divide_by_digits(const struct division *problem, struct recent_divisors *recent,
                      void *scratch);

/* On the fast products, for long divisors and long quotients. Needs dn >= 3. */
size_t by_limbs_scratch_bytes(const struct division *problem);
void divide_by_limbs(const struct division *problem, void *scratch);

#endif
