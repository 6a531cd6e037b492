/* Default thresholds for each family of CPUs on which `dotgmp tune` has been run. Those that a
 * family does not set, and all those of other families, are kernels/thresholds.h's, from Zen 5. */
#ifndef DOTGMP_SHIM_CORE_FAMILIES_H
#define DOTGMP_SHIM_CORE_FAMILIES_H

#include "kernels/thresholds.h"

/* cpu_signature() without the stepping. */
enum { STEPPING_BITS = 0xf, ICE_LAKE_SP = 0x606a0, ICE_LAKE_D = 0x606c0 };

static inline void fit_ice_lake(struct thresholds *t)
{
    t->add = 52;
    t->mul_1 = 40;
    t->shift = 26;
    t->basecase = 142;
    t->karatsuba = 82;
    t->karatsuba_square = 171;
    t->ntt = 492;
    t->ntt_square = 560;
    t->ntt_lopsided = 153;
    t->ntt_wrapped = 180;
    t->mullo = 10;
    t->mulmod =
        400; /* no gain as far as the probe goes. Long ones must still reach the transform */
    t->division = 490;
    t->division_again = 6;
    t->quotient = 26;
    t->division_ntt = 702;
    t->divrem_1 = 31;
    t->gcd_step = 12;
    t->power_ntt = 418;
}

static inline void fit_family(struct thresholds *t, unsigned signature)
{
    unsigned model = signature & ~(unsigned)STEPPING_BITS;
    if (model == ICE_LAKE_SP || model == ICE_LAKE_D)
        fit_ice_lake(t);
}

#endif
