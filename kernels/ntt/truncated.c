#include "kernels/ntt/butterflies.h"
#include "kernels/ntt/transform.h"

/* One level, of which only the lower half may be wanted. */
static void split_in_two(const struct transform *t, vec *to, const vec *from, size_t half, size_t j,
                         size_t filled, bool wants_both)
{
    struct v_field f = splat_field(t->field);
    struct v_factor w = twiddle(t->twiddles[FORWARD], j);
    size_t i = 0;
    if (wants_both) {
        for (; half + i < filled; i++)
            forward_2(to + i, from + i, half, w, f);
        for (; i < half; i++)
            to[i] = to[half + i] = from[i];
    } else {
        for (; half + i < filled; i++)
            to[i] = add_times(reduce(from[i], f), from[half + i], w, f);
        for (; i < half && to != from; i++)
            to[i] = from[i];
    }
}

/* Two levels, for filled > quarter. */
static void split_in_four(const struct transform *t, vec *to, const vec *from, size_t quarter,
                          size_t j, size_t filled)
{
    struct v_field f = splat_field(t->field);
    struct family w = family_of(t->twiddles[FORWARD], j);
    size_t i = 0;
    UNROLLED
    for (size_t inputs = 4; inputs > 1; inputs--)
        for (size_t end = min_size(filled, inputs * quarter); (inputs - 1) * quarter + i < end; i++)
            forward_4(to + i, from + i, quarter, inputs, w, f);
    for (; i < quarter; i++)
        to[i] = to[quarter + i] = to[2 * quarter + i] = to[3 * quarter + i] = from[i];
}

/* The coefficients are at `from`, which is x or lies apart from it. */
static void forward(const struct transform *t, vec *x, const vec *from, size_t length, size_t j,
                    size_t filled, size_t wanted)
{
    size_t half = length / 2, part = half;
    if (length == t->unit) {
        for (size_t i = 0; i < length && x != from; i++)
            x[i] = from[i];
        return;
    }
    if (!has_odd_levels(t, length) && wanted > half && filled > half / 2) {
        part = half / 2;
        split_in_four(t, x, from, part, j, filled);
        j *= 4;
    } else if (filled > half) {
        split_in_two(t, x, from, half, j, filled, wanted > half);
        j *= 2;
    } else { /* both halves start as the block itself */
        if (wanted > half)
            forward(t, x + half, from, half, 2 * j + 1, filled, wanted - half);
        forward(t, x, from, half, 2 * j, filled, min_size(wanted, half));
        return;
    }
    size_t whole = wanted >> (bit_length(part) - 1), done = whole * part;
    if (done < wanted)
        forward(t, x + done, x + done, part, j + whole, part, wanted - done);
    ntt_forward(t, x, part, j, whole);
}

void ntt_forward_truncated(const struct transform *t, vec *x, size_t length, size_t filled,
                           size_t wanted)
{
    forward(t, x, x, length, 0, filled, wanted);
}

/* The first `wanted` coefficients, from that much of the transform and the coefficients after,
 * which are at the same places in `tail`. That is x, or lies apart from it.
 *
 * At the scale of the whole block, coefficients (x, y) become u = (x + w y) / 2 in the lower half
 * and v = (x - w y) / 2 in the upper. Any two of the four give the others. */
static void inverse_with_tail(const struct transform *t, vec *x, const vec *tail, size_t length,
                              size_t j, size_t wanted)
{
    if (wanted == length) {
        ntt_inverse(t, x, length, j, 1);
        return;
    }
    size_t half = length / 2;
    const vec *y = tail + half;
    struct v_field f = splat_field(t->field);
    struct v_factor w = twiddle(t->twiddles[FORWARD], j);
    if (wanted < half) {
        struct v_factor one_half = splat_factor(t->field->one_half);
        for (size_t i = wanted; i < half; i++)
            x[i] = times(add_times(tail[i], y[i], w, f), one_half, f);
        inverse_with_tail(t, x, x, half, 2 * j, wanted);
    } else {
        ntt_inverse(t, x, half, 2 * j, 1);
    }
    if (wanted <= half) {
        for (size_t i = 0; i < wanted; i++)
            x[i] = reduce(v_sub(v_add(v_add(x[i], x[i]), f.p2), times(y[i], w, f)), f);
        return;
    }
    for (size_t i = wanted - half; i < half; i++) {
        vec u = x[i], v = v_sub(v_add(u, f.p2), times(y[i], w, f)); /* below 6p */
        x[i] = reduce(v_add(u, v), f);
        x[half + i] = reduce(v, f);
    }
    inverse_with_tail(t, x + half, x + half, half, 2 * j + 1, wanted - half);
    w = twiddle(t->twiddles[INVERSE], j);
    for (size_t i = 0; i < wanted - half; i++)
        inverse_2(x + i, half, w, f);
}

void ntt_inverse_truncated(const struct transform *t, vec *x, size_t length, size_t wanted)
{
    size_t half = length / 2, quarter = length / 4;
    struct v_field f = splat_field(t->field);
    if (wanted == length && !has_odd_levels(t, length)) {
        ntt_inverse(t, x, quarter, 0, 4);
        struct v_factor w1 = twiddle(t->twiddles[INVERSE], 1);
        for (size_t i = 0; i < quarter; i++)
            last_inverse_4(x + i, quarter, w1, f);
        return;
    }
    /* Here w = 1. Past `wanted`, y = 0, so v = u and x = 2u. */
    ntt_inverse(t, x, half, 0, 1);
    inverse_with_tail(t, x + half, x, half, 1, wanted - half);
    for (size_t i = 0; i < wanted - half; i++) {
        struct pair both = gather(x[i], x[half + i], f.p4);
        x[i] = both.sum;
        x[half + i] = both.difference;
    }
    for (size_t i = wanted - half; i < half; i++)
        x[i] = v_add(x[i], x[i]);
}
