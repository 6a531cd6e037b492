#include "shim/gmp/routes/reductions.h"

#include "shim/gmp/routes.h"

#include <string.h>

/* This one takes +1 / m, subtracts its multiple of m, and leaves u alone. */
limb route_redc_n(limb *r, limb *u, const limb *m, size_t n, const limb *inverse,
                  const struct call *call)
{
    if (n > REDC_N_MOST_LIMBS)
        return forward_redc_n(r, u, m, n, inverse, call);
    limb copy[2 * REDC_N_MOST_LIMBS], carry;
    if (n >= thresholds.redc && vectors_allowed())
        carry = redc_in_digits(r, u, m, n, -inverse[0]);
    else
        carry = redc_by_strips(r, memcpy(copy, u, 2 * n * sizeof(limb)), m, n, -inverse[0]);
    redc_to_difference(r, carry, u, m, n);
    return 0;
}
