/* The ladder of products, for an >= bn >= 1. A result overlaps no operand, and scratch is aligned
 * to 64 bytes.
 *
 *   both operands short          straight-line scalar code     fixed.c
 *   b below the threshold        the quadratic IFMA product    basecase.c
 *   above                        the transform                 ntt/
 */
#ifndef DOTGMP_KERNELS_MUL_H
#define DOTGMP_KERNELS_MUL_H

#include "kernels/basecase.h"
#include "kernels/fixed.h"
#include "kernels/linear.h"
#include "kernels/ntt/ntt.h"
#include "kernels/thresholds.h"

/* These two need no scratch, run in constant time, and return the top limb. */
INLINE limb mul_quadratic(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    if (LIKELY(an <= FIXED_LIMBS))
        return fixed_products[an - 1][bn - 1](r, a, an, b);
    if (bn == 1)
        return r[an] = mul_1(r, a, an, b[0]);
    return dot_mul(r, a, an, b, bn);
}

INLINE limb sqr_quadratic(limb *r, const limb *a, size_t n)
{
    if (LIKELY(n <= FIXED_LIMBS))
        return fixed_squares[n - 1](r, a);
    return dot_sqr(r, a, n);
}

/* A long a shares the cost of transforming b, so the transform wins sooner. */
INLINE bool mul_is_quadratic(size_t an, size_t bn)
{
    return bn < thresholds.ntt_lopsided || an + bn < 2 * thresholds.ntt;
}

INLINE bool product_is_quadratic(const limb *a, size_t an, const limb *b, size_t bn)
{
    return a == b && an == bn ? an < thresholds.ntt_square : mul_is_quadratic(an, bn);
}

/* The low half of a product has half the tiles, but needs the whole transform. */
INLINE bool mul_low_is_quadratic(size_t n)
{
    return n < 2 * thresholds.ntt;
}

/* r = a * b, for bn <= NTT_MAX_LIMBS. Unless it is quadratic, it needs ntt_scratch_bytes(). */
INLINE void mul_any(limb *r, const limb *a, size_t an, const limb *b, size_t bn, void *scratch)
{
    if (!product_is_quadratic(a, an, b, bn))
        ntt_mul(r, a, an, b, bn, scratch);
    else if (a == b && an == bn)
        sqr_quadratic(r, a, an);
    else
        mul_quadratic(r, a, an, b, bn);
}

/* r = a * b modulo 2^(64 rn) - 1, for an <= rn <= NTT_MAX_LIMBS and rn < an + bn. A product that
 * is a multiple of the modulus, but not zero, gives all ones. Here r may overlap an operand. */
size_t mul_wrapped_scratch_bytes(size_t rn);
void mul_wrapped(limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn,
                 void *scratch);

/* r = x modulo 2^(64 rn) - 1 in the same form, for rn < xn <= 2 rn. */
void wrap_around(limb *r, size_t rn, const limb *x, size_t xn);

/* Takes room for n limbs from the front of scratch, which stays aligned. */
INLINE size_t bytes_for_limbs(size_t n)
{
    return ceil_div(n, 8) * 8 * sizeof(limb);
}

INLINE limb *take_limbs(void **scratch, size_t n)
{
    limb *taken = *scratch;
    *scratch = (char *)*scratch + bytes_for_limbs(n);
    return taken;
}

#endif
