/* IFMA multiplies 52-bit digits. Eight of them fill a vector, and 52 bytes of a number:
 *
 *   bytes    0      6.5     13     19.5    26           52
 *            |  d0   |  d1   |  d2   |  d3   |  ...  d7  |
 *
 * A "column" is a lane that holds a sum of digits of the same weight, not yet carried.
 * Nothing here branches on a value. */
#ifndef DOTGMP_KERNELS_DIGITS_H
#define DOTGMP_KERNELS_DIGITS_H

#include "kernels/carry.h"

enum { DIGIT_BITS = 52, BLOCK_BITS = LANES * DIGIT_BITS, BLOCK_BYTES = BLOCK_BITS / 8 };
#define DIGIT_MAX (((limb)1 << DIGIT_BITS) - 1)

INLINE size_t digits_in(size_t limbs)
{
    return ceil_div(limbs * LIMB_BITS, DIGIT_BITS);
}

/* A block is the eight digits of one vector. */
INLINE size_t blocks_in(size_t limbs)
{
    return ceil_div(limbs * LIMB_BYTES, BLOCK_BYTES);
}

/* Tells the compiler, so that only the last blocks are loaded and stored under a mask. */
INLINE void assume_blocks(size_t n, size_t blocks)
{
    if (n <= (blocks - 1) * BLOCK_BYTES / LIMB_BYTES || n > blocks * BLOCK_BYTES / LIMB_BYTES)
        __builtin_unreachable();
}

/* Odd digits start in the middle of a byte. */
INLINE vec half_byte_in_odd_lanes(void)
{
    static const limb SHIFTS[LANES] = {0, 4, 0, 4, 0, 4, 0, 4};
    return v_load(SHIFTS);
}

/* Which bytes make the digits of a block that starts at byte `first`. */
INLINE vec digit_sources(size_t first)
{
#define FROM(byte) (0x0706050403020100 + 0x0101010101010101 * (byte))
    static const limb SOURCES[LANES] = {FROM(0),  FROM(6),  FROM(13), FROM(19),
                                        FROM(26), FROM(32), FROM(39), FROM(45)};
    return v_add(v_load(SOURCES), v_splat(FROM(first) - FROM(0)));
#undef FROM
}

/* The digits in 52 bytes, which start at byte `first` of the vector and wrap around. Bits 52 and up
 * of each lane are left over from the next digit, which IFMA ignores. */
INLINE vec digits_of_bytes(vec bytes, size_t first)
{
    return v_shr_each(v_pick_bytes(bytes, digit_sources(first)), half_byte_in_odd_lanes());
}

/* The block that starts at a byte of an n-limb number. */
INLINE vec load_block_at(const limb *x, size_t n, size_t start)
{
    const uint8_t *from = (const uint8_t *)x + start;
    size_t left = n * LIMB_BYTES - start;
    return digits_of_bytes(left >= VECTOR_BYTES ? v_load(from) : v_load_bytes(from, left), 0);
}

/* The same with no mask, if x is long enough. A masked load waits for any recent store to the bytes
 * past x, which often are the next number on the heap. */
INLINE vec load_block_unmasked(const limb *x, size_t n, size_t start)
{
    size_t end = n * LIMB_BYTES;
    if (n < LANES || start + VECTOR_BYTES <= end)
        return load_block_at(x, n, start);
    vec sources = digit_sources(start + VECTOR_BYTES - end);
    vec bytes = v_pick_bytes_of_two(v_load(x + n - LANES), v_zero(), sources);
    return v_shr_each(bytes, half_byte_in_odd_lanes());
}

/* Block k of an n-limb number, k < blocks_in(n). */
INLINE vec load_block(const limb *x, size_t n, size_t k)
{
    return load_block_at(x, n, k * BLOCK_BYTES);
}

INLINE vec low_digits(vec columns)
{
    return v_and(columns, v_splat(DIGIT_MAX));
}

/* Writes block k of an n-limb number, k < blocks_in(n), from digits below 2^52. It spoils the
 * start of the next block, so blocks are written in order. */
INLINE void store_block(limb *x, size_t n, size_t k, vec digits)
{
    /* A pair of digits fills 13 bytes, and shares the seventh. Byte 7 of a lane is always zero. */
#define EVEN(at) at, at + 1, at + 2, at + 3, at + 4, at + 5, at + 6, 7, 7, 7, 7, 7, 7
#define ODD(at) 7, 7, 7, 7, 7, 7, at, at + 1, at + 2, at + 3, at + 4, at + 5, at + 6
    static const uint8_t FROM_EVEN[VECTOR_BYTES] = {EVEN(0), EVEN(16), EVEN(32), EVEN(48)};
    static const uint8_t FROM_ODD[VECTOR_BYTES] = {ODD(8), ODD(24), ODD(40), ODD(56)};
#undef EVEN
#undef ODD
    vec placed = v_shl_each(digits, half_byte_in_odd_lanes());
    vec bytes =
        v_or(v_pick_bytes(placed, v_load(FROM_EVEN)), v_pick_bytes(placed, v_load(FROM_ODD)));
    size_t start = k * BLOCK_BYTES;
    size_t left = n * LIMB_BYTES - start;
    if (left >= VECTOR_BYTES)
        v_store((uint8_t *)x + start, bytes);
    else
        v_store_bytes((uint8_t *)x + start, left, bytes);
}

/* What one block of columns hands to the next. */
struct digit_carry {
    vec excess; /* lane 7 goes up */
    limb bit;
};

INLINE struct digit_carry no_digit_carry(void)
{
    return (struct digit_carry){v_zero(), 0};
}

/* Columns of either sign, within 2^63 - 2^12 of zero, are carried from this start, each after
 * make_positive(). That lends it 2^63, and repays the loan of the column below. */
#define COLUMN_LOAN ((limb)1 << (LIMB_BITS - 1))

INLINE struct digit_carry signed_digit_carry(void)
{
    return (struct digit_carry){v_splat(COLUMN_LOAN >> DIGIT_BITS), 0};
}

INLINE vec make_positive(vec columns)
{
    return v_add(columns, v_splat(COLUMN_LOAN - (COLUMN_LOAN >> DIGIT_BITS)));
}

/* Moves each column's bits past 52 up one lane. The sums are below 2^52 + 2^12. */
INLINE vec carry_once(vec columns, struct digit_carry *carry)
{
    vec below = carry->excess;
    carry->excess = v_shr(columns, DIGIT_BITS);
    return v_add(low_digits(columns), v_slide_up(carry->excess, below, 1));
}

/* Finishes what carry_once() began. The digits are the low 52 bits of each lane. */
INLINE vec carry_rest(vec sums, struct digit_carry *carry)
{
    vec max = v_splat(DIGIT_MAX);
    lane_mask receiving = lanes_receiving(v_less(max, sums), v_equal(sums, max), &carry->bit);
    return v_sub_where(receiving, sums, max);
}

INLINE vec columns_to_digits(vec columns, struct digit_carry *carry)
{
    return low_digits(carry_rest(carry_once(columns, carry), carry));
}

/* columns_to_digits(), for values that are not secret. */
INLINE vec carry_quickly(vec columns, struct digit_carry *carry)
{
    vec sums = carry_once(columns, carry);
    if (UNLIKELY((carry->bit | v_less(v_splat(DIGIT_MAX), sums)) != 0))
        return low_digits(carry_rest(sums, carry));
    return sums;
}

#endif
