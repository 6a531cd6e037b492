/* Division. Calls that break GMP's rules, such as by zero, go to GMP and fail there as usual. */
#ifndef DOTGMP_SHIM_ROUTES_DIVISION_H
#define DOTGMP_SHIM_ROUTES_DIVISION_H

#include "kernels/division/division.h"
#include "kernels/division/one_limb.h"
#include "shim/routes/route.h"

INLINE bool is_same_or_apart(const limb *x, const limb *y, size_t n)
{
    return x == y || x + n <= y || y + n <= x;
}

INLINE bool division_gains(size_t nn, const limb *d, size_t dn)
{
    return nn + 1 >= dn + thresholds.quotient && dn <= DIVISION_MAX_LIMBS && d[dn - 1] != 0;
}

#define takes_tdiv_qr(q, r, fraction, n, nn, d, dn) (division_gains(nn, d, dn) && (fraction) == 0)
limb run_tdiv_qr(limb *q, limb *r, size_t fraction, const limb *n, size_t nn, const limb *d,
                 size_t dn, LINK);

#define takes_div_q(q, n, nn, d, dn, scratch) division_gains(nn, d, dn)
limb run_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch, LINK);

#define takes_divrem_1(q, fraction, a, n, d)                                                       \
    ((fraction) == 0 && (d) != 0 && is_same_or_apart(q, a, n))
#define run_divrem_1(q, fraction, a, n, d, link) divide_by_limb(q, a, n, d)

#endif
