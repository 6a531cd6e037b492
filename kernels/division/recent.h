/* Reciprocals in 52-bit digits, remembered for the last few divisors. */
#ifndef DOTGMP_KERNELS_DIVISION_RECENT_H
#define DOTGMP_KERNELS_DIVISION_RECENT_H

#include "kernels/digits.h"
#include "kernels/division/problem.h"

/* A step of the division finds up to this many blocks of the quotient. */
enum { LONGEST_STEP = 14, GUARD_BITS = 30 };

/* With b = 2^52 and a divisor d of g digits, `digits` is step + 1 blocks, a little below
 * b^(8 (step + 1) + g - 2) / d: by less than one part in 2^(quotient_bits + GUARD_BITS). */
struct digit_reciprocal {
    vec digits[LONGEST_STEP + 1];
    size_t step, quotient_bits;
};

enum { FIND_RECIPROCAL_SCRATCH_BYTES = 64 << 10 };

/* One that suits a quotient of this many bits. It lasts until the next call. */
const struct digit_reciprocal *find_reciprocal(struct recent_divisors *recent,
                                               const struct division *problem, size_t quotient_bits,
                                               void *scratch);

INLINE size_t bits_in(const limb *x, size_t n)
{
    return (n - 1) * LIMB_BITS + bit_length(x[n - 1] | 1);
}

#endif
