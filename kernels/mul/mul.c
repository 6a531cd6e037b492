#include "kernels/mul/mul.h"

#include "kernels/linear/add.h"
#include "kernels/scalar.h"

#include <string.h>

void wrap_around(limb *r, size_t rn, const limb *x, size_t xn)
{
    size_t over = xn - rn;
    limb carry = dot_add_skipping(r, x, x + rn, over);
    if (r != x)
        memcpy(r + over, x + over, (rn - over) * sizeof(limb));
    increase(r, rn, increase(r + over, rn - over, carry));
}

size_t mul_wrapped_scratch_bytes(size_t rn)
{
    return bytes_for_limbs(2 * rn) + mul_scratch_bytes(rn, rn);
}

void mul_wrapped(limb *r, size_t rn, const limb *a, size_t an, const limb *b, size_t bn,
                 void *scratch)
{
    limb *product = take_limbs(&scratch, 2 * rn);
    if (bn >= thresholds.ntt_wrapped && ntt_mul_wrapped(product, rn, a, an, b, bn, scratch)) {
        wrap_around(r, rn, product, rn + NTT_SPILL_LIMBS);
    } else {
        mul_any(product, a, an, b, bn, scratch);
        wrap_around(r, rn, product, an + bn);
    }
}
