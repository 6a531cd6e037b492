/* Two Montgomery products at once, as for the two primes of an RSA key. A block is
 *
 *   y3 x3 y2 x2 y1 x1 y0 x0
 *
 * One short product waits for its carries more than it works, and two wait no longer. Tiles of four
 * digits also waste less than tiles of eight. They are summed as in kernels/mul/ifma_columns.h. */
#include "kernels/digits.h"

enum { WAYS = 2, TILE_DIGITS = LANES / WAYS };

#define BLOCK_LOOP UNROLLED

/* Low and high halves are summed apart, which makes enough chains to keep the multipliers busy. */
struct columns {
    vec low[TILE_DIGITS], high[TILE_DIGITS]; /* high[j] belongs with low[j + 1] */
    vec below[TILE_DIGITS];                  /* their sums in the previous result block */
    vec next;                                /* its last `high`, which belongs to this one */
};

INLINE void columns_start(struct columns *c)
{
    UNROLLED
    for (size_t j = 0; j < TILE_DIGITS; j++)
        c->low[j] = c->high[j] = c->below[j] = v_zero();
    c->next = v_zero();
}

INLINE vec digit_of(const vec *block, size_t j)
{
    return v_splat_pair((const lane *)block + WAYS * j);
}

INLINE vec top_digit(const vec *block)
{
    return digit_of(block, TILE_DIGITS - 1);
}

INLINE void add_tile(struct columns *c, vec a, const vec *b)
{
    UNROLLED
    for (size_t j = 0; j < TILE_DIGITS; j++) {
        vec digit = digit_of(b, j);
        c->low[j] = v_mad_low(c->low[j], a, digit);
        c->high[j] = v_mad_high(c->high[j], a, digit);
    }
}

/* Adds the tiles a[k - q] * b[q] for first <= q < end. */
INLINE void add_tiles(struct columns *c, const vec *a, const vec *b, size_t k, size_t first,
                      size_t end)
{
    __asm__ volatile("" : "+r"(b)); /* or gcc keeps the digits of b, and spills them */
    BLOCK_LOOP
    for (size_t q = first; q < end; q++)
        add_tile(c, a[k - q], b + q);
}

INLINE void gather_halves(struct columns *c)
{
    UNROLLED
    for (size_t j = 1; j < TILE_DIGITS; j++) {
        c->low[j] = v_add(c->low[j], c->high[j - 1]);
        c->high[j - 1] = v_zero();
    }
}

INLINE void add_square_tiles(struct columns *c, const vec *a, size_t n, size_t k)
{
    add_tiles(c, a, a, k, k < n ? 0 : k - n + 1, (k + 1) / 2);
    gather_halves(c);
    UNROLLED
    for (size_t j = 0; j < TILE_DIGITS; j++) {
        c->low[j] = v_add(c->low[j], c->low[j]);
        c->high[j] = v_add(c->high[j], c->high[j]);
    }
    if (k % 2 == 0)
        add_tiles(c, a, a, k, k / 2, k / 2 + 1);
}

INLINE vec take_columns(struct columns *c)
{
    gather_halves(c);
    vec part[TILE_DIGITS];
    part[0] = v_add(c->low[0], c->next);
    c->next = c->high[TILE_DIGITS - 1];
    c->low[0] = c->high[TILE_DIGITS - 1] = v_zero();
    UNROLLED
    for (size_t j = 1; j < TILE_DIGITS; j++) {
        part[j] = v_slide_up(c->low[j], c->below[j], WAYS * j);
        c->below[j] = c->low[j];
        c->low[j] = v_zero();
    }
    return v_add(v_add(part[0], part[1]), v_add(part[2], part[3]));
}

#include "kernels/power/montgomery_columns.h"

DEFINE_OPERATIONS(short, SHORT_PAIR_BLOCKS, SECRET_VALUES)
DEFINE_OPERATIONS(long, LONG_PAIR_BLOCKS, SECRET_VALUES)

void montgomery_in_pairs(struct montgomery *ring)
{
    CHECK(ring->blocks == SHORT_PAIR_BLOCKS || ring->blocks == LONG_PAIR_BLOCKS);
    ring->multiply = ring->blocks == SHORT_PAIR_BLOCKS ? multiply_short : multiply_long;
    ring->square = ring->blocks == SHORT_PAIR_BLOCKS ? square_short : square_long;
    invert_modulus(ring);
}
