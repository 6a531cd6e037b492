/* Division of {n, nn} by {d, dn}, for nn >= dn >= DIVISION_LEAST_LIMBS, dn <= DIVISION_MAX_LIMBS
 * and d[dn - 1] != 0. The quotient has nn - dn + 1 limbs, and the remainder dn. The remainder may
 * overwrite n, and nothing else overlaps. Scratch is aligned to 64 bytes. */
#ifndef DOTGMP_KERNELS_DIVISION_DIVISION_H
#define DOTGMP_KERNELS_DIVISION_DIVISION_H

#include "kernels/limb.h"

enum { DIVISION_LEAST_LIMBS = 3, DIVISION_MAX_LIMBS = 1 << 26 };

size_t division_scratch_bytes(size_t nn, size_t dn);

void divide(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn, void *scratch);

void divide_quotient(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, void *scratch);

#endif
