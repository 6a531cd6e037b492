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

/* Whether a division repays a new reciprocal. Both sides do about three limbs more work than the
 * lengths say, but GMP has quicker code for a divisor or a quotient of one or two limbs. */
INLINE bool repays_reciprocal(size_t qn, size_t dn)
{
    size_t area = (qn + 2) * (dn + 3);
    return (qn <= 3 || dn <= 2 ? area / 2 : area) >= thresholds.division;
}

INLINE bool is_valid_division(size_t nn, const limb *d, size_t dn)
{
    return nn >= dn && dn <= DIVISION_MAX_LIMBS && d[dn - 1] != 0;
}

INLINE bool division_may_gain(size_t qn, size_t dn)
{
    return repays_reciprocal(qn, dn) || min_size(qn, dn) >= thresholds.division_again;
}

/* Shorter divisions gain only by a divisor that this thread keeps using. Asking counts as a use. */
bool division_gains(size_t qn, const limb *d, size_t dn);

#define takes_tdiv_qr(q, r, fraction, n, nn, d, dn)                                                \
    (division_may_gain((nn) - (dn) + 1, dn) && is_valid_division(nn, d, dn) && (fraction) == 0)
limb run_tdiv_qr(limb *q, limb *r, size_t fraction, const limb *n, size_t nn, const limb *d,
                 size_t dn, LINK);

/* For a quotient alone, neither side reads much more of the divisor than the quotient's length. */
#define takes_div_q(q, n, nn, d, dn, scratch)                                                      \
    ((nn) + 1 >= (dn) + thresholds.quotient && is_valid_division(nn, d, dn) &&                     \
     repays_reciprocal((nn) - (dn) + 1, dn))
limb run_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch, LINK);

#define takes_divrem_1(q, fraction, a, n, d)                                                       \
    ((fraction) == 0 && (d) != 0 && is_same_or_apart(q, a, n))
#define run_divrem_1(q, fraction, a, n, d, link) divide_by_limb(q, a, n, d)

#endif
