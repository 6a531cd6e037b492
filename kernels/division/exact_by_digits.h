/* Exact division on IFMA. It is quadratic. */
#ifndef DOTGMP_KERNELS_DIVISION_EXACT_BY_DIGITS_H
#define DOTGMP_KERNELS_DIVISION_EXACT_BY_DIGITS_H

#include "kernels/limb.h"

/* The most limbs in the shorter of the quotient and the divisor. */
enum { EXACT_BY_DIGITS_LIMBS = 1600 };

size_t exact_by_digits_scratch_bytes(size_t qn, size_t dn);

/* As divide_exactly(). The scratch is aligned to 64 bytes. */
void divide_exactly_by_digits(limb *q, size_t qn, const limb *n, const limb *d, size_t dn,
                              void *scratch);

#endif
