/* Newton's iteration y' = y + y (1 - f y), from h limbs of precision to m.
 *
 * If y is E units below B^h / f, an exact step ends f E^2 B^(m - 2h) units below B^m / f. Reading
 * only m + 1 limbs of f adds under 4 / B, which taking away 1 outweighs. Rounding the shortfall
 * down loses under 2 / B, and rounding the step down under 1. So y stays below, by less than
 * E^2 B^(m - 2h) + 3. From a first error of 6, the three steps that may double h give 39, 1524 and
 * less than 2^23. Later ones have m < 2h, and give 4. */
#include "kernels/division/reciprocal.h"

#include "kernels/division/residual.h"
#include "kernels/linear/linear.h"
#include "kernels/mul/mul.h"
#include "kernels/scalar.h"

#include <string.h>

enum { DOUBLING_UP_TO = 8 };

size_t reciprocal_scratch_bytes(size_t m)
{
    return bytes_for_limbs(2 * m + 2) + 2 * bytes_for_limbs(m + 3) + residual_scratch_bytes(m + 2);
}

static void first_reciprocal(limb *v, limb top)
{
    limb remainder = 0;
    v[0] = divide_limb(~top, LIMB_MAX, top, &remainder); /* (B^2 - 1) / top - B */
    v[1] = 1;
    decrease(v, 2, 4); /* lower limbs of f take away less than 4 */
}

/* The top m - h + 2 limbs of B^(h + m + 1) - d * y, which is positive and below E B^(m + 1).
 * Returns where they start in `work`. */
INLINE limb *shortfall(limb *work, const limb *d, size_t m, const limb *y, size_t h, void *scratch)
{
    if (h + 1 >= thresholds.ntt_wrapped || !mul_low_is_quadratic(m + 1, h + 1)) {
        memset(work, 0, (h + m + 1) * sizeof(limb));
        work[h + m + 1] = 1;
        subtract_close_product(work, h + m + 2, m + 2, d, m + 1, y, h + 1, scratch);
        return work + h;
    }
    if (m < UNROLLED_LIMBS)
        mul_quadratic(work, d, m + 1, y, h + 1);
    else
        dot_mul_low(work, m + 2, d, m + 1, y, h + 1);
    for (size_t i = h; i < m + 2; i++)
        work[i] = ~work[i];
    return work + h;
}

/* Here d is the top m + 1 limbs of f. */
static void iterate(limb *v, const limb *d, size_t m, void *scratch)
{
    if (m == 1) {
        first_reciprocal(v, d[1]);
        return;
    }
    size_t h = m <= DOUBLING_UP_TO ? (m + 1) / 2 : m / 2 + 1, gained = m - h;
    limb *y = v + gained;
    iterate(y, d + gained, h, scratch);

    limb *work = take_limbs(&scratch, h + m + 2), *step = take_limbs(&scratch, m + 3);
    limb *error = shortfall(work, d, m, y, h, scratch);
    CHECK(error[gained + 1] >> RECIPROCAL_ERROR_BITS == 0);
    if (gained < h)
        mul_any(step, y, h + 1, error, gained + 2, scratch);
    else
        mul_any(step, error, gained + 2, y, h + 1, scratch);
    CHECK(step[m + 2] == 0);
    for (size_t i = 0; i < gained; i++)
        v[i] = step[h + 1 + i];
    increase(y, h + 1, step[m + 1]);
    decrease(v, m + 1, 1); /* stays below, whatever limbs follow d */
}

void reciprocal(limb *v, size_t m, const limb *d, size_t dn, void *scratch)
{
    limb *top = take_limbs(&scratch, m + 2);
    size_t taken = min_size(dn, m + 2), padding = m + 2 - taken;
    for (size_t i = 0; i < padding; i++)
        top[i] = 0;
    shift_left(top + padding, d + dn - taken, taken, LIMB_BITS - bit_length(d[dn - 1]));
    iterate(v, top + 1, m, scratch);
}
