/* A Montgomery product as three column products, so that no digit of q waits for the one before:
 *
 *   t = a * b                 whole, or half the tiles for a square
 *   q = t * (-1 / m) mod R    the lower half of the tiles
 *   r = (t + q * m) / R       the upper half
 *
 * If a, b < 2 B, where m < B <= R / 4, then r < 4 B^2 / R + m < 2 B. Digits are the low 52 bits of
 * their lanes.
 *
 * A block holds digits of WAYS numbers by turns. Include this after WAYS, and the `struct columns`
 * and operations on tiles for that many. */
#include "kernels/power/montgomery.h"
#include "kernels/scalar.h"

enum { BLOCK_DIGITS = LANES / WAYS };

/* What one block of columns hands to the next. */
struct carries {
    vec excess; /* the top WAYS lanes go up */
    vec seen;   /* the bitwise or of the blocks so far */
    limb bit[WAYS];
};

/* Takes sums below 2^52 + 2^12 to digits. In a pair, a number's carries pass through the lanes of
 * the other. */
INLINE vec ripple(vec sums, struct carries *carries)
{
    vec max = v_splat(DIGIT_MAX);
    lane_mask makes = v_less(max, sums), passes = v_equal(sums, max), receiving = 0;
    UNROLLED
    for (size_t way = 0; way < WAYS; way++) {
        lane_mask own = WAYS == 1 ? ALL_LANES : (lane_mask)(0x55 << way);
        receiving |=
            own & lanes_receiving(makes & own, passes | (lane_mask)~own, &carries->bit[way]);
    }
    return v_sub_where(receiving, sums, max);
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

/* The columns of a * b, and the digits of its low half. */
INLINE void whole_product(vec *t, vec *low, const vec *a, const vec *b, bool squaring,
                          size_t blocks, enum secrecy secrecy)
{
    struct columns columns;
    columns_start(&columns);
    struct carries carries = {.excess = v_zero(), .seen = v_zero()};
    BLOCK_LOOP
    for (size_t k = 0; k < 2 * blocks; k++) {
        if (squaring)
            add_square_tiles(&columns, a, blocks, k);
        else
            add_tiles(&columns, b, a, k, k < blocks ? 0 : k - blocks + 1, min_size(k + 1, blocks));
        t[k] = take_columns(&columns);
        if (k < blocks)
            low[k] = carry_block(t[k], &carries, secrecy);
    }
    settle(low, blocks, &carries, secrecy);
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

/* r = (t + q * m) / R. The low half of the sum is a multiple of R, and all its columns but the
 * top one add less than 2^13 to that one. So rounding the top column up gives the carry. */
INLINE void high_product(vec *r, const vec *t, const vec *q, const vec *m, size_t blocks,
                         enum secrecy secrecy)
{
    struct columns columns;
    columns_start(&columns);
    BLOCK_LOOP
    for (size_t j = 0; j + 1 < blocks; j++) /* what the tiles below give the top column */
        columns.next = v_mad_high(columns.next, q[j], top_digit(&m[blocks - 2 - j]));
    add_tiles(&columns, q, m, blocks - 1, 0, blocks);
    vec top = v_add(take_columns(&columns), v_add(t[blocks - 1], v_splat(1 << 13)));

    struct carries carries = {.excess = v_shr(top, DIGIT_BITS), .seen = v_zero()};
    BLOCK_LOOP
    for (size_t k = 0; k < blocks; k++) {
        columns.next = v_add(columns.next, t[blocks + k]);
        add_tiles(&columns, q, m, blocks + k, k + 1, blocks);
        r[k] = carry_block(take_columns(&columns), &carries, secrecy);
    }
    settle(r, blocks, &carries, secrecy);
}

INLINE void product(vec *r, const vec *a, const vec *b, bool squaring, size_t blocks,
                    enum secrecy secrecy, const struct montgomery *ring)
{
    CHECK(4 * BLOCK_DIGITS * blocks < 1 << (LIMB_BITS - DIGIT_BITS)); /* two products a column */
    if (secrecy == SECRET_VALUES)
        mark_stack(ring->mark);
    vec *t = ring->work, *low = t + 2 * blocks, *q = low + blocks;
    const vec *m = ring->m, *inverse = ring->inverse;
    whole_product(t, low, a, b, squaring, blocks, secrecy);
    low_product(q, v_zero(), low, inverse, blocks, secrecy);
    high_product(r, t, q, m, blocks, secrecy);
}

/* Newton's iteration for y = -1 / m: y' = y (2 + m y) has twice the right digits. */
static void invert_modulus(const struct montgomery *ring)
{
    mark_stack(ring->mark);
    vec *y = ring->inverse, *factor = ring->work, *next = factor + ring->blocks;
    limb two[LANES] = {0};
    for (size_t k = 0; k < ring->blocks; k++)
        y[k] = v_zero();
    for (size_t way = 0; way < WAYS; way++) {
        two[way] = 2;
        ((lane *)y)[way] = -invert_odd_limb(((const lane *)ring->m)[way]);
    }
    for (size_t right = 1; right < BLOCK_DIGITS * ring->blocks; right *= 2) {
        size_t blocks = min_size(ceil_div(2 * right, BLOCK_DIGITS), ring->blocks);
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
