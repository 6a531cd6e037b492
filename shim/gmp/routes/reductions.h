/* Montgomery reductions. They carry keys, so nothing here looks at a limb. */
#ifndef DOTGMP_SHIM_GMP_ROUTES_REDUCTIONS_H
#define DOTGMP_SHIM_GMP_ROUTES_REDUCTIONS_H

#include "kernels/redc/redc.h"
#include "shim/gmp/route.h"

/* GMP's redc_n takes no less. Past the most, it runs on our fast products. */
enum { REDC_N_LEAST_LIMBS = 9, REDC_N_MOST_LIMBS = 64 };

INLINE limb route_redc_1(limb *r, limb *u, const limb *m, size_t n, limb inverse,
                         UNUSED const struct call *call)
{
    if (n == 1)
        return redc_one_limb(r, u, m[0], inverse);
    if (LIKELY(n <= REDC_REGISTER_LIMBS))
        return scalar_redcs[n - 1](r, u, m, n, inverse);
    if (n >= thresholds.redc && n <= REDC_DIGITS_LIMBS && vectors_allowed())
        return redc_in_digits(r, u, m, n, inverse);
    if (n <= REDC_UNROLLED_LIMBS)
        return scalar_redcs[n - 1](r, u, m, n, inverse);
    return redc_by_strips(r, u, m, n, inverse);
}

INLINE limb route_redc_2(limb *r, limb *u, const limb *m, size_t n, const limb *inverse,
                         const struct call *call)
{
    return route_redc_1(r, u, m, n, inverse[0], call);
}

#endif
