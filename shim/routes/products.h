/* Products. kernels/mul.h has the ladder of methods; those that need scratch are in products.c. */
#ifndef DOTGMP_SHIM_ROUTES_PRODUCTS_H
#define DOTGMP_SHIM_ROUTES_PRODUCTS_H

#include "kernels/mul.h"
#include "shim/routes/route.h"

limb run_large_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn, LINK);
limb run_large_mul_n(limb *r, const limb *a, const limb *b, size_t n, LINK);
limb run_large_sqr(limb *r, const limb *a, size_t n, LINK);

#define takes_mul_basecase takes_mul
#define run_mul_basecase(r, a, an, b, bn, link) mul_quadratic(r, a, an, b, bn)

#define takes_sqr_basecase takes_sqr
#define run_sqr_basecase(r, a, n, link) sqr_quadratic(r, a, n)

#define takes_mul(r, a, an, b, bn)                                                                 \
    ((bn) <= (an) && is_apart_from_both(r, (an) + (bn), a, an, b, bn))
INLINE limb run_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn, LINK)
{
    if (LIKELY(an <= FIXED_LIMBS) || is_thin(an, bn))
        return mul_quadratic(r, a, an, b, bn);
    return run_large_mul(r, a, an, b, bn, link);
}

#define takes_mul_n(r, a, b, n) is_apart_from_both(r, 2 * (n), a, n, b, n)
INLINE limb run_mul_n(limb *r, const limb *a, const limb *b, size_t n, LINK)
{
    if (LIKELY(n <= FIXED_LIMBS))
        return mul_quadratic(r, a, n, b, n);
    return run_large_mul_n(r, a, b, n, link);
}

#define takes_sqr(r, a, n) is_apart(r, 2 * (n), a, n)
INLINE limb run_sqr(limb *r, const limb *a, size_t n, LINK)
{
    if (LIKELY(n <= FIXED_SQUARE_LIMBS))
        return sqr_quadratic(r, a, n);
    return run_large_sqr(r, a, n, link);
}

#define takes_mullo_n(r, a, b, n) is_apart_from_both(r, n, a, n, b, n)
limb run_mullo_n(limb *r, const limb *a, const limb *b, size_t n, LINK);

#define takes_mulmod_bnm1(r, rn, a, an, b, bn, scratch)                                            \
    (0 < (bn) && (bn) <= (an) && (an) <= (rn) &&                                                   \
     is_apart_from_both(r, min_size(rn, (an) + (bn)), a, an, b, bn))
limb run_mulmod_bnm1(limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn,
                     limb *scratch, LINK);

#define takes_sqrmod_bnm1(r, rn, a, an, scratch) takes_mulmod_bnm1(r, rn, a, an, a, an, scratch)
limb run_sqrmod_bnm1(limb *r, size_t rn, const limb *a, size_t an, limb *scratch, LINK);

#endif
