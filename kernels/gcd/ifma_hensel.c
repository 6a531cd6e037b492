#include "kernels/gcd/ifma_hensel.h"

#include "kernels/linear/add.h"
#include "kernels/mul/mul.h"
#include "kernels/mul/scalar_rows.h"

enum { BLOCK = HENSEL_BLOCK_LIMBS };

void clear_by_blocks(limb *w, size_t n, struct number v, limb *scratch)
{
    /* -1 / v is the multiplier that clears 1. */
    limb inverse[BLOCK], rest[BLOCK] = {1}, factor = -invert_odd_limb(v.limbs[0]);
    for (size_t i = 0; i < BLOCK; i++) {
        inverse[i] = rest[i] * factor;
        long_row(ADD_PRODUCT, rest + i, rest + i, v.limbs, BLOCK - i, inverse[i]);
    }
    while (n > 0) {
        size_t width = min_size(n, BLOCK);
        limb multiplier[2 * BLOCK];
        mul_quadratic(multiplier, w, width, inverse, width);
        mul_quadratic(scratch, v.limbs, v.n, multiplier, width);
        n -= width;
        increase(w + v.n + width, n, dot_add(w, w, scratch, v.n + width));
        w += width;
    }
}
