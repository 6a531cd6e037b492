/* Products. kernels/mul/mul.h has the ladder of methods; those that need scratch are in products.c.
 */
#ifndef DOTGMP_SHIM_GMP_ROUTES_PRODUCTS_H
#define DOTGMP_SHIM_GMP_ROUTES_PRODUCTS_H

#include "kernels/mul/mul.h"
#include "shim/gmp/route.h"

limb long_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn, const struct call *call);
limb long_mul_n(limb *r, const limb *a, const limb *b, size_t n, const struct call *call);
limb long_sqr(limb *r, const limb *a, size_t n, const struct call *call);

INLINE limb route_mul_basecase(limb *r, const limb *a, size_t an, const limb *b, size_t bn,
                               const struct call *call)
{
    if (UNLIKELY(bn > an))
        return forward_mul_basecase(r, a, an, b, bn, call);
    return mul_quadratic(r, a, an, b, bn);
}

INLINE limb route_sqr_basecase(limb *r, const limb *a, size_t n, UNUSED const struct call *call)
{
    return sqr_quadratic(r, a, n);
}

INLINE limb route_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn,
                      const struct call *call)
{
    if (UNLIKELY(bn > an))
        return forward_mul(r, a, an, b, bn, call);
    if (LIKELY(an <= FIXED_LIMBS) || is_thin(an, bn))
        return mul_quadratic(r, a, an, b, bn);
    return long_mul(r, a, an, b, bn, call);
}

INLINE limb route_mul_n(limb *r, const limb *a, const limb *b, size_t n, const struct call *call)
{
    if (LIKELY(n <= FIXED_LIMBS))
        return mul_quadratic(r, a, n, b, n);
    return long_mul_n(r, a, b, n, call);
}

INLINE limb route_sqr(limb *r, const limb *a, size_t n, const struct call *call)
{
    if (LIKELY(n <= FIXED_SQUARE_LIMBS))
        return sqr_quadratic(r, a, n);
    return long_sqr(r, a, n, call);
}

#endif
