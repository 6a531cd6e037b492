#ifndef DOTGMP_KERNELS_DIVISION_REMAINDER_BY_DIGITS_H
#define DOTGMP_KERNELS_DIVISION_REMAINDER_BY_DIGITS_H

#include "kernels/limb.h"

/* {a, n} mod d on IFMA, for n >= 1 and d != 0. */
limb remainder_by_digits(const limb *a, size_t n, limb d);

/* The same for `count` pieces of a, each of `part` limbs but for the last, which has the rest. */
void remainders_by_digits(limb *r, size_t count, const limb *a, size_t n, size_t part, limb d);

#endif
