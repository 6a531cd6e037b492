#include "kernels/mul/scalar_strips.h"

#include "kernels/mul/scalar_rows.h"

_Static_assert((int)STRIP_LIMBS <= (int)ROW_LIMBS, "a strip is as wide as a row");

#define FIRST_WIDTHS(X) X(3) LATER_WIDTHS(X)
#define LATER_WIDTHS(X) X(4) X(5) X(6) X(7) X(8)

static limb multiply_by_1(limb *r, const limb *a, size_t an, const limb *b)
{
    return r[an] = long_row(STORE_PRODUCT, r, r, a, an, *b);
}

/* Rows of two limbs would each wait for the carries of the one before. So these rows run along a,
 * by turns, and the second is a limb behind. */
static NOINLINE limb multiply_long_by_2(limb *r, const limb *a, size_t an, const limb *b)
{
    limb b0 = b[0], b1 = b[1], first = multiply_limbs(r, a[0], b0), second = 0;
    size_t left = an - 1;
    for (r++; left > ROW_LIMBS; left = opaque(left - ROW_LIMBS), r += ROW_LIMBS, a += ROW_LIMBS) {
        first = stored_row(STORE_PRODUCT, r, r, a + 1, ROW_LIMBS, b0, first);
        second = stored_row(ADD_PRODUCT, r, r, a, ROW_LIMBS, b1, second);
    }
    switch (left) {
#define LAST_ROWS(n)                                                                               \
    case n:                                                                                        \
        r[n] = stored_row(STORE_PRODUCT, r, r, a + 1, n, b0, first);                               \
        second = stored_row(ADD_PRODUCT, r, r, a, n, b1, second);                                  \
        return r[(n) + 1] = stored_row(ADD_PRODUCT, r + (n), r + (n), a + (n), 1, b1, second);
        LAST_ROWS(1) LAST_ROWS(2) FIRST_WIDTHS(LAST_ROWS) default : __builtin_unreachable();
    }
}

/* At first they wait less than that loop takes to start. */
static limb multiply_by_2(limb *r, const limb *a, size_t an, const limb *b)
{
    switch (an) {
#define STRAIGHT(n)                                                                                \
    case n:                                                                                        \
        mul_by_rows(r, b, 2, a, n);                                                                \
        return r[(n) + 1];
        TWO_STRIP_SIZES(STRAIGHT)
        STRAIGHT(13) STRAIGHT(14) default : return multiply_long_by_2(r, a, an, b);
    }
}

/* r = a * b, or r[0..an - 1] + a * b. */
INLINE limb strip(enum use use, limb *r, const limb *a, size_t an, const limb *b, size_t width)
{
    limb x[ROW_LIMBS + 1];
    if (use == STORE_PRODUCT) {
        mul_row(x, b, width, a[0]);
        r[0] = x[0];
        stream_past(use, x, r + 1, r + 1, a + 1, an - 1, b, width);
    } else {
        UNROLLED
        for (size_t j = 1; j <= width; j++)
            x[j] = 0;
        stream_past(use, x, r, r, a, an, b, width);
    }
    copy_row(r + an, x + 1, width);
    return x[width];
}

#define DEFINE_STRIP(name, use, width)                                                             \
    static limb name##width(limb *r, const limb *a, size_t an, const limb *b)                      \
    {                                                                                              \
        return strip(use, r, a, an, b, width);                                                     \
    }
#define DEFINE_FIRST(width) DEFINE_STRIP(multiply_by_, STORE_PRODUCT, width)
#define DEFINE_LATER(width) DEFINE_STRIP(add_product_by_, ADD_PRODUCT, width)
FIRST_WIDTHS(DEFINE_FIRST)
LATER_WIDTHS(DEFINE_LATER)

#define FIRST(width) multiply_by_##width,
#define LATER(width) [(width)-1] = add_product_by_##width,
scalar_product *const strip_products[STRIP_LIMBS] = {FIRST(1) FIRST(2) FIRST_WIDTHS(FIRST)};

/* Two strips in straight-line code, for sizes at which loops and calls would cost a fifth more. */
INLINE limb multiply_in_two_strips(limb *r, const limb *a, const limb *b, size_t n)
{
    size_t first = strip_width(n);
    mul_by_rows(r, b, first, a, n);
    return strip(ADD_PRODUCT, r + first, a, n, b + first, n - first);
}

#define DEFINE_BALANCED(n)                                                                         \
    static limb multiply_##n(limb *r, const limb *a, UNUSED size_t an, const limb *b)              \
    {                                                                                              \
        return multiply_in_two_strips(r, a, b, n);                                                 \
    }
#define BALANCED(n) multiply_##n,
TWO_STRIP_SIZES(DEFINE_BALANCED)

static NOINLINE limb multiply_in_any_strips(limb *r, const limb *a, size_t an, const limb *b,
                                            size_t bn)
{
    static scalar_product *const ADDING[STRIP_LIMBS] = {LATER_WIDTHS(LATER)};
    size_t done = strip_width(bn);
    limb top = strip_products[done - 1](r, a, an, b);
    for (size_t width; done < bn; done += width) {
        width = strip_width(bn - done);
        top = ADDING[width - 1](r + done, a, an, b + done);
    }
    return top;
}

limb mul_by_strips(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    static scalar_product *const BY_SIZE[] = {TWO_STRIP_SIZES(BALANCED)};
    if (an == bn && an <= TWO_STRIP_LIMBS)
        return BY_SIZE[an - STRIP_LIMBS - 1](r, a, an, b);
    return multiply_in_any_strips(r, a, an, b, bn);
}

/* A strip of a square: each of a's first limbs times every limb above it, for n >= 2. The rows
 * widen until they fill the strip. It writes from r[1], and may add to r[1..n - 1]. */
INLINE void triangular_strip(enum use use, limb *r, const limb *a, size_t n)
{
    limb x[ROW_LIMBS + 1] = {0};
    UNROLLED
    for (size_t i = 1; i <= STRIP_LIMBS; i++) {
        stream_past(use, x, r + i, r + i, a + i, 1, a, i);
        if (i + 1 == n)
            break;
    }
    size_t done = STRIP_LIMBS + 1;
    if (n > done)
        stream_past(use, x, r + done, r + done, a + done, n - done, a, STRIP_LIMBS);
    UNROLLED
    for (size_t i = 1; i <= STRIP_LIMBS; i++)
        if (i < n)
            r[n + i - 1] = x[i];
}

SPECIALISED limb square(limb *r, const limb *a, size_t n)
{
    r[0] = r[2 * n - 1] = 0;
    triangular_strip(STORE_PRODUCT, r, a, n);
    for (size_t i = STRIP_LIMBS; i + 1 < n; i += STRIP_LIMBS)
        triangular_strip(ADD_PRODUCT, r + 2 * i, a + i, n - i);
    limb carry = 0;
    size_t i = 0;
    for (; i + ROW_LIMBS < n; i += ROW_LIMBS)
        double_and_add_squares(r + 2 * i, a + i, ROW_LIMBS, &carry);
    double_and_add_squares(r + 2 * i, a + i, min_size(n - i, ROW_LIMBS), &carry);
    return r[2 * n - 1];
}

#define DEFINE_SQUARE(name, size)                                                                  \
    static NOINLINE limb square_##name(limb *r, const limb *a, UNUSED size_t n)                    \
    {                                                                                              \
        return square(r, a, size);                                                                 \
    }
DEFINE_SQUARE(11, 11)
DEFINE_SQUARE(12, 12)
DEFINE_SQUARE(any, n)

limb sqr_by_strips(limb *r, const limb *a, size_t n)
{
    return n == 11 ? square_11(r, a, n) : n == 12 ? square_12(r, a, n) : square_any(r, a, n);
}
