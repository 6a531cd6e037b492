/* Modular powers. Past thresholds.power_ntt, GMP's own loop runs on our fast products. */
#ifndef DOTGMP_SHIM_ROUTES_POWERS_H
#define DOTGMP_SHIM_ROUTES_POWERS_H

#include "kernels/power/power.h"
#include "shim/routes/route.h"

/* A shorter exponent does not repay the change of form, least of all with a short modulus. */
INLINE size_t least_exponent_bits(size_t n)
{
    return n <= 4 ? 17 : 8;
}

/* The base is read before anything is written, here as in GMP, so the result may lie over it. */
#define takes_powm(r, b, bn, e, en, m, n, scratch)                                                 \
    ((n) < thresholds.power_ntt && (bn) > 0 && (e)[(en)-1] != 0 &&                                 \
     ((en) > 1 || (e)[0] >> (least_exponent_bits(n) - 1) != 0) &&                                  \
     is_apart_from_both(r, n, e, en, m, n))
limb run_powm(limb *r, const limb *b, size_t bn, const limb *e, size_t en, const limb *m, size_t n,
              limb *scratch, LINK);

/* GMP is at its best with two limbs, and nine fill our digits worst. */
#define takes_sec_powm(r, b, bn, e, bits, m, n, scratch)                                           \
    ((n) <= POWER_MAX_LIMBS && (bn) > 0 && (bits) >= ((n) == 2 || (n) == 9 ? 2 * LIMB_BITS : 8) && \
     is_apart_from_both(r, n, e, ceil_div(bits, LIMB_BITS), m, n))
limb run_sec_powm(limb *r, const limb *b, size_t bn, const limb *e, size_t bits, const limb *m,
                  size_t n, limb *scratch, LINK);

#endif
