/* Long division with short quotient digits, which never needs a correction.
 *
 * Let N = 64 n, and M be m shifted up to N bits, with top limb d. Let v = floor(2^126 / (d + 1)).
 * If x < 2^(N + 1) has the top 64 bits h, then h v / 2^125 <= 2 h / (d + 1) <= x / M, and it falls
 * short of x / M < 2 (h + 1) / d by less than
 *
 *   2 / d  +  2 h / (d (d + 1))  +  h / 2^125  <  (1 + 2 + 2) / 2^62  <  2^-59.
 *
 * So for k <= 59, q = floor(2^k h v / 2^125) leaves 0 <= 2^k x - q M < 2 M < 2^(N + 1). */
#include "kernels/power/scalar_radix.h"

#include "kernels/scalar.h"

enum { STEP_BITS = 59 };

/* All ones if a < b. */
INLINE limb all_if_below(limb a, limb b)
{
    limb mask;
    __asm__("cmp %2, %1\n sbb %0, %0" : "=r"(mask) : "r"(a), "r"(b) : "cc");
    return mask;
}

/* v, a bit at a time, since the time of a division depends on its operands. The remainder is at
 * most d, and its double reaches d + 1 just when it exceeds d / 2. */
static limb reciprocal_from_below(limb d)
{
    limb v = 0, remainder = (limb)1 << 63;
    for (unsigned bit = 63; bit < 126; bit++) {
        limb fits = all_if_below(d / 2, remainder);
        remainder = 2 * remainder - (fits & (d + 1));
        v = 2 * v - fits;
    }
    return v;
}

/* x = 2^k x - q M, for 0 < k <= STEP_BITS. */
static void step(limb *x, unsigned k, const limb *big_m, size_t n, limb v)
{
    limb h = x[n] << (LIMB_BITS - 1) | x[n - 1] >> 1;
    limb q = high_half(h, v) >> (125 - LIMB_BITS - k), below = 0, borrow = 0;
    for (size_t i = 0; i < n; i++) {
        limb shifted = x[i] << k | below, product[2] = {q * big_m[i], high_half(q, big_m[i])};
        below = x[i] >> (LIMB_BITS - k);
        add_pair(product, 0, borrow);
        x[i] = shifted - product[0];
        borrow = product[1] - all_if_below(shifted, product[0]);
    }
    x[n] = (x[n] << k | below) - borrow;
    CHECK(x[n] <= 1);
}

void power_of_two(limb *x, size_t bits, const limb *m, size_t n, limb *work,
                  struct stack_mark *mark)
{
    mark_stack(mark);
    unsigned shift = LIMB_BITS - bit_length(m[n - 1]);
    limb below = 0;
    for (size_t i = 0; i < n; i++) {
        work[i] = m[i] << shift | below;
        below = m[i] >> 1 >> (LIMB_BITS - 1 - shift);
        x[i] = 0;
    }
    x[n] = 1;
    limb v = reciprocal_from_below(work[n - 1]);
    for (size_t done = n * LIMB_BITS; done < bits; done += STEP_BITS)
        step(x, (unsigned)min_size(STEP_BITS, bits - done), work, n, v);
}
