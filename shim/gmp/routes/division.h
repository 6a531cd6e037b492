/* Division. Calls that break GMP's rules, such as by zero, go to GMP and fail there as usual. */
#ifndef DOTGMP_SHIM_GMP_ROUTES_DIVISION_H
#define DOTGMP_SHIM_GMP_ROUTES_DIVISION_H

#include "kernels/division/division.h"
#include "kernels/division/scalar_exact.h"
#include "kernels/division/scalar_schoolbook.h"
#include "shim/gmp/routes/one_limb.h"

INLINE bool is_valid_division(size_t nn, const limb *d, size_t dn)
{
    return LIKELY(nn >= dn && d[dn - 1] != 0);
}

/* Past this, in both the quotient and the divisor, GMP's division by halves is quicker. */
enum { QUADRATIC_DIVISION_LIMBS = 100 };

INLINE bool suits_schoolbook(size_t nn, size_t dn)
{
    return dn >= DIVISION_LEAST_LIMBS && dn <= SCHOOLBOOK_LIMBS &&
           min_size(nn - dn + 1, dn) <= QUADRATIC_DIVISION_LIMBS;
}

/* No other method is worth a look. */
INLINE bool is_short_division(size_t nn, size_t dn)
{
    return dn <= REGISTER_LIMBS && nn <= 40;
}

/* Whether the vector methods gain, for dn >= 2. Asking counts as a use of the divisor. */
bool division_gains(size_t qn, const limb *d, size_t dn);

limb long_tdiv_qr(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn,
                  const struct call *call);

INLINE limb route_tdiv_qr(limb *q, limb *r, size_t fraction, const limb *n, size_t nn,
                          const limb *d, size_t dn, const struct call *call)
{
    if (!is_valid_division(nn, d, dn) || UNLIKELY(fraction != 0))
        return forward_tdiv_qr(q, r, fraction, n, nn, d, dn, call);
    if (dn == 1) {
        r[0] = divide_by_one_limb(q, n, nn, d[0]);
        return 0;
    }
    if (is_short_division(nn, dn))
        return schoolbook_divide(q, r, n, nn, d, dn);
    return long_tdiv_qr(q, r, n, nn, d, dn, call);
}

limb long_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch,
                const struct call *call);

INLINE limb route_div_q(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, limb *scratch,
                        const struct call *call)
{
    if (!is_valid_division(nn, d, dn))
        return forward_div_q(q, n, nn, d, dn, scratch, call);
    if (dn == 1)
        return divide_by_one_limb(q, n, nn, d[0]);
    if (is_short_division(nn, dn) && nn + 6 >= 2 * dn) /* little of d could go unread */
        return schoolbook_divide(q, NULL, n, nn, d, dn);
    return long_div_q(q, n, nn, d, dn, scratch, call);
}

limb long_divexact(limb *q, const limb *n, size_t nn, const limb *d, size_t dn,
                   const struct call *call);

INLINE limb route_divexact(limb *q, const limb *n, size_t nn, const limb *d, size_t dn,
                           const struct call *call)
{
    size_t qn = nn - dn + 1;
    if (!is_valid_division(nn, d, dn))
        return forward_divexact(q, n, nn, d, dn, call);
    for (; UNLIKELY(d[0] == 0); n++, d++)
        dn--;
    if (dn == 1)
        return route_divexact_1(q, n, qn, d[0], call);
    if (qn < thresholds.divexact && qn <= SCALAR_EXACT_LIMBS)
        return divide_exactly(q, qn, n, d, dn);
    return long_divexact(q, n, qn + dn - 1, d, dn, call);
}

#endif
