/* Straight-line products for moduli of up to eight limbs, where the latency of vector carries
 * would cost more than IFMA saves. Each column of a * b is summed with that of q * m, and q is
 * chosen limb by limb to make the low columns zero. */
#include "kernels/power/montgomery.h"
#include "kernels/short.h"

INLINE void product(limb *r, const limb *a, const limb *b, bool squaring, size_t n,
                    const struct montgomery *ring)
{
    const limb *m = (const lane *)ring->m;
    limb inverse = *(const lane *)ring->inverse;
    limb q[MONTGOMERY_SHORT_LIMBS], result[MONTGOMERY_SHORT_LIMBS];
    struct product_sum carried = {0};
    UNROLLED
    for (size_t k = 0; k < 2 * n - 1; k++) {
        /* The terms that wait for the column below come last. */
        struct product_sum sum = {0};
        if (squaring)
            add_square_column(&sum, a, n, k);
        else
            add_column(&sum, a, n, b, n, k);
        add_column(&sum, m, n, q, min_size(k, n), k);
        if (k > 0)
            add_sums(&sum, carried);
        if (k < n) {
            q[k] = sum.low * inverse;
            add_product(&sum, q[k], &m[0]);
            take_limb(&sum);
        } else {
            result[k - n] = take_limb(&sum);
        }
        carried = sum;
    }
    result[n - 1] = take_limb(&carried);

    /* The total is below R + m. If it reached R, take m away. */
    limb over = opaque(-carried.low);
    struct product_sum difference = {0};
    UNROLLED
    for (size_t i = 0; i < n; i++) {
        add_to_sum(&difference, result[i], 0);
        add_to_sum(&difference, (i == 0 ? -m[0] : ~m[i]) & over, 0);
        r[i] = take_limb(&difference);
    }
}

#define SIZES(X) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8)

#define DEFINE_OPERATIONS(n)                                                                       \
    static void multiply_##n(vec *r, const vec *a, const vec *b, const struct montgomery *ring)    \
    {                                                                                              \
        product((lane *)r, (const lane *)a, (const lane *)b, false, n, ring);                      \
    }                                                                                              \
    static void square_##n(vec *r, const vec *a, const struct montgomery *ring)                    \
    {                                                                                              \
        product((lane *)r, (const lane *)a, (const lane *)a, true, n, ring);                       \
    }
SIZES(DEFINE_OPERATIONS)

void montgomery_in_limbs(struct montgomery *ring)
{
    *(lane *)ring->inverse = -invert_odd_limb(*(const lane *)ring->m);
#define CHOOSE(size)                                                                               \
    if (ring->n == (size)) {                                                                       \
        ring->multiply = multiply_##size;                                                          \
        ring->square = square_##size;                                                              \
    }
    SIZES(CHOOSE)
}
