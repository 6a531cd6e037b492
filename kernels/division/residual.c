#include "kernels/division/residual.h"

#include "kernels/linear/add.h"
#include "kernels/mul/mul.h"
#include "kernels/scalar.h"

/* A wrapped product is used only where it is shorter than the whole one. */
size_t residual_scratch_bytes(size_t keep)
{
    size_t longest = keep + keep / 4 + 48;
    return bytes_for_limbs(longest) + mul_wrapped_scratch_bytes(longest);
}

/* Works modulo 2^(64 size) - 1, where negative numbers are in one's complement. */
static void subtract_wrapped(limb *x, size_t xn, size_t size, const limb *a, size_t an,
                             const limb *b, size_t bn, void *scratch)
{
    limb *product = take_limbs(&scratch, size);
    mul_wrapped(product, size, a, an, b, bn, scratch);
    wrap_around(x, size, x, xn);
    decrease(x, size, dot_sub_skipping(x, x, product, size));
    increase(x, size, is_negative(x, size));
}

static void subtract_ordered(limb *x, size_t xn, size_t keep, const limb *a, size_t an,
                             const limb *b, size_t bn, void *scratch)
{
    if (bn >= thresholds.ntt_wrapped) {
        size_t size = ntt_wrapping_size(keep);
        if (size + size / 8 < xn) {
            subtract_wrapped(x, xn, size, a, an, b, bn, scratch);
            return;
        }
    }
    limb *product = take_limbs(&scratch, an + bn);
    if (an > UNROLLED_LIMBS && mul_low_is_quadratic(an, bn))
        dot_mul_low(product, keep, a, an, b, bn);
    else
        mul_any(product, a, an, b, bn, scratch);
    dot_sub(x, x, product, keep);
}

void subtract_close_product(limb *x, size_t xn, size_t keep, const limb *a, size_t an,
                            const limb *b, size_t bn, void *scratch)
{
    CHECK(max_size(an, bn) <= keep && keep <= xn && xn <= an + bn);
    if (an >= bn)
        subtract_ordered(x, xn, keep, a, an, b, bn, scratch);
    else
        subtract_ordered(x, xn, keep, b, bn, a, an, scratch);
}
