/* Montgomery's reduction a digit at a time. Nothing is kept between calls, since m may be secret,
 * and a whole inverse of m would cost more than the reduction.
 *
 * u is first moved up by whole bytes, so that its upper half starts a block. Each digit of q waits
 * for the one before, so the column that decides it is kept apart, in every lane of a vector:
 *
 *   q       = column * (-1 / m) mod 2^52
 *   column' = the next column + low(q m1) + high(q m0) + column / 2^52, rounded up
 *
 * The rounding stands for low(q m0). To make it a mere shift, the columns of the lower half start
 * 2^52 - 1 too high. */
#include "kernels/digits.h"
#include "kernels/redc/redc.h"

enum { MOST_BLOCKS = REDC_DIGITS_LIMBS * LIMB_BYTES / BLOCK_BYTES };
_Static_assert(2 * LANES * MOST_BLOCKS + 3 < 1 << (LIMB_BITS - DIGIT_BITS), "columns fit");

struct modulus {
    vec m0, m1, inverse; /* in every lane */
    const vec *windows;  /* of m, from window_at() */
};

/* Block k of m, when m is moved up by j <= LANES lanes. */
INLINE size_t window_at(size_t k, size_t j)
{
    return (k + 1) * LANES - j;
}

INLINE void make_windows(vec *windows, const limb *m, size_t n, size_t blocks)
{
    vec below = windows[window_at(0, LANES)] = v_zero();
    UNROLLED_IF_KNOWN
    for (size_t k = 0; k <= blocks; k++) {
        vec block = k < blocks ? load_block(m, n, k) : v_zero();
        UNROLLED
        for (size_t j = 0; j < LANES; j++)
            windows[window_at(k, j)] = v_slide_up(block, below, j);
        below = block;
    }
    __asm__("" : : "r"(windows) : "memory"); /* an IFMA reads memory for free */
}

/* Adds the digits of q, from the `first`, that clear sum[0]. Returns the next column. */
INLINE vec clear_block(vec *sum, size_t blocks, vec column, size_t first, const struct modulus *m)
{
    static const limb NEXT_LANE[LANES] = {1, 2, 3, 4, 5, 6, 7, 0};
    UNROLLED
    for (size_t j = 0; j < LANES; j++) {
        if (j < first)
            continue;
        vec next = v_pick_lanes(sum[(j + 1) / LANES], v_splat_at(NEXT_LANE + j));
        vec q = v_mad_low_in_order(m->inverse, column, m->inverse);
        vec carry = v_shr(column, DIGIT_BITS);
        column = v_add(v_mad_low_in_order(next, q, m->m1), v_mad_high_in_order(carry, q, m->m0));
        UNROLLED_IF_KNOWN
        for (size_t k = j + 2 < LANES ? 0 : 1; k <= blocks; k++) {
            sum[k] = v_mad_low_in_order(sum[k], q, m->windows[window_at(k, j)]);
            sum[k] = v_mad_high_in_order(sum[k], q, m->windows[window_at(k, j + 1)]);
        }
    }
    return column;
}

/* The 2 * blocks of u, moved up by `padding` bytes. */
INLINE void load_moved(vec *columns, const limb *u, size_t n, size_t blocks, size_t padding)
{
    /* The bytes that wrap around were not loaded, and so are 0. */
    columns[0] = digits_of_bytes(v_load_bytes(u, BLOCK_BYTES - padding), VECTOR_BYTES - padding);
    UNROLLED_IF_KNOWN
    for (size_t k = 1; k < 2 * blocks; k++)
        columns[k] = load_block_at(u, 2 * n, k * BLOCK_BYTES - padding);
    UNROLLED_IF_KNOWN
    for (size_t k = 0; k < 2 * blocks; k++)
        columns[k] = v_add(low_digits(columns[k]), v_splat(k < blocks ? DIGIT_MAX : 0));
}

INLINE limb store_result(limb *r, size_t n, const vec *columns, size_t blocks)
{
    struct digit_carry carry = no_digit_carry();
    vec digits = v_zero();
    UNROLLED_IF_KNOWN
    for (size_t k = 0; k < blocks; k++) {
        digits = columns_to_digits(columns[k], &carry);
        store_block(r, n, k, digits);
    }
    /* The bit past r is in the last block, or else was carried out of it. */
    if (n * LIMB_BYTES == blocks * BLOCK_BYTES)
        return v_lane(carry.excess, LANES - 1) + carry.bit;
    size_t bit = n * LIMB_BITS - (blocks - 1) * BLOCK_BITS;
    return v_lane(digits, bit / DIGIT_BITS) >> bit % DIGIT_BITS;
}

SPECIALISED limb reduce(limb *r, const limb *u, const limb *modulus, size_t n, limb inverse,
                        size_t blocks)
{
    vec windows[(MOST_BLOCKS + 1) * LANES + 1], of_u[2 * MOST_BLOCKS], sum[MOST_BLOCKS + 1];
    assume_blocks(n, blocks);
    size_t padding = blocks * BLOCK_BYTES - n * LIMB_BYTES, first = padding * 8 / DIGIT_BITS;
    load_moved(of_u, u, n, blocks, padding);
    make_windows(windows, modulus, n, blocks);
    vec m1 = v_pick_lanes(windows[window_at(0, 0)], v_splat(1));
    struct modulus m = {v_splat(modulus[0]), m1, v_splat(inverse), windows};

    vec column = v_splat((u[0] << padding * 8 % DIGIT_BITS & DIGIT_MAX) + DIGIT_MAX);
    UNROLLED_IF_KNOWN
    for (size_t k = 0; k < blocks; k++)
        sum[k] = of_u[k];
    for (size_t i = 0; i < blocks; i++, first = 0) {
        sum[blocks] = of_u[blocks + i];
        column = clear_block(sum, blocks, column, first, &m);
        UNROLLED_IF_KNOWN
        for (size_t k = 0; k < blocks; k++)
            sum[k] = sum[k + 1];
    }
    sum[0] = v_add_where(1, sum[0], v_sub(column, sum[0])); /* only this lane has its carry */
    return store_result(r, n, sum, blocks);
}

#define DEFINE_REDC(name, blocks)                                                                  \
    static NOINLINE limb redc_##name(limb *r, limb *u, const limb *m, size_t n, limb inverse)      \
    {                                                                                              \
        return reduce(r, u, m, n, inverse, blocks);                                                \
    }
DEFINE_REDC(2, 2)
DEFINE_REDC(3, 3)
DEFINE_REDC(4, 4)
DEFINE_REDC(5, 5)
DEFINE_REDC(any, blocks_in(n))

limb redc_in_digits(limb *r, limb *u, const limb *m, size_t n, limb inverse)
{
    static redc_kernel *const BY_BLOCKS[] = {redc_any, redc_2, redc_3, redc_4, redc_5, redc_any};
    CHECK(n <= REDC_DIGITS_LIMBS);
    return BY_BLOCKS[min_size(blocks_in(n) - 1, 5)](r, u, m, n, inverse);
}
