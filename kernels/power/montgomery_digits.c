/* A Montgomery product as three column products, so that no digit of q waits for the one before:
 *
 *   t = a * b                 whole, or half the tiles for a square
 *   q = t * (-1 / m) mod R    the lower half of the tiles
 *   r = (t + q * m) / R       the upper half
 *
 * With a, b < 2m and R >= 4m, r < 2m. Digits are the low 52 bits of their lanes. */
#include "kernels/mul/ifma_columns.h"
#include "kernels/power/montgomery.h"
#include "kernels/scalar.h"

/* Finishes the carries that carry_once() left, modulo R. `seen` is the bitwise or of the blocks.
 * There are none to finish but once in 2^40 digits, so public arithmetic asks first. */
INLINE void settle(vec *x, size_t blocks, vec seen, enum secrecy secrecy)
{
    if (secrecy == PUBLIC_VALUES && LIKELY(!v_test(seen, v_splat(~DIGIT_MAX))))
        return;
    struct digit_carry carry = no_digit_carry();
    for (size_t k = 0; k < blocks; k++)
        x[k] = carry_rest(x[k], &carry);
}

/* The columns of a * b, and the digits of its low half. */
INLINE void whole_product(vec *t, vec *low, const vec *a, const vec *b, bool squaring,
                          size_t blocks, enum secrecy secrecy)
{
    struct columns columns;
    columns_start(&columns);
    struct digit_carry carry = no_digit_carry();
    vec seen = v_zero();
    for (size_t k = 0; k < 2 * blocks; k++) {
        if (squaring)
            add_square_tiles(&columns, a, blocks, k);
        else
            add_tiles(&columns, b, a, k, k < blocks ? 0 : k - blocks + 1, min_size(k + 1, blocks));
        t[k] = take_columns(&columns);
        if (k < blocks) {
            low[k] = carry_once(t[k], &carry);
            seen = v_or(seen, low[k]);
        }
    }
    settle(low, blocks, seen, secrecy);
}

/* r = addend + a * b, modulo 2^(416 blocks). */
INLINE void low_product(vec *r, vec addend, const vec *a, const vec *b, size_t blocks,
                        enum secrecy secrecy)
{
    struct columns columns;
    columns_start(&columns);
    columns.next = addend;
    struct digit_carry carry = no_digit_carry();
    vec seen = v_zero();
    for (size_t k = 0; k < blocks; k++) {
        add_tiles(&columns, a, b, k, 0, k + 1);
        r[k] = carry_once(take_columns(&columns), &carry);
        seen = v_or(seen, r[k]);
    }
    settle(r, blocks, seen, secrecy);
}

/* r = (t + q * m) / R. The low half of the sum is a multiple of R, and all its columns but the
 * top one add less than 2^13 to that one. So rounding the top column up gives the carry. */
INLINE void high_product(vec *r, const vec *t, const vec *q, const vec *m, size_t blocks,
                         enum secrecy secrecy)
{
    struct columns columns;
    columns_start(&columns);
    for (size_t j = 0; j + 1 < blocks; j++) /* what the tiles below give the top column */
        columns.next =
            v_mad_high(columns.next, q[blocks - 2 - j], v_splat(((const lane *)&m[j])[LANES - 1]));
    add_tiles(&columns, q, m, blocks - 1, 0, blocks);
    vec top = v_add(take_columns(&columns), v_add(t[blocks - 1], v_splat(1 << 13)));

    struct digit_carry carry = {v_shr(top, DIGIT_BITS), 0};
    vec seen = v_zero();
    for (size_t k = 0; k < blocks; k++) {
        columns.next = v_add(columns.next, t[blocks + k]);
        add_tiles(&columns, q, m, blocks + k, k + 1, blocks);
        r[k] = carry_once(take_columns(&columns), &carry);
        seen = v_or(seen, r[k]);
    }
    settle(r, blocks, seen, secrecy);
}

INLINE void product(vec *r, const vec *a, const vec *b, bool squaring, size_t blocks,
                    enum secrecy secrecy, const struct montgomery *ring)
{
    CHECK(2 * blocks <= COLUMN_MAX_BLOCKS); /* a column sums two products */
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
    static const limb TWO[LANES] = {2};
    mark_stack(ring->mark);
    vec *y = ring->inverse, *factor = ring->work, *next = factor + ring->blocks;
    limb first = -invert_odd_limb(*(const lane *)ring->m);
    y[0] = v_splat(first);
    for (size_t k = 1; k < ring->blocks; k++)
        y[k] = v_zero();
    for (size_t right = 1; right < LANES * ring->blocks; right *= 2) {
        size_t blocks = min_size(ceil_div(2 * right, LANES), ring->blocks);
        low_product(factor, v_load(TWO), y, ring->m, blocks, SECRET_VALUES);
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
#define DEFINE_BOTH(name, blocks)                                                                  \
    DEFINE_OPERATIONS(public_##name, blocks, PUBLIC_VALUES)                                        \
    DEFINE_OPERATIONS(secret_##name, blocks, SECRET_VALUES)

/* Short products get code of their own, with the loops unrolled. */
DEFINE_BOTH(2, 2)
DEFINE_BOTH(3, 3)
DEFINE_BOTH(any, ring->blocks)

void montgomery_in_digits(struct montgomery *ring, enum secrecy secrecy)
{
#define CHOOSE(name)                                                                               \
    (ring->multiply = secrecy == SECRET_VALUES ? multiply_secret_##name : multiply_public_##name,  \
     ring->square = secrecy == SECRET_VALUES ? square_secret_##name : square_public_##name)
    if (ring->blocks == 2)
        CHOOSE(2);
    else if (ring->blocks == 3)
        CHOOSE(3);
    else
        CHOOSE(any);
    invert_modulus(ring);
}
