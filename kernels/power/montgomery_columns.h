/* A Montgomery product as three column products, so that no digit of q waits for the one before:
 *
 *   t = a * b mod R           the lower half of the tiles, or a quarter for a square
 *   q = t * (-1 / m) mod R    the lower half
 *   r = (a * b + q * m) / R   the upper halves of both, summed in the same columns
 *
 * If a, b < 2 B, where m < B <= R / 4, then r < 4 B^2 / R + m < 2 B. Digits are the low 52 bits of
 * their lanes.
 *
 * A file defines any settings of ifma_columns.h before it includes this. */
#ifndef DOTGMP_KERNELS_POWER_MONTGOMERY_COLUMNS_H
#define DOTGMP_KERNELS_POWER_MONTGOMERY_COLUMNS_H

#define LOW_BLOCKS_FIRST true

#include "kernels/mul/ifma_columns.h"
#include "kernels/power/montgomery.h"

/* What one block of columns hands to the next. */
struct carries {
    vec excess;    /* the top WAYS lanes go up */
    vec seen;      /* the bitwise or of the blocks so far */
    unsigned bits; /* one for each way */
};

/* Takes sums below 2^52 + 2^12 to digits, as lanes_receiving() would. In a pair, a number's carries
 * pass through the lanes of the other. The bits of the masks above LANES are the next block's. */
INLINE vec ripple(vec sums, struct carries *carries)
{
    vec max = v_splat(DIGIT_MAX);
    unsigned given = (unsigned)v_less(max, sums) << WAYS | carries->bits;
    unsigned passes = v_equal(sums, max), receiving = 0;
    UNROLLED
    for (size_t way = 0; way < WAYS; way++) {
        unsigned own = WAYS == 1 ? ~0U : 0x155U << way;
        receiving |= own & (((given & own) + (passes | ~own)) ^ passes);
    }
    carries->bits = receiving >> LANES;
    return v_sub_where((lane_mask)receiving, sums, max);
}

/* A carry ripples but once in 2^40 digits, so public arithmetic leaves that to settle(). */
INLINE vec carry_block(vec columns, struct carries *carries, enum secrecy secrecy)
{
    vec below = carries->excess;
    carries->excess = v_shr(columns, DIGIT_BITS);
    vec sums = v_add(low_digits(columns), v_slide_up(carries->excess, below, WAYS));
    carries->seen = v_or(carries->seen, sums);
    return secrecy == SECRET_VALUES ? ripple(sums, carries) : sums;
}

INLINE void settle(vec *x, size_t blocks, struct carries *carries, enum secrecy secrecy)
{
    if (secrecy == PUBLIC_VALUES && UNLIKELY(v_test(carries->seen, v_splat(~DIGIT_MAX))))
        for (size_t k = 0; k < blocks; k++)
            x[k] = ripple(x[k], carries);
}

/* Adds the tiles of block k of a * b, before any others. */
INLINE void add_product_tiles(struct columns *columns, const vec *a, const vec *b, bool squaring,
                              size_t blocks, size_t k)
{
    if (squaring)
        add_square_tiles(columns, a, blocks, k);
    else
        add_tiles(columns, b, a, k, k < blocks ? 0 : k - blocks + 1, min_size(k + 1, blocks));
}

/* r = addend + a * b, in so many blocks. */
INLINE void low_product(vec *r, vec addend, const vec *a, const vec *b, size_t blocks,
                        enum secrecy secrecy)
{
    struct columns columns;
    columns_start(&columns);
    columns.next = addend;
    struct carries carries = {.excess = v_zero(), .seen = v_zero()};
    BLOCK_LOOP
    for (size_t k = 0; k < blocks; k++) {
        add_tiles(&columns, a, b, k, 0, k + 1);
        r[k] = carry_block(take_columns(&columns), &carries, secrecy);
    }
    settle(r, blocks, &carries, secrecy);
}

/* Returns the top block of the lower half of q * m, whose top column alone is complete, and adds to
 * `upper` what the lower half hands on. */
INLINE vec top_of_lower_half(struct columns *upper, const vec *q, const vec *m, size_t blocks)
{
    struct columns columns;
    columns_start(&columns);
    BLOCK_LOOP
    for (size_t j = 0; j + 1 < blocks; j++) /* what the tiles below give the top column */
        columns.next = v_mad_high(columns.next, q[j],
                                  splat_digit((const lane *)&m[blocks - 2 - j], BLOCK_DIGITS - 1));
    add_tiles(&columns, q, m, blocks - 1, 0, blocks);
    vec top = take_columns(&columns);
    UNROLLED
    for (size_t j = 1; j < BLOCK_DIGITS; j++)
        upper->below[j] = v_add(upper->below[j], columns.below[j]);
    upper->next = v_add(upper->next, columns.next);
    return top;
}

/* Block k of r is written once only the higher blocks of a and b are needed. */
SPECIALISED void product(vec *r, const vec *a, const vec *b, bool squaring, size_t blocks,
                         enum secrecy secrecy, const struct montgomery *ring)
{
    CHECK(4 * blocks * BLOCK_DIGITS < 1 << (LIMB_BITS - DIGIT_BITS)); /* two products a column */
    if (secrecy == SECRET_VALUES)
        mark_stack(ring->mark);
    vec *t = ring->work, *q = t + blocks, top = v_zero();
    const vec *m = ring->m, *inverse = ring->inverse;
    struct columns columns;
    columns_start(&columns);
    struct carries carries = {.excess = v_zero(), .seen = v_zero()};
    BLOCK_LOOP
    for (size_t k = 0; k < blocks; k++) {
        add_product_tiles(&columns, a, b, squaring, blocks, k);
        top = take_columns(&columns);
        t[k] = carry_block(top, &carries, secrecy);
    }
    settle(t, blocks, &carries, secrecy);

    low_product(q, v_zero(), t, inverse, blocks, secrecy);

    /* The lower half of the sum is a multiple of R, and all its columns but the top one add less
     * than 2^13 to that one. So rounding the top column up gives the carry. */
    top = v_add(v_add(top, v_splat(1 << 13)), top_of_lower_half(&columns, q, m, blocks));
    carries = (struct carries){.excess = v_shr(top, DIGIT_BITS), .seen = v_zero()};
    BLOCK_LOOP
    for (size_t k = 0; k < blocks; k++) {
        add_product_tiles(&columns, a, b, squaring, blocks, blocks + k);
        add_tiles(&columns, q, m, blocks + k, k + 1, blocks);
        r[k] = carry_block(take_columns(&columns), &carries, secrecy);
    }
    settle(r, blocks, &carries, secrecy);
}

/* Newton's iteration for y = -1 / m: y' = y (2 + m y) has twice the right digits. A pair takes
 * every step at full length, since its loops are unrolled. */
SPECIALISED void invert_modulus(const struct montgomery *ring, size_t all_blocks)
{
    mark_stack(ring->mark);
    vec *y = ring->inverse, *factor = ring->work, *next = factor + all_blocks;
    limb two[LANES] = {0};
    for (size_t k = 0; k < all_blocks; k++)
        y[k] = v_zero();
    for (size_t way = 0; way < WAYS; way++) {
        two[way] = 2;
        ((lane *)y)[way] = -invert_odd_limb(((const lane *)ring->m)[way]);
    }
    for (size_t right = 1; right < BLOCK_DIGITS * all_blocks; right *= 2) {
        size_t blocks = WAYS > 1 ? all_blocks : min_size(ceil_div(2 * right, LANES), all_blocks);
        low_product(factor, v_load(two), y, ring->m, blocks, SECRET_VALUES);
        low_product(next, v_zero(), factor, y, blocks, SECRET_VALUES);
        for (size_t k = 0; k < blocks; k++)
            y[k] = next[k];
    }
}

#define DEFINE_OPERATIONS(name, blocks, secrecy)                                                   \
    static void multiply_##name(vec *r, const vec *a, const vec *b, const struct montgomery *ring) \
    {                                                                                              \
        product(r, a, b, false, blocks, secrecy, ring);                                            \
    }                                                                                              \
    static void square_##name(vec *r, const vec *a, const struct montgomery *ring)                 \
    {                                                                                              \
        product(r, a, a, true, blocks, secrecy, ring);                                             \
    }

#endif
