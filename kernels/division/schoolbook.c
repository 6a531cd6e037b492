/* Long division in base B = 2^64, with each limb of the quotient estimated from a two-limb
 * reciprocal. Only the limbs that an estimate reads are normalised, so the operands are neither
 * shifted nor copied. */
#include "kernels/division/schoolbook.h"

#include "kernels/mul/mul.h"
#include "kernels/mul/scalar_rows.h"
#include "kernels/scalar.h"

/* The top limb of (high, low) << shift, for shift < 64. */
INLINE limb shifted(limb high, limb low, unsigned shift)
{
    return high << shift | low >> 1 >> (LIMB_BITS - 1 - shift);
}

/* With D the top two limbs of d << shift, B + high + low / B is under 4 / B short of B^3 / D. Of
 * those 4, the remainder's low limb accounts for 2, using B + high for B^3 / D for 1, and rounding
 * down for 1. */
struct inverse {
    unsigned shift;
    limb high, low;
    limb top[2]; /* D, which only checking builds read */
};

INLINE struct inverse invert(const limb *d, size_t dn)
{
    unsigned shift = LIMB_BITS - bit_length(d[dn - 1]);
    limb d1 = shifted(d[dn - 1], d[dn - 2], shift);
    limb d0 = shifted(d[dn - 2], dn > 2 ? d[dn - 3] : 0, shift);

    /* (B^3 - 1) / D - B. Dividing by d1 alone overshoots by up to two. */
    limb rest = 0, high = divide_limb(~d1, ~d0, d1, &rest);
    limb needed = high_half(high, d0), needed_low = high * d0;
    limb once = needed > rest, excess = needed - rest - 1;
    high -= once + (once & ((excess > d1) | ((excess == d1) & (needed_low >= d0))));

    limb remainder = ~(d0 + high * d1 + high_half(high, d0)); /* its top limb */
    return (struct inverse){shift, high, remainder + high_half(remainder, high), {d0, d1}};
}

/* An estimate of a window over d is a digit and a fraction, from U, the window's top two limbs
 * after the shift. In units of the fraction, U times the inverse is less than SHORTFALL below
 * U B^2 / D: 4 for the inverse, and 1 for each of three partial products that are cut or left out.
 * The limbs below U and D move the true value by under 2, either way. So with the bias, an estimate
 * is too large, by 7 to OVERSHOOT. */
enum { SHORTFALL = 7, BIAS = 16, OVERSHOOT = BIAS + 2 };

/* For checking builds. */
__attribute__((unused)) static bool is_within_bounds(const limb *sum, limb u1, limb u0,
                                                     struct inverse v)
{
    limb unbiased[2] = {sum[0], sum[1]}, product[4];
    decrease(unbiased, 2, BIAS);
    mul_quadratic(product, unbiased, 2, v.top, 2);
    return ((double_limb)(u1 - product[3]) << LIMB_BITS) + u0 - product[2] <= SHORTFALL;
}

/* An estimate that reaches B is cut back, with a fraction of 0. */
INLINE limb estimate(limb above, limb top, limb next, struct inverse v, limb *fraction)
{
    limb u1 = shifted(above, top, v.shift), u0 = shifted(top, next, v.shift), sum[2] = {u0, u1};
    add_pair(sum, 0, BIAS);
    add_pair(sum, 0, high_half(u1, v.low));
    add_pair(sum, 0, high_half(u0, v.high));
    double_limb product = (double_limb)u1 * v.high;
    add_pair(sum, (limb)(product >> LIMB_BITS), (limb)product);
    CHECK(is_within_bounds(sum, u1, u0, v));
    *fraction = sum[0];
    if (LIKELY(sum[1] >= u1))
        return sum[1];
    *fraction = 0;
    return opaque(LIMB_MAX);
}

/* Each step takes a multiple of d from a window of dn limbs and the one `above` it. This returns
 * the number of steps, which is one less than the quotient's limbs if the top one is plainly 0. */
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

/* Without `exactly`, the two divisions below stop at the estimate of the last digit. They return
 * its fraction. In this one the window stays in registers, and steps add multiples of -d. */
INLINE limb divide_in_registers(limb *q, limb *r, const limb *n, size_t nn, const limb *d,
                                size_t dn, bool exactly)
{
    struct inverse inverse = invert(d, dn);
    limb x[ROW_LIMBS + 1], minus_d[ROW_LIMBS], above = 0, fraction = 0;
    size_t j = begin_quotient(q, &above, n, nn, d, dn) - 1;
    UNROLLED
    for (size_t i = 0; i < dn; i++) {
        minus_d[i] = opaque(~d[i]); /* a vector load would wait for the host's scalar stores */
        x[i] = n[j + i];
    }
    increase(minus_d, dn, 1);
    for (;;) {
        limb digit = q[j] = estimate(above, x[dn - 1], x[dn - 2], inverse, &fraction);
        if (!exactly && j == 0)
            return fraction;
        addmul_row(x, minus_d, dn, digit);
        if (UNLIKELY(x[dn] + above != digit)) {
            add_row(x, d, dn);
            q[j]--;
        }
        CHECK(is_below(x, d, dn));
        if (j == 0)
            break;
        above = x[dn - 1];
        UNROLLED
        for (size_t i = dn - 1; i > 0; i--)
            x[i] = x[i - 1];
        x[0] = n[--j];
    }
    UNROLLED
    for (size_t i = 0; i < dn; i++)
        r[i] = opaque(x[i]);
    return fraction;
}

static NOINLINE void add_back(limb *x, const limb *d, size_t dn)
{
    long_row(ADD_PRODUCT, x, x, d, dn, 1);
}

/* The first window is in n, the last goes to r, and those between are in x. Without `exactly`,
 * steps ignore what lies below limb dn - 3 of the dividend. Each raises the last fraction by under
 * one unit, and may leave a window whose digit is B. So a fraction of 0 ends the attempt. */
INLINE limb divide_in_memory(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn,
                             bool exactly)
{
    struct inverse inverse = invert(d, dn);
    limb x[SCHOOLBOOK_LIMBS], above = 0, fraction = 0;
    CHECK(nn <= SCHOOLBOOK_LIMBS);
    size_t j = begin_quotient(q, &above, n, nn, d, dn);
    for (const limb *from = n; j-- > 0; from = x) {
        x[j] = n[j];
        const limb *end = from + j + dn;
        limb digit = q[j] = estimate(above, end[-1], end[-2], inverse, &fraction);
        if (!exactly && (j == 0 || UNLIKELY(fraction == 0)))
            break;
        size_t width = exactly ? dn : min_size(dn, j + 3), ignored = dn - width;
        limb *to = (j == 0 ? r : x + j) + ignored;
        limb borrow = long_row(SUBTRACT_PRODUCT, to, end - width, d + ignored, width, digit);
        if (UNLIKELY(borrow != above)) {
            add_back(to, d + ignored, width);
            q[j]--;
        }
        CHECK(is_below(to, d + ignored, width));
        above = to[width - 1];
    }
    return fraction;
}

#define SIZES(X) X(2) X(3) X(4) X(5) X(6) X(7) X(8)

#define DEFINE_DIVISIONS(name, method, length)                                                     \
    static void divide_by_##name(limb *q, limb *r, const limb *n, size_t nn, const limb *d,        \
                                 size_t dn)                                                        \
    {                                                                                              \
        CHECK(dn == (length));                                                                     \
        method(q, r, n, nn, d, length, true);                                                      \
    }                                                                                              \
    static limb quotient_by_##name(limb *q, const limb *n, size_t nn, const limb *d, size_t dn)    \
    {                                                                                              \
        CHECK(dn == (length));                                                                     \
        return method(q, NULL, n, nn, d, length, false);                                           \
    }
#define DEFINE_SHORT_DIVISIONS(length) DEFINE_DIVISIONS(length, divide_in_registers, length)
SIZES(DEFINE_SHORT_DIVISIONS)
DEFINE_DIVISIONS(any, divide_in_memory, dn)

#define ROW_OF(name) {divide_by_##name, quotient_by_##name},
static const struct {
    __typeof__(divide_by_any) *divide;
    __typeof__(quotient_by_any) *quotient;
} BY_LENGTH[] = {SIZES(ROW_OF) ROW_OF(any)};

INLINE size_t row_for(size_t dn)
{
    return min_size(dn, ROW_LIMBS + 1) - DIVISION_LEAST_LIMBS;
}

void schoolbook_divide(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn)
{
    BY_LENGTH[row_for(dn)].divide(q, r, n, nn, d, dn);
}

/* Here q is unfinished, or may be one too large, as in every division that leaves no remainder. */
static NOINLINE bool correct_quotient(bool finished, limb *q, const limb *n, size_t nn,
                                      const limb *d, size_t dn)
{
    limb x[SCHOOLBOOK_LIMBS + 1];
    size_t qn = nn - dn + 1;
    if (nn > SCHOOLBOOK_LIMBS)
        return false;
    if (!finished) {
        schoolbook_divide(q, x, n, nn, d, dn);
        return true;
    }
    limb top = qn < dn ? mul_quadratic(x, d, dn, q, qn) : mul_quadratic(x, q, qn, d, dn);
    decrease(q, qn, top != 0 || is_below(n, x, nn));
    return true;
}

/* Leaving limbs of n and d unread never lowers the quotient. It raises the last fraction by less
 * than B^(qn + 1) / B^(read - 1), which is one unit, and so may each of the qn - 1 earlier steps.
 */
bool schoolbook_quotient(limb *q, const limb *n, size_t nn, const limb *d, size_t dn)
{
    size_t qn = nn - dn + 1, read = min_size(dn, qn + 2), unread = dn - read;
    if (dn <= ROW_LIMBS && unread == 0) {
        limb r[ROW_LIMBS];
        schoolbook_divide(q, r, n, nn, d, dn);
        return true;
    }
    limb fraction = BY_LENGTH[row_for(read)].quotient(q, n + unread, nn - unread, d + unread, read);
    return fraction > OVERSHOOT + qn || correct_quotient(fraction != 0, q, n, nn, d, dn);
}
