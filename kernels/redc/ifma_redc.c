/* Montgomery's reduction a digit at a time. Nothing is kept between calls, since m may be secret,
 * and a whole inverse of m would cost more than the reduction.
 *
 * Each digit of q waits for the one before. To make that wait short, u + q m = 0 modulo R is
 * multiplied by the two digits of I = -1 / m modulo 2^104, as in Orup's quotient pipelining:
 *
 *   q = u I + q (m I + 1)   modulo R
 *
 * The two low digits of m I + 1 are 0. So a digit of q is just the next column on the right, and
 * its own products are not needed until two digits later. The upper half of u + q m is summed
 * meanwhile. First u is moved up by whole bytes, so that its upper half starts a block. */
#include "kernels/digits.h"
#include "kernels/redc/redc.h"
#include "kernels/scalar.h"

enum { MOST_BLOCKS = REDC_DIGITS_LIMBS * LIMB_BYTES / BLOCK_BYTES + 1, TABLED_BLOCKS = 5 };
_Static_assert(2 * LANES * MOST_BLOCKS + 6 < 1 << (LIMB_BITS - DIGIT_BITS), "columns fit");

/* A number in digits, above a block of zeros, from which any eight in a row can be read. A short
 * one has each such window in a vector of its own, since unaligned loads are slower. */
struct windows {
    vec *at;
    bool tabled;
};

INLINE void put_block(struct windows w, size_t k, vec block, vec below)
{
    if (!w.tabled) {
        w.at[k + 1] = block;
        return;
    }
    UNROLLED
    for (size_t j = 0; j < LANES; j++)
        w.at[(k + 1) * LANES - j] = v_slide_up(block, below, j);
}

/* Block k, when the number is moved up by j <= LANES lanes. */
INLINE vec window(struct windows w, size_t k, size_t j)
{
    size_t start = (k + 1) * LANES - j;
    return w.tabled ? w.at[start] : v_load((const lane *)w.at + start);
}

/* Columns, with the low and high halves of products apart so that each waits less. */
struct sum {
    vec low, high;
};

INLINE void add_digit_times(struct sum *sum, vec digit, struct windows w, size_t k, size_t j)
{
    sum->low = v_mad_low_in_order(sum->low, digit, window(w, k, j));
    sum->high = v_mad_high_in_order(sum->high, digit, window(w, k, j + 1));
}

INLINE vec total(struct sum sum)
{
    return v_add(sum.low, sum.high);
}

/* A block of x I, plus `addend`. */
INLINE struct sum times_inverse(vec addend, vec x, vec below, const vec *inverse)
{
    vec once = v_slide_up(x, below, 1), twice = v_slide_up(x, below, 2);
    return (struct sum){v_mad_low(v_mad_low(addend, x, inverse[0]), once, inverse[1]),
                        v_mad_high(v_mad_high(v_zero(), once, inverse[0]), twice, inverse[1])};
}

/* Makes the windows of m, with a block of zeros on top, and those of m I + 1. */
INLINE void load_modulus(struct windows plain, struct windows scaled, const limb *m, size_t n,
                         size_t blocks, const vec *inverse)
{
    static const limb ONE[LANES] = {1};
    struct digit_carry carry = no_digit_carry();
    vec below = v_zero(), scaled_below = v_zero(), addend = v_load(ONE);
    plain.at[0] = scaled.at[0] = v_zero();
    UNROLLED_IF_KNOWN
    for (size_t k = 0; k < blocks; k++, addend = v_zero()) {
        vec block = load_block_unmasked(m, n, k * BLOCK_BYTES);
        vec columns = total(times_inverse(addend, block, below, inverse));
        vec scaled_block = carry_rest(carry_once(columns, &carry), &carry);
        put_block(plain, k, block, below);
        put_block(scaled, k, scaled_block, scaled_below);
        below = block;
        scaled_below = scaled_block;
    }
    put_block(plain, blocks, v_zero(), below);
}

/* Starts the lower half as u I, and the upper half, from the block below it, as u. */
INLINE void load_dividend(struct sum *lower, struct sum *upper, const limb *u, size_t n,
                          size_t blocks, size_t padding, const vec *inverse)
{
    /* The bytes that wrap around were not loaded, and so are 0. */
    vec block = digits_of_bytes(v_load_bytes(u, BLOCK_BYTES - padding), VECTOR_BYTES - padding);
    lower[0] = times_inverse(v_zero(), block, v_zero(), inverse);
    UNROLLED_IF_KNOWN
    for (size_t k = 1; k < blocks; k++) {
        vec below = block;
        block = load_block_at(u, 2 * n, k * BLOCK_BYTES - padding);
        lower[k] = times_inverse(v_zero(), block, below, inverse);
    }
    upper[0] = (struct sum){low_digits(block), v_zero()};
    UNROLLED_IF_KNOWN
    for (size_t k = 0; k < blocks; k++)
        upper[k + 1] =
            (struct sum){low_digits(load_block_unmasked(u + n, n, k * BLOCK_BYTES)), v_zero()};
}

/* The lower half of u + q m is a multiple of R, and less than 2^52 is carried into its top column.
 * So rounding that column up gives the carry out of it. */
INLINE limb store_result(limb *r, size_t n, const struct sum *upper, size_t blocks)
{
    struct digit_carry carry = {v_shr(v_add(total(upper[0]), v_splat(DIGIT_MAX)), DIGIT_BITS), 0};
    vec digits = v_zero();
    UNROLLED_IF_KNOWN
    for (size_t k = 0; k < blocks; k++) {
        digits = columns_to_digits(total(upper[k + 1]), &carry);
        store_block(r, n, k, digits);
    }
    /* The bit past r is in the last block, or else was carried out of it. */
    if (n * LIMB_BYTES == blocks * BLOCK_BYTES)
        return v_lane(carry.excess, LANES - 1) + carry.bit;
    size_t bit = n * LIMB_BITS - (blocks - 1) * BLOCK_BITS;
    return v_lane(digits, bit / DIGIT_BITS) >> bit % DIGIT_BITS;
}

SPECIALISED limb reduce(limb *r, const limb *u, const limb *m, size_t n, limb low_inverse,
                        size_t blocks, struct windows plain, struct windows scaled)
{
    static const limb LANE[LANES] = {0, 1, 2, 3, 4, 5, 6, 7};
    struct sum lower[MOST_BLOCKS], upper[MOST_BLOCKS + 1];
    assume_blocks(n, blocks);
    size_t padding = blocks * BLOCK_BYTES - n * LIMB_BYTES, first = padding * 8 / DIGIT_BITS;
    limb high_inverse = extend_inverse(low_inverse, m);
    vec inverse[2] = {v_splat(low_inverse), v_splat(low_inverse >> DIGIT_BITS |
                                                    high_inverse << (LIMB_BITS - DIGIT_BITS))};
    load_modulus(plain, scaled, m, n, blocks, inverse);
    load_dividend(lower, upper, u, n, blocks, padding, inverse);

    vec q = v_pick_lanes(total(lower[0]), v_splat(first));
    UNROLLED_IF_KNOWN
    for (size_t i = 0; i < blocks; i++) {
        UNROLLED
        for (size_t j = 0; j < LANES; j++) {
            if (i == 0 && j < first)
                continue;
            /* An IFMA reads memory for free, but gcc would copy the windows about. */
            __asm__ volatile("" : "+r"(plain.at), "+r"(scaled.at));
            size_t next = min_size(i + (j + 1) / LANES, blocks - 1);
            vec column = v_pick_lanes(total(lower[next]), v_splat_at(LANE + (j + 1) % LANES));
            column = v_in_order(v_add(column, v_shr(q, DIGIT_BITS)));
            UNROLLED_IF_KNOWN
            for (size_t k = i + (j + 2) / LANES; k < blocks; k++)
                add_digit_times(&lower[k], q, scaled, k - i, j);
            UNROLLED_IF_KNOWN
            for (size_t k = 0; k < i + 2; k++)
                add_digit_times(&upper[k], q, plain, blocks - 1 + k - i, j);
            q = column;
        }
    }
    return store_result(r, n, upper, blocks);
}

#define DEFINE_REDC(name, blocks, tabled, room)                                                    \
    static NOINLINE limb redc_##name(limb *r, limb *u, const limb *m, size_t n, limb inverse)      \
    {                                                                                              \
        vec plain[room], scaled[room];                                                             \
        return reduce(r, u, m, n, inverse, blocks, (struct windows){plain, tabled},                \
                      (struct windows){scaled, tabled});                                           \
    }
#define DEFINE_TABLED(blocks) DEFINE_REDC(blocks, blocks, true, ((blocks) + 1) * LANES + 1)
DEFINE_TABLED(2)
DEFINE_TABLED(3)
DEFINE_TABLED(4)
DEFINE_TABLED(5)
DEFINE_REDC(any, blocks_in(n), false, MOST_BLOCKS + 2)

limb redc_in_digits(limb *r, limb *u, const limb *m, size_t n, limb inverse)
{
    static redc_kernel *const BY_BLOCKS[] = {redc_any, redc_2, redc_3, redc_4, redc_5, redc_any};
    CHECK(n >= 2 && n <= REDC_DIGITS_LIMBS);
    return BY_BLOCKS[min_size(blocks_in(n) - 1, TABLED_BLOCKS)](r, u, m, n, inverse);
}
