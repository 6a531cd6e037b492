/* One and two levels of the transform, on one vector from each part of a block. */
#ifndef DOTGMP_KERNELS_NTT_BUTTERFLIES_H
#define DOTGMP_KERNELS_NTT_BUTTERFLIES_H

#include "kernels/ntt/twiddles.h"

/* The twiddles of a block and of its halves. */
struct family {
    struct v_factor parent, low, high;
};

INLINE struct family family_of(struct twiddles table, size_t j)
{
    return (struct family){twiddle(table, j), twiddle(table, 2 * j), twiddle(table, 2 * j + 1)};
}

struct pair {
    vec sum, difference;
};

/* x + w y and x - w y, for x >= 2p. */
INLINE struct pair spread_by(vec x, vec y, struct v_factor w, struct v_field f)
{
    vec product = times(y, w, f);
    return (struct pair){v_add(x, product), v_sub(x, product)};
}

/* The results are below 9p. */
INLINE void forward_2(vec *to, const vec *from, size_t half, struct v_factor w, struct v_field f)
{
    struct pair x = spread_by(reduce_and_raise(from[0], f), from[half], w, f);
    to[0] = x.sum;
    to[half] = x.difference;
}

/* Two levels for one reduction. Only the first `inputs` >= 2 quarters are not zero. */
INLINE void forward_4(vec *to, const vec *from, size_t quarter, size_t inputs, struct family w,
                      struct v_field f)
{
    vec x0 = reduce_and_raise(from[0], f), x1 = from[quarter]; /* x0 is 4p to 7p */
    CHECK_BELOW(x1, 11, f);
    struct pair even = {x0, x0}, odd = {x1, x1};
    if (inputs > 2)
        even = spread_by(x0, from[2 * quarter], w.parent, f); /* 2p to 9p */
    if (inputs > 3)
        odd = spread_by(v_add(x1, f.p2), from[3 * quarter], w.parent, f); /* below 15p */
    struct pair low = spread_by(even.sum, odd.sum, w.low, f);
    struct pair high = spread_by(even.difference, odd.difference, w.high, f);
    to[0] = low.sum;
    to[quarter] = low.difference;
    to[2 * quarter] = high.sum;
    to[3 * quarter] = high.difference;
}

/* u + v and u - v, for u and v below `bound`. Both are below twice that. */
INLINE struct pair gather(vec u, vec v, vec bound)
{
    CHECK(v_less(low_digits(u), bound) == ALL_LANES && v_less(low_digits(v), bound) == ALL_LANES);
    return (struct pair){v_add(u, v), v_sub(v_add(u, bound), v)};
}

/* (u, v) -> (u + v, (u - v) / w) */
INLINE void inverse_2(vec *x, size_t half, struct v_factor w, struct v_field f)
{
    struct pair both = gather(x[0], x[half], f.p4);
    x[0] = reduce(both.sum, f);
    x[half] = times(both.difference, w, f);
}

INLINE void inverse_4(vec *x, size_t quarter, struct family w, struct v_field f)
{
    struct pair low = gather(x[0], x[quarter], f.p4);
    struct pair high = gather(x[2 * quarter], x[3 * quarter], f.p4);
    struct pair even = gather(low.sum, high.sum, v_add(f.p4, f.p4));
    struct pair odd =
        gather(times(low.difference, w.low, f), times(high.difference, w.high, f), f.p2);
    x[0] = reduce(even.sum, f);
    x[quarter] = odd.sum;
    x[2 * quarter] = times(even.difference, w.parent, f);
    x[3 * quarter] = times(odd.difference, w.parent, f);
}

/* The same for block 0, where w[0] = 1. Nothing is reduced, so the results are below 16p. */
INLINE void last_inverse_4(vec *x, size_t quarter, struct v_factor w1, struct v_field f)
{
    vec p8 = v_add(f.p4, f.p4);
    struct pair low = gather(x[0], x[quarter], f.p4);
    struct pair high = gather(x[2 * quarter], x[3 * quarter], f.p4);
    struct pair even = gather(low.sum, high.sum, p8);
    struct pair odd = gather(low.difference, times(high.difference, w1, f), p8);
    x[0] = even.sum;
    x[quarter] = odd.sum;
    x[2 * quarter] = even.difference;
    x[3 * quarter] = odd.difference;
}

#endif
