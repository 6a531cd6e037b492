/* Yao's method, by sliding windows from the lowest bit. It takes as many products as windows from
 * the top do, but only the squarings wait for one another. That suits short moduli, whose products
 * leave the CPU half idle.
 *
 * Where a window with the odd value 2i + 1 starts, the power that the squarings have reached goes
 * into bucket i. The result is the product of every bucket to the power of its value. */
#include "kernels/power/exponent.h"
#include "kernels/power/windows.h"

/* a * b in `room`. Null stands for 1, and then the product is the other factor where it lies. */
INLINE vec *product_of(vec *room, vec *a, vec *b, const struct montgomery *ring)
{
    if (a == NULL || b == NULL)
        return a == NULL ? b : a;
    ring->multiply(room, a, b, ring);
    return room;
}

/* Bucket i is in i of the running products that make `half`, and in the last one besides. */
INLINE vec *empty_buckets(vec **buckets, size_t count, vec *spare, const struct montgomery *ring)
{
    vec *running = NULL, *half = NULL;
    for (size_t i = count - 1; i > 0; i--) {
        running = product_of(buckets[i], running, buckets[i], ring);
        half = product_of(spare, half, running, ring);
    }
    running = product_of(buckets[0], running, buckets[0], ring);
    if (half == NULL)
        return running;
    ring->square_repeatedly(spare, half, 1, ring);
    return product_of(spare, spare, running, ring);
}

vec *fill_buckets(vec *slots, struct exponent e, const struct montgomery *ring)
{
    size_t width = is_sparse(e) ? 1 : sliding_width(e.bits), count = (size_t)1 << (width - 1);
    vec *buckets[MOST_BUCKETS], *x = slots, *spare = slots;
    for (size_t i = 0; i < count; i = opaque(i + 1))
        buckets[i] = NULL;
    for (size_t squarings = 0, bit = 0; bit < e.bits; bit += width) {
        limb rest = 0;
        while ((rest = e.limbs[bit / LIMB_BITS] >> bit % LIMB_BITS) == 0)
            bit += LIMB_BITS - bit % LIMB_BITS;
        bit += (size_t)__builtin_ctzll(rest);
        if (bit > squarings) {
            ring->square_repeatedly(spare, x, bit - squarings, ring);
            squarings = bit;
            x = spare;
        }
        vec **bucket = &buckets[exponent_bits(e, bit, min_size(width, e.bits - bit)) / 2];
        if (*bucket != NULL) {
            ring->multiply(*bucket, *bucket, x, ring);
        } else {
            *bucket = x;
            spare += ring->blocks;
        }
    }
    return empty_buckets(buckets, count, spare, ring);
}
