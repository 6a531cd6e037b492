/* Division. Calls that break GMP's rules, such as by zero, go to GMP and fail there as usual. */
#ifndef DOTGMP_SHIM_ROUTES_DIVISION_H
#define DOTGMP_SHIM_ROUTES_DIVISION_H

#include "kernels/division/division.h"
#include "shim/routes/route.h"

INLINE bool division_gains(size_t nn, const limb *d, size_t dn)
{
    return nn + 1 >= dn + thresholds.quotient && dn <= DIVISION_MAX_LIMBS && d[dn - 1] != 0;
}

#define takes_tdiv_qr(q, r, fraction, n, nn, d, dn) (division_gains(nn, d, dn) && (fraction) == 0)
limb run_tdiv_qr(limb *q, limb *r, size_t fraction, const limb *n, size_t nn, const limb *d,
                 size_t dn, LINK);

#define takes_div_q(q, n, nn, d, dn, scratch) division_gains(nn, d, dn)
limb run_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch, LINK);

#endif
