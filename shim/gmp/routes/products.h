/* Products. kernels/mul/mul.h has the ladder of methods; those that need scratch are in products.c.
 */
#ifndef DOTGMP_SHIM_GMP_ROUTES_PRODUCTS_H
#define DOTGMP_SHIM_GMP_ROUTES_PRODUCTS_H

#include "kernels/mul/mul.h"
#include "kernels/scalar.h"
#include "shim/gmp/route.h"

limb long_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn, const struct call *call);
limb long_mul_n(limb *r, const limb *a, const limb *b, size_t n, const struct call *call);
limb long_sqr(limb *r, const limb *a, size_t n, const struct call *call);

/* Without vectors, the longest that we take: then GMP's Toom-Cook wins, on our base cases. */
enum { SCALAR_PRODUCT_LIMBS = 32, SCALAR_SQUARE_LIMBS = 40 };

INLINE limb route_mul_basecase(limb *r, const limb *a, size_t an, const limb *b, size_t bn,
                               const struct call *call)
{
    if (UNLIKELY(bn > an))
        return forward_mul_basecase(r, a, an, b, bn, call);
    if (an == 1) /* GMP's own is too quick for one more jump */
        return r[1] = multiply_limbs(r, a[0], b[0]);
    if (mul_is_scalar(an, bn) || !vectors_allowed())
        return mul_scalar(r, a, an, b, bn);
    return mul_quadratic(r, a, an, b, bn);
}

INLINE limb route_sqr_basecase(limb *r, const limb *a, size_t n, UNUSED const struct call *call)
{
    if (n == 1)
        return r[1] = multiply_limbs(r, a[0], a[0]);
    if (sqr_is_scalar(n) || !vectors_allowed())
        return sqr_scalar(r, a, n);
    return sqr_quadratic(r, a, n);
}

INLINE limb route_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn,
                      const struct call *call)
{
    if (UNLIKELY(bn > an))
        return forward_mul(r, a, an, b, bn, call);
    if (mul_is_scalar(an, bn) || (!vectors_allowed() && bn <= SCALAR_PRODUCT_LIMBS))
        return mul_scalar(r, a, an, b, bn);
    if (LIKELY(an <= SHORT_LIMBS))
        return mul_quadratic(r, a, an, b, bn);
    if (!vectors_allowed())
        return forward_mul(r, a, an, b, bn, call);
    return long_mul(r, a, an, b, bn, call);
}

INLINE limb route_mul_n(limb *r, const limb *a, const limb *b, size_t n, const struct call *call)
{
    if (mul_is_scalar(n, n) || (!vectors_allowed() && n <= SCALAR_PRODUCT_LIMBS))
        return mul_scalar(r, a, n, b, n);
    if (LIKELY(n <= SHORT_LIMBS))
        return mul_quadratic(r, a, n, b, n);
    if (!vectors_allowed())
        return forward_mul_n(r, a, b, n, call);
    return long_mul_n(r, a, b, n, call);
}

INLINE limb route_sqr(limb *r, const limb *a, size_t n, const struct call *call)
{
    if (sqr_is_scalar(n) || (!vectors_allowed() && n <= SCALAR_SQUARE_LIMBS))
        return sqr_scalar(r, a, n);
    if (LIKELY(n <= SHORT_LIMBS))
        return sqr_quadratic(r, a, n);
    if (!vectors_allowed())
        return forward_sqr(r, a, n, call);
    return long_sqr(r, a, n, call);
}

#endif
