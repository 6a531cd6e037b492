/* Division in general registers, a limb of the quotient at a time. It has no set-up to speak of,
 * and needs no scratch. */
#ifndef DOTGMP_KERNELS_DIVISION_SCHOOLBOOK_H
#define DOTGMP_KERNELS_DIVISION_SCHOOLBOOK_H

#include "kernels/division/problem.h"

/* The longest dividend. */
enum { SCHOOLBOOK_LIMBS = 192 };

/* The arguments are those of a struct division with a remainder. */
void schoolbook_divide(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn);

/* The quotient alone. The dividend may be of any length if the quotient has under
 * SCHOOLBOOK_LIMBS / 2 limbs. Returns false, leaving q spoilt, if too long a dividend is so near to
 * a multiple of d that all of it must be read. */
bool schoolbook_quotient(limb *q, const limb *n, size_t nn, const limb *d, size_t dn);

#endif
