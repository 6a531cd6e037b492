/* The compiler unrolls one source for every size. */
#include "kernels/mul/scalar_unrolled.h"

#include "kernels/mul/scalar_rows.h"

_Static_assert((int)SCALAR_UNROLLED_LIMBS <= (int)ROW_LIMBS, "a row fits in registers");
_Static_assert((int)SCALAR_UNROLLED_SQUARE_LIMBS <= (int)SQUARE_ROWS_LIMBS,
               "and so do those of a square");

/* clang-format off */
#define SHAPES(X)                                                                                  \
    X(1, 1)                                                                                        \
    X(2, 1) X(2, 2)                                                                                \
    X(3, 1) X(3, 2) X(3, 3)                                                                        \
    X(4, 1) X(4, 2) X(4, 3) X(4, 4)                                                                \
    X(5, 1) X(5, 2) X(5, 3) X(5, 4) X(5, 5)                                                        \
    X(6, 1) X(6, 2) X(6, 3) X(6, 4) X(6, 5) X(6, 6)                                                \
    X(7, 1) X(7, 2) X(7, 3) X(7, 4) X(7, 5) X(7, 6) X(7, 7)                                        \
    X(8, 1) X(8, 2) X(8, 3) X(8, 4) X(8, 5) X(8, 6) X(8, 7) X(8, 8)
#define SIZES(X) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10)

#define DEFINE_PRODUCT(an, bn)                                                                     \
    static limb multiply_##an##x##bn(limb *r, const limb *a, size_t known, const limb *b)          \
    {                                                                                              \
        CHECK(known == (an));                                                                      \
        mul_by_rows(r, a, an, b, bn);                                                              \
        return r[(an) + (bn) - 1];                                                                 \
    }
#define DEFINE_SQUARE(n)                                                                           \
    static limb square_##n(limb *r, const limb *a)                                                 \
    {                                                                                              \
        sqr_by_rows(r, a, n);                                                                      \
        return r[2 * (n) - 1];                                                                     \
    }
SHAPES(DEFINE_PRODUCT)
SIZES(DEFINE_SQUARE)

#define PRODUCT(an, bn) [(an) - 1][(bn) - 1] = multiply_##an##x##bn,
#define SQUARE(n) square_##n,
scalar_product *const scalar_products[SCALAR_UNROLLED_LIMBS][SCALAR_UNROLLED_LIMBS] = {SHAPES(PRODUCT)};
scalar_square *const scalar_squares[SCALAR_UNROLLED_SQUARE_LIMBS] = {SIZES(SQUARE)};
/* clang-format on */
