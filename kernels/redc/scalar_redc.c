#include "kernels/redc/redc.h"

#include "kernels/mul/scalar_rows.h"
#include "kernels/mul/scalar_strips.h"

/* Adds to x[0..width - 1] the multiple of m's low limbs that clears it, which leaves
 * x[width..2 width - 1]. The multiplier goes to q. */
INLINE void clear_low_limbs(limb *x, limb *q, const limb *u, const limb *m, size_t width,
                            limb inverse)
{
    copy_row(x, u, width);
    UNROLLED
    for (size_t i = 0; i < width; i++) {
        q[i] = x[i] * inverse;
        addmul_row(x + i, m, width, q[i]);
    }
}

INLINE limb reduce_at_once(limb *r, const limb *u, const limb *m, size_t n, limb inverse)
{
    limb x[2 * ROW_LIMBS + 1], q[ROW_LIMBS];
    clear_low_limbs(x, q, u, m, n, inverse);
    add_row(x + n, u + n, n);
    copy_row(r, x + n, n);
    return x[2 * n];
}

/* Divides by 2^(64 width): the n limbs of r come from n of u, and `width` more at `top`. A carry
 * comes in at top[0], and goes out past r. */
INLINE limb reduce_strip(limb *r, const limb *u, const limb *top, const limb *m, size_t n,
                         limb inverse, limb carry, size_t width)
{
    limb x[2 * ROW_LIMBS], q[ROW_LIMBS];
    clear_low_limbs(x, q, u, m, width, inverse);
    stream_past(ADD_PRODUCT, x + width - 1, r, u + width, m + width, n - width, q, width);
    carry = add_row_carrying(x + width, top, width, carry);
    copy_row(r + n - width, x + width, width);
    return carry;
}

INLINE limb reduce(limb *r, const limb *u, const limb *m, size_t n, limb inverse)
{
    if (n <= STRIP_LIMBS)
        return reduce_at_once(r, u, m, n, inverse);
    size_t first = strip_width(n), second = n - first;
    limb rest[TWO_STRIP_LIMBS];
    limb carry = reduce_strip(rest, u, u + n, m, n, inverse, 0, first);
    return reduce_strip(r, rest, u + n + first, m, n, inverse, carry, second);
}

#define SIZES(X) X(1) X(2) X(3) WIDTHS(X) TWO_STRIP_SIZES(X)
#define WIDTHS(X) X(4) X(5) X(6) X(7) X(8)

#define DEFINE_REDC(n)                                                                             \
    static limb redc_##n(limb *r, limb *u, const limb *m, size_t known, limb inverse)              \
    {                                                                                              \
        CHECK(known == (n));                                                                       \
        return reduce(r, u, m, n, inverse);                                                        \
    }
#define DEFINE_STRIP(width)                                                                        \
    static limb strip_##width(limb *r, const limb *u, const limb *m, size_t n, limb inverse,       \
                              limb carry)                                                          \
    {                                                                                              \
        return reduce_strip(r, u, u + n, m, n, inverse, carry, width);                             \
    }
SIZES(DEFINE_REDC)
WIDTHS(DEFINE_STRIP)

#define REDC(n) redc_##n,
#define STRIP(width) [(width)-1] = strip_##width,
redc_kernel *const scalar_redcs[REDC_UNROLLED_LIMBS] = {SIZES(REDC)};

limb redc_by_strips(limb *r, limb *u, const limb *m, size_t n, limb inverse)
{
    static __typeof__(strip_8) *const BY_WIDTH[STRIP_LIMBS] = {WIDTHS(STRIP)};
    limb carry = 0;
    size_t left = n;
    for (size_t width; left > STRIP_LIMBS; left -= width, u += width) {
        width = strip_width(left);
        carry = BY_WIDTH[width - 1](u + width, u, m, n, inverse, carry);
    }
    return BY_WIDTH[left - 1](r, u, m, n, inverse, carry);
}

/* p is R - q, so the difference is m less than r. But if u's low half is 0, so are p and q. */
void redc_to_difference(limb *r, limb carry, const limb *u, const limb *m, size_t n)
{
    limb any = 0;
    for (size_t i = 0; i < n; i++)
        any |= u[i];
    limb subtracts = (carry | (is_below_secretly(r, m, n) ^ 1)) & is_nonzero(any);
    long_row(SUBTRACT_PRODUCT, r, r, m, n, subtracts);
}
