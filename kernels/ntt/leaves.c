#include "kernels/ntt/transform.h"

/* One leaf is a long chain, so several go in step. */
enum { LEAVES = 4 };
#define EACH_LEAF(k)                                                                               \
    UNROLLED                                                                                       \
    for (size_t k = 0; (k) < LEAVES; (k)++)

/* Times x modulo x^8 - w, the coefficients of a move up a lane, and the top one comes round times
 * w. With a within a hair of 2p, w a <= 2p and b < 11p, Montgomery's reduction of a column gives
 * less than p + 8 * 23p^2 / 2^52 < 13p. */
INLINE void multiply_leaves(vec *a, const vec *b, struct twiddles table, size_t first,
                            vec p_inverse, struct v_field f)
{
    vec reduced[LEAVES], wrapped[LEAVES], low[LEAVES], high[LEAVES];
    EACH_LEAF (k) {
        CHECK_BELOW(b[k], 11, f);
        reduced[k] = reduce(a[k], f);
        wrapped[k] = times(a[k], twiddle(table, first / 2 + k / 2), f);
        if (k % 2 == 1)
            wrapped[k] = v_sub(f.p2, wrapped[k]);
        low[k] = v_zero();
        high[k] = f.p;
    }
    UNROLLED
    for (size_t i = 0; i < LANES; i++)
        EACH_LEAF (k) {
            vec moved = v_slide_up(reduced[k], wrapped[k], i);
            vec coefficient = v_splat(((const lane *)&b[k])[i]);
            low[k] = v_in_order(v_mad_low(low[k], moved, coefficient));
            high[k] = v_in_order(v_mad_high(high[k], moved, coefficient));
        }
    EACH_LEAF (k) {
        vec cancelling = v_mad_high(v_zero(), v_mad_low(v_zero(), low[k], p_inverse), f.p);
        vec total = v_sub(v_add(high[k], v_shr(low[k], DIGIT_BITS)), cancelling);
        CHECK(v_less(total, v_splat(13 * v_first_lane(f.p))) == ALL_LANES);
        a[k] = reduce(total, f);
    }
}

void ntt_multiply_leaves(const struct transform *t, vec *a, const vec *b, size_t first,
                         size_t count)
{
    struct v_field f = splat_field(t->field);
    vec p_inverse = v_splat(t->field->inverse);
    struct twiddles table = t->twiddles[FORWARD];
    size_t ahead = t->next_row;
    for (size_t i = 0; i < count; i += LEAVES) {
        if (ahead > 0)
            EACH_LEAF (k) {
                prefetch((uintptr_t)(a + i) + (ahead + k) * VECTOR_BYTES);
                prefetch((uintptr_t)(b + i) + (ahead + k) * VECTOR_BYTES);
            }
        multiply_leaves(a + i, b + i, table, first + i, p_inverse, f);
    }
}
