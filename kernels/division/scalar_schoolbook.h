/* Division in general registers, a limb of the quotient at a time. It has no set-up to speak of,
 * and needs no scratch. The arguments are those of a struct division. */
#ifndef DOTGMP_KERNELS_DIVISION_SCALAR_SCHOOLBOOK_H
#define DOTGMP_KERNELS_DIVISION_SCALAR_SCHOOLBOOK_H

#include "kernels/division/problem.h"

/* The longest divisor, and the longest that stays in registers. */
enum { SCHOOLBOOK_LIMBS = 128, REGISTER_LIMBS = 8 };

/* In registers, r may be null. A result of 0 then says that the remainder has dn - 1 limbs or more.
 * It is a limb so that an entry point can end by jumping here. */
typedef limb schoolbook_division(limb *q, limb *r, const limb *n, size_t nn, const limb *d,
                                 size_t dn);

/* Indexed by [dn - 2]. */
extern __attribute__((visibility("hidden")))
schoolbook_division *const divisions_in_registers[REGISTER_LIMBS - 1];

schoolbook_division divide_by_long_rows;

INLINE limb schoolbook_divide(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn)
{
    if (LIKELY(dn <= REGISTER_LIMBS))
        return divisions_in_registers[dn - DIVISION_LEAST_LIMBS](q, r, n, nn, d, dn);
    return divide_by_long_rows(q, r, n, nn, d, dn);
}

/* The quotient alone needs no more of the divisor than this, which may be SCHOOLBOOK_LIMBS. */
INLINE size_t divisor_limbs_read(size_t nn, size_t dn)
{
    return min_size(dn, nn - dn + 3);
}

/* A quotient may be too large by one if n is at or very near a multiple of d. Rarely, one with a
 * limb of all ones is left unfinished. */
enum certainty { CERTAIN, MAY_BE_HIGH, UNFINISHED };
enum certainty schoolbook_quotient(limb *q, const limb *n, size_t nn, const limb *d, size_t dn);

/* Puts right a quotient that may be high, working in dn limbs at r. */
void settle_quotient(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn);

#endif
