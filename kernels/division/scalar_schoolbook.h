/* Division in general registers, a limb of the quotient at a time. It has no set-up to speak of,
 * and needs no scratch. The arguments are those of a struct division. */
#ifndef DOTGMP_KERNELS_DIVISION_SCALAR_SCHOOLBOOK_H
#define DOTGMP_KERNELS_DIVISION_SCALAR_SCHOOLBOOK_H

#include "kernels/division/problem.h"

/* The shorter of the quotient and the divisor has at most SCHOOLBOOK_LIMBS. */
enum { SCHOOLBOOK_LIMBS = 128, REGISTER_LIMBS = 8, COLUMNS_LEAST_LIMBS = 4 };

/* Returns 0, so that an entry point can end by jumping to it. */
typedef limb schoolbook_division(limb *q, limb *r, const limb *n, size_t nn, const limb *d,
                                 size_t dn);

/* Indexed by [dn - 2]. */
extern __attribute__((visibility("hidden")))
schoolbook_division *const divisions_in_registers[REGISTER_LIMBS - 1];

/* This and the next two need dn >= COLUMNS_LEAST_LIMBS. */
schoolbook_division divide_by_columns;

/* The quotient alone, from the top limbs of n and d. Returns false if it may be one too large,
 * which it may if n is at or very near a multiple of d. */
bool quotient_by_columns(limb *q, const limb *n, size_t nn, const limb *d, size_t dn);

/* Puts such a quotient right, given room for the remainder. */
void settle_quotient(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn);

INLINE limb schoolbook_divide(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn)
{
    if (LIKELY(dn <= REGISTER_LIMBS))
        return divisions_in_registers[dn - DIVISION_LEAST_LIMBS](q, r, n, nn, d, dn);
    return divide_by_columns(q, r, n, nn, d, dn);
}

#endif
