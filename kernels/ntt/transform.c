#include "kernels/ntt/transform.h"

#include "kernels/ntt/butterflies.h"

/* Two blocks this long, 32 KiB, stay in the first-level cache while all their levels are done. */
enum { CACHED_VECTORS = 256 };

INLINE void one_level(enum direction direction, const struct transform *t, vec *x, size_t half,
                      size_t j, size_t blocks)
{
    struct v_field f = splat_field(t->field);
    for (size_t end = j + blocks; j < end; j++, x += 2 * half) {
        struct v_factor w = twiddle(t->twiddles[direction], j);
        for (size_t i = 0; i < half; i++)
            if (direction == FORWARD)
                forward_2(x + i, x + i, half, w, f);
            else
                inverse_2(x + i, half, w, f);
    }
}

INLINE void two_levels(enum direction direction, const struct transform *t, vec *x, size_t quarter,
                       size_t j, size_t blocks, struct lookahead *ahead)
{
    struct v_field f = splat_field(t->field);
    struct twiddles table = t->twiddles[direction];
    for (size_t end = j + blocks; j < end; j++, x += 4 * quarter) {
        struct family w = family_of(table, j);
        for (size_t i = 0; i < quarter; i++) {
            if (ahead != NULL && i % 8 == 0)
                look_ahead(ahead);
            if (direction == FORWARD)
                forward_4(x + i, x + i, quarter, 4, w, f);
            else
                inverse_4(x + i, quarter, w, f);
        }
    }
}

/* The log of the number of parts into which the top pass splits a block. */
INLINE unsigned top_levels(const struct transform *t, size_t length)
{
    return has_odd_levels(t, length) ? 1 : 2;
}

/* The last pass has no inner loop, so it gets code of its own. */
INLINE void top_pass(enum direction direction, const struct transform *t, vec *x, size_t length,
                     size_t j, size_t blocks)
{
    if (has_odd_levels(t, length)) {
        one_level(direction, t, x, length / 2, j, blocks);
    } else if (length == 4) {
        two_levels(direction, t, x, 1, j, blocks, NULL);
    } else if (t->lookahead == NULL) {
        two_levels(direction, t, x, length / 4, j, blocks, NULL);
    } else {
        struct lookahead ahead = *t->lookahead; /* a copy, which stores cannot alias */
        two_levels(direction, t, x, length / 4, j, blocks, &ahead);
        *t->lookahead = ahead;
    }
}

static void forward_pass(const struct transform *t, vec *x, size_t length, size_t j, size_t blocks)
{
    top_pass(FORWARD, t, x, length, j, blocks);
}

static void inverse_pass(const struct transform *t, vec *x, size_t length, size_t j, size_t blocks)
{
    top_pass(INVERSE, t, x, length, j, blocks);
}

/* Blocks that together are too long for the cache are finished a batch at a time. */
INLINE size_t batch_of(size_t length)
{
    return max_size((size_t)CACHED_VECTORS >> (bit_length(length) - 1), 1);
}

void ntt_forward(const struct transform *t, vec *x, size_t length, size_t j, size_t blocks)
{
    if (length == t->unit)
        return;
    unsigned levels = top_levels(t, length);
    for (size_t k = 0, batch = batch_of(length); k < blocks; k += batch, x += batch * length) {
        size_t count = min_size(batch, blocks - k);
        forward_pass(t, x, length, j + k, count);
        ntt_forward(t, x, length >> levels, (j + k) << levels, count << levels);
    }
}

void ntt_inverse(const struct transform *t, vec *x, size_t length, size_t j, size_t blocks)
{
    if (length == t->unit)
        return;
    unsigned levels = top_levels(t, length);
    for (size_t k = 0, batch = batch_of(length); k < blocks; k += batch, x += batch * length) {
        size_t count = min_size(batch, blocks - k);
        ntt_inverse(t, x, length >> levels, (j + k) << levels, count << levels);
        inverse_pass(t, x, length, j + k, count);
    }
}

void ntt_multiply_blocks(const struct transform *t, vec *a, vec *b, bool b_is_new, size_t length,
                         size_t j, size_t blocks)
{
    if (length == 1) {
        ntt_multiply_leaves(t, a, b, j, blocks);
        return;
    }
    unsigned levels = top_levels(t, length);
    for (size_t k = 0, batch = batch_of(length); k < blocks; k += batch) {
        size_t count = min_size(batch, blocks - k), at = k * length;
        if (b_is_new)
            forward_pass(t, b + at, length, j + k, count);
        forward_pass(t, a + at, length, j + k, count);
        ntt_multiply_blocks(t, a + at, b + at, b_is_new, length >> levels, (j + k) << levels,
                            count << levels);
        inverse_pass(t, a + at, length, j + k, count);
    }
}
