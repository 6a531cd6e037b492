/* The ladder of products, for an >= bn >= 1. A result overlaps no operand, and scratch is aligned
 * to 64 bytes.
 *
 *   a few limbs         scalar, straight-line         scalar_unrolled.c
 *   a very short b      scalar, streaming a past b    scalar_strips.c
 *   up to 16 limbs      IFMA, for each length         ifma_short.c
 *   up to 32            IFMA, for each block count    ifma_unrolled.c
 *   a short b           IFMA, streaming a past b      ifma_basecase.c
 *   some hundreds       Karatsuba on IFMA             karatsuba.c
 *   beyond              the transform                 ntt/
 *
 * All but the transform run in constant time. */
#ifndef DOTGMP_KERNELS_MUL_MUL_H
#define DOTGMP_KERNELS_MUL_MUL_H

#include "kernels/linear/linear.h"
#include "kernels/mul/ifma_basecase.h"
#include "kernels/mul/ifma_short.h"
#include "kernels/mul/ifma_unrolled.h"
#include "kernels/mul/karatsuba.h"
#include "kernels/mul/scalar_strips.h"
#include "kernels/mul/scalar_unrolled.h"
#include "kernels/ntt/ntt.h"
#include "kernels/thresholds.h"

/* Below this many limbs, a product is scalar whatever the thresholds. */
enum { IFMA_LEAST_LIMBS = 5 };

/* These two need neither scratch nor AVX-512, and return the top limb. */
INLINE limb mul_scalar(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    if (LIKELY(an <= SCALAR_UNROLLED_LIMBS))
        return scalar_products[an - 1][bn - 1](r, a, an, b);
    if (bn <= STRIP_LIMBS)
        return strip_products[bn - 1](r, a, an, b);
    return mul_by_strips(r, a, an, b, bn);
}

INLINE limb sqr_scalar(limb *r, const limb *a, size_t n)
{
    if (LIKELY(n <= SCALAR_UNROLLED_SQUARE_LIMBS))
        return scalar_squares[n - 1](r, a);
    return sqr_by_strips(r, a, n);
}

/* Whether a product is too small for IFMA to pay. */
INLINE bool mul_is_scalar(size_t an, size_t bn)
{
    if (LIKELY(an < IFMA_LEAST_LIMBS))
        return true;
    if (LIKELY(an <= SHORT_LIMBS))
        return an * bn < thresholds.short_product || bn < SHORT_LEAST_LIMBS;
    return bn <= STRIP_LIMBS && an * max_size(bn - 1, 1) < thresholds.basecase;
}

INLINE bool sqr_is_scalar(size_t n)
{
    return LIKELY(n < thresholds.short_square);
}

/* These two need no scratch either. */
INLINE limb mul_quadratic(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    if (mul_is_scalar(an, bn))
        return mul_scalar(r, a, an, b, bn);
    if (LIKELY(an <= SHORT_LIMBS))
        return short_products[an - 1][bn - 1](r, a, an, b);
    if (bn <= 2) {
        r[an] = mul_1(r, a, an, b[0]);
        return bn == 1 ? r[an] : (r[an + 1] = addmul_1(r + 1, a, an, b[1]));
    }
    if (an <= UNROLLED_LIMBS)
        return unrolled_mul(r, a, an, b, bn);
    return dot_mul(r, a, an, b, bn);
}

INLINE limb sqr_quadratic(limb *r, const limb *a, size_t n)
{
    if (sqr_is_scalar(n))
        return sqr_scalar(r, a, n);
    if (LIKELY(n <= SHORT_LIMBS))
        return short_products[n - 1][n - 1](r, a, n, a);
    return n <= UNROLLED_LIMBS ? unrolled_sqr(r, a, n) : dot_sqr(r, a, n);
}

/* A product or a square, for an <= SCALAR_UNROLLED_LIMBS. It uses AVX-512 only if told it may. */
INLINE limb mul_few(limb *r, const limb *a, size_t an, const limb *b, size_t bn, bool vectors)
{
    if (an >= IFMA_LEAST_LIMBS && a == b && an == bn && (sqr_is_scalar(an) || !vectors))
        return scalar_squares[an - 1](r, a);
    if (mul_is_scalar(an, bn) || !vectors)
        return scalar_products[an - 1][bn - 1](r, a, an, b);
    return short_products[an - 1][bn - 1](r, a, an, b);
}

enum method { QUADRATIC, KARATSUBA, TRANSFORM };

INLINE enum method mul_method(size_t an, size_t bn)
{
    if (an > KARATSUBA_MAX_LIMBS || an * bn >= thresholds.ntt * thresholds.ntt)
        return bn < thresholds.ntt_lopsided && bn < thresholds.ntt ? QUADRATIC : TRANSFORM;
    /* Karatsuba's method saves less when it must first cut a into pieces. */
    size_t least = 3 * an < 4 * bn ? thresholds.karatsuba : thresholds.karatsuba * 3 / 2;
    return bn < least ? QUADRATIC : KARATSUBA;
}

INLINE enum method sqr_method(size_t n)
{
    if (n < thresholds.ntt_square)
        return n < thresholds.karatsuba_square ? QUADRATIC : KARATSUBA;
    return TRANSFORM;
}

INLINE enum method product_method(const limb *a, size_t an, const limb *b, size_t bn)
{
    return a == b && an == bn ? sqr_method(an) : mul_method(an, bn);
}

/* The low half of a product has half the tiles, but gains nothing from the other methods. */
INLINE bool mul_low_is_quadratic(size_t an, size_t bn)
{
    return bn < thresholds.ntt_lopsided || an < thresholds.ntt * 4 / 3;
}

/* Enough for any method, at these sizes and any smaller. */
INLINE size_t mul_scratch_bytes(size_t an, size_t bn)
{
    return max_size(ntt_scratch_bytes(an, bn),
                    KARATSUBA_SCRATCH_BYTES(min_size(an, KARATSUBA_MAX_LIMBS)));
}

/* r = a * b, for bn <= NTT_MAX_LIMBS. */
INLINE void mul_any(limb *r, const limb *a, size_t an, const limb *b, size_t bn, void *scratch)
{
    enum method method = an <= UNROLLED_LIMBS ? QUADRATIC : product_method(a, an, b, bn);
    if (method == TRANSFORM)
        ntt_mul(r, a, an, b, bn, scratch);
    else if (method == KARATSUBA)
        karatsuba_mul(r, a, an, b, bn, scratch);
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
