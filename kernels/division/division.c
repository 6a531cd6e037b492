/* Long division, with a block of k quotient limbs at a time in place of one.
 *
 *   x    [ k limbs |       dn limbs       | not yet reached ]
 *        [ top  ] * reciprocal -> block
 *      - [         block * d              ]
 *                  [      remainder       ]
 *
 * The estimate of a block has a guard limb, so before rounding it is off by less than 2^-40. The
 * rounded one is almost always right, and never off by more than one. */
#include "kernels/division/division.h"

#include "kernels/add.h"
#include "kernels/division/reciprocal.h"
#include "kernels/division/residual.h"
#include "kernels/linear.h"
#include "kernels/mul.h"
#include "kernels/short.h"

#include <string.h>

struct division {
    const limb *d;
    size_t dn;
    unsigned shift; /* the leading zero bits of d */
    size_t block;   /* the most limbs in a block */
    limb *inverse;  /* block + 2 limbs */
    limb *top, *estimate;
    void *scratch;
};

/* Longer blocks spread each one's fixed cost, but need a longer reciprocal and estimate. */
static size_t longest_block(size_t qn, size_t dn)
{
    if (min_size(qn, dn) >= 3 * thresholds.ntt_wrapped)
        return qn > dn / 3 ? min_size(dn, qn / 2 + 1) : qn;
    return min_size(min_size(qn / 4 + 6, 40 + dn / 8), dn + 1);
}

static size_t block_size(size_t qn, size_t dn)
{
    return ceil_div(qn, ceil_div(qn, longest_block(qn, dn)));
}

/* A bound on block_size() that grows with both sizes. */
static size_t block_bound(size_t qn, size_t dn)
{
    return min_size(qn, dn + 1);
}

size_t division_scratch_bytes(size_t nn, size_t dn)
{
    size_t qn = nn - dn + 2, k = block_bound(qn, dn) + 3;
    size_t keep = max_size(dn, min_size(qn, 2 * dn)) + 1;
    size_t own = 2 * bytes_for_limbs(k) + bytes_for_limbs(2 * k);
    size_t steps = max_size(reciprocal_scratch_bytes(k), residual_scratch_bytes(keep));
    return bytes_for_limbs(nn + 2) + bytes_for_limbs(keep) + own + steps;
}

static void start_division(struct division *s, const limb *d, size_t dn, size_t qn, void *scratch)
{
    size_t k = block_size(qn, dn);
    CHECK(k <= block_bound(qn, dn));
    *s = (struct division){d, dn, LIMB_BITS - bit_length(d[dn - 1]), .block = k};
    s->inverse = take_limbs(&scratch, k + 2);
    s->top = take_limbs(&scratch, k + 3);
    s->estimate = take_limbs(&scratch, 2 * k + 3);
    s->scratch = scratch;

    size_t taken = min_size(dn, k + 3), padding = k + 3 - taken;
    for (size_t i = 0; i < padding; i++)
        s->top[i] = 0;
    shift_left(s->top + padding, d + dn - taken, taken, s->shift);
    reciprocal(s->inverse, s->top + 1, k + 1, scratch);
}

/* Estimates the next k quotient limbs from the k + 2 limbs that end at x_end. */
static void estimate_block(const struct division *s, limb *q, size_t k, const limb *x_end)
{
    limb overflow = shift_left(s->top, x_end - k - 2, k + 2, s->shift);
    mul_any(s->estimate, s->inverse + s->block - k, k + 2, s->top + 1, k + 1, s->scratch);
    if (UNLIKELY(overflow != 0 || s->estimate[2 * k + 2] != 0))
        memset(q, 0xff, k * sizeof(limb));
    else
        memcpy(q, s->estimate + k + 2, k * sizeof(limb));
}

/* Takes block * d from the dn + k limbs at x, and puts the block right. The quotient so far has
 * qn limbs from q. */
static void subtract_block(const struct division *s, limb *q, size_t qn, size_t k, limb *x,
                           const limb *d, size_t dn)
{
    subtract_close_product(x, dn + k, dn + 1, d, dn, q, k, s->scratch);
    if (UNLIKELY(is_negative(x, dn + 1))) {
        x[dn] += dot_add(x, x, d, dn);
        decrease(q, qn, 1);
    } else if (UNLIKELY(x[dn] != 0 || !is_below(x, d, dn))) {
        x[dn] -= dot_sub(x, x, d, dn);
        increase(q, qn, 1);
    }
    CHECK(x[dn] == 0 && is_below(x, d, dn));
}

void divide(limb *q, limb *r, const limb *n, size_t nn, const limb *d, size_t dn, void *scratch)
{
    limb *x = take_limbs(&scratch, nn + 1);
    memcpy(x, n, nn * sizeof(limb));
    x[nn] = 0;
    size_t qn = nn - dn + 1;
    struct division s;
    start_division(&s, d, dn, qn, scratch);
    for (size_t left = qn; left > 0;) {
        size_t k = min_size(s.block, left);
        left -= k;
        estimate_block(&s, q + left, k, x + left + k + dn);
        subtract_block(&s, q + left, qn - left, k, x + left, d, dn);
    }
    memcpy(r, x, dn * sizeof(limb));
}

/* The limbs of d that matter to the next `left` limbs of an approximate quotient. Ignoring the
 * others changes it by less than 2^-64. */
static size_t divisor_limbs_needed(size_t left, size_t dn)
{
    return min_size(dn, left + 3);
}

/* Writes the qn + 1 limbs of a number within 2 of x / d, given the top of x up to x_end. */
static void approximate_quotient(limb *q, size_t qn, limb *x_end, const limb *d, size_t dn,
                                 void *scratch)
{
    struct division s;
    start_division(&s, d, dn, qn, scratch);
    q[qn] = 0;
    for (size_t left = qn; left > 0;) {
        size_t k = min_size(s.block, left), needed = divisor_limbs_needed(left, dn);
        left -= k;
        estimate_block(&s, q + left, k, x_end);
        x_end -= k;
        if (left > 0)
            subtract_block(&s, q + left, qn + 1 - left, k, x_end - needed, d + dn - needed, needed);
    }
}

/* Finds the quotient with a limb of fraction, from only the limbs that matter. That settles it
 * unless the fraction is next to a whole number, and then the remainder's sign does. */
void divide_quotient(limb *q, const limb *n, size_t nn, const limb *d, size_t dn, void *scratch)
{
    enum { DOUBT = 4 };
    size_t qn = nn - dn + 1;
    if (qn + 2 > 2 * dn) { /* the last blocks, which would be cheaper, are few of many */
        limb *unwanted = take_limbs(&scratch, dn);
        divide(q, unwanted, n, nn, d, dn, scratch);
        return;
    }
    limb *x = take_limbs(&scratch, nn + 2), *wide = take_limbs(&scratch, qn + 2);
    size_t skipped = dn - divisor_limbs_needed(qn + 1, dn);
    x[0] = x[nn + 1] = 0;
    skipped -= skipped > 0;
    memcpy(x + 1 + skipped, n + skipped, (nn - skipped) * sizeof(limb));
    approximate_quotient(wide, qn + 1, x + nn + 2, d, dn, scratch);

    increase(wide, qn + 2, DOUBT);
    if (UNLIKELY(wide[0] < (limb)2 * DOUBT)) {
        memcpy(x, n, nn * sizeof(limb));
        x[nn] = 0;
        size_t keep = max_size(dn, qn) + 1;
        subtract_close_product(x, nn + 1, keep, d, dn, wide + 1, qn + 1, scratch);
        decrease(wide + 1, qn + 1, is_negative(x, keep));
    }
    CHECK(wide[qn + 1] == 0);
    memcpy(q, wide + 1, qn * sizeof(limb));
}
