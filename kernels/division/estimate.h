/* How long division in base B = 2^64 guesses each limb, or digit, of its quotient. The guess reads
 * D and U, the top two limbs of the divisor and of the window of the dividend, both shifted until
 * D's top bit is set. No guess is too small. */
#ifndef DOTGMP_KERNELS_DIVISION_ESTIMATE_H
#define DOTGMP_KERNELS_DIVISION_ESTIMATE_H

#include "kernels/division/steps.h"

/* Each step takes a multiple of d from a window of dn limbs and the one `above` it. This returns
 * the number of steps, which is one less than the quotient's limbs if the top one is plainly 0.
 * Either way, the first U has a smaller top limb than D. */
INLINE size_t begin_quotient(limb *q, limb *above, const limb *n, size_t nn, const limb *d,
                             size_t dn)
{
    *above = 0;
    if (nn == dn || n[nn - 1] >= d[dn - 1])
        return nn - dn + 1;
    *above = n[nn - 1];
    q[nn - dn] = 0;
    return nn - dn;
}

/* The top two limbs of (above, {x, n}) << shift. */
INLINE struct pair top_of(limb above, const limb *x, size_t n, unsigned shift)
{
    return (struct pair){shifted_up(x[n - 1], n > 1 ? x[n - 2] : 0, shift),
                         shifted_up(above, x[n - 1], shift)};
}

/* The first digit comes from the hardware's divider, sooner than the inverse could be had. The top
 * limb of D gives one that is too large by up to 2, and its low limb shows most such cases. */
INLINE limb first_digit(struct pair u, struct pair d)
{
    limb rest = 0, digit = divide_limb(u.high, u.low, d.high, &rest);
    return digit - (rest < product_of(digit, d.low).high);
}

/* B^3 / D - B^2, too small by less than 5. The divider gives y within 2 of B^2 / D's top limb,
 * with |B^3 - y D| < B^2. A step of Newton's method then falls short by under 2, cutting that
 * difference to a limb loses under 2, and cutting its product under 1. */
INLINE struct pair invert(struct pair d)
{
    limb rest = 0, y = divide_limb(~d.high, ~d.low, d.high, &rest); /* less B */
    struct pair error = pair_difference((struct pair){rest, 0}, 0, product_of(y, d.low).high);
    struct pair v = pair_difference((struct pair){error.low, y}, -error.high, y & error.high);
    return pair_sum(v, 0, product_of(y, error.low).high);
}

/* An estimate is a digit and a fraction. In units of the fraction, U times the inverse is less than
 * SHORTFALL below U B^2 / D: 5 for the inverse, and 1 for each of three partial products that are
 * cut or left out. The limbs below U and D move the true value by under 2, either way. So with the
 * bias, an estimate is too large, by 6 to OVERSHOOT. */
enum { SHORTFALL = 8, BIAS = 16, OVERSHOOT = BIAS + 2 };

/* For checking builds. */
UNUSED static bool is_within_bounds(struct pair estimate, struct pair u, struct pair d)
{
    estimate = pair_difference(estimate, 0, BIAS);
    limb product[4];
    mul_row(product, (limb[]){estimate.low, estimate.high}, 2, d.low);
    addmul_row(product + 1, (limb[]){estimate.low, estimate.high}, 2, d.high);
    struct pair left = pair_difference(u, product[3], product[2]);
    return left.high == 0 && left.low <= SHORTFALL;
}

/* The digit is the high limb. One that reaches B is cut back, with a fraction of 0. */
INLINE struct pair estimate(struct pair u, struct pair inverse, struct pair d)
{
    struct pair sum = pair_sum(u, 0, BIAS);
    sum = pair_sum(sum, 0, product_of(u.low, inverse.high).high);
    struct pair product = product_of(u.high, inverse.high);
    sum = pair_sum(sum, product.high, product.low);
    sum = pair_sum(sum, 0, product_of(u.high, inverse.low).high);
    if (UNLIKELY(sum.high < u.high)) {
        __asm__ volatile(""); /* a conditional move would delay every digit */
        return (struct pair){0, LIMB_MAX};
    }
    CHECK(is_within_bounds(sum, u, d));
    return sum;
}

#endif
