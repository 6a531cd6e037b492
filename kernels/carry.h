/* Carries across the lanes of a vector, without a branch. */
#ifndef DOTGMP_KERNELS_CARRY_H
#define DOTGMP_KERNELS_CARRY_H

#include "kernels/vector.h"

/* The paper's phase 4. Given the lanes that make a carry and those that would pass one on (never
 * both), returns the lanes that receive one. *carry enters at lane 0 and leaves from lane 7.
 * A scalar addition does the work, since its own carries run through the bits in the same way. */
INLINE lane_mask lanes_receiving(lane_mask makes, lane_mask passes, limb *carry)
{
    limb rippled = 2 * (limb)makes + passes + *carry;
    *carry = rippled >> LANES;
    return (lane_mask)(rippled ^ passes);
}

enum operation { ADD, SUBTRACT };

/* a + b + *carry, or a - b - *carry, as numbers of eight limbs. */
INLINE vec add_or_sub_exactly(enum operation operation, vec a, vec b, limb *carry)
{
    vec minus_one = v_splat(LIMB_MAX);
    if (operation == SUBTRACT)
        return v_add_where(lanes_receiving(v_less(a, b), v_equal(a, b), carry), v_sub(a, b),
                           minus_one);
    vec sum = v_add(a, b);
    return v_sub_where(lanes_receiving(v_less(sum, a), v_equal(sum, minus_one), carry), sum,
                       minus_one);
}

#endif
