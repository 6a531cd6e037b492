/* The paper's addition, eight limbs at a time:
 *
 *   1. add the lanes           3. add each carry to the lane above
 *   2. find their carries      4. if that overflows too, let the carries cascade
 *
 * Subtraction is the same with borrows. Every step loads before it stores, and steps go upwards,
 * which is what allows the result to overlap an operand from below. */
#include "kernels/linear/add.h"

#include "kernels/carry.h"

/* Vectors between two tests for a cascade. */
enum { GROUP = 4, GROUP_LIMBS = GROUP * LANES };

/* Fewer than eight limbs. The lane above them is 0 + 0, so it shows the carry that it receives. */
INLINE limb add_few(enum operation operation, limb *r, const limb *a, const limb *b, size_t n,
                    limb carry)
{
    size_t bytes = n * LIMB_BYTES;
    vec result =
        add_or_sub_exactly(operation, v_load_bytes(a, bytes), v_load_bytes(b, bytes), &carry);
    v_store_bytes(r, bytes, result);
    return (limb)v_test(result, result) >> n & 1;
}

/* All four phases at once, so that there is nothing to branch on. */
INLINE limb add_exactly(enum operation operation, limb *r, const limb *a, const limb *b, size_t n,
                        limb carry)
{
    size_t i = 0;
    for (; i + LANES <= n; i += LANES)
        v_store(r + i,
                add_or_sub_exactly(operation, v_load_once(a + i), v_load_once(b + i), &carry));
    return i == n ? carry : add_few(operation, r + i, a + i, b + i, n - i, carry);
}

/* Phases 1 to 3. *carries holds the carry out of each lane, first of the vector below and then of
 * this one. Where phase 3 overflows, bit 63 of that lane of *cascades is set. */
INLINE vec add_hoping(enum operation operation, vec a, vec b, vec *carries, vec *cascades)
{
    vec below = *carries;
    if (operation == SUBTRACT) {
        vec difference = v_sub(a, b);
        *carries = v_shr(v_carry_bits(difference, b, a), LIMB_BITS - 1);
        vec result = v_sub(difference, v_slide_up(*carries, below, 1));
        *cascades = v_or_cleared(*cascades, result, difference);
        return result;
    }
    vec sum = v_add(a, b);
    *carries = v_shr(v_carry_bits(a, b, sum), LIMB_BITS - 1);
    vec result = v_add(sum, v_slide_up(*carries, below, 1));
    *cascades = v_or_cleared(*cascades, sum, result);
    return result;
}

/* Adds whole groups until one needs phase 4. Returns the number of limbs done. */
INLINE size_t add_until_cascade(enum operation operation, limb *r, const limb *a, const limb *b,
                                size_t n, limb *carry)
{
    vec carries = v_splat(*carry);
    size_t done = 0;
    for (; done + GROUP_LIMBS <= n; done += GROUP_LIMBS) {
        vec result[GROUP], next = carries, cascades = v_zero();
        UNROLLED
        for (size_t v = 0, i = done; v < GROUP; v++, i += LANES)
            result[v] =
                add_hoping(operation, v_load_once(a + i), v_load_once(b + i), &next, &cascades);
        if (UNLIKELY(v_test(cascades, v_splat((limb)1 << (LIMB_BITS - 1)))))
            break;
        UNROLLED
        for (size_t v = 0; v < GROUP; v++)
            v_store(r + done + v * LANES, result[v]);
        carries = next;
    }
    *carry = (limb)v_test(carries, carries) >> (LANES - 1);
    return done;
}

/* Cascades come in crowds, so from the first one on, phase 4 runs without asking. */
INLINE limb add_skipping(enum operation operation, limb *r, const limb *a, const limb *b, size_t n)
{
    size_t done = min_size(n, -((uintptr_t)r / LIMB_BYTES) % LANES); /* aligns the stores */
    limb carry = done > 0 ? add_few(operation, r, a, b, done, 0) : 0;
    done += add_until_cascade(operation, r + done, a + done, b + done, n - done, &carry);
    return add_exactly(operation, r + done, a + done, b + done, n - done, carry);
}

limb dot_add(limb *r, const limb *a, const limb *b, size_t n)
{
    return add_exactly(ADD, r, a, b, n, 0);
}

limb dot_sub(limb *r, const limb *a, const limb *b, size_t n)
{
    return add_exactly(SUBTRACT, r, a, b, n, 0);
}

limb dot_add_skipping(limb *r, const limb *a, const limb *b, size_t n)
{
    return add_skipping(ADD, r, a, b, n);
}

limb dot_sub_skipping(limb *r, const limb *a, const limb *b, size_t n)
{
    return add_skipping(SUBTRACT, r, a, b, n);
}
