#include "kernels/gcd/ifma_passes.h"

#include "kernels/digits.h"
#include "kernels/scalar.h"

enum { SPARE_BITS = LIMB_BITS - DIGIT_BITS };

struct halves {
    vec low, high;
};

/* Eight sums p x + q y, for p + q < 2^52. With x = 2^12 X + x0 and likewise y, IFMA gives
 * p X + q Y = 2^52 H + F. So a sum is
 *
 *     2^64 H + 2^12 F + E,    where E = p x0 + q y0 < 2^64.
 *
 * Plain products give its low half L. If its high half is H + k, then F - floor(L / 2^12) is
 * 2^52 k - floor(E / 2^12), and rounding that up gives k. */
INLINE struct halves sums_of_products(vec p, vec x, vec q, vec y)
{
    vec x_top = v_shr(x, SPARE_BITS), y_top = v_shr(y, SPARE_BITS);
    vec low = v_add(v_mul(p, x), v_mul(q, y));
    vec f = v_mad_low(v_mad_low(v_splat(DIGIT_MAX), p, x_top), q, y_top);
    vec h = v_mad_high(v_mad_high(v_zero(), p, x_top), q, y_top);
    return (struct halves){low, v_add(h, v_shr(v_sub(f, v_shr(low, SPARE_BITS)), DIGIT_BITS))};
}

/* A block of a result over 2^64: each high half meets the next low one. */
INLINE vec shifted_block(struct halves block, vec next_low, limb *carry)
{
    return add_or_sub_exactly(ADD, v_slide_up(next_low, block.low, LANES - 1), block.high, carry);
}

/* Over N limbs, -q y is q ~y + q - 2^(64 N) q. The lone q takes the lowest limb to 0, with a carry
 * unless q = 0. The last term carries likewise, if the result is not negative. */
bool reduce_by_vectors(const struct matrix *m, limb *x, limb *y, size_t n)
{
    CHECK(suits_vectors(*m));
    vec m00 = v_splat(m->m00), m01 = v_splat(m->m01), m10 = v_splat(m->m10), m11 = v_splat(m->m11);
    vec ones = v_splat(opaque(LIMB_MAX)), old_x = v_load_once(x), old_y = v_load_once(y);
    struct halves of_x = sums_of_products(m11, old_x, m01, v_xor(old_y, ones));
    struct halves of_y = sums_of_products(m00, old_y, m10, v_xor(old_x, ones));
    struct couple carry = {m->m01 != 0, m->m10 != 0};
    for (; n > LANES; n -= LANES, x += LANES, y += LANES) {
        old_x = v_load_once(x + LANES);
        old_y = v_load_once(y + LANES);
        struct halves next_x = sums_of_products(m11, old_x, m01, v_xor(old_y, ones));
        struct halves next_y = sums_of_products(m00, old_y, m10, v_xor(old_x, ones));
        v_store(x, shifted_block(of_x, next_x.low, &carry.x));
        v_store(y, shifted_block(of_y, next_y.low, &carry.y));
        of_x = next_x;
        of_y = next_y;
    }
    v_store(x, shifted_block(of_x, v_sub(v_zero(), m01), &carry.x));
    v_store(y, shifted_block(of_y, v_sub(v_zero(), m10), &carry.y));
    if (LIKELY(carry.x == (m->m01 != 0) && carry.y == (m->m10 != 0)))
        return true;
    v_store_bytes(x + n, (LANES - n) * LIMB_BYTES, v_zero());
    v_store_bytes(y + n, (LANES - n) * LIMB_BYTES, v_zero());
    return false;
}

void multiply_by_vectors(const struct matrix *m, limb *x, limb *y, size_t n)
{
    CHECK(suits_vectors(*m));
    vec m00 = v_splat(m->m00), m01 = v_splat(m->m01), m10 = v_splat(m->m10), m11 = v_splat(m->m11);
    vec below_x = v_zero(), below_y = v_zero();
    struct couple carry = {0, 0};
    for (size_t i = 0; i <= n; i += LANES) {
        vec old_x = v_load_once(x + i), old_y = v_load_once(y + i);
        struct halves of_x = sums_of_products(m00, old_x, m10, old_y);
        struct halves of_y = sums_of_products(m01, old_x, m11, old_y);
        v_store(x + i,
                add_or_sub_exactly(ADD, of_x.low, v_slide_up(of_x.high, below_x, 1), &carry.x));
        v_store(y + i,
                add_or_sub_exactly(ADD, of_y.low, v_slide_up(of_y.high, below_y, 1), &carry.y));
        below_x = of_x.high;
        below_y = of_y.high;
    }
}
