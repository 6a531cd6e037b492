#include "kernels/linear/linear.h"

#include "kernels/digits.h"
#include "kernels/mul/scalar_rows.h"
#include "kernels/scalar.h"

struct wide {
    vec low, high;
};

/* A limb is a 52-bit digit and a 12-bit one, so products of limbs have three columns. */
struct three_columns {
    vec at_0, at_52, at_104;
};

INLINE void add_upper_columns(struct three_columns *c, vec a, vec b)
{
    vec a_top = v_shr(a, DIGIT_BITS), b_top = v_shr(b, DIGIT_BITS);
    c->at_52 = v_mad_low(v_mad_low(v_mad_high(c->at_52, a, b), a, b_top), a_top, b);
    c->at_104 = v_mad_low(v_mad_high(v_mad_high(c->at_104, a, b_top), a_top, b), a_top, b_top);
}

INLINE vec high_limbs(struct three_columns c)
{
    return v_add(v_shr(c.at_52, LIMB_BITS - DIGIT_BITS),
                 v_shl(c.at_104, 2 * DIGIT_BITS - LIMB_BITS));
}

/* Eight products a * b. The lowest column is a single digit, so it carries nothing. */
INLINE struct wide multiply_lanes(vec a, vec b)
{
    struct three_columns c = {v_zero(), v_zero(), v_zero()};
    add_upper_columns(&c, a, b);
    return (struct wide){v_mad_low(v_shl(c.at_52, DIGIT_BITS), a, b), high_limbs(c)};
}

struct row_carry {
    vec high; /* lane 7 goes up */
    limb bit;
};

/* The high half of a product is at most 2^64 - 2, so it has room for the carry of the low half. */
INLINE vec row_step(enum use use, vec r, vec a, vec b, struct row_carry *carry)
{
    struct wide product = multiply_lanes(a, b);
    vec below = carry->high, low = product.low, one = v_splat(1);
    carry->high = product.high;
    if (use == ADD_PRODUCT) {
        low = v_add(r, product.low);
        carry->high = v_add_where(v_less(low, r), product.high, one);
    } else if (use == SUBTRACT_PRODUCT) {
        low = v_sub(r, product.low);
        carry->high = v_add_where(v_less(r, product.low), product.high, one);
    }
    return add_or_sub_exactly(use == SUBTRACT_PRODUCT ? SUBTRACT : ADD, low,
                              v_slide_up(carry->high, below, 1), &carry->bit);
}

INLINE limb row(enum use use, limb *r, const limb *a, size_t n, limb b)
{
    vec factor = v_splat(b);
    struct row_carry carry = {v_zero(), 0};
    for (; n >= LANES; n -= LANES, r += LANES, a += LANES) {
        vec old = use == STORE_PRODUCT ? v_zero() : v_load_once(r);
        v_store(r, row_step(use, old, v_load_once(a), factor, &carry));
    }
    if (n == 0)
        return v_lane(carry.high, LANES - 1) + carry.bit;
    size_t bytes = n * LIMB_BYTES;
    vec old = use == STORE_PRODUCT ? v_zero() : v_load_bytes(r, bytes);
    vec last = row_step(use, old, v_load_bytes(a, bytes), factor, &carry);
    v_store_bytes(r, bytes, last);
    return use == SUBTRACT_PRODUCT ? -v_lane(last, n) : v_lane(last, n);
}

limb mul_1(limb *r, const limb *a, size_t n, limb b)
{
    return row(STORE_PRODUCT, r, a, n, b);
}

limb addmul_1(limb *r, const limb *a, size_t n, limb b)
{
    return row(ADD_PRODUCT, r, a, n, b);
}

limb submul_1(limb *r, const limb *a, size_t n, limb b)
{
    return row(SUBTRACT_PRODUCT, r, a, n, b);
}

/* Eight limbs of a * u + b * v, for u, v < 2^63. */
INLINE vec two_rows_step(vec a, vec u, vec b, vec v, struct row_carry *carry)
{
    struct three_columns c = {v_mad_low(v_mad_low(v_zero(), a, u), b, v), v_zero(), v_zero()};
    add_upper_columns(&c, a, u);
    add_upper_columns(&c, b, v);
    c.at_52 = v_add(c.at_52, v_shr(c.at_0, DIGIT_BITS));
    vec low = v_or(low_digits(c.at_0), v_shl(c.at_52, DIGIT_BITS)), below = carry->high;
    carry->high = high_limbs(c);
    return add_or_sub_exactly(ADD, low, v_slide_up(carry->high, below, 1), &carry->bit);
}

/* Modulo 2^(64 n), -b * v is ~b * v + v. */
INLINE void matrix_rows(bool inverse, const limb *m, limb *r, const limb *a, limb *b, size_t n)
{
    vec r_from_a = v_splat(m[inverse ? 3 : 0]), r_from_b = v_splat(m[inverse ? 1 : 2]);
    vec b_from_b = v_splat(m[inverse ? 0 : 3]), b_from_a = v_splat(m[inverse ? 2 : 1]);
    vec flip = v_splat(inverse ? opaque(LIMB_MAX) : 0); /* gcc's own "not" has a false dependency */
    struct row_carry r_carry = {v_and(r_from_b, flip), 0}, b_carry = {v_and(b_from_a, flip), 0};
    for (; n >= LANES; n -= LANES, r += LANES, a += LANES, b += LANES) {
        vec x = v_load_once(a), y = v_load_once(b);
        v_store(r, two_rows_step(x, r_from_a, v_xor(y, flip), r_from_b, &r_carry));
        v_store(b, two_rows_step(y, b_from_b, v_xor(x, flip), b_from_a, &b_carry));
    }
    size_t bytes = n * LIMB_BYTES, written = inverse ? bytes : bytes + LIMB_BYTES;
    if (written == 0)
        return;
    vec x = v_load_bytes(a, bytes), y = v_load_bytes(b, bytes);
    v_store_bytes(r, written, two_rows_step(x, r_from_a, v_xor(y, flip), r_from_b, &r_carry));
    v_store_bytes(b, written, two_rows_step(y, b_from_b, v_xor(x, flip), b_from_a, &b_carry));
}

void apply_matrix(const limb *m, limb *r, const limb *a, limb *b, size_t n)
{
    matrix_rows(false, m, r, a, b, n);
}

void apply_inverse_matrix(const limb *m, limb *r, const limb *a, limb *b, size_t n)
{
    matrix_rows(true, m, r, a, b, n);
}

/* The limb that starts `bits` into `low` and ends in `high`, for 0 <= bits <= 64. */
INLINE vec straddle(vec high, vec low, unsigned bits)
{
    return v_or(v_shr_each(low, v_splat(bits)), v_shl_each(high, v_splat(LIMB_BITS - bits)));
}

limb shift_left(limb *r, const limb *a, size_t n, unsigned bits)
{
    /* Past the caches, the hardware does not see a downward pass coming soon enough. */
    enum { UNCACHED_LIMBS = 32768, PREFETCH_LIMBS = 512 };
    limb out = a[n - 1] >> 1 >> (LIMB_BITS - 1 - bits);
    for (; n > LANES; n -= LANES) {
        if (UNLIKELY(n > UNCACHED_LIMBS)) {
            __builtin_prefetch(a + n - PREFETCH_LIMBS);
            __builtin_prefetch(r + n - PREFETCH_LIMBS);
        }
        v_store(r + n - LANES,
                straddle(v_load(a + n - LANES), v_load(a + n - LANES - 1), LIMB_BITS - bits));
    }
    vec first = v_load_bytes(a, n * LIMB_BYTES);
    v_store_bytes(r, n * LIMB_BYTES,
                  straddle(first, v_slide_up(first, v_zero(), 1), LIMB_BITS - bits));
    return out;
}

limb shift_right(limb *r, const limb *a, size_t n, unsigned bits)
{
    limb out = a[0] << 1 << (LIMB_BITS - 1 - bits);
    for (; n > LANES; n -= LANES, r += LANES, a += LANES)
        v_store(r, straddle(v_load(a + 1), v_load(a), bits));
    vec last = v_load_bytes(a, n * LIMB_BYTES);
    v_store_bytes(r, n * LIMB_BYTES, straddle(v_slide_up(v_zero(), last, LANES - 1), last, bits));
    return out;
}
