/* Division by one limb. One by zero goes to GMP, and fails there as usual. */
#ifndef DOTGMP_SHIM_GMP_ROUTES_ONE_LIMB_H
#define DOTGMP_SHIM_GMP_ROUTES_ONE_LIMB_H

#include "kernels/division/remainder_by_digits.h"
#include "kernels/division/scalar_one_limb.h"
#include "kernels/division/streams.h"
#include "shim/gmp/route.h"

/* Up to here the divider, a limb at a time, beats every method that has a set-up. */
enum { DIVIDER_LIMBS = 3 };

INLINE bool suits_streams(size_t n, size_t least)
{
    return n >= least && n >= STREAMS && vectors_allowed();
}

INLINE limb divide_by_one_limb(limb *q, const limb *a, size_t n, limb d)
{
    if (n <= DIVIDER_LIMBS + 1)
        return divide_by_hardware(q, a, n, d);
    return suits_streams(n, thresholds.divrem_1) ? divide_in_streams(q, a, n, d)
                                                 : divide_by_limb(q, a, n, d);
}

/* MPFR asks for a limb or two of fraction. */
limb divide_with_fraction(limb *q, size_t fraction, const limb *a, size_t n, limb d);

INLINE limb route_divrem_1(limb *q, size_t fraction, const limb *a, size_t n, limb d,
                           const struct call *call)
{
    if (UNLIKELY(d == 0 || fraction > 2))
        return forward_divrem_1(q, fraction, a, n, d, call);
    return fraction == 0 ? divide_by_one_limb(q, a, n, d)
                         : divide_with_fraction(q, fraction, a, n, d);
}

/* By a divisor below 2^62, GMP's folds are as quick as ours once they have started. */
INLINE bool scalar_remainder_gains(size_t n, limb d)
{
    return n < 40 || d >= (limb)1 << 62 || (n < 128 && d <= LIMB_MAX / 5);
}

INLINE limb route_mod_1(const limb *a, size_t n, limb d, const struct call *call)
{
    if (UNLIKELY(d == 0))
        return forward_mod_1(a, n, d, call);
    if (n <= DIVIDER_LIMBS)
        return divide_by_hardware(NULL, a, n, d);
    if ((is_small_limb(d) ? 2 * n : n) >= thresholds.mod_1 && vectors_allowed())
        return remainder_by_digits(a, n, d);
    return scalar_remainder_gains(n, d) ? remainder_by_limb(a, n, d) : forward_mod_1(a, n, d, call);
}

/* Trial division. GMP gives longer numbers to mod_1. */
INLINE limb route_mpz_divisible_ui_p(const struct integer *a, limb d, const struct call *call)
{
    size_t n = limb_count(a);
    if (UNLIKELY(d == 0 || n > 32))
        return forward_mpz_divisible_ui_p(a, d, call);
    if (UNLIKELY(n > 10) && is_small_limb(d))
        return remainder_by_limb(a->limbs, n, d) == 0;
    return n == 1 ? a->limbs[0] % d == 0 : is_divisible_by_limb(a->limbs, n, d);
}

INLINE limb route_divexact_1(limb *q, const limb *a, size_t n, limb d, const struct call *call)
{
    if (UNLIKELY(d == 0))
        return forward_divexact_1(q, a, n, d, call);
    /* The method that streams replace here is quicker than that of divrem_1. */
    return suits_streams(n, 3 * thresholds.divrem_1) ? divide_exactly_in_streams(q, a, n, d)
                                                     : divide_exactly_by_limb(q, a, n, d);
}

#endif
