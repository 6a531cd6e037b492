/* The ladder of products, for an >= bn >= 1. A result overlaps no operand, and scratch is aligned
 * to 64 bytes.
 *
 *   up to 8 limbs       scalar, straight-line        fixed.c
 *   a thin product      scalar, streaming a past b   thin.c
 *   up to 32            IFMA, straight-line          unrolled.c
 *   a short b           IFMA, streaming a past b     basecase.c
 *   some hundreds       Karatsuba on IFMA            karatsuba.c
 *   beyond              the transform                ntt/
 *
 * All but the transform run in constant time. */
#ifndef DOTGMP_KERNELS_MUL_MUL_H
#define DOTGMP_KERNELS_MUL_MUL_H

#include "kernels/linear/linear.h"
#include "kernels/mul/ifma_basecase.h"
#include "kernels/mul/ifma_unrolled.h"
#include "kernels/mul/karatsuba.h"
#include "kernels/mul/scalar_lopsided.h"
#include "kernels/mul/scalar_unrolled.h"
#include "kernels/ntt/ntt.h"
#include "kernels/thresholds.h"

INLINE bool is_thin(size_t an, size_t bn)
{
    return bn <= THIN_LIMBS && an * max_size(bn - 1, 1) < thresholds.basecase;
}

/* These two need no scratch, and return the top limb. */
INLINE limb mul_quadratic(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    if (LIKELY(an <= FIXED_LIMBS))
        return fixed_products[an - 1][bn - 1](r, a, an, b);
    if (is_thin(an, bn))
        return thin_products[bn - 1](r, a, an, b);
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
    if (LIKELY(n <= FIXED_SQUARE_LIMBS))
        return fixed_squares[n - 1](r, a);
    return n <= UNROLLED_LIMBS ? unrolled_sqr(r, a, n) : dot_sqr(r, a, n);
}

enum method { QUADRATIC, KARATSUBA, TRANSFORM };

INLINE enum method mul_method(size_t an, size_t bn)
{
    if (an + bn >= 2 * thresholds.ntt || an > KARATSUBA_MAX_LIMBS)
        return bn < thresholds.ntt_lopsided && bn < thresholds.ntt ? QUADRATIC : TRANSFORM;
    /* Karatsuba's method saves less when it must first cut a into pieces. */
    size_t least = 3 * an < 4 * bn ? thresholds.karatsuba : thresholds.karatsuba * 4 / 3;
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
    return bn < thresholds.ntt_lopsided || an < thresholds.ntt;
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
