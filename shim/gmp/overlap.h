/* How a result may lie over an operand. We take only the overlaps that GMP's rules allow. GMP gets
 * many others right, by the order in which it happens to read and write, and hosts rely on that:
 * those calls go to GMP, and so do the calls that it then makes with the same overlap.
 *
 * Each test is one unsigned comparison, so no branch depends on which array lies higher. */
#ifndef DOTGMP_SHIM_GMP_OVERLAP_H
#define DOTGMP_SHIM_GMP_OVERLAP_H

#include "kernels/redc/redc.h"

/* Whether {x, xn} and {y, yn} share no limb, for xn, yn >= 1. */
INLINE bool is_apart(const limb *x, size_t xn, const limb *y, size_t yn)
{
    uintptr_t last_of_x = (uintptr_t)x + (xn - 1) * LIMB_BYTES;
    return LIKELY((last_of_x - (uintptr_t)y) / LIMB_BYTES >= xn - 1 + yn);
}

INLINE bool is_same_or_apart(const limb *x, size_t xn, const limb *y, size_t yn)
{
    return is_apart(x, xn, y, yn) || x == y;
}

/* For two arrays of n limbs: x is y, starts below it, or is apart from it. */
INLINE bool is_below_or_apart(const limb *x, const limb *y, size_t n)
{
    return LIKELY(((uintptr_t)x - (uintptr_t)y) / LIMB_BYTES - 1 >= n - 1);
}

INLINE bool is_apart_from_both(const limb *r, size_t rn, const limb *a, size_t an, const limb *b,
                               size_t bn)
{
    return is_apart(r, rn, a, an) && is_apart(r, rn, b, bn);
}

/* A Montgomery reduction spoils u, and may leave its result at the bottom. The shortest ones have
 * no time for tests, and need none: they write only r, and that last. */
INLINE bool is_plain_reduction(const limb *r, const limb *u, const limb *m, size_t n)
{
    return LIKELY(n <= REDC_REGISTER_LIMBS) ||
           (is_same_or_apart(r, n, u, 2 * n) && is_apart_from_both(m, n, r, n, u, 2 * n));
}

/* The remainder may overwrite n. One limb of divisor is read first and its remainder written last,
 * and there the quotient may overwrite n. */
INLINE bool is_plain_division(const limb *q, const limb *r, const limb *n, size_t nn, const limb *d,
                              size_t dn)
{
    if (dn == 1)
        return is_same_or_apart(q, nn, n, nn);
    size_t qn = nn - dn + 1;
    return is_apart_from_both(q, qn, n, nn, d, dn) && is_apart_from_both(r, dn, q, qn, d, dn) &&
           is_same_or_apart(r, dn, n, nn);
}

#endif
