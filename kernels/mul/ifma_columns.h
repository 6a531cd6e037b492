/* The paper's vertical-and-crosswise product, eight columns at a time.
 *
 * A tile is a block of a times a block of b. Digit j of b times the whole block of a belongs j
 * lanes further up, and the high halves of those products one lane more:
 *
 *   shifted[0]   a7 a6 a5 a4 a3 a2 a1 a0          low(a * b0)
 *   shifted[1]   a7 a6 a5 a4 a3 a2 a1 a0 .        low(a * b1) + high(a * b0)
 *   shifted[2]   a7 a6 a5 a4 a3 a2 a1 a0 .  .     low(a * b2) + high(a * b1)
 *      ...
 *
 * All the tiles of one result block are summed unshifted, and the sums slide into place once. So
 * a tile is 16 IFMA instructions and nothing else.
 *
 * A column gains less than 2 * 2^52 for each digit of the shorter operand, so that operand may
 * have up to 2047 digits. */
#ifndef DOTGMP_KERNELS_MUL_IFMA_COLUMNS_H
#define DOTGMP_KERNELS_MUL_IFMA_COLUMNS_H

#include "kernels/digits.h"

enum { COLUMN_MAX_BLOCKS = 2047 / LANES };

/* A file whose block counts are all constants defines this as UNROLLED first. */
#ifndef BLOCK_LOOP
#define BLOCK_LOOP
#endif

/* A file may also define this as 2. A block then holds four digits each of two numbers, by turns,
 * and two products are made at once. */
#ifndef WAYS
#define WAYS 1
#endif
enum { BLOCK_DIGITS = LANES / WAYS };

/* And this as true, if the high blocks of `a` may still be on their way from an earlier product. */
#ifndef LOW_BLOCKS_FIRST
#define LOW_BLOCKS_FIRST false
#endif

struct columns {
    vec shifted[BLOCK_DIGITS + 1]; /* the last is a whole block up */
    vec below[BLOCK_DIGITS];       /* `shifted` of the previous result block */
    vec next;                      /* its `shifted[BLOCK_DIGITS]`, which belongs to this one */
};

INLINE void columns_start(struct columns *c)
{
    UNROLLED
    for (size_t j = 0; j < BLOCK_DIGITS; j++)
        c->shifted[j] = c->below[j] = v_zero();
    c->shifted[BLOCK_DIGITS] = c->next = v_zero();
}

INLINE vec splat_digit(const lane *b, size_t j)
{
    return WAYS == 1 ? v_splat(b[j]) : v_splat_pair(b + WAYS * j);
}

/* Adds a times the first `digits` digits at b. */
INLINE void add_partial_tile(struct columns *c, vec a, const lane *b, size_t digits)
{
    UNROLLED
    for (size_t j = 0; j < BLOCK_DIGITS; j++) {
        if (j == digits)
            break;
        vec digit = splat_digit(b, j);
        c->shifted[j] = v_mad_low(c->shifted[j], a, digit);
        c->shifted[j + 1] = v_mad_high(c->shifted[j + 1], a, digit);
    }
}

INLINE void add_tile(struct columns *c, vec a, const vec *b)
{
    add_partial_tile(c, a, (const lane *)b, BLOCK_DIGITS);
}

/* Adds the tiles a[k - q] * b[q] for first <= q < end. */
INLINE void add_tiles(struct columns *c, const vec *a, const vec *b, size_t k, size_t first,
                      size_t end)
{
    if (WAYS > 1)
        __asm__ volatile("" : "+r"(b)); /* or gcc keeps the digits of b, and spills them */
    BLOCK_LOOP
    for (size_t i = first; i < end; i++) {
        size_t q = LOW_BLOCKS_FIRST ? first + end - 1 - i : i;
        add_tile(c, a[k - q], b + q);
    }
}

/* Adds the tiles of block k of the square of the n blocks at a, before any others. Those off the
 * diagonal come in equal pairs. */
INLINE void add_square_tiles(struct columns *c, const vec *a, size_t n, size_t k)
{
    add_tiles(c, a, a, k, k < n ? 0 : k - n + 1, (k + 1) / 2);
    UNROLLED
    for (size_t j = 0; j <= BLOCK_DIGITS; j++)
        c->shifted[j] = v_add(c->shifted[j], c->shifted[j]);
    if (k % 2 == 0)
        add_tile(c, a[k / 2], a + k / 2);
}

INLINE vec sum_of_four(const vec *x)
{
    return v_add(v_add(x[0], x[1]), v_add(x[2], x[3]));
}

/* Returns the columns of the finished block, and makes ready for the one above. */
INLINE vec take_columns(struct columns *c)
{
    vec part[BLOCK_DIGITS];
    part[0] = v_add(c->shifted[0], c->next);
    UNROLLED
    for (size_t j = 1; j < BLOCK_DIGITS; j++)
        part[j] = v_slide_up(c->shifted[j], c->below[j], WAYS * j);
    c->next = c->shifted[BLOCK_DIGITS];
    c->shifted[BLOCK_DIGITS] = v_zero();
    UNROLLED
    for (size_t j = 0; j < BLOCK_DIGITS; j++) {
        c->below[j] = c->shifted[j];
        c->shifted[j] = v_zero();
    }
    vec sum = sum_of_four(part);
    return WAYS == 1 ? v_add(sum, sum_of_four(part + BLOCK_DIGITS - 4)) : sum;
}

/* The an + bn blocks of columns of a * b. Here an and bn count blocks. */
INLINE void product_columns(vec *out, const vec *a, size_t an, const vec *b, size_t bn)
{
    struct columns c;
    columns_start(&c);
    BLOCK_LOOP
    for (size_t k = 0; k < an + bn; k++) {
        add_tiles(&c, a, b, k, k < an ? 0 : k - an + 1, min_size(k + 1, bn));
        out[k] = take_columns(&c);
    }
}

INLINE void square_columns(vec *out, const vec *a, size_t n)
{
    struct columns c;
    columns_start(&c);
    BLOCK_LOOP
    for (size_t k = 0; k < 2 * n; k++) {
        add_square_tiles(&c, a, n, k);
        out[k] = take_columns(&c);
    }
}

#endif
