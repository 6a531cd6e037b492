/* Quadratic products on IFMA, for any an >= bn >= 1. The result overlaps no operand. They use
 * under 8 KiB of stack, and no branch or address depends on a limb's value. */
#ifndef DOTGMP_KERNELS_MUL_IFMA_BASECASE_H
#define DOTGMP_KERNELS_MUL_IFMA_BASECASE_H

#include "kernels/limb.h"

/* The longest b that is done in one pass. */
enum { BASECASE_LIMBS = 208 };

/* Each writes the whole product, and returns its top limb. */
limb dot_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn);
limb dot_sqr(limb *r, const limb *a, size_t n);

/* Writes only the low rn limbs of the product, for an <= rn <= an + bn. */
void dot_mul_low(limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn);

#endif
