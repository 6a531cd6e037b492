/* Converts b to digits, then streams a past it: each block of a that comes in completes one block
 * of the result, which is carried and stored two blocks later. */
#include "kernels/mul/ifma_basecase.h"

#include "kernels/mul/ifma_columns.h"

#include <string.h>

enum { MAX_BLOCKS = BASECASE_LIMBS * LIMB_BYTES / BLOCK_BYTES };
_Static_assert((MAX_BLOCKS & (MAX_BLOCKS - 1)) == 0, "the window of a is a ring");
_Static_assert((int)MAX_BLOCKS < (int)COLUMN_MAX_BLOCKS, "columns cannot overflow");

enum destination { OVERWRITE, ACCUMULATE };

/* Carrying and packing a block is a long chain. Taken a step at a time, between the tiles of the
 * next two blocks, it holds none of them up. */
struct output {
    limb *r;
    size_t rn;
    vec columns, sums; /* of the last block that came, and of the one before */
    struct digit_carry carry;
};

INLINE struct output start_output(limb *r, size_t rn)
{
    return (struct output){r, rn, v_zero(), v_zero(), no_digit_carry()};
}

/* Stores block k - 2, to make way for block k. */
INLINE void advance(struct output *out, size_t k)
{
    if (k >= 2)
        store_block(out->r, out->rn, k - 2, low_digits(carry_rest(out->sums, &out->carry)));
    out->sums = carry_once(out->columns, &out->carry);
}

INLINE void put_block(enum destination destination, struct output *out, size_t k, struct columns *c)
{
    advance(out, k);
    out->columns = take_columns(c);
    if (destination == ACCUMULATE)
        out->columns = v_add(out->columns, low_digits(load_block(out->r, out->rn, k)));
}

INLINE void finish_output(struct output *out, size_t blocks)
{
    advance(out, blocks);
    advance(out, blocks + 1);
}

/* Adds the tiles a[k - q] * b[q] for first <= q < end, from a ring of a's blocks. */
INLINE void add_ring_tiles(struct columns *c, const vec *ring, const vec *b, size_t k, size_t first,
                           size_t end)
{
    for (size_t q = first; q < end; q++)
        add_tile(c, ring[(k - q) % MAX_BLOCKS], b + q);
}

/* r = a * b, or r += a * b, modulo 2^(64 rn), for bn <= BASECASE_LIMBS.
 *
 * A tile with an operand's last block costs only as many digits as that has. Block k of the result
 * has b's last block from k = b_last on, and a's too from k = a_last on: one loop for each. */
INLINE void multiply(enum destination destination, limb *r, size_t rn, const limb *a, size_t an,
                     const limb *b, size_t bn)
{
    vec ring[MAX_BLOCKS], b_digits[MAX_BLOCKS];
    size_t a_last = blocks_in(an) - 1, b_last = blocks_in(bn) - 1, r_blocks = blocks_in(rn), k = 0;
    size_t a_tail = digits_in(an) - LANES * a_last, b_tail = digits_in(bn) - LANES * b_last;
    const lane *a_top = (lane *)&ring[a_last % MAX_BLOCKS], *b_top = (lane *)&b_digits[b_last];
    CHECK(b_last < MAX_BLOCKS && b_last <= a_last && a_last < r_blocks);
    for (size_t q = 0; q <= b_last; q++) {
        b_digits[q] = load_block(b, bn, q);
        ring[q] = load_block(a, an, q);
    }

    struct columns c;
    columns_start(&c);
    struct output out = start_output(r, rn);
    for (; k < b_last; k++) {
        add_tiles(&c, ring, b_digits, k, 0, k + 1);
        put_block(destination, &out, k, &c);
    }
    for (; k < a_last; k++) {
        add_partial_tile(&c, ring[(k - b_last) % MAX_BLOCKS], b_top, b_tail);
        ring[(k + 1) % MAX_BLOCKS] = load_block(a, an, k + 1);
        add_ring_tiles(&c, ring, b_digits, k, 0, b_last);
        put_block(destination, &out, k, &c);
    }
    for (; k < r_blocks; k++) {
        if (k <= a_last + b_last)
            add_partial_tile(&c, ring[(k - b_last) % MAX_BLOCKS], b_top, b_tail);
        if (k < a_last + b_last) {
            add_partial_tile(&c, b_digits[k - a_last], a_top, a_tail);
            add_ring_tiles(&c, ring, b_digits, k, k - a_last + 1, b_last);
        }
        put_block(destination, &out, k, &c);
    }
    finish_output(&out, r_blocks);
}

static NOINLINE void multiply_in_passes(limb *r, size_t rn, const limb *a, size_t an, const limb *b,
                                        size_t bn)
{
    memset(r, 0, rn * sizeof(limb));
    for (size_t done = 0; done < bn; done += BASECASE_LIMBS) {
        size_t piece = min_size(bn - done, BASECASE_LIMBS), left = rn - done;
        multiply(ACCUMULATE, r + done, min_size(left, an + piece), a, min_size(left, an), b + done,
                 piece);
    }
}

static NOINLINE void multiply_in_one_pass(limb *r, size_t rn, const limb *a, size_t an,
                                          const limb *b, size_t bn)
{
    multiply(OVERWRITE, r, rn, a, an, b, bn);
}

void dot_mul_low(limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn)
{
    if (bn <= BASECASE_LIMBS)
        multiply_in_one_pass(r, rn, a, an, b, bn);
    else
        multiply_in_passes(r, rn, a, an, b, bn);
}

limb dot_mul(limb *r, const limb *a, size_t an, const limb *b, size_t bn)
{
    dot_mul_low(r, an + bn, a, an, b, bn);
    return r[an + bn - 1];
}

static NOINLINE void square(limb *r, const limb *a, size_t n)
{
    vec digits[2 * MAX_BLOCKS];
    size_t a_blocks = blocks_in(n), r_blocks = blocks_in(2 * n);
    for (size_t q = 0; q < a_blocks; q++)
        digits[q] = load_block(a, n, q);

    struct columns c;
    columns_start(&c);
    struct output out = start_output(r, 2 * n);
    for (size_t k = 0; k < r_blocks; k++) {
        add_square_tiles(&c, digits, a_blocks, k);
        put_block(OVERWRITE, &out, k, &c);
    }
    finish_output(&out, r_blocks);
}

limb dot_sqr(limb *r, const limb *a, size_t n)
{
    if (n > (size_t)2 * BASECASE_LIMBS)
        return dot_mul(r, a, n, a, n);
    square(r, a, n);
    return r[2 * n - 1];
}
