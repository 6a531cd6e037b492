#include "kernels/linear.h"

#include "kernels/digits.h"

struct wide {
    vec low, high;
};

/* Eight 64 x 64-bit products. Each factor is a 52-bit digit and a 12-bit one, so a product has
 * three columns, at bits 0, 52 and 104. The first is a single digit, and the second is below 2^54.
 */
INLINE struct wide multiply_lanes(vec a, vec b)
{
    vec a_top = v_shr(a, DIGIT_BITS), b_top = v_shr(b, DIGIT_BITS);
    vec second = v_mad_low(v_mad_low(v_mad_high(v_zero(), a, b), a, b_top), a_top, b);
    vec third = v_mad_low(v_mad_high(v_mad_high(v_zero(), a, b_top), a_top, b), a_top, b_top);
    return (struct wide){
        v_mad_low(v_shl(second, DIGIT_BITS), a, b),
        v_add(v_shr(second, LIMB_BITS - DIGIT_BITS), v_shl(third, 2 * DIGIT_BITS - LIMB_BITS))};
}

enum use { STORE_PRODUCT, ADD_PRODUCT, SUBTRACT_PRODUCT };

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

/* The limb that starts `bits` into `low` and ends in `high`, for 0 <= bits <= 64. */
INLINE vec straddle(vec high, vec low, unsigned bits)
{
    return v_or(v_shr_each(low, v_splat(bits)), v_shl_each(high, v_splat(LIMB_BITS - bits)));
}

limb shift_left(limb *r, const limb *a, size_t n, unsigned bits)
{
    limb out = a[n - 1] >> 1 >> (LIMB_BITS - 1 - bits);
    for (; n > LANES; n -= LANES)
        v_store(r + n - LANES,
                straddle(v_load(a + n - LANES), v_load(a + n - LANES - 1), LIMB_BITS - bits));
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
