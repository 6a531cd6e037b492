#include "kernels/mul/ifma_unrolled.h"

#define BLOCK_LOOP UNROLLED
#include "kernels/mul/ifma_columns.h"

_Static_assert(UNROLLED_LIMBS == UNROLLED_BLOCKS * BLOCK_BYTES / LIMB_BYTES, "the limits agree");

INLINE void load_blocks(vec *digits, const limb *x, size_t n, size_t blocks)
{
    assume_blocks(n, blocks);
    UNROLLED
    for (size_t k = 0; k < blocks; k++)
        digits[k] = load_block(x, n, k);
}

INLINE limb store_product(limb *r, size_t rn, const vec *columns, size_t blocks)
{
    struct digit_carry carry = no_digit_carry();
    UNROLLED
    for (size_t k = 0; k < blocks; k++)
        if (k + 1 < blocks || k * BLOCK_BYTES < rn * LIMB_BYTES)
            store_block(r, rn, k, columns_to_digits(columns[k], &carry));
    return r[rn - 1];
}

/* Digits are broadcast from memory, which is free, and not shuffled out of registers. */
INLINE const vec *in_memory(const vec *digits)
{
    __asm__("" : "+r"(digits) : : "memory");
    return digits;
}

INLINE limb multiply(limb *r, const limb *a, size_t an, size_t a_blocks, const limb *b, size_t bn,
                     size_t b_blocks)
{
    vec a_digits[UNROLLED_BLOCKS], b_digits[UNROLLED_BLOCKS], columns[2 * UNROLLED_BLOCKS];
    load_blocks(b_digits, b, bn, b_blocks);
    load_blocks(a_digits, a, an, a_blocks);
    product_columns(columns, a_digits, a_blocks, in_memory(b_digits), b_blocks);
    return store_product(r, an + bn, columns, a_blocks + b_blocks);
}

INLINE limb square(limb *r, const limb *a, size_t n, size_t blocks)
{
    vec digits[UNROLLED_BLOCKS], columns[2 * UNROLLED_BLOCKS];
    load_blocks(digits, a, n, blocks);
    square_columns(columns, in_memory(digits), blocks);
    return store_product(r, 2 * n, columns, 2 * blocks);
}

/* clang-format off */
#define SHAPES(X)                                                                                  \
    X(1, 1)                                                                                        \
    X(2, 1) X(2, 2)                                                                                \
    X(3, 1) X(3, 2) X(3, 3)                                                                        \
    X(4, 1) X(4, 2) X(4, 3) X(4, 4)                                                                \
    X(5, 1) X(5, 2) X(5, 3) X(5, 4) X(5, 5)
#define SIZES(X) X(1) X(2) X(3) X(4) X(5)

#define DEFINE_PRODUCT(i, j)                                                                       \
    static limb multiply_##i##x##j(limb *r, const limb *a, size_t an, const limb *b, size_t bn)    \
    {                                                                                              \
        return multiply(r, a, an, i, b, bn, j);                                                    \
    }
#define DEFINE_SQUARE(i)                                                                           \
    static limb square_##i(limb *r, const limb *a, size_t n)                                       \
    {                                                                                              \
        return square(r, a, n, i);                                                                 \
    }
SHAPES(DEFINE_PRODUCT)
SIZES(DEFINE_SQUARE)
#define PRODUCT(i, j) [(i) - 1][(j) - 1] = multiply_##i##x##j,
#define SQUARE(i) square_##i,
/* clang-format on */

limb unrolled_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    static __typeof__(unrolled_mul) *const BY_BLOCKS[][UNROLLED_BLOCKS] = {SHAPES(PRODUCT)};
    return BY_BLOCKS[blocks_in(an) - 1][blocks_in(bn) - 1](r, a, an, b, bn);
}

limb unrolled_sqr(limb *r, const limb *a, size_t n)
{
    static __typeof__(unrolled_sqr) *const BY_BLOCKS[] = {SIZES(SQUARE)};
    return BY_BLOCKS[blocks_in(n) - 1](r, a, n);
}
