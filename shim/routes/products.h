/* Products. kernels/mul.h has the ladder of methods; those that need scratch are in products.c. */
#ifndef DOTGMP_SHIM_ROUTES_PRODUCTS_H
#define DOTGMP_SHIM_ROUTES_PRODUCTS_H

#include "kernels/mul.h"
#include "shim/routes/route.h"

limb run_large_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn, LINK);
limb run_large_mul_n(limb *r, const limb *a, const limb *b, size_t n, LINK);
limb run_large_sqr(limb *r, const limb *a, size_t n, LINK);

/* Between the fixed sizes and IFMA's lie a few thin shapes that GMP does best. */
INLINE bool product_gains(size_t an, size_t bn)
{
    return bn <= an && (LIKELY(an <= FIXED_LIMBS) || an * bn >= thresholds.basecase);
}

#define takes_mul_basecase(r, a, an, b, bn) product_gains(an, bn)
#define run_mul_basecase(r, a, an, b, bn, link) mul_quadratic(r, a, an, b, bn)

#define takes_sqr_basecase(r, a, n) product_gains(n, n)
#define run_sqr_basecase(r, a, n, link) sqr_quadratic(r, a, n)

#define takes_mul(r, a, an, b, bn) product_gains(an, bn)
INLINE limb run_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn, LINK)
{
    if (LIKELY(an <= FIXED_LIMBS))
        return mul_quadratic(r, a, an, b, bn);
    return run_large_mul(r, a, an, b, bn, link);
}

#define takes_mul_n(r, a, b, n) product_gains(n, n)
INLINE limb run_mul_n(limb *r, const limb *a, const limb *b, size_t n, LINK)
{
    if (LIKELY(n <= FIXED_LIMBS))
        return mul_quadratic(r, a, n, b, n);
    return run_large_mul_n(r, a, b, n, link);
}

#define takes_sqr(r, a, n) product_gains(n, n)
INLINE limb run_sqr(limb *r, const limb *a, size_t n, LINK)
{
    if (LIKELY(n <= FIXED_LIMBS))
        return sqr_quadratic(r, a, n);
    return run_large_sqr(r, a, n, link);
}

#define takes_mullo_n(r, a, b, n) true
limb run_mullo_n(limb *r, const limb *a, const limb *b, size_t n, LINK);

#define takes_mulmod_bnm1(r, rn, a, an, b, bn, scratch) (0 < (bn) && (bn) <= (an) && (an) <= (rn))
limb run_mulmod_bnm1(limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn,
                     limb *scratch, LINK);

#define takes_sqrmod_bnm1(r, rn, a, an, scratch) (0 < (an) && (an) <= (rn))
limb run_sqrmod_bnm1(limb *r, size_t rn, const limb *a, size_t an, limb *scratch, LINK);

#endif
