#include "kernels/division/recent.h"

#include "kernels/division/reciprocal.h"
#include "kernels/linear/linear.h"
#include "kernels/mul/mul.h"

#include <string.h>

enum { SPARE_BITS = RECIPROCAL_ERROR_BITS + GUARD_BITS };
enum { MOST_LIMBS = (LONGEST_STEP * BLOCK_BITS + SPARE_BITS) / LIMB_BITS + 1 };

/* A reciprocal depends only on the divisor's length and its top limbs. */
struct recent_divisors {
    struct slot {
        struct digit_reciprocal reciprocal;
        size_t dn, top_limbs, uses;
        limb top[MOST_LIMBS + 2];
    } slot[RECENT_DIVISORS];
};
_Static_assert(sizeof(struct recent_divisors) <= RECENT_DIVISORS_BYTES, "the caller keeps enough");

static bool holds(const struct slot *slot, const limb *d, size_t dn)
{
    return slot->dn == dn && slot->top[slot->top_limbs - 1] == d[dn - 1] &&
           memcmp(slot->top, d + dn - slot->top_limbs, slot->top_limbs * sizeof(limb)) == 0;
}

/* Each step has a fixed cost, and a longer one needs a longer reciprocal. In cycles, about
 * 110 + 7 for each block of the divisor, against 200 for each block of the step. */
static size_t step_for_one_use(size_t quotient_blocks, size_t dn)
{
    size_t step = 1, saving = quotient_blocks * (110 + 7 * blocks_in(dn));
    while (step < LONGEST_STEP && 200 * step * (step + 1) < saving)
        step++;
    return step;
}

/* Steps of equal length. Those past the divisor's length waste tiles on the estimate. */
static size_t step_for_many_uses(size_t quotient_blocks, size_t dn)
{
    size_t longest = min_size(max_size(blocks_in(dn) + 1, 5), LONGEST_STEP);
    if (quotient_blocks <= longest)
        return quotient_blocks;
    return ceil_div(quotient_blocks, ceil_div(quotient_blocks, longest));
}

static void fill(struct slot *slot, const limb *d, size_t dn, size_t step, size_t quotient_bits,
                 void *scratch)
{
    quotient_bits = min_size(quotient_bits, step * BLOCK_BITS);
    size_t m = ceil_div(quotient_bits + SPARE_BITS, LIMB_BITS), d_bits = bits_in(d, dn);
    slot->reciprocal.step = step;
    slot->reciprocal.quotient_bits = m * LIMB_BITS - SPARE_BITS;
    slot->dn = dn;
    slot->top_limbs = min_size(dn, m + 2);
    memcpy(slot->top, d + dn - slot->top_limbs, slot->top_limbs * sizeof(limb));

    /* The limbs are near 2^(64 m + d_bits) / d, and move up to the scale of the digits. */
    size_t scale = (step + 1) * BLOCK_BITS + (ceil_div(d_bits, DIGIT_BITS) - 2) * DIGIT_BITS;
    size_t shift = scale - m * LIMB_BITS - d_bits, zeros = shift / LIMB_BITS;
    limb *v = take_limbs(&scratch, zeros + m + 2);
    memset(v, 0, zeros * sizeof(limb));
    CHECK(bytes_for_limbs(zeros + m + 2) + reciprocal_scratch_bytes(m) <=
          FIND_RECIPROCAL_SCRATCH_BYTES);
    reciprocal(v + zeros, m, d, dn, scratch);
    v[zeros + m + 1] = shift_left(v + zeros, v + zeros, m + 1, shift % LIMB_BITS);
    for (size_t k = 0; k <= step; k++)
        slot->reciprocal.digits[k] = load_block(v, zeros + m + 2, k);
}

const struct digit_reciprocal *find_reciprocal(struct recent_divisors *recent,
                                               const struct division *problem, size_t quotient_bits,
                                               void *scratch)
{
    enum { USES_THAT_PROMISE_MORE = 4 };
    const limb *d = problem->d;
    size_t dn = problem->dn, read = problem->r != NULL ? dn : min_size(dn, quotient_limbs(problem));
    struct slot *slot = &recent->slot[recent_divisor_slot(d, dn)];
    const struct digit_reciprocal *known = &slot->reciprocal;
    size_t blocks = ceil_div(quotient_bits, BLOCK_BITS);

    if (!holds(slot, d, dn)) {
        slot->uses = 1;
        fill(slot, d, dn, step_for_one_use(blocks, read), quotient_bits, scratch);
        return known;
    }
    size_t step = ++slot->uses >= USES_THAT_PROMISE_MORE ? step_for_many_uses(blocks, read)
                                                         : step_for_one_use(blocks, read);
    if (step > known->step ||
        min_size(quotient_bits, known->step * BLOCK_BITS) > known->quotient_bits)
        fill(slot, d, dn, max_size(step, known->step), quotient_bits, scratch);
    return known;
}
