#include "kernels/mul/ifma_short.h"

#include "kernels/mul/ifma_windows.h"

#include <string.h>

enum { MOST_DIGITS = 20, MOST_BLOCKS = 3, PAIR_BYTES = 2 * DIGIT_BITS / 8 };
_Static_assert(MOST_DIGITS *DIGIT_BITS >= SHORT_LIMBS * LIMB_BITS, "the limits agree");
_Static_assert(2 * MOST_DIGITS < 1 << (LIMB_BITS - DIGIT_BITS - 4), "a column has 4 bits to spare");

/* Digit j of b in every lane. Loads do most of the work, and start before a is in digits. */
static inline vec spread_digit(const void *b, size_t digits, size_t j)
{
    size_t bn = digits * DIGIT_BITS / LIMB_BITS;
    size_t byte = min_size(j * DIGIT_BITS / 8, (bn - 1) * LIMB_BYTES);
    unsigned shift = (unsigned)(j * DIGIT_BITS - 8 * byte);
    limb word;
    memcpy(&word, (const uint8_t *)b + byte, sizeof word);
    return shift == 0 ? v_splat(word) : v_shr(v_splat(word), shift);
}

/* Even columns start 13 bytes apart, so they make a number without touching one another. So do the
 * odd ones, 6.5 bytes further up. These pick vector k of each from blocks k and k + 1. */
/* clang-format off */
#define PICK(byte, column)                                                                         \
    ((byte) < 0 || (byte) % PAIR_BYTES >= LIMB_BYTES ? 0                                           \
        : PICKED | (((byte) / PAIR_BYTES * 2 + (column)) * LIMB_BYTES + (byte) % PAIR_BYTES) % 128)
#define EVEN(byte) PICK(byte, -((byte) / VECTOR_BYTES * LANES))
#define ODD(byte) PICK((byte) - 6, 1 - (byte) / VECTOR_BYTES * LANES)
#define FOUR(X, at) X(at), X((at) + 1), X((at) + 2), X((at) + 3)
#define SIXTEEN(X, at) FOUR(X, at), FOUR(X, (at) + 4), FOUR(X, (at) + 8), FOUR(X, (at) + 12)
#define VECTOR(X, at)                                                                              \
    {SIXTEEN(X, at), SIXTEEN(X, (at) + 16), SIXTEEN(X, (at) + 32), SIXTEEN(X, (at) + 48)}
#define VECTORS(X) {VECTOR(X, 0), VECTOR(X, 64), VECTOR(X, 128), VECTOR(X, 192)}
static const _Alignas(VECTOR_BYTES) uint8_t FROM_EVEN[][VECTOR_BYTES] = VECTORS(EVEN),
                                            FROM_ODD[][VECTOR_BYTES] = VECTORS(ODD);
/* clang-format on */

/* The product is the sum of those two numbers, so one pass of carries does for digits and limbs.
 * It has from `least` to `most` limbs. */
INLINE limb store_columns(limb *r, size_t rn, size_t least, size_t most, const vec *columns)
{
    limb carry = 0;
    UNROLLED
    for (size_t k = 0; k < ceil_div(most, LANES); k++) {
        if (k * LANES >= least && k * LANES >= rn)
            break;
        vec even = v_pick_bytes_or_zero(columns[k], columns[k + 1], v_load(FROM_EVEN[k]));
        vec odd = v_pick_bytes_or_zero(v_shl(columns[k], 4), v_shl(columns[k + 1], 4),
                                       v_load(FROM_ODD[k]));
        vec limbs = add_or_sub_exactly(ADD, even, odd, &carry);
        if ((k + 1) * LANES <= least)
            v_store(r + k * LANES, limbs);
        else
            v_store_bytes(r + k * LANES, min_size(rn - k * LANES, LANES) * LIMB_BYTES, limbs);
    }
    return r[rn - 1];
}

/* For an from `least` to `most`, which fill as many blocks. */
SPECIALISED limb multiply(limb *r, const limb *a, size_t an, size_t least, size_t most,
                          const limb *b, size_t bn)
{
    vec a_digits[MOST_BLOCKS], columns[WINDOW_BLOCKS];
    CHECK(least <= an && an <= most && blocks_in(least) == blocks_in(most));
    if (an < least || an > most)
        __builtin_unreachable();
    UNROLLED
    for (size_t k = 0; k < blocks_in(most); k++)
        a_digits[k] = load_block_unmasked(a, an, k * BLOCK_BYTES);
    UNROLLED
    for (size_t k = 0; k < WINDOW_BLOCKS; k++)
        columns[k] = v_zero();
    window_columns(columns, blocks_in(most + bn), a_digits, digits_in(most), spread_digit, b,
                   digits_in(bn));
    return store_columns(r, an + bn, least + bn, most + bn, columns);
}

/* clang-format off */
/* X(least an, most an, bn) */
#define UP_TO_6(X, least, most) X(least, most, 3) X(least, most, 4) X(least, most, 5) X(least, most, 6)
#define SHAPES(X)                                                                                  \
    X(5, 5, 5) X(6, 6, 6) X(7, 7, 7) X(8, 8, 8) X(9, 9, 9) X(10, 10, 10) X(11, 11, 11)             \
    X(12, 12, 12) X(13, 13, 13) X(14, 14, 14) X(15, 15, 15) X(16, 16, 16)                          \
    X(5, 6, 3) X(5, 6, 4) X(6, 6, 5)                                                               \
    UP_TO_6(X, 7, 9) X(8, 9, 7) X(9, 9, 8)                                                         \
    UP_TO_6(X, 10, 13) X(10, 13, 7) X(10, 13, 8) X(10, 13, 9) X(11, 13, 10) X(12, 13, 11)          \
    X(13, 13, 12)                                                                                  \
    UP_TO_6(X, 14, 16) X(14, 16, 7) X(14, 16, 8) X(14, 16, 9) X(14, 16, 10) X(14, 16, 11)          \
    X(14, 16, 12) X(14, 16, 13) X(15, 16, 14) X(16, 16, 15)

#define DEFINE_PRODUCT(least, most, bn)                                                            \
    static limb multiply_##most##x##bn(limb *r, const limb *a, size_t an, const limb *b)           \
    {                                                                                              \
        return multiply(r, a, (least) == (most) ? (most) : an, least, most, b, bn);                \
    }
SHAPES(DEFINE_PRODUCT)

#define PRODUCT(least, most, bn) [(least) - 1 ... (most) - 1][(bn) - 1] = multiply_##most##x##bn,
scalar_product *const short_products[SHORT_LIMBS][SHORT_LIMBS] = {SHAPES(PRODUCT)};
/* clang-format on */
