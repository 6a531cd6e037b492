#include "kernels/mul/scalar_strips.h"

#include "kernels/mul/scalar_rows.h"

_Static_assert((int)STRIP_LIMBS <= (int)ROW_LIMBS, "a strip is as wide as a row");

static limb multiply_by_1(limb *r, const limb *a, size_t an, const limb *b)
{
    return r[an] = long_row(STORE_PRODUCT, r, r, a, an, *b);
}

/* Rows of two limbs would each wait for the carries of the one before. */
static limb multiply_by_2(limb *r, const limb *a, size_t an, const limb *b)
{
    r[an] = long_row(STORE_PRODUCT, r, r, a, an, b[0]);
    return r[an + 1] = long_row(ADD_PRODUCT, r + 1, r + 1, a, an, b[1]);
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

#define FIRST_WIDTHS(X) X(3) LATER_WIDTHS(X)
#define LATER_WIDTHS(X) X(4) X(5) X(6) X(7) X(8)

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

limb mul_by_strips(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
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

limb sqr_by_strips(limb *r, const limb *a, size_t n)
{
    r[0] = r[2 * n - 1] = 0;
    triangular_strip(STORE_PRODUCT, r, a, n);
    for (size_t i = STRIP_LIMBS; i + 1 < n; i += STRIP_LIMBS)
        triangular_strip(ADD_PRODUCT, r + 2 * i, a + i, n - i);
    limb carry = 0;
    for (size_t i = 0; i < n; i += ROW_LIMBS)
        double_and_add_squares(r + 2 * i, a + i, min_size(n - i, ROW_LIMBS), &carry);
    return r[2 * n - 1];
}
