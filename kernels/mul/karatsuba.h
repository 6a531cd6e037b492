/* Karatsuba's method on the IFMA product, for bn <= an <= KARATSUBA_MAX_LIMBS. The result overlaps
 * no operand. No branch or address depends on a limb's value. */
#ifndef DOTGMP_KERNELS_MUL_KARATSUBA_H
#define DOTGMP_KERNELS_MUL_KARATSUBA_H

#include "kernels/limb.h"

enum { KARATSUBA_MAX_LIMBS = 800 };

/* Eight vectors for every 52 bytes of a, and those that rounding adds. */
#define KARATSUBA_SCRATCH_BYTES(an) (79 * (an) + 1792)

/* r = a * b. Equal operands are squared. Scratch is aligned to 64 bytes. */
void karatsuba_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn, void *scratch);

#endif
