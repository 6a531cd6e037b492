/* Montgomery products of a few hundred bits, in two rounds of IFMA where montgomery_columns.h takes
 * three. With d digits and R = 2^(52 d), the lower half of t = a * b is not cleared but folded, by
 * a table of c[i] = 2^(52 i) / R mod m:
 *
 *   r = t[0] c[0] + ... + t[d - 1] c[d - 1] + the upper half of t
 *
 * That leaves r a digit longer than m. For d <= 16 and m <= R / 2^58, or d <= 32 and half that,
 * the sum is below d 2^52 m <= R / 4. If a, b < R / 2 then so is the upper half, and r < R / 2. */
#include "kernels/power/montgomery_folded.h"

#include "kernels/mul/ifma_windows.h"
#include "kernels/mul/scalar_rows.h"

enum { MOST_BLOCKS = 3, MOST_DIGITS = MOST_BLOCKS * LANES };
_Static_assert(FOLDED_MOST_LIMBS *LIMB_BITS + FOLDED_SPARE_BITS <= MOST_DIGITS * DIGIT_BITS, "fit");

/* The table holds each c[i], and then the same a lane up, for the high halves of its products. */
INLINE size_t table_at(size_t i, size_t blocks)
{
    return 2 * i * blocks;
}

/* A shuffle is sooner, but a load leaves registers and ports to a longer product. */
static inline vec spread_digit(const void *digits, size_t count, size_t j)
{
    enum { SHUFFLED_DIGITS = 11 };
    static const limb LANE[LANES] = {0, 1, 2, 3, 4, 5, 6, 7};
    if (count > SHUFFLED_DIGITS)
        return v_splat_at((const lane *)digits + j);
    return v_pick_lanes(((const vec *)digits)[j / LANES], v_splat_at(LANE + j % LANES));
}

/* Takes columns to digits, and returns what is carried out, in lane 0. A carry ripples but once in
 * 2^40 digits, so public arithmetic asks first. */
INLINE vec carry_blocks(vec *x, size_t blocks, enum secrecy secrecy)
{
    struct digit_carry carry = no_digit_carry();
    vec seen = v_zero();
    UNROLLED
    for (size_t k = 0; k < blocks; k++)
        seen = v_or(seen, x[k] = carry_once(x[k], &carry));
    vec out = v_slide_up(v_zero(), carry.excess, 1);
    if (LIKELY(secrecy == PUBLIC_VALUES && !v_test(seen, v_splat(~DIGIT_MAX))))
        return out;
    UNROLLED
    for (size_t k = 0; k < blocks; k++)
        x[k] = carry_rest(x[k], &carry);
    return v_add_where(1, out, v_splat(carry.bit));
}

/* r may be an operand. The digits of m are all that the table has. */
SPECIALISED void product(vec *r, const vec *a, const vec *b, size_t n,
                         const struct montgomery *ring)
{
    size_t digits = folded_digits(n), blocks = ceil_div(digits, LANES);
    CHECK(digits <= 16 || n * LIMB_BITS + FOLDED_SPARE_BITS < digits * DIGIT_BITS);
    vec t[2 * MOST_BLOCKS + 1], parts[MOST_BLOCKS][PARTS];
    if (ring->secrecy == SECRET_VALUES)
        mark_stack(ring->mark);
    t[2 * blocks - 1] = t[2 * blocks] = v_zero();
    window_columns(t, ceil_div(2 * digits, LANES), a, digits, spread_digit, b, digits);
    t[blocks] = v_add(t[blocks], carry_blocks(t, blocks, ring->secrecy));

    const vec *table = ring->work;
    __asm__ volatile("" : "+r"(table)); /* or gcc copies it to the stack, ahead of a loop */
    UNROLLED
    for (size_t k = 0; k < blocks; k++) {
        parts[k][0] = parts[k][1] = parts[k][2] = v_zero();
        vec below = t[blocks - 1 + k];
        parts[k][3] =
            v_slide_up(t[blocks + k], k == 0 ? low_digits(below) : below, blocks * LANES - digits);
    }
    UNROLLED
    for (size_t i = 0; i < digits; i++) {
        vec digit = spread_digit(t, digits, i);
        const vec *c = table + table_at(i, blocks);
        UNROLLED
        for (size_t k = 0; k < blocks; k++) {
            vec *part = parts[k] + 2 * (i % 2);
            if (k * LANES < digits_in(n))
                part[0] = v_mad_low_in_order(part[0], digit, c[k]);
            part[1] = v_mad_high_in_order(part[1], digit, c[blocks + k]);
        }
    }
    UNROLLED
    for (size_t k = 0; k < blocks; k++)
        r[k] = sum_of_parts(parts[k]);
    carry_blocks(r, blocks, ring->secrecy);
}

/* r = (a * b)^(2^(times - 1)), where b is a unless times is 1. One copy of the code does both. */
INLINE void multiply_and_square(vec *r, const vec *a, const vec *b, size_t times, size_t n,
                                const struct montgomery *ring)
{
    size_t blocks = ceil_div(folded_digits(n), LANES);
    vec x[MOST_BLOCKS], y[MOST_BLOCKS];
    UNROLLED
    for (size_t k = 0; k < blocks; k++)
        x[k] = a[k], y[k] = b[k];
    for (; times > 0; times--) {
        product(x, x, y, n, ring);
        UNROLLED
        for (size_t k = 0; k < blocks; k++)
            y[k] = x[k];
    }
    UNROLLED
    for (size_t k = 0; k < blocks; k++)
        r[k] = x[k];
}

#define SIZES(X) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14) X(15) X(16) X(17) X(18)

#define DEFINE_OPERATIONS(n)                                                                       \
    static NOINLINE void products_##n(vec *r, const vec *a, const vec *b,                          \
                                      const struct montgomery *ring, size_t times)                 \
    {                                                                                              \
        multiply_and_square(r, a, b, times, n, ring);                                              \
    }                                                                                              \
    static void multiply_##n(vec *r, const vec *a, const vec *b, const struct montgomery *ring)    \
    {                                                                                              \
        products_##n(r, a, b, ring, 1);                                                            \
    }                                                                                              \
    static void square_##n(vec *r, const vec *a, size_t times, const struct montgomery *ring)      \
    {                                                                                              \
        products_##n(r, a, a, ring, times);                                                        \
    }
SIZES(DEFINE_OPERATIONS)

/* From c[d] = 1, each entry is a step of Montgomery's reduction on the one above, and so at most m.
 * The steps go on in columns, which gain less than 2^54 each time, and do not wait for digits. */
static void make_table(const struct montgomery *ring, limb m0)
{
    static const limb ONE[LANES] = {1}, LOWEST_CARRY[LANES] = {52, 64, 64, 64, 64, 64, 64, 64};
    mark_stack(ring->mark);
    size_t blocks = ring->blocks;
    vec inverse = v_splat(-invert_odd_limb(m0)), zero = v_zero();
    vec m[MOST_BLOCKS], columns[MOST_BLOCKS + 1] = {v_load(ONE)};
    UNROLLED
    for (size_t k = 0; k < MOST_BLOCKS; k++)
        m[k] = k < blocks ? ring->m[k] : zero;
    for (size_t i = folded_digits(ring->n); i-- > 0;) {
        vec q = v_mad_low(zero, v_pick_lanes(columns[0], zero), inverse), c[MOST_BLOCKS];
        UNROLLED
        for (size_t k = 0; k < MOST_BLOCKS; k++)
            columns[k] = v_mad_low(columns[k], q, m[k]);
        vec carry = v_shr_each(columns[0], v_load(LOWEST_CARRY));
        UNROLLED
        for (size_t k = 0; k < MOST_BLOCKS; k++) {
            vec moved_down = v_slide_up(columns[k + 1], columns[k], LANES - 1);
            c[k] = columns[k] = v_add(moved_down, v_mad_high(k == 0 ? carry : zero, q, m[k]));
        }
        carry_blocks(c, MOST_BLOCKS, ring->secrecy);
        vec *entry = ring->work + table_at(i, blocks);
        UNROLLED
        for (size_t k = 0; k < MOST_BLOCKS; k++) {
            if (k == blocks)
                break;
            entry[k] = c[k];
            entry[blocks + k] = v_slide_up(c[k], k > 0 ? c[k - 1] : zero, 1);
        }
    }
}

void montgomery_folded(struct montgomery *ring, const limb *m, enum secrecy secrecy)
{
#define OPERATIONS(n) {multiply_##n, square_##n},
    static const struct short_operations BY_LIMBS[] = {SIZES(OPERATIONS)};
    use_short_operations(ring, BY_LIMBS[ring->n - FOLDED_LEAST_LIMBS]);
    ring->secrecy = secrecy;
    make_table(ring, m[0]);
}

/* x * 2^64 has an upper half below 2^63, so the product is below 2^57 m + 2^63. A step of
 * Montgomery's reduction in limbs takes the 2^64 out again, and leaves less than 2m. */
void leave_folded_form(limb *r, vec *x, const limb *m, const struct montgomery *ring)
{
    static const _Alignas(vec) limb BASE[MOST_DIGITS] = {0, 1 << (LIMB_BITS - DIGIT_BITS)};
    mark_stack(ring->mark);
    size_t n = ring->n;
    limb sum[FOLDED_MOST_LIMBS + 1] = {0};
    ring->multiply(x, x, (const vec *)BASE, ring);
    for (size_t k = 0; k < blocks_in(n + 1); k++)
        store_block(sum, n + 1, k, k < ring->blocks ? low_digits(x[k]) : v_zero());
    limb top = long_row(ADD_PRODUCT, sum, sum, m, n, -sum[0] * invert_odd_limb(m[0]));
    limb carry = __builtin_add_overflow(sum[n], top, &sum[n]);
    long_row(SUBTRACT_PRODUCT, r, sum + 1, m, n, carry | (is_below_secretly(sum + 1, m, n) ^ 1));
}
