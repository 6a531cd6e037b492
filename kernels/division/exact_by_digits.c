/* With b = 2^416, a block, let v = -1 / d modulo b, so that d v + 1 = e b. Multiplying q d = n by v
 * gives
 *
 *   q = (~n + 1) v + q e b
 *
 * Each block of the right side needs only lower blocks of q. So q is found as a product is, a block
 * of columns at a time, with no estimates and one carry for each block. */
#include "kernels/division/exact_by_digits.h"

#include "kernels/division/scalar_exact.h"
#include "kernels/division/steps.h"
#include "kernels/linear/linear.h"
#include "kernels/mul/ifma_columns.h"
#include "kernels/mul/mul.h"

enum { INVERSE_LIMBS = BLOCK_BITS / LIMB_BITS + 1 };

_Static_assert(EXACT_BY_DIGITS_LIMBS *LIMB_BYTES / BLOCK_BYTES + 3 <= COLUMN_MAX_BLOCKS,
               "a column holds the tiles of e, that of v, and v");

size_t exact_by_digits_scratch_bytes(size_t qn, size_t dn)
{
    size_t read = min_size(dn, qn + 1);
    return (blocks_in(qn) + blocks_in(read)) * VECTOR_BYTES + bytes_for_limbs(qn + 1) +
           bytes_for_limbs(read);
}

static vec find_inverse(const limb *d, size_t dn)
{
    static const limb MINUS_ONE[] = {[0 ... INVERSE_LIMBS] = LIMB_MAX};
    limb v[LANES] = {0};
    divide_exactly(v, INVERSE_LIMBS, MINUS_ONE, d, dn);
    return low_digits(load_block(v, LANES, 0));
}

/* The first `blocks` of e, at most as many as d has. */
INLINE void scale_divisor(vec *e, size_t blocks, const limb *d, size_t dn, const vec *v)
{
    struct columns c;
    columns_start(&c);
    struct digit_carry carry = {v_zero(), 1};
    for (size_t k = 0; k <= blocks; k++) {
        if (k < blocks_in(dn))
            add_tile(&c, load_block(d, dn, k), v);
        vec digits = carry_quickly(take_columns(&c), &carry);
        if (k > 0)
            e[k - 1] = digits;
    }
}

void divide_exactly_by_digits(limb *q, size_t qn, const limb *n, const limb *d, size_t dn,
                              void *scratch)
{
    unsigned twos = trailing_zeros(d[0]);
    dn = min_size(dn, qn + 1);
    if (twos > 0) {
        limb *shifted_n = take_limbs(&scratch, qn + 1), *odd = take_limbs(&scratch, dn);
        shift_right(odd, d, dn, twos);
        shift_right(shifted_n, n, qn + 1, twos);
        n = shifted_n;
        d = odd;
    }
    size_t blocks = blocks_in(qn), width = min_size(blocks_in(dn), blocks - 1);
    vec v = find_inverse(d, dn), *e = scratch, *digits = e + width;
    scale_divisor(e, width, d, dn, &v);

    struct columns c;
    columns_start(&c);
    c.next = v;
    struct digit_carry carry = no_digit_carry();
    for (size_t k = 0; k < blocks; k++) {
        add_tile(&c, v_xor(load_block(n, qn, k), v_splat(LIMB_MAX)), &v);
        for (size_t i = min_size(k, width); i > 0; i--)
            add_tile(&c, digits[k - i], e + i - 1);
        digits[k] = carry_quickly(take_columns(&c), &carry);
        store_block(q, qn, k, digits[k]);
    }
}
