/* Converts b to digits, then streams a past it: each block of a that comes in completes one block
 * of the result, which is carried and stored at once. */
#include "kernels/mul/ifma_basecase.h"

#include "kernels/mul/ifma_columns.h"

#include <string.h>

enum { MAX_BLOCKS = BASECASE_LIMBS * LIMB_BYTES / BLOCK_BYTES };
_Static_assert((MAX_BLOCKS & (MAX_BLOCKS - 1)) == 0, "the window of a is a ring");
_Static_assert((int)MAX_BLOCKS < (int)COLUMN_MAX_BLOCKS, "columns cannot overflow");

/* The result's columns wait here, so that the long chain of carrying and packing them does not
 * hold up the tiles. */
enum { BATCH = 16 };

enum destination { OVERWRITE, ACCUMULATE };

/* Blocks first to end - 1 of r, from their columns. In a sum, *old is the first as it was. */
INLINE void store_batch(enum destination destination, limb *r, size_t rn, const vec *batch,
                        size_t first, size_t end, struct digit_carry *carry, vec *old)
{
    for (size_t k = first; k < end; k++) {
        vec sums = batch[k - first];
        if (destination == ACCUMULATE) {
            sums = v_add(sums, low_digits(*old));
            *old = k + 1 < blocks_in(rn) ? load_block(r, rn, k + 1) : v_zero();
        }
        store_block(r, rn, k, columns_to_digits(sums, carry));
    }
}

/* r = a * b, or r += a * b, modulo 2^(64 rn), for bn <= BASECASE_LIMBS. */
INLINE void multiply(enum destination destination, limb *r, size_t rn, const limb *a, size_t an,
                     const limb *b, size_t bn)
{
    vec a_window[MAX_BLOCKS], b_digits[MAX_BLOCKS], batch[BATCH];
    size_t a_blocks = blocks_in(an), r_blocks = blocks_in(rn), b_last = blocks_in(bn) - 1;
    size_t last_digits = digits_in(bn) - LANES * b_last;
    CHECK(b_last < MAX_BLOCKS);
    a_window[0] = load_block(a, an, 0);
    for (size_t q = 0; q <= b_last; q++)
        b_digits[q] = load_block(b, bn, q);

    struct columns columns;
    columns_start(&columns);
    struct digit_carry carry = no_digit_carry();
    vec old = destination == ACCUMULATE ? load_block(r, rn, 0) : v_zero();
    for (size_t start = 0; start < r_blocks; start += BATCH) {
        size_t end = min_size(start + BATCH, r_blocks);
        for (size_t k = start; k < end; k++) {
            size_t first = k < a_blocks ? 0 : k - a_blocks + 1;
            if (first <= b_last && b_last <= k)
                add_partial_tile(&columns, a_window[(k - b_last) % MAX_BLOCKS],
                                 (const lane *)(b_digits + b_last), last_digits);
            if (k + 1 < a_blocks)
                a_window[(k + 1) % MAX_BLOCKS] = load_block(a, an, k + 1);
            for (size_t q = first; q < min_size(k + 1, b_last); q++)
                add_tile(&columns, a_window[(k - q) % MAX_BLOCKS], b_digits + q);
            batch[k - start] = take_columns(&columns);
        }
        store_batch(destination, r, rn, batch, start, end, &carry, &old);
    }
}

static NOINLINE void multiply_in_passes(limb *r, size_t rn, const limb *a, size_t an, const limb *b,
                                        size_t bn)
{
    memset(r, 0, rn * sizeof(limb));
    for (size_t done = 0; done < bn; done += BASECASE_LIMBS) {
        size_t piece = min_size(bn - done, BASECASE_LIMBS);
        multiply(ACCUMULATE, r + done, min_size(rn - done, an + piece), a, an, b + done, piece);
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
    vec digits[2 * MAX_BLOCKS], batch[BATCH];
    size_t a_blocks = blocks_in(n), r_blocks = blocks_in(2 * n);
    for (size_t q = 0; q < a_blocks; q++)
        digits[q] = load_block(a, n, q);

    struct columns columns;
    columns_start(&columns);
    struct digit_carry carry = no_digit_carry();
    for (size_t start = 0; start < r_blocks; start += BATCH) {
        size_t end = min_size(start + BATCH, r_blocks);
        for (size_t k = start; k < end; k++) {
            add_square_tiles(&columns, digits, a_blocks, k);
            batch[k - start] = take_columns(&columns);
        }
        store_batch(OVERWRITE, r, 2 * n, batch, start, end, &carry, NULL);
    }
}

limb dot_sqr(limb *r, const limb *a, size_t n)
{
    if (n > (size_t)2 * BASECASE_LIMBS)
        return dot_mul(r, a, n, a, n);
    square(r, a, n);
    return r[2 * n - 1];
}
