#include "kernels/mul/scalar_lopsided.h"

#include "kernels/mul/scalar_rows.h"

_Static_assert((int)THIN_LIMBS <= (int)ROW_LIMBS, "b fits in a row");

static limb multiply_by_1(limb *r, const limb *a, size_t an, const limb *b)
{
    return r[an] = long_row(STORE_PRODUCT, r, r, a, an, *b);
}

/* Each limb of a adds a row of b to the unfinished limbs, which stay in registers. */
INLINE limb stream_past(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    limb x[ROW_LIMBS + 1];
    mul_row(x, b, bn, *a);
    for (const limb *end = a + an; *r++ = x[0], ++a < end;) {
        UNROLLED
        for (size_t j = 0; j < bn; j++)
            x[j] = x[j + 1];
        addmul_row(x, b, bn, *a);
    }
    UNROLLED
    for (size_t j = 0; j < bn; j++)
        r[j] = x[j + 1];
    return x[bn];
}

/* Rows of two limbs would each wait for the carries of the one before. */
static limb multiply_by_2(limb *r, const limb *a, size_t an, const limb *b)
{
    r[an] = long_row(STORE_PRODUCT, r, r, a, an, b[0]);
    return r[an + 1] = long_row(ADD_PRODUCT, r + 1, r + 1, a, an, b[1]);
}

#define SIZES(X) X(3) X(4) X(5) X(6) X(7) X(8)

#define DEFINE_PRODUCT(bn)                                                                         \
    static limb multiply_by_##bn(limb *r, const limb *a, size_t an, const limb *b)                 \
    {                                                                                              \
        return stream_past(r, a, an, b, bn);                                                       \
    }
SIZES(DEFINE_PRODUCT)

#define PRODUCT(bn) multiply_by_##bn,
fixed_product *const thin_products[THIN_LIMBS] = {PRODUCT(1) PRODUCT(2) SIZES(PRODUCT)};
