/* Reading an exponent in windows. */
#ifndef DOTGMP_KERNELS_POWER_EXPONENT_H
#define DOTGMP_KERNELS_POWER_EXPONENT_H

#include "kernels/power/power.h"

/* Bits start to start + count - 1 of the exponent, which has them all. */
INLINE size_t exponent_bits(struct exponent e, size_t start, size_t count)
{
    size_t i = start / LIMB_BITS, offset = start % LIMB_BITS;
    limb bits = e.limbs[i] >> offset;
    if (offset + count > LIMB_BITS)
        bits |= e.limbs[i + 1] << (LIMB_BITS - offset);
    return bits & (((limb)1 << count) - 1);
}

/* Width w costs 2^(w - 1) products for the table, and one for every w + 1 bits. */
INLINE size_t sliding_width(size_t bits)
{
    size_t w = 1;
    while (w < POWER_MAX_WINDOW && bits > ((w + 1) * (w + 2) << (w - 1)))
        w++;
    return w;
}

/* Like 65537, it has too few bits set to repay a table. */
INLINE bool is_sparse(struct exponent e)
{
    return e.bits <= LIMB_BITS && 4 * (size_t)__builtin_popcountll(e.limbs[0]) <= e.bits + 8;
}

#endif
