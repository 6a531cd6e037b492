#include "kernels/ntt/transform.h"

/* A block this long, 16 KiB, stays in the first-level cache while all its levels are done. */
enum { CACHED_VECTORS = 256 };

INLINE bool has_odd_levels(size_t length, size_t unit)
{
    return (bit_length(length) - bit_length(unit)) % 2 == 1;
}

/* (x, y) -> (x + w y, x - w y), below 9p, for `count` pairs that lie `half` apart. */
static void forward_2(const struct transform *t, vec *x, size_t half, size_t count, size_t j)
{
    struct v_field f = splat_field(t->field);
    struct v_factor w = twiddle(t->twiddles[FORWARD], j);
    for (size_t i = 0; i < count; i++) {
        vec kept = reduce_and_raise(x[i], f), product = times(x[half + i], w, f);
        x[i] = v_add(kept, product);
        x[half + i] = v_sub(kept, product);
    }
}

/* (u, v) -> (u + v, (u - v) / w) */
static void inverse_2(const struct transform *t, vec *x, size_t half, size_t count, size_t j)
{
    struct v_field f = splat_field(t->field);
    struct v_factor w = twiddle(t->twiddles[INVERSE], j);
    for (size_t i = 0; i < count; i++) {
        vec u = x[i], v = x[half + i];
        CHECK_BELOW(v, 4, f);
        x[i] = reduce(v_add(u, v), f);
        x[half + i] = times(v_sub(v_add(u, f.p4), v), w, f);
    }
}

/* The twiddles of a block and of its halves. */
struct family {
    struct v_factor parent, low, high;
};

/* Two forward levels, for one reduction. */
INLINE void forward_butterfly(vec *x, size_t quarter, struct family w, struct v_field f)
{
    CHECK_BELOW(x[quarter], 11, f);
    vec x0 = reduce_and_raise(x[0], f); /* 4p to 7p */
    vec x1 = v_add(x[quarter], f.p2);   /* 2p to 13p */
    vec x2 = times(x[2 * quarter], w.parent, f);
    vec x3 = times(x[3 * quarter], w.parent, f);
    vec low = v_add(x0, x2), high = v_sub(x0, x2);    /* 2p to 9p */
    vec low_product = times(v_add(x1, x3), w.low, f); /* of less than 15p */
    vec high_product = times(v_sub(x1, x3), w.high, f);
    x[0] = v_add(low, low_product);
    x[quarter] = v_sub(low, low_product);
    x[2 * quarter] = v_add(high, high_product);
    x[3 * quarter] = v_sub(high, high_product);
}

INLINE void inverse_butterfly(vec *x, size_t quarter, struct family w, struct v_field f)
{
    vec x0 = x[0], x1 = x[quarter], x2 = x[2 * quarter], x3 = x[3 * quarter];
    CHECK_BELOW(x0, 4, f);
    CHECK_BELOW(x1, 4, f);
    CHECK_BELOW(x2, 4, f);
    CHECK_BELOW(x3, 4, f);
    vec low_sum = v_add(x0, x1), high_sum = v_add(x2, x3); /* below 8p */
    vec low_product = times(v_sub(v_add(x0, f.p4), x1), w.low, f);
    vec high_product = times(v_sub(v_add(x2, f.p4), x3), w.high, f);
    x[0] = reduce(v_add(low_sum, high_sum), f); /* of less than 16p */
    x[quarter] = v_add(low_product, high_product);
    x[2 * quarter] = times(v_sub(v_add(low_sum, v_add(f.p4, f.p4)), high_sum), w.parent, f);
    x[3 * quarter] = times(v_sub(v_add(low_product, f.p2), high_product), w.parent, f);
}

/* Two levels of the blocks j, j + 1, ... */
INLINE void pass(enum direction direction, const struct transform *t, vec *x, size_t quarter,
                 size_t j, size_t blocks)
{
    struct v_field f = splat_field(t->field);
    struct twiddles table = t->twiddles[direction];
    for (size_t end = j + blocks; j < end; j++, x += 4 * quarter) {
        struct family w = {twiddle(table, j), twiddle(table, 2 * j), twiddle(table, 2 * j + 1)};
        for (size_t i = 0; i < quarter; i++)
            if (direction == FORWARD)
                forward_butterfly(x + i, quarter, w, f);
            else
                inverse_butterfly(x + i, quarter, w, f);
    }
}

/* The last pass has no inner loop, so it gets code of its own. */
INLINE void two_levels(enum direction direction, const struct transform *t, vec *x, size_t length,
                       size_t j, size_t blocks)
{
    if (length == 4)
        pass(direction, t, x, 1, j, blocks);
    else
        pass(direction, t, x, length / 4, j, blocks);
}

/* Blocks too long for the cache are finished one at a time. */
INLINE bool goes_depth_first(size_t length, size_t blocks)
{
    return blocks > 1 && blocks * length > CACHED_VECTORS;
}

void ntt_forward(const struct transform *t, vec *x, size_t length, size_t j, size_t blocks)
{
    if (length == t->unit)
        return;
    if (goes_depth_first(length, blocks)) {
        for (size_t k = 0; k < blocks; k++)
            ntt_forward(t, x + k * length, length, j + k, 1);
    } else if (has_odd_levels(length, t->unit)) {
        for (size_t k = 0; k < blocks; k++)
            forward_2(t, x + k * length, length / 2, length / 2, j + k);
        ntt_forward(t, x, length / 2, 2 * j, 2 * blocks);
    } else {
        two_levels(FORWARD, t, x, length, j, blocks);
        ntt_forward(t, x, length / 4, 4 * j, 4 * blocks);
    }
}

void ntt_inverse(const struct transform *t, vec *x, size_t length, size_t j, size_t blocks)
{
    if (length == t->unit)
        return;
    if (goes_depth_first(length, blocks)) {
        for (size_t k = 0; k < blocks; k++)
            ntt_inverse(t, x + k * length, length, j + k, 1);
    } else if (has_odd_levels(length, t->unit)) {
        ntt_inverse(t, x, length / 2, 2 * j, 2 * blocks);
        for (size_t k = 0; k < blocks; k++)
            inverse_2(t, x + k * length, length / 2, length / 2, j + k);
    } else {
        ntt_inverse(t, x, length / 4, 4 * j, 4 * blocks);
        two_levels(INVERSE, t, x, length, j, blocks);
    }
}

void ntt_forward_truncated(const struct transform *t, vec *x, size_t length, size_t j,
                           size_t filled, size_t wanted)
{
    if (filled == length && wanted == length) {
        ntt_forward(t, x, length, j, 1);
        return;
    }
    size_t half = length / 2, lower = min_size(filled, half), pairs = filled - lower;
    forward_2(t, x, half, pairs, j);
    if (wanted > half) {
        for (size_t i = pairs; i < lower; i++)
            x[half + i] = x[i];
        ntt_forward_truncated(t, x + half, half, 2 * j + 1, lower, wanted - half);
    }
    ntt_forward_truncated(t, x, half, 2 * j, lower, min_size(wanted, half));
}

/* The first `wanted` coefficients, from that much of the transform and the coefficients after.
 *
 * At the scale of the whole block, coefficients (x, y) become u = (x + w y) / 2 in the lower half
 * and v = (x - w y) / 2 in the upper. Any two of the four give the others. */
static void inverse_with_tail(const struct transform *t, vec *x, size_t length, size_t j,
                              size_t wanted)
{
    if (wanted == length) {
        ntt_inverse(t, x, length, j, 1);
        return;
    }
    size_t half = length / 2;
    vec *y = x + half;
    struct v_field f = splat_field(t->field);
    struct v_factor w = twiddle(t->twiddles[FORWARD], j);
    if (wanted > half) {
        ntt_inverse(t, x, half, 2 * j, 1);
        for (size_t i = wanted - half; i < half; i++) {
            vec u = x[i], v = v_sub(v_add(u, f.p2), times(y[i], w, f)); /* below 6p */
            x[i] = reduce(v_add(u, v), f);
            y[i] = reduce(v, f);
        }
        inverse_with_tail(t, y, half, 2 * j + 1, wanted - half);
        inverse_2(t, x, half, wanted - half, j);
        return;
    }
    struct v_factor one_half = splat_factor(t->field->one_half);
    for (size_t i = wanted; i < half; i++)
        x[i] = times(add_times(x[i], y[i], w, f), one_half, f);
    inverse_with_tail(t, x, half, 2 * j, wanted);
    for (size_t i = 0; i < wanted; i++)
        x[i] = reduce(v_sub(v_add(v_add(x[i], x[i]), f.p2), times(y[i], w, f)), f);
}

void ntt_inverse_truncated(const struct transform *t, vec *x, size_t length, size_t wanted)
{
    if (wanted == length) {
        ntt_inverse(t, x, length, 0, 1);
        return;
    }
    size_t half = length / 2;
    struct v_field f = splat_field(t->field);
    ntt_inverse(t, x, half, 0, 1);
    for (size_t i = wanted - half; i < half; i++) { /* y = 0, so v = u and x = 2u */
        x[half + i] = x[i];
        x[i] = reduce(v_add(x[i], x[i]), f);
    }
    inverse_with_tail(t, x + half, half, 1, wanted - half);
    inverse_2(t, x, half, wanted - half, 0);
}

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
    for (size_t i = 0; i < count; i += LEAVES)
        multiply_leaves(a + i, b + i, table, first + i, p_inverse, f);
}
