/* Long division, with each limb of the quotient estimated from a two-limb reciprocal. Only the
 * limbs that an estimate reads are normalised, so the operands are neither shifted nor copied. B =
 * 2^64. */
#include "kernels/division/schoolbook.h"

#include "kernels/mul.h"
#include "kernels/rows.h"
#include "kernels/short.h"

INLINE limb high_product(limb a, limb b)
{
    return (limb)((double_limb)a * b >> LIMB_BITS);
}

/* The top limb of (high, low) << shift, for shift < 64. */
INLINE limb shifted(limb high, limb low, unsigned shift)
{
    return high << shift | low >> 1 >> (LIMB_BITS - 1 - shift);
}

/* With D the top two limbs of d << shift, B + high + low / B is at most 4 / B short of B^3 / D. */
struct inverse {
    unsigned shift;
    limb high, low;
};

INLINE struct inverse invert(const limb *d, size_t dn)
{
    unsigned shift = LIMB_BITS - bit_length(d[dn - 1]);
    limb d1 = shifted(d[dn - 1], d[dn - 2], shift), d0 = shifted(d[dn - 2], d[dn - 3], shift);

    /* (B^3 - 1) / D - B. Dividing by d1 alone overshoots by up to two. */
    limb rest = 0, high = divide_limb(~d1, ~d0, d1, &rest);
    limb needed = high_product(high, d0), needed_low = high * d0;
    limb once = needed > rest, excess = needed - rest - 1;
    high -= once + (once & ((excess > d1) | ((excess == d1) & (needed_low >= d0))));

    limb remainder = ~(d0 + high * d1 + high_product(high, d0)); /* its top limb */
    return (struct inverse){shift, high, remainder + high_product(remainder, high)};
}

/* A window over d, as a digit and a fraction, from the window's top two limbs after the shift. It
 * is too large, by 7 to OVERSHOOT units of the fraction. A digit below u1 has wrapped round. */
enum { BIAS = 16, OVERSHOOT = BIAS + 2 };

INLINE limb estimate(limb u1, limb u0, struct inverse v, limb *fraction)
{
    limb sum[2] = {u0, u1};
    add_pair(sum, 0, BIAS);
    add_pair(sum, 0, high_product(u1, v.low));
    add_pair(sum, 0, high_product(u0, v.high));
    double_limb product = (double_limb)u1 * v.high;
    add_pair(sum, (limb)(product >> LIMB_BITS), (limb)product);
    *fraction = sum[0];
    return sum[1];
}

static NOINLINE void add_back(limb *x, const limb *d, size_t dn)
{
    long_row(ADD_PRODUCT, x, x, d, dn, 1);
}

enum outcome { RIGHT, PERHAPS_ONE_OVER, UNFINISHED };

/* Each step takes a multiple of d from a window of dn limbs and the one `above` it. The first
 * window is in n, the last goes to r, and those between are in x.
 *
 * Without `exactly` there is no remainder, and a step may ignore the dividend below limb dn - 3.
 * That raises the last fraction by under one unit a step. */
INLINE enum outcome long_division(limb *q, limb *r, const limb *n, size_t nn, const limb *d,
                                  size_t dn, bool exactly)
{
    limb x[SCHOOLBOOK_LIMBS], above = 0, fraction = 0;
    CHECK(dn >= SCHOOLBOOK_LEAST_LIMBS && nn <= SCHOOLBOOK_LIMBS);
    struct inverse inverse = invert(d, dn);
    size_t qn = nn - dn + 1, j = qn;
    if (qn > 1 && n[nn - 1] < d[dn - 1]) {
        above = n[nn - 1];
        q[--j] = 0;
    }
    for (const limb *from = n; j-- > 0; from = x) {
        x[j] = n[j];
        const limb *end = from + j + dn;
        limb leading = shifted(above, end[-1], inverse.shift);
        limb digit =
            estimate(leading, shifted(end[-1], end[-2], inverse.shift), inverse, &fraction);
        if (UNLIKELY(digit < leading)) {
            if (!exactly)
                return UNFINISHED;
            digit = opaque(LIMB_MAX);
        }
        q[j] = digit;
        if (!exactly && j == 0)
            break;

        size_t width = exactly || dn <= ROW_LIMBS ? dn : min_size(dn, j + 3), ignored = dn - width;
        limb *to = (j == 0 ? r : x + j) + ignored;
        if (UNLIKELY(long_row(SUBTRACT_PRODUCT, to, end - width, d + ignored, width, digit) !=
                     above)) {
            add_back(to, d + ignored, width);
            q[j]--;
        }
        above = to[width - 1];
    }
    return exactly || fraction > OVERSHOOT + qn ? RIGHT : PERHAPS_ONE_OVER;
}

/* Short divisors get code of their own. */
#define SIZES(X) X(3) X(4) X(5) X(6) X(7) X(8)

#define DEFINE_DIVISIONS(name, length)                                                             \
    static void divide_by_##name(limb *q, limb *r, const limb *n, size_t nn, const limb *d,        \
                                 size_t dn)                                                        \
    {                                                                                              \
        CHECK(dn == (length));                                                                     \
        long_division(q, r, n, nn, d, length, true);                                               \
    }                                                                                              \
    static enum outcome quotient_by_##name(limb *q, const limb *n, size_t nn, const limb *d,       \
                                           size_t dn)                                              \
    {                                                                                              \
        CHECK(dn == (length));                                                                     \
        return long_division(q, NULL, n, nn, d, length, false);                                    \
    }
#define DEFINE_SHORT_DIVISIONS(length) DEFINE_DIVISIONS(length, length)
SIZES(DEFINE_SHORT_DIVISIONS)
DEFINE_DIVISIONS(any, dn)

#define ROW_OF(name) {divide_by_##name, quotient_by_##name},
static const struct {
    __typeof__(divide_by_any) *divide;
    __typeof__(quotient_by_any) *quotient;
} BY_LENGTH[] = {SIZES(ROW_OF) ROW_OF(any)};

INLINE size_t row_for(size_t dn)
{
    return min_size(dn, ROW_LIMBS + 1) - SCHOOLBOOK_LEAST_LIMBS;
}

void schoolbook_divide(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn)
{
    BY_LENGTH[row_for(dn)].divide(q, r, n, nn, d, dn);
}

/* Divisions that leave no remainder come here, so it is not rare. */
static NOINLINE bool settle(enum outcome outcome, limb *q, const limb *n, size_t nn, const limb *d,
                            size_t dn)
{
    limb x[SCHOOLBOOK_LIMBS + 1];
    size_t qn = nn - dn + 1;
    if (nn > SCHOOLBOOK_LIMBS)
        return false;
    if (outcome == UNFINISHED) {
        schoolbook_divide(q, x, n, nn, d, dn);
        return true;
    }
    limb top = qn < dn ? mul_quadratic(x, d, dn, q, qn) : mul_quadratic(x, q, qn, d, dn);
    decrease(q, qn, top != 0 || is_below(n, x, nn));
    return true;
}

bool schoolbook_quotient(limb *q, const limb *n, size_t nn, const limb *d, size_t dn)
{
    size_t qn = nn - dn + 1, read = min_size(dn, qn + 2), unread = dn - read;
    enum outcome outcome = UNFINISHED;
    if (dn > ROW_LIMBS || qn < dn) /* or else there is too little to ignore */
        outcome = BY_LENGTH[row_for(read)].quotient(q, n + unread, nn - unread, d + unread, read);
    return outcome == RIGHT || settle(outcome, q, n, nn, d, dn);
}
