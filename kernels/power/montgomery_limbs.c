/* Straight-line products for moduli of up to eight limbs, where the latency of vector carries
 * would cost more than IFMA saves. */
#include "kernels/mul/scalar_rows.h"
#include "kernels/power/montgomery.h"
#include "kernels/scalar.h"

/* r = t / R. Each row adds the multiple of m that clears the lowest limb. Multipliers are found in
 * pairs, so that only every other row waits. The upper half of t is added at the end. */
INLINE void reduce(limb *r, const limb *t, size_t n, const struct montgomery *ring)
{
    const limb *m = (const lane *)ring->m, *minus_m = (const lane *)ring->work;
    const limb *inverse = (const lane *)ring->inverse;
    limb x[2 * ROW_LIMBS + 1];
    UNROLLED
    for (size_t i = 0; i < n; i++)
        x[i] = t[i];
    UNROLLED
    for (size_t i = 0; i + 1 < n; i += 2) {
        double_limb first = (double_limb)x[i] * inverse[0];
        limb second =
            (limb)(first >> LIMB_BITS) + opaque(x[i] * inverse[1] + x[i + 1] * inverse[0]);
        addmul_row(x + i, m, n, (limb)first);
        addmul_row(x + i + 1, m, n, second);
    }
    if (n % 2 != 0)
        addmul_row(x + n - 1, m, n, x[n - 1] * inverse[0]);
    add_row(x + n, t + n, n);
    addmul_row(x + n, minus_m, n, x[2 * n]); /* the total is below R + m */
    UNROLLED
    for (size_t i = 0; i < n; i++)
        r[i] = x[n + i];
    mark_stack(ring->mark);
}

#define SIZES(X) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8)

#define DEFINE_OPERATIONS(n)                                                                       \
    static void multiply_##n(vec *r, const vec *a, const vec *b, const struct montgomery *ring)    \
    {                                                                                              \
        limb t[2 * (n)];                                                                           \
        mul_by_rows(t, (const lane *)a, n, (const lane *)b, n);                                    \
        reduce((lane *)r, t, n, ring);                                                             \
    }                                                                                              \
    static void square_##n(vec *r, const vec *a, const struct montgomery *ring)                    \
    {                                                                                              \
        limb t[2 * (n)];                                                                           \
        sqr_by_rows(t, (const lane *)a, n);                                                        \
        reduce((lane *)r, t, n, ring);                                                             \
    }
SIZES(DEFINE_OPERATIONS)

void montgomery_in_limbs(struct montgomery *ring)
{
    const limb *m = (const lane *)ring->m;
    limb *inverse = (lane *)ring->inverse;
    mark_stack(ring->mark);
    inverse[0] = -invert_odd_limb(m[0]);
    inverse[1] = inverse[0] * (1 + m[1] * inverse[0] + high_half(m[0], inverse[0]));
    /* -m, whose lower limbs take no carry from the complement, since m is odd */
    ring->work[0] = v_xor(ring->m[0], v_splat(LIMB_MAX));
    *(lane *)ring->work += 1;
#define CHOOSE(size)                                                                               \
    if (ring->n == (size)) {                                                                       \
        ring->multiply = multiply_##size;                                                          \
        ring->square = square_##size;                                                              \
    }
    SIZES(CHOOSE)
}
