/* Division. Calls that break GMP's rules, such as by zero, go to GMP and fail there as usual. */
#ifndef DOTGMP_SHIM_GMP_ROUTES_DIVISION_H
#define DOTGMP_SHIM_GMP_ROUTES_DIVISION_H

#include "kernels/division/division.h"
#include "kernels/division/one_limb.h"
#include "kernels/division/schoolbook.h"
#include "shim/gmp/route.h"

INLINE bool is_valid_division(size_t nn, const limb *d, size_t dn)
{
    return nn >= dn && dn <= DIVISION_MAX_LIMBS && d[dn - 1] != 0;
}

/* Whether the vector methods repay a new reciprocal. */
INLINE bool repays_reciprocal(size_t qn, size_t dn)
{
    enum { FEWEST_QUOTIENT_LIMBS = 4 };
    size_t area = qn * (dn + 4);
    return qn >= FEWEST_QUOTIENT_LIMBS && (dn == 2 ? area / 2 : area) >= thresholds.division;
}

/* GMP has quick loops for divisors of one and two limbs, but is slow to start them. */
INLINE bool suits_schoolbook(size_t nn, size_t dn)
{
    enum { MOST_BY_TWO_LIMBS = 4 };
    return dn > 2 ? nn <= SCHOOLBOOK_LIMBS : dn == 2 && nn <= MOST_BY_TWO_LIMBS;
}

INLINE bool tdiv_qr_gains(size_t nn, size_t dn)
{
    enum { FEW_BY_ONE_LIMB = 4 };
    if (dn == 1)
        return nn <= FEW_BY_ONE_LIMB || nn >= thresholds.divrem_1;
    return suits_schoolbook(nn, dn) || repays_reciprocal(nn - dn + 1, dn);
}

/* For a quotient alone, no method reads much more of the divisor than the quotient's length. */
INLINE bool quotient_repays_reciprocal(size_t qn, size_t dn)
{
    return qn >= thresholds.quotient && repays_reciprocal(qn, dn);
}

/* Where the two are about as long, GMP's steps are narrower than ours. */
INLINE bool quotient_suits_schoolbook(size_t qn, size_t dn)
{
    enum { LONGER = 6, IN_REGISTERS = 8, MANY_STEPS = 7 };
    return qn < SCHOOLBOOK_LIMBS / 2 && dn > 2 &&
           (dn >= qn + LONGER || (dn <= IN_REGISTERS && qn >= MANY_STEPS));
}

/* Whether the vector methods gain, if the divisor is one that this thread keeps using. */
INLINE bool division_may_gain(size_t qn, size_t dn)
{
    return repays_reciprocal(qn, dn) || min_size(qn, dn) >= thresholds.division_again;
}

/* Whether they do gain, for dn >= 2. Asking counts as a use of the divisor. */
bool division_gains(size_t qn, const limb *d, size_t dn);

limb long_tdiv_qr(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn,
                  const struct call *call);

INLINE limb route_tdiv_qr(limb *q, limb *r, size_t fraction, const limb *n, size_t nn,
                          const limb *d, size_t dn, const struct call *call)
{
    if (!tdiv_qr_gains(nn, dn) || !is_valid_division(nn, d, dn) || fraction != 0)
        return forward_tdiv_qr(q, r, fraction, n, nn, d, dn, call);
    if (dn == 1)
        r[0] = divide_by_limb(q, n, nn, d[0]);
    else if (division_may_gain(nn - dn + 1, dn))
        long_tdiv_qr(q, r, n, nn, d, dn, call);
    else
        schoolbook_divide(q, r, n, nn, d, dn);
    return 0;
}

limb long_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch,
                const struct call *call);

INLINE limb route_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch,
                        const struct call *call)
{
    size_t qn = nn - dn + 1;
    bool gains = quotient_suits_schoolbook(qn, dn) || quotient_repays_reciprocal(qn, dn);
    if (!gains || !is_valid_division(nn, d, dn))
        return forward_div_q(q, n, nn, d, dn, scratch, call);
    return long_div_q(q, n, nn, d, dn, scratch, call);
}

INLINE limb route_divrem_1(limb *q, size_t fraction, const limb *a, size_t n, limb d,
                           const struct call *call)
{
    if (fraction != 0 || d == 0)
        return forward_divrem_1(q, fraction, a, n, d, call);
    return divide_by_limb(q, a, n, d);
}

#endif
